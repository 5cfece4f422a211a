package script

import (
	"slices"

	"tco/layouts"
)

// Groundless is true just after an action that restricts traffic, and had no ground in the dispatcher's view.
func (s *Session) Groundless() bool {
	st := s.lastDone
	if !st.restricts || st.Verb == "key" && s.laysPoints(st.Points) {
		return false
	}
	return !s.Unsettled() && len(s.Sim.Telephone().Works) == 0
}

// laysPoints reports whether turning a key is part of normal working.
func (s *Session) laysPoints(p *layouts.Points) bool {
	return s.Sim.Style == layouts.AR || slices.ContainsFunc(s.Sim.Layout.Duties, func(d *layouts.Duty) bool {
		return slices.ContainsFunc(d.Jobs, func(job layouts.Job) bool { return job.Key.Points == p })
	})
}
