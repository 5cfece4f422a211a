package planning

import (
	"slices"

	"tco/interlocking/internal/terms"
	"tco/interlocking/internal/ways"
	"tco/layouts"
)

// Reach is how far a train may go as things stand.
type Reach struct {
	// At has no Track if its routes lead to none.
	At ways.Place
	// Over holds the segments from its tail to there.
	Over []*layouts.Segment
	// CallsOn is where it makes the first of its goals on the way, or nil.
	CallsOn *layouts.Track
	// first is false if another train is ahead of it within that.
	first bool
	// stays is true if it changes ends there, or is worked on.
	stays bool
}

// reachKey tells whether a reach still holds.
type reachKey struct {
	revision int
	plan     *ways.Plan
	promised *ways.Hop
	front    *layouts.Segment
	trains   int
}

type knownReach struct {
	reachKey
	Reach
}

// Reach follows the routes that stand for a train with a plan.
func (p *Planner) Reach(t *Train) *Reach {
	key := reachKey{p.railway.Revision(), t.Plan(), t.Promised(), t.Front(), len(p.railway.Trains())}
	if t.reach.reachKey != key {
		t.reach = knownReach{key, p.findReach(t, key.plan, t.reach.Over[:0])}
	}
	return &t.reach.Reach
}

// ReachBy is Reach for another plan than the train's own.
func (p *Planner) ReachBy(t *Train, plan *ways.Plan) Reach { return p.findReach(t, plan, nil) }

func (p *Planner) findReach(t *Train, plan *ways.Plan, room []*layouts.Segment) Reach {
	d, lies, promised := t.Direction(), t.Lies(), t.Promised()
	r := Reach{Over: append(room, t.Path()...), first: true}
	if signal := overhung(t); signal != nil && signal.Approach().Track != nil {
		r.At = ways.Place{Track: signal.Approach().Track, Direction: d}
		return r
	}
	for segment := t.Front(); ; r.Over = append(r.Over, segment) {
		r.first = r.first && !p.railway.Ahead(t, segment)
		n, track := segment.End(d), segment.Track
		atEnd := track != nil && n == track.End(d)
		if atEnd && r.arrive(plan, track, d) {
			return r
		}
		signal := n.Signal(d)
		shut := atEnd && signal != nil && signal.Kind == layouts.Worked && !segment.OnLine() && !p.railway.Cleared(signal)
		unsignalled := shut || signal == nil || signal.Kind == layouts.Board
		if atEnd && unsignalled && promised != nil && promised.From == track && promised.Direction == d {
			r.Over = append(append(r.Over, promised.Segments...), promised.To.Segments...)
			r.Over, segment = r.Over[:len(r.Over)-1], promised.To.End(d).Next(d.Opposite())
			continue
		}
		inYard := atEnd && signal != nil && signal.Kind == layouts.Board && track.Yard
		if shut || inYard || signal != nil && signal.Kind == layouts.Controlled && !p.railway.Routed(signal) {
			return r
		}
		if segment = lies.Next(n, d); segment == nil {
			return r
		}
	}
}

// arrive reports whether the train goes no further for now.
func (r *Reach) arrive(plan *ways.Plan, track *layouts.Track, d layouts.Direction) (stops bool) {
	stage := r.At.Stage
	if r.At = plan.Arrive(ways.Place{Track: track, Direction: d, Stage: stage}); r.At.Stage == stage {
		return !r.first
	}
	if stage == 0 {
		r.CallsOn = track
	}
	r.stays = plan.Goals[stage].Reverse || plan.Goals[stage].Attended
	return !r.first || r.stays
}

// overhung returns the signal that a standing train waits for although its head is beyond it, or nil.
func overhung(t *Train) *layouts.Signal {
	if signal, _ := t.HeldAt(); signal != nil && t.Direction().Along(t.Head(), signal.Node.X) < 0 {
		return signal
	}
	return nil
}

// Start returns the first track that a train with a plan is on or will come to.
func (p *Planner) Start(t *Train) ways.Place {
	if a := t.Arrival(); a != nil {
		return ways.Place{Track: a.Edge.Track(), Direction: a.Edge.Inward}
	}
	for _, segment := range p.Reach(t).Over[len(t.Path())-1:] {
		if segment.Track != nil {
			return ways.Place{Track: segment.Track, Direction: t.Direction()}
		}
	}
	return ways.Place{}
}

// SpokenFor reports whether anything is on a track, or a train other than one may run onto it.
func (p *Planner) SpokenFor(track *layouts.Track, except *Train) bool {
	on := func(segment *layouts.Segment) bool { return segment.Track == track }
	for _, t := range p.railway.Trains() {
		if slices.ContainsFunc(t.Path(), on) {
			return true
		}
		if t != except && t.Present() && (t.Plan() != nil && slices.ContainsFunc(p.Reach(t).Over, on) || promisedTo(t, track)) {
			return true
		}
	}
	return slices.ContainsFunc(p.railway.Vehicles(), func(v Vehicle) bool { return slices.ContainsFunc(v.Path, on) })
}

func promisedTo(t *Train, track *layouts.Track) bool {
	return t.Promised() != nil && t.Promised().To == track
}

// Reaches reports whether a train can still get where it must from a track.
func Reaches(t *Train, track *layouts.Track, d layouts.Direction) bool {
	plan := t.Plan()
	if plan == nil {
		return true
	}
	for stage := range len(plan.Goals) + 1 {
		if plan.Possible(plan.Arrive(ways.Place{Track: track, Direction: d, Stage: stage})) {
			return true
		}
		if stage < len(plan.Goals) && !comesBeforeTrack(plan.Goals[stage], track, d) {
			break
		}
	}
	return false
}

// comesBeforeTrack reports whether a call may be made on the way to a track.
func comesBeforeTrack(goal terms.Call, track *layouts.Track, d layouts.Direction) bool {
	return !goal.Reverse && goal.Track != nil && d.Along(goal.Track.End(d).X, track.End(d.Opposite()).X) >= 0
}
