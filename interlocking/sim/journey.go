package sim

import (
	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/telephone"
	"tco/interlocking/internal/ways"
	"tco/interlocking/timetable"
	"tco/layouts"
)

// Journey is a train with its plan and its record. A train without a destination has no Service.
type Journey struct {
	timetable.Run
	Train *field.Train
	// Entered and Left are 0 until then.
	Entered, Left layouts.Tick

	// edge is where the train waits to come in, from readyAt.
	edge    *layouts.Edge
	readyAt layouts.Tick
	waits   interlocking.Reason
	// conjured is true for one that a script has made at an edge. It appears there, also where another post has the line.
	conjured bool
	// chosen lists the tracks that the dispatcher has planned for it, the latest last. The pointer keeps a Journey comparable.
	chosen *[]*layouts.Track
	// plan and refused only save working them out again.
	plan    *knownPlan
	refused moment
	booking *booking
	// fetches is the stranded train that it has been sent to.
	fetches field.TrainID
	// spoken counts how often its driver has been spoken to.
	spoken int
	// accepted is true once the railway keeps a way open for a train that has yet to come.
	accepted bool
	// acceptedAt is when it was accepted, or when it may be again.
	acceptedAt layouts.Tick
	// promised is the hop that other staff are to set for it.
	promised *ways.Hop
	// calledAt is when its last call began, and stoppedAt when the stop of its Working did.
	// It has dropped and coupled so many portions there.
	calledAt, stoppedAt layouts.Tick
	dropped, coupled    int
	waitsFor            field.TrainID
	// lost is the time spent before signals at stop.
	lost layouts.Tick
	cab  telephone.Cab
	// headOn is the track on which the head was a second ago.
	headOn *layouts.Track
}

func front(t *field.Train) *layouts.Segment { return t.Path()[len(t.Path())-1] }

// Late returns the delay: known once the train has left, and estimated before.
func (j *Journey) Late(now layouts.Tick) layouts.Tick {
	switch {
	case j.Service == nil || j.Takes == 0:
		return 0
	case j.Left > 0:
		return max(j.Left-j.Enter-j.Takes, 0)
	case j.Entered > 0:
		return max(j.Entered-j.Enter+j.lost, now-j.Enter-j.Takes, 0)
	}
	return max(max(now, j.readyAt)-j.Enter, 0)
}

// Sender names the neighbour that the train comes from, or is empty.
func (j *Journey) Sender() string {
	if j.edge == nil || j.startsHere() {
		return ""
	}
	return j.edge.Neighbour
}

// Astray reports whether the train left for another place than planned.
func (j *Journey) Astray() bool {
	exit := j.Train.Exit()
	return j.Service != nil && exit != nil && exit.Neighbour != j.To.Neighbour
}

func (j *Journey) startsHere() bool { return j.Service != nil && j.Starts() }

func (j *Journey) present() bool { return j.Entered > 0 && !j.Train.Gone() }

func (j *Journey) pending() bool { return j != nil && j.Entered == 0 && !j.Train.Gone() }
