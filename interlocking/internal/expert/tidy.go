package expert

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
	"tco/layouts/circuit"
	"tco/layouts/source"
)

// noteLeftovers keeps the keys that are turned for a train under a storing, and the routes that such a train may leave standing.
func (e *Expert) noteLeftovers() {
	for _, esc := range e.escorts {
		e.noteKeys(esc.settings)
	}
	for _, u := range e.unblocked {
		e.noteKeys(settingsFor(u.route))
	}
	for j := range e.present() {
		if s, _ := j.Train.HeldAt(); s != nil && len(e.troubles) > 0 && e.standing(s) != nil {
			e.noteKeys(settingsFor(e.standing(s)))
		}
	}
	e.keyed = slices.DeleteFunc(e.keyed, func(p *layouts.Points) bool { return e.logic.Key(p) == layouts.NoLie })
	for j := range e.present() {
		// Where the track circuits cannot see it go, the signal stays on sight for whoever stands behind.
		if p := j.Train.Passed()[0]; len(e.troubles) > 0 && onSight(p) && slices.Contains(j.Train.Path(), p.Signal.Approach()) && e.standing(p.Signal) != nil {
			e.passed = circuit.Add(e.passed, p.Signal)
		}
	}
	e.passed = slices.DeleteFunc(e.passed, func(s *layouts.Signal) bool { return e.standing(s) == nil })
}

func onSight(p field.Passing) bool {
	return p.Signal != nil && p.Aspect.Beam == interlocking.YellowFlashing
}

// passingOnSight reports whether a train that has taken a route on sight is still in its throat.
func (e *Expert) passingOnSight(r *layouts.Route) bool {
	for j := range e.present() {
		if p := j.Train.Passed()[0]; p.Signal == r.From && onSight(p) && isIn(j.Train, r.Sections...) {
			return true
		}
	}
	return false
}

// tidying takes off the keys that no train needs any more, and takes back the routes that trains have left behind.
func (e *Expert) tidying() (steps []Step) {
	for _, p := range e.keyed {
		if !e.keyInUse(p) {
			steps = append(steps, Step{Duty: duty("key-free"), Subject: interlocking.PointsRef(p), Command: "key " + source.Quote(p.Name) + " free"})
		}
	}
	for _, s := range e.passed {
		escorted := slices.ContainsFunc(e.escorts, func(esc *escort) bool { return slices.Contains(esc.way, s.Beyond()) })
		if r := e.standing(s); r != nil && !escorted && !e.passingOnSight(r) && e.mayCancel(s) {
			steps = append(steps, cancelling(r))
		}
	}
	steps = append(steps, e.clearingTheWay()...)
	for _, lock := range e.logic.Locks() {
		if s := lock.Route.From; lock.Entered && !lock.Cancelled && e.abandoned(lock) && e.standing(s) == nil && e.mayCancel(s) {
			steps = append(steps, cancelling(lock.Route))
		}
	}
	return steps
}

// clearingTheWay takes back the routes that stand for a stranded train, the farthest first, since they bar the way round it.
func (e *Expert) clearingTheWay() (steps []Step) {
	for _, trouble := range e.troubles {
		t := e.train(trouble.Suspect.Train.Ref())
		if t == nil || t.Running() || e.escortOf(t) != nil {
			continue
		}
		var last *layouts.Route
		for s := e.nextSignal(t); s != nil && !e.trainIn(t, s.Approach().Section); {
			if s.Kind != layouts.Controlled {
				s = s.Ahead.Next
				continue
			}
			r := e.standing(s)
			if r == nil || e.onAUT(r) {
				break
			}
			last, s = r, r.Block.Next
		}
		if last != nil && !e.followsAnother(t, last.From) && e.mayCancel(last.From) {
			// He would start again towards a signal that he still expects to be clear.
			if last.From == e.nextSignal(t) && !t.Holds(field.VR) && t.Direction().Along(t.Head(), last.From.Node.X) > sighting {
				steps = append(steps, Step{Duty: duty("caution"), Subject: t.ID.Ref(), Object: interlocking.SignalRef(last.From), Command: orderLine(t, field.VR)})
				continue
			}
			step := cancelling(last)
			step.Duty, step.Object = duty("cancel-stranded"), t.ID.Ref()
			steps = append(steps, step)
		}
	}
	return steps
}

// followsAnother reports whether another train, going the same way, is nearer to a signal.
func (e *Expert) followsAnother(t *field.Train, s *layouts.Signal) bool {
	for j := range e.present() {
		other := j.Train
		if other != t && other.Direction() == s.Faces && s.Faces.Along(t.Head(), other.Head()) > 0 && s.Faces.Along(other.Head(), s.Node.X) >= 0 {
			return true
		}
	}
	return false
}

func cancelling(r *layouts.Route) Step {
	return Step{Duty: duty("cancel"), Subject: interlocking.RouteRef(r), Command: "cancel " + source.Quote(r.From.Name)}
}

// keyInUse reports whether points are on the way of a train that has its order, or is about to get it.
func (e *Expert) keyInUse(p *layouts.Points) bool {
	has := func(need layouts.Setting) bool { return need.Points == p }
	if slices.ContainsFunc(e.escorts, func(esc *escort) bool { return slices.ContainsFunc(esc.settings, has) }) ||
		slices.ContainsFunc(e.unblocked, func(u *unblocked) bool { return !u.ordered && u.route.Needs(p) != layouts.NoLie }) {
		return true
	}
	for j := range e.present() {
		if s, _ := j.Train.HeldAt(); s != nil && e.standing(s) != nil && e.standing(s).Needs(p) != layouts.NoLie {
			return true
		}
	}
	return false
}

// abandoned reports whether an entered route has no train in it, and none that could still run into it.
func (e *Expert) abandoned(lock interlocking.Lock) bool {
	for j := range e.present() {
		if isIn(j.Train, lock.Route.Sections...) || e.nextSignal(j.Train) == lock.Route.From && j.Train.Running() && lock.Route.From.Faces.Along(j.Train.Head(), lock.Route.From.Node.X) < warningDistance {
			return false
		}
	}
	return e.inService(lock.Route.From.Station)
}

// mayCancel keeps a signal from dropping before a moving train.
func (e *Expert) mayCancel(s *layouts.Signal) bool {
	if !e.inService(s.Station) {
		return false
	}
	for j := range e.present() {
		if e.logic.Out.Aspects[s.ID].Passable() && j.Train.Running() && e.nextSignal(j.Train) == s {
			return false
		}
	}
	return true
}
