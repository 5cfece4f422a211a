package sim

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/plain"
	"tco/interlocking/internal/terms"
	"tco/interlocking/internal/ways"
	"tco/interlocking/timetable"
	"tco/layouts"
)

// TrainReplanned has as its Object the track that a train is now to take.
const TrainReplanned interlocking.EventKind = "train-replanned"

const cannotGoBy interlocking.Cause = "cannot-go-by"

// longestChain is how many services ahead the stock of a train that ends here is followed.
const longestChain = 4

// callsKey tells a train's list of calls from any that it had before. Only its first is ever changed in place.
type callsKey struct {
	calls int
	first *field.Call
	track *layouts.Track
	dwell layouts.Tick
}

func keyOf(calls []field.Call) callsKey {
	if len(calls) == 0 {
		return callsKey{}
	}
	return callsKey{len(calls), &calls[0], calls[0].Track, calls[0].Dwell}
}

// planKey is all that a journey's plan depends on.
type planKey struct {
	callsKey
	length layouts.Distance
	chosen *[]*layouts.Track
	joins  *layouts.Track
}

type knownPlan struct {
	planKey
	*ways.Plan
	foreign bool
}

func (s *Sim) tracks() *ways.Map {
	if s.traffic.tracks == nil {
		s.traffic.tracks = ways.New(s.Layout)
	}
	return s.traffic.tracks
}

// planOf returns where a train with a Service has yet to go.
func (s *Sim) planOf(j *Journey) *ways.Plan {
	calls := j.Train.Calls()
	key := planKey{callsKey: keyOf(calls), length: j.Train.Length, chosen: j.chosen, joins: s.joinsOn(j)}
	if j.plan == nil || j.plan.planKey != key {
		p := &ways.Plan{
			Map: s.tracks(), Known: &s.traffic.moves, Length: key.length, Chosen: j.chosenTracks(), Exact: j.partners() != nil, JoinsOn: key.joins,
		}
		p.Add(plain.Calls(calls...)...)
		carryOn(p, j.Service, longestChain)
		j.plan = &knownPlan{key, p, p.MayBeForeign()}
	}
	return j.plan.Plan
}

// carryOn ends a plan as a service does, or as those do that its stock goes on to form.
func carryOn(p *ways.Plan, service *timetable.Service, chain int) {
	p.Path = append(slices.Clip(p.Path), service.Path...)
	if !service.Ends() {
		p.Exit = service.To.Neighbour
	} else if next := service.Working.Forms; next != nil && chain > 0 && len(p.Goals) > 0 {
		goOnAs(p, next.Service, chain-1)
	}
}

// goOnAs has another service start from a plan's last goal.
func goOnAs(p *ways.Plan, next *timetable.Service, chain int) {
	p.Goals[len(p.Goals)-1].Reverse = next.Calls[0].Reverse
	p.Add(plain.Calls(next.Calls[1:]...)...)
	carryOn(p, next, chain)
}

// Plan sends a train by a track, in place of any that it would take beside it, and moves its call there.
// A train without a destination is shunted there, if that is for the staff at a lever frame to do.
func (s *Sim) Plan(j *Journey, track *layouts.Track) interlocking.Reason {
	if j.Service != nil && !slices.Contains(s.Alternatives(j), track) && !slices.Contains(j.PlannedTracks(), track) {
		return interlocking.Reason{Cause: cannotGoBy, Subject: j.ID.Ref(), Obstacle: interlocking.TrackRef(track)}
	}
	if s.choose(j, track); j.Service != nil {
		kept := slices.DeleteFunc(slices.Clone(s.traffic.replans), func(r replan) bool { return r.enter < s.now-replanLead })
		kept = append(kept, replan{j.ID, j.Enter, track, j.stopAhead() >= 0 && j.Train.Calls()[j.stopAhead()].Track == track})
		s.traffic.replans = kept
	}
	s.Report(TrainReplanned, j.ID.Ref(), interlocking.TrackRef(track))
	return interlocking.Reason{}
}

func (s *Sim) choose(j *Journey, track *layouts.Track) {
	j.chosen = new(append(slices.Clip(j.chosenTracks()), track))
	s.traffic.commitments++
	if at := callFor(j, track); at >= 0 {
		s.moveCall(j, at, track)
	}
}

// replan is a track that has been chosen for a train, which may not have been offered yet.
type replan struct {
	train field.TrainID
	enter layouts.Tick
	track *layouts.Track
	// stop is true if the trains that are to be joined with it must come there too.
	stop bool
}

// replanLead is how long before its time a train can be planned.
const replanLead = 6 * layouts.Hour

// Coming is Journey, but also finds a train of the timetable that has yet to be offered. That one is only good for planning.
func (s *Sim) Coming(id field.TrainID) *Journey {
	if j := s.Journey(id); j != nil && !j.Train.Gone() {
		return j
	}
	for cursor := s.traffic.cursor; cursor.Due() < s.now+replanLead; {
		if run := cursor.Take(); run.ID == id {
			return s.journeyFor(run)
		}
	}
	return s.Journey(id)
}

