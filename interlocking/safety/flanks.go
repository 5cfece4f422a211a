package safety

import (
	"iter"
	"slices"

	"tco/interlocking"
	"tco/layouts"
)

// flanks yields what the present way needs of points beside it, with the turnout in the way that each protects.
// It goes by the blades and by the layout's copy of the BVS table, and not by what any route lists.
func (m *Monitor) flanks(s *layouts.Signal) iter.Seq2[*layouts.Turnout, *layouts.Coupling] {
	return func(yield func(*layouts.Turnout, *layouts.Coupling) bool) {
		if s.Kind != layouts.Controlled {
			return
		}
		for i, segment := range m.way[:len(m.way)-1] {
			t := segment.End(s.Faces).Turnout
			if t == nil {
				continue
			}
			for _, c := range m.survey.required[t.Points.ID] {
				if c.LeaderLie == t.LieFor(segment, m.way[i+1]) && !yield(t, c) {
					return
				}
			}
		}
	}
}

// judgeFlanks wants flank and trap points to lie as they must, and to be locked, on sight too.
func (m *Monitor) judgeFlanks(s *layouts.Signal) {
	for _, c := range m.flanks(s) {
		if m.sim.Field.Blades(c.Follower) != c.FollowerLie || !m.sim.Logic.Locked(c.Follower) {
			m.violate(OpenFlank, interlocking.SignalRef(s), interlocking.PointsRef(c.Follower))
		}
	}
}

// fouled reports whether a vehicle stands too near a turnout, on the leg that a move from one segment to another leaves aside.
// It measures along the rails itself, as the route table and the field share one list of such places.
func (m *Monitor) fouled(t *layouts.Turnout, in, out *layouts.Segment) bool {
	switch t.Branch {
	case nil:
		return false
	case in, out:
		return m.fouledFrom(t, t.Node.Next(t.Opens), false)
	}
	return m.fouledFrom(t, t.Branch, true)
}

// fouledFrom looks at a segment that leads away from a turnout, and at all beyond it that is near enough.
func (m *Monitor) fouledFrom(t *layouts.Turnout, s *layouts.Segment, branching bool) bool {
	away := t.Opens
	near := func(x layouts.Distance) bool { return away.Along(t.Node.X, x) < layouts.Clearance }
	if s == nil || !near(s.End(away.Opposite()).X) {
		return false
	}
	if m.sim.Field.Count(s) > 0 {
		for _, train := range m.sim.Field.Trains() {
			if slices.Contains(train.Path(), s) && (near(train.Head()) || near(train.Tail())) {
				return true
			}
		}
	}
	end := s.End(away)
	if end.Turnout != nil && end.Turnout.Branch == s && branching {
		return false // a crossover ends on the track alongside
	}
	fork := end.Facing(away)
	return m.fouledFrom(t, end.Next(away), branching) || fork != nil && m.fouledFrom(t, fork.Branch, true)
}
