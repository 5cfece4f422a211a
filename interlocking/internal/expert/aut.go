package expert

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/planning"
	"tco/layouts"
)

func (e *Expert) onAUT(r *layouts.Route) bool {
	automatic := func(l interlocking.Lock) bool { return l.Route == r && l.Mode == layouts.AUT && !l.Cancelled }
	return e.Standing(r.From) == r && slices.ContainsFunc(e.Locks(), automatic)
}

// unfitForAUT reports whether each train for a route needs a thought first.
func (e *Expert) unfitForAUT(r *layouts.Route) bool {
	faulty := func(t *Trouble) bool {
		c := t.Suspect.Crossing
		return c != nil && slices.ContainsFunc(c.Nodes, func(n *layouts.Node) bool {
			return slices.Contains(r.Block.Sections, n.Next(r.From.Faces.Opposite()).Section)
		})
	}
	return e.troubleOn(r) != nil || slices.ContainsFunc(e.troubles, faulty)
}

// awaited reports whether a train is so near a signal that its route would be set again at once.
func (e *Expert) awaited(s *layouts.Signal) bool {
	for _, t := range e.Present() {
		if gap := s.Faces.Along(t.Head(), s.Node.X); t.Direction() == s.Faces && gap >= 0 && gap <= planning.SettingDistance {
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
	for _, lock := range e.Locks() {
		r := lock.Route
		step := cancelling("cancel", r)
		switch {
		case lock.Mode != layouts.AUT || lock.Cancelled || e.Standing(r.From) != r || !e.mayCancel(r.From):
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
