package expert

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/seat"
	"tco/layouts"
	"tco/layouts/circuit"
)

// orders gets each train past a signal that a storing keeps at stop or dark.
func (e *Expert) orders() (steps []Step) {
	if len(e.troubles)+len(e.escorts)+len(e.unblocked) == 0 {
		return nil
	}
	for _, t := range e.Present() {
		switch esc, signal := e.escortOf(t), t.NextSignal(); {
		case t.Wrecked():
		case esc != nil && !esc.under && (t.Overran() || e.note(t).stopped && t.Halted()):
			for _, step := range e.restart(esc) {
				step.Resumes = !e.lost(t)
				steps = append(steps, step)
			}
		case signal == nil || t.MayPass() != nil || !e.InService(signal.Station):
		case signal.Kind == layouts.Automatic:
			steps = append(steps, e.passAutomatic(t, signal)...)
		case e.unblockedOf(t) != nil && !e.unblockedOf(t).ordered:
			steps = append(steps, e.orderOnto(e.unblockedOf(t))...)
		case e.Standing(signal) != nil && e.first(t, signal):
			steps = append(steps, e.passControlled(t, e.Standing(signal))...)
		}
	}
	return steps
}

// first reports whether no other train is between a train and its next signal.
func (e *Expert) first(t *train, s *layouts.Signal) bool {
	return !slices.ContainsFunc(e.Present(), func(other *train) bool {
		return other != t && other.Direction() == s.Faces && s.Faces.Along(t.Head(), other.Head()) > 0 && other.NextSignal() == s
	})
}

// waitsAt reports whether a train stands before a signal, and is ready to go.
func (e *Expert) waitsAt(t *train, s *layouts.Signal) bool {
	return e.hasWaited(t, s, 0) && !e.isStranded(t)
}

// onlyFalselyOccupied reports whether no train can be in a block but one that is being fetched,
// and all that reads as occupied there is a known storing.
func (e *Expert) onlyFalselyOccupied(t *train, b layouts.Block) bool {
	fetched := e.fetches(t)
	unknown := func(s *layouts.Section) bool {
		return !e.InService(s.Station) || e.Lit(s) && !e.suspectedIn([]*layouts.Section{s}) && (fetched == nil || !fetched.MayBeIn(s))
	}
	inBlock := func(other *train) bool { return other != t && other != fetched && other.MayBeIn(guardedBy(b)...) }
	wagon := func(trouble *Trouble) bool { return trouble.real && overlap(trouble.sections, b.Sections) }
	return !slices.ContainsFunc(e.Present(), inBlock) && !slices.ContainsFunc(b.Sections, unknown) && !slices.ContainsFunc(e.troubles, wagon)
}

// onlyStoring reports whether a known storing, and nothing else, keeps a train from passing a signal.
func (e *Expert) onlyStoring(t *train, s *layouts.Signal, b layouts.Block, settings []layouts.Setting) bool {
	bridge := func(section *layouts.Section) bool { return e.unproved(section.Bridge, s.Faces) }
	if e.Timing(s) || e.farBlockInUse(s, b) || slices.ContainsFunc(b.Sections, bridge) || !e.onlyFalselyOccupied(t, b) {
		return false
	}
	if e.RuleHolding(s) != nil {
		return e.passable(s)
	}
	if e.trouble(darkSignal(s)) != nil {
		return s.Kind == layouts.Automatic || e.Shows(s) || e.hasWaited(t, s, puzzle)
	}
	failed := func(need layouts.Setting) bool {
		return e.trouble(failedPoints(need.Points)) != nil && e.Detected(need.Points) != need.Lie
	}
	// Where the cause is not known, it may be in points or a bridge that the panel does not show.
	hidden := len(b.Turnouts) > 0 || slices.ContainsFunc(b.Sections, func(section *layouts.Section) bool { return section.Bridge != nil })
	stuck := e.suspectedIn(guardedBy(b)) || slices.ContainsFunc(settings, failed) || e.trouble(heldSignal(s)) != nil && !hidden
	fetched := e.fetches(t)
	return (stuck || fetched != nil && fetched.MayBeIn(b.Sections...)) && !e.Shows(s)
}

func (e *Expert) passAutomatic(t *train, s *layouts.Signal) []Step {
	loose := func(turnout *layouts.Turnout) bool {
		return !e.proved(layouts.Setting{Points: turnout.Points, Lie: turnout.Straight})
	}
	if !e.waitsAt(t, s) || slices.ContainsFunc(s.Ahead.Turnouts, loose) {
		return nil
	}
	opposed := e.Opposed(s.Beyond().Track, s.Faces).Given()
	if opposed && e.unblockedOf(t) == nil && !e.comesByAgreement(t, s.Beyond().Track) {
		return nil
	}
	if opposed && e.onlyFalselyOccupied(t, s.Ahead) && !e.farBlockInUse(s, s.Ahead) || e.onlyStoring(t, s, s.Ahead, nil) {
		return startingOrder(t, s, duty("pass"))
	}
	return nil
}

func (e *Expert) passControlled(t *train, route *layouts.Route) []Step {
	s, settings := route.From, settingsFor(route)
	if steps := e.crank(t, settings); steps != nil {
		return steps
	}
	if !e.waitsAt(t, s) || !e.mayOrder(t, route) {
		return nil
	}
	if keys := e.keySteps(t, settings); keys != nil {
		return keys
	}
	return startingOrder(t, s, duty("sts"))
}

// mayOrder wants the route locked, its points proved, and nothing else with a right to its way.
func (e *Expert) mayOrder(t *train, route *layouts.Route) bool {
	s, settings := route.From, settingsFor(route)
	forbidden := func(r *layouts.Route) bool { return e.Forbids(r).Given() }
	loose := func(need layouts.Setting) bool { return !e.proved(need) || e.neededOtherwise(need) }
	return e.onlyStoring(t, s, route.Block, settings) && !e.reserved(route, t) && !e.Promised(route.To).Given() &&
		!slices.ContainsFunc(layouts.RoutesBetween(s, route.To), forbidden) &&
		!slices.ContainsFunc(slices.Concat(settings, settingsOf(beyond(t, s), s.Faces)), loose)
}

// startingOrder lets a train pass a signal. The order for the crossings behind it comes first, in the same call.
func startingOrder(t *train, s *layouts.Signal, d *Duty) (steps []Step) {
	orders := seat.Dictate{Train: t.ID(), Crossings: unwarned(t, beyond(t, s), 1), Pass: s}
	if orders.Crossings != nil {
		steps = append(steps, dictating("crossing-order", orders, interlocking.CrossingRef(orders.Crossings[0])))
	}
	return append(steps, Step{Duty: d, Subject: t.ID().Ref(), Object: interlocking.SignalRef(s), Action: orders})
}

// unwarned lists the public crossings on a way, so many signals ahead of a standing train, for which it has no order.
func unwarned(t *train, way []*layouts.Segment, signals int) (crossings []*layouts.Crossing) {
	for _, segment := range way {
		if c := segment.End(t.Direction()).Crossing; c != nil && c.Kind.Public() && !t.Orders().WarnedBeyond(signals, c) {
			crossings = circuit.Add(crossings, c)
		}
	}
	return crossings
}

func dictating(name string, orders seat.Dictate, object interlocking.Ref) Step {
	return Step{Duty: duty(name), Subject: orders.Train.Ref(), Object: object, Action: orders}
}
