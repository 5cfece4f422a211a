package expert

import (
	"slices"

	"tco/interlocking"
	"tco/layouts"
)

func (e *Expert) onAUT(r *layouts.Route) bool {
	return e.standing(r.From) == r && slices.ContainsFunc(e.logic.Locks(), func(l interlocking.Lock) bool { return l.Route == r && l.Mode == layouts.AUT && !l.Cancelled })
}

// unfitForAUT reports whether each train for a route needs a thought first.
func (e *Expert) unfitForAUT(r *layouts.Route) bool {
	return e.troubleOn(r) != nil || slices.ContainsFunc(e.wayFrom(r.From.Beyond(), r.From.Faces), func(s *layouts.Segment) bool {
		c := s.End(r.From.Faces).Crossing
		return c != nil && e.trouble(crossingFault(c)) != nil
	})
}

// awaited reports whether a train is so near a signal that its route would be set again at once.
func (e *Expert) awaited(s *layouts.Signal) bool {
	for j := range e.present() {
		if gap := s.Faces.Along(j.Train.Head(), s.Node.X); j.Train.Direction() == s.Faces && gap >= 0 && gap <= settingDistance {
			return true
		}
	}
	return false
}

// autSteps takes AUT off where it would let trains into a storing, and where the storing no longer needs it.
func (e *Expert) autSteps() (steps []Step) {
	if len(e.troubles)+len(e.automated) == 0 {
		return nil
	}
	for _, lock := range e.logic.Locks() {
		r := lock.Route
		step := cancelling(r)
		switch {
		case lock.Mode != layouts.AUT || lock.Cancelled || e.standing(r.From) != r || !e.mayCancel(r.From):
			continue
		case e.blocked(r.To) || e.unfitForAUT(r) && !e.awaited(r.From):
			step.Duty = duty("aut-off")
		case slices.Contains(e.automated, r) && !slices.ContainsFunc(e.inForce(), func(m *layouts.Measure) bool { return m.Automate == r }):
			step.Duty = duty("aut-back")
		default:
			continue
		}
		steps = append(steps, step)
	}
	return steps
}
