package sim

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/ways"
	"tco/layouts"
)

// reach is how far a train may go as things stand.
type reach struct {
	at ways.Place
	// over holds the segments from its tail to there.
	over []*layouts.Segment
	// callsOn is where it makes the first of its goals on the way, or nil.
	callsOn *layouts.Track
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
	reach
}

// reachOf follows the routes that stand for a train with a Service. Its Track is nil if they lead to none.
func (s *Sim) reachOf(j *Journey) *reach {
	key := reachKey{s.Logic.Revision(), s.planOf(j), j.promised, front(j.Train), len(s.Field.Trains())}
	if j.reach == nil {
		j.reach = &knownReach{}
	}
	if j.reach.reachKey != key {
		j.reach.reachKey, j.reach.reach = key, s.findReach(j, key.plan, j.reach.over[:0])
	}
	return &j.reach.reach
}

func (s *Sim) findReach(j *Journey, plan *ways.Plan, room []*layouts.Segment) reach {
	t, d := j.Train, j.Train.Direction()
	r := reach{over: append(room, t.Path()...), first: true}
	if signal := overhung(t); signal != nil && signal.Approach().Track != nil {
		r.at = ways.Place{Track: signal.Approach().Track, Direction: d}
		return r
	}
	for segment := front(t); ; r.over = append(r.over, segment) {
		r.first = r.first && !s.Field.TrainAhead(t, segment)
		n, track := segment.End(d), segment.Track
		atEnd := track != nil && n == track.End(d)
		if atEnd && r.arrive(plan, track, d) {
			return r
		}
		signal := n.Signal(d)
		shut := signal != nil && signal.Kind == layouts.Worked && !segment.OnLine() && !s.Logic.Out.Aspects[signal.ID].Passable()
		if hop := j.promised; atEnd && hop != nil && hop.From == track && hop.Direction == d && (shut || signal == nil || signal.Kind == layouts.Board) {
			r.over = append(append(r.over, hop.Segments...), hop.To.Segments...)
			r.over, segment = r.over[:len(r.over)-1], hop.To.End(d).Next(d.Opposite())
			continue
		}
		if shut && atEnd || signal != nil && (signal.Kind == layouts.Controlled && s.unset(signal) || signal.Kind == layouts.Board && atEnd && track.Yard) {
			return r
		}
		if segment = s.onward(n, d); segment == nil {
			return r
		}
	}
}

// arrive reports whether the train goes no further for now.
func (r *reach) arrive(plan *ways.Plan, track *layouts.Track, d layouts.Direction) (stops bool) {
	stage := r.at.Stage
	if r.at = plan.Arrive(ways.Place{Track: track, Direction: d, Stage: stage}); r.at.Stage == stage {
		return !r.first
	}
	if stage == 0 {
		r.callsOn = track
	}
	r.stays = plan.Goals[stage].Reverse || plan.Goals[stage].Attended
	return !r.first || r.stays
}

func (s *Sim) unset(signal *layouts.Signal) bool {
	state, _ := s.Logic.RouteFrom(signal)
	return state != interlocking.Set
}

// onward goes by where the panel has sent points, and for those that are worked by hand by where they lie.
func (s *Sim) onward(n *layouts.Node, d layouts.Direction) *layouts.Segment {
	if t := n.Facing(d); t != nil && !t.Points.Remote() && s.Field.Blades(t.Points) != layouts.NoLie {
		return t.Leg(s.Field.Blades(t.Points))
	}
	return n.Onward(d, s.Logic.Out.Points)
}

// startOf returns the first track that a train is on or will come to.
func (s *Sim) startOf(j *Journey) ways.Place {
	if j.Entered == 0 {
		return ways.Place{Track: j.edge.Track(), Direction: j.edge.Inward}
	}
	over := s.reachOf(j).over[len(j.Train.Path())-1:]
	if at := slices.IndexFunc(over, func(segment *layouts.Segment) bool { return segment.Track != nil }); at >= 0 {
		return ways.Place{Track: over[at].Track, Direction: j.Train.Direction()}
	}
	return ways.Place{}
}

// spokenFor reports whether a vehicle is on a track, or a train other than one may run onto it.
func (s *Sim) spokenFor(track *layouts.Track, except *Journey) bool {
	on := func(segment *layouts.Segment) bool { return segment.Track == track }
	for _, j := range s.traffic.active {
		if j != except && j.present() && (j.Service != nil && slices.ContainsFunc(s.reachOf(j).over, on) || j.promised != nil && j.promised.To == track) {
			return true
		}
	}
	return slices.ContainsFunc(track.Segments, func(segment *layouts.Segment) bool { return s.Field.Count(segment) > 0 })
}
