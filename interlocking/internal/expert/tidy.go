package expert

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/seat"
	"tco/layouts"
	"tco/layouts/circuit"
)

// noteLeftovers keeps the keys that are turned for a train under a storing, and the routes that such a train may leave standing.
func (e *Expert) noteLeftovers() {
	for _, esc := range e.escorts {
		e.noteKeys(esc.settings)
	}
	for _, u := range e.unblocked {
		e.noteKeys(settingsFor(u.route))
	}
	for _, t := range e.Present() {
		if s, _ := t.HeldAt(); s != nil && len(e.troubles) > 0 && e.Standing(s) != nil {
			e.noteKeys(settingsFor(e.Standing(s)))
		}
	}
	e.keyed = slices.DeleteFunc(e.keyed, func(p *layouts.Points) bool { return e.Key(p) == layouts.NoLie })
	// Where the track circuits cannot see a train go, the signal stays on sight for whoever stands behind.
	for _, lock := range e.Locks() {
		if lock.Mode == layouts.BS && !lock.Entered && !lock.Cancelled && e.suspectedIn(lock.Route.Block.Sections) && e.hasGoneBy(lock.Route) {
			e.passed = circuit.Add(e.passed, lock.Route.From)
		}
	}
	e.passed = slices.DeleteFunc(e.passed, func(s *layouts.Signal) bool { return e.Standing(s) == nil && e.Linked(s.Station) })
}

func (e *Expert) hasGoneBy(r *layouts.Route) bool {
	return slices.ContainsFunc(e.Present(), func(t *train) bool { return t.Passed() == r.From && overlap(sectionsOf(t.Trail()), r.Sections) })
}

func (e *Expert) noteKeys(settings []layouts.Setting) {
	for _, need := range settings {
		if e.Key(need.Points) == need.Lie && e.Style != layouts.AR {
			e.keyed = circuit.Add(e.keyed, need.Points)
		}
	}
}

// tidying takes off the keys that no train needs any more, and takes back the routes that trains have left behind.
func (e *Expert) tidying() (steps []Step) {
	if !e.troubled {
		return nil
	}
	for _, p := range e.keyed {
		if !e.keyInUse(p) {
			steps = append(steps, keying("key-free", layouts.Setting{Points: p}, interlocking.Ref{}))
		}
	}
	for _, s := range e.passed {
		escorted := slices.ContainsFunc(e.escorts, func(esc *escort) bool { return slices.Contains(esc.way, s.Beyond()) })
		if r := e.Standing(s); r != nil && !escorted && !e.TrainIn(nil, r.Sections...) && e.mayCancel(s) {
			steps = append(steps, cancelling("cancel", r))
		}
	}
	steps = append(steps, e.clearingTheWay()...)
	for _, lock := range e.Locks() {
		if s := lock.Route.From; lock.Entered && !lock.Cancelled && e.abandoned(lock.Route) && e.Standing(s) == nil && e.mayCancel(s) {
			steps = append(steps, cancelling("cancel", lock.Route))
		}
	}
	return steps
}

// clearingTheWay takes back the routes that stand for a stranded train, the farthest first, since they bar the way round it.
func (e *Expert) clearingTheWay() (steps []Step) {
	for _, t := range e.Present() {
		if !e.isStranded(t) || t.Running() || e.escortOf(t) != nil {
			continue
		}
		last := e.lastRouteOf(t)
		if last == nil || e.followsAnother(t, last.From) || !e.mayCancel(last.From) {
			continue
		}
		// He would start again towards a signal that he still expects to be clear.
		if e.unseenSignal(t) == last.From {
			orders := seat.Dictate{Train: t.ID(), Cautions: []seat.Stretch{e.stretch(t, t.Head(), last.From.Node.X)}}
			steps = append(steps, dictating("caution", orders, interlocking.SignalRef(last.From)))
			continue
		}
		step := cancelling("cancel-stranded", last)
		step.Object = t.ID().Ref()
		steps = append(steps, step)
	}
	return steps
}

// lastRouteOf returns the farthest of the routes that have been set for a train, or nil.
func (e *Expert) lastRouteOf(t *train) (last *layouts.Route) {
	for s := t.NextSignal(); s != nil && !e.TrainIn(t, s.Approach().Section); {
		if s.Kind != layouts.Controlled {
			s = s.Ahead.Next
			continue
		}
		r := e.Standing(s)
		if r == nil || e.onAUT(r) {
			break
		}
		last, s = r, r.Block.Next
	}
	return last
}

// followsAnother reports whether another train, going the same way, may be nearer to a signal.
func (e *Expert) followsAnother(t *train, s *layouts.Signal) bool {
	d := s.Faces
	return slices.ContainsFunc(e.Present(), func(other *train) bool {
		return other != t && other.Direction() == d && d.Along(t.Head(), other.Head()) > 0 && d.Along(other.Least(), s.Node.X) >= 0
	})
}

// keyInUse reports whether points are on the way of a train that has its order, or is about to get it.
func (e *Expert) keyInUse(p *layouts.Points) bool {
	escorted := func(esc *escort) bool {
		return slices.ContainsFunc(esc.settings, func(need layouts.Setting) bool { return need.Points == p })
	}
	awaited := func(t *train) bool {
		s, _ := t.HeldAt()
		u := e.unblockedOf(t)
		forStanding := s != nil && e.Standing(s) != nil && e.Standing(s).Needs(p) != layouts.NoLie
		return forStanding || u != nil && !u.ordered && u.route.Needs(p) != layouts.NoLie
	}
	return slices.ContainsFunc(e.escorts, escorted) || slices.ContainsFunc(e.Present(), awaited)
}

// abandoned reports whether an entered route has no train in it, and none that could still run into it.
func (e *Expert) abandoned(r *layouts.Route) bool {
	comes := func(t *train) bool {
		return t.Running() && t.NextSignal() == r.From && r.From.Faces.Along(t.Most(), r.From.Node.X) < warningDistance
	}
	return !e.TrainIn(nil, r.Sections...) && !slices.ContainsFunc(e.Present(), comes)
}

// mayCancel keeps a signal from dropping before a train that may be running towards it.
func (e *Expert) mayCancel(s *layouts.Signal) bool {
	faces := func(t *train) bool {
		return t.Running() && (t.NextSignal() == s || t.Direction() == s.Faces && t.MayBeIn(s.Approach().Section))
	}
	return e.InService(s.Station) && (!e.Shows(s) || !slices.ContainsFunc(e.Present(), faces))
}