// journeyFor makes a run's journey, with what has been planned for it.
func (s *Sim) journeyFor(run timetable.Run) *Journey {
	j := &Journey{Run: run, Train: run.NewTrain(), edge: run.From, readyAt: run.Enter}
	for _, r := range s.traffic.replans {
		if r.train == run.ID && r.enter == run.Enter {
			j.chosen = new(append(j.chosenTracks(), r.track))
		} else if !r.stop || !slices.Contains(j.partners(), r.train) || r.enter < run.Enter-replanLead {
			continue
		}
		if at := callFor(j, r.track); at >= 0 {
			s.Field.MoveCall(j.Train, at, r.track)
		}
	}
	return j
}

// callFor returns which of a train's calls could be moved to a track, or -1.
func callFor(j *Journey, track *layouts.Track) int {
	calls := j.Train.Calls()
	if slices.ContainsFunc(calls, func(c field.Call) bool { return c.Serves(track) }) {
		return -1
	}
	_, calling := j.Train.LeavesAt()
	for i, c := range calls {
		if (i > 0 || !calling && (j.Entered > 0 || !j.startsHere())) && ways.Suits(terms.Call(c), track, j.Train.Length) {
			return i
		}
	}
	return -1
}

// moveCall takes along the train that this one is to be joined with.
func (s *Sim) moveCall(j *Journey, call int, to *layouts.Track) {
	s.Field.MoveCall(j.Train, call, to)
	if to == nil || j.Working == nil || len(j.Train.Calls())-call != j.Working.CallsLeft {
		return
	}
	for _, id := range j.partners() {
		if other := s.Journey(id); other != nil && other.stopAhead() >= 0 && !other.atStop() {
			s.Field.MoveCall(other.Train, other.stopAhead(), to)
		}
	}
}

// Alternatives lists the station tracks and lines that a train could still be sent by, in the layout's order.
func (s *Sim) Alternatives(j *Journey) (tracks []*layouts.Track) {
	if j.Service == nil || j.Train.Gone() {
		return nil
	}
	// Routes can be taken back, so it counts from the track that the train is on or comes to.
	start := s.planner().Start(s.planned(j))
	for _, track := range s.Layout.Tracks.All {
		calls := slices.Clone(j.Train.Calls())
		if at := callFor(j, track); at >= 0 {
			calls[at].Track = track
		}
		p := &ways.Plan{Map: s.tracks(), Length: j.Train.Length, Chosen: []*layouts.Track{track}, Exact: true}
		p.Add(plain.Calls(calls...)...)
		if carryOn(p, j.Service, longestChain); start.Track != nil && slices.Contains(p.Way(p.Arrive(start)), track) {
			tracks = append(tracks, track)
		}
	}
	return tracks
}

// PlannedTracks lists the tracks of a train's plan, with those that have been chosen for it.
func (j *Journey) PlannedTracks() []*layouts.Track {
	if j.Service == nil {
		return j.chosenTracks()
	}
	return slices.Concat(j.Path, j.chosenTracks())
}

func (j *Journey) chosenTracks() []*layouts.Track {
	if j.chosen == nil {
		return nil
	}
	return *j.chosen
}

// followWay moves a train's next call to the track that its routes lead it to, or gives the call up once there is none.
func (s *Sim) followWay(j *Journey) {
	calls := j.Train.Calls()
	first := slices.IndexFunc(calls, func(c field.Call) bool { return c.Movable })
	if _, calling := j.Train.LeavesAt(); first < 0 || first == 0 && calling || j.Service == nil || j.Train.Halted() {
		return
	}
	call, plan, r := calls[first], s.planOf(j), s.planner().Reach(s.planned(j))
	booked := j.bookedTrack(len(calls) - first)
	switch {
	case r.At.Track == nil:
	case r.CallsOn != nil && r.CallsOn != call.Track:
		s.moveCall(j, first, r.CallsOn)
	case r.CallsOn != nil || plan.Possible(r.At):
	case r.At.Track.Block != "" && booked != nil && booked != call.Track && j.chosen == nil && isAhead(booked, r.At):
		s.moveCall(j, first, booked) // the routes that led it elsewhere have been taken back
	case ways.Suits(terms.Call(call), r.At.Track, j.Train.Length), (call.Attended || call.Reverse) && r.At.Track.Block == "":
		s.moveCall(j, first, r.At.Track)
	case !call.Attended && !call.Reverse && endsBeyond(r.At.Track, call.Track, j.Train.Direction()):
		s.moveCall(j, first, nil)
	}
}

// bookedTrack returns where the timetable has the so-manyth call from the end, or nil.
func (j *Journey) bookedTrack(fromEnd int) *layouts.Track {
	if at := len(j.Calls) - fromEnd; at >= 0 {
		return j.Service.Calls[at].Track
	}
	return nil
}

func isAhead(track *layouts.Track, of ways.Place) bool {
	d := of.Direction
	return d.Along(of.Track.End(d).X, track.End(d.Opposite()).X) >= 0
}

// endsBeyond reports whether a track ends past the point where another begins.
func endsBeyond(t, other *layouts.Track, d layouts.Direction) bool {
	return d.Along(other.End(d.Opposite()).X, t.End(d).X) > 0
}
