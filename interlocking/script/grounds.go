package script

import (
	"slices"

	"tco/interlocking/field"
	"tco/interlocking/internal/seat"
	"tco/layouts"
)

// Groundless is true just after a report, or an action that restricts traffic, that had no ground in the dispatcher's view.
func (s *Session) Groundless() bool { return s.groundless }

// lacksGround is asked before an action is done.
func (s *Session) lacksGround(st Statement) bool {
	if st.Concerns != nil && s.knowledge != nil {
		return !s.Suspects(st.Concerns)
	}
	key, turns := st.restriction.(seat.TurnKey)
	if st.restriction == nil || s.knowledge == nil || turns && s.laysPoints(key.Points) {
		return false
	}
	return !s.expert().HasGround(st.restriction, s.repeats(st))
}

// repeats reports whether a driver holds all the orders that he is about to get.
func (s *Session) repeats(st Statement) bool {
	j := s.Sim.Journey(st.Train)
	if st.Order == "" || j == nil {
		return false
	}
	isNew := func(form field.Form) bool {
		return !j.Train.Holds(form.Order) || slices.ContainsFunc(form.Crossings, func(c *layouts.Crossing) bool { return !j.Train.WarnedOf(c) })
	}
	return j.Train.Holds(st.Order) && !slices.ContainsFunc(st.Forms, isNew)
}

// laysPoints reports whether turning a key is part of normal working.
func (s *Session) laysPoints(p *layouts.Points) bool {
	return s.Sim.Style == layouts.AR || slices.ContainsFunc(s.Sim.Layout.Duties, func(d *layouts.Duty) bool {
		return slices.ContainsFunc(d.Jobs, func(job layouts.Job) bool { return job.Key.Points == p })
	})
}
