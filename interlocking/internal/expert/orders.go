package expert

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
	"tco/layouts/circuit"
)

// orders gets each train past a signal that a storing keeps at stop or dark.
func (e *Expert) orders() (steps []Step) {
	if len(e.troubles)+len(e.escorts)+len(e.unblocked) == 0 {
		return nil
	}
	for j := range e.present() {
		t := j.Train
		switch esc, signal := e.escortOf(t), e.nextSignal(t); {
		case t.Wrecked():
		case esc != nil && !esc.under && (e.overran(t) || e.note(t).stopped && t.Halted()):
			for _, step := range e.restart(esc) {
				step.Resumes = !e.lost(t)
				steps = append(steps, step)
			}
		case signal == nil || t.Holds(field.STS) || !e.inService(signal.Station):
		case signal.Kind == layouts.Automatic:
			steps = append(steps, e.passAutomatic(t, signal)...)
		case e.unblockedOf(t) != nil && !e.unblockedOf(t).ordered:
			steps = append(steps, e.orderOnto(e.unblockedOf(t))...)
		case signal.Kind == layouts.Controlled && e.standing(signal) != nil && e.first(t, signal):
			steps = append(steps, e.passControlled(t, e.standing(signal))...)
		}
	}
	return steps
}

// first reports whether no other train is between a train and its next signal.
func (e *Expert) first(t *field.Train, s *layouts.Signal) bool {
	for j := range e.present() {
		if other := j.Train; other != t && s.Faces.Along(t.Head(), other.Head()) > 0 && other.Direction() == s.Faces && e.nextSignal(other) == s {
			return false
		}
	}
	return true
}

// waitsAt reports whether a train stands before a signal, and is ready to go.
func (e *Expert) waitsAt(t *field.Train, s *layouts.Signal) bool {
	held, _ := t.HeldAt()
	return held == s && e.trouble(field.Fault{Kind: field.StrandedTrain, Train: t.ID}) == nil
}

// onlyFalselyOccupied reports whether all that reads as occupied in a block is a known storing, and no train is there.
func (e *Expert) onlyFalselyOccupied(t *field.Train, b layouts.Block) bool {
	for _, foul := range b.Fouling {
		if e.trainIn(t, foul.Segment.Section) {
			return false
		}
	}
	return !e.trainIn(t, b.Sections...) && !slices.ContainsFunc(b.Sections, func(s *layouts.Section) bool {
		trouble := e.trouble(sectionFault(s))
		return !e.inService(s.Station) || e.logic.Occupied(s) && (trouble == nil || trouble.real)
	})
}

// onlyStoring reports whether nothing but known storingen keeps a train from passing a signal.
func (e *Expert) onlyStoring(t *field.Train, s *layouts.Signal, b layouts.Block) bool {
	switch e.logic.WhySignal(s).Cause {
	case interlocking.Shows:
		return e.trouble(signalFault(s)) != nil && e.onlyFalselyOccupied(t, b)
	case interlocking.SectionOccupied, interlocking.PointsAstray:
		return e.onlyFalselyOccupied(t, b)
	case interlocking.LineOpposed:
		return e.unblockedOf(t) != nil && e.onlyFalselyOccupied(t, b)
	}
	return false
}

func (e *Expert) passAutomatic(t *field.Train, s *layouts.Signal) []Step {
	way := e.wayFrom(s.Beyond(), s.Faces)
	if !e.waitsAt(t, s) || !e.onlyStoring(t, s, s.Ahead) || slices.ContainsFunc(s.Ahead.Turnouts, func(turnout *layouts.Turnout) bool {
		return e.logic.Indicated(turnout.Points) != turnout.Straight || !e.logic.Locked(turnout.Points)
	}) {
		return nil
	}
	return startingOrder(t, s, way, field.Pass, duty("pass"))
}

func (e *Expert) passControlled(t *field.Train, route *layouts.Route) []Step {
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
	return startingOrder(t, s, e.wayFrom(s.Beyond(), s.Faces), field.STS, duty("sts"))
}

// mayOrder wants the route locked, its points proved, and nothing else with a right to its way.
func (e *Expert) mayOrder(t *field.Train, route *layouts.Route) bool {
	s := route.From
	forbidden := func(r *layouts.Route) bool { return e.logic.Forbids(r, layouts.BS).Given() }
	unproved := func(need layouts.Setting) bool {
		return !e.proved(need) || e.neededOtherwise(need) || need.Points.Working != layouts.Central && need.Points.Working != layouts.Hand && !e.logic.Locked(need.Points)
	}
	stopsByItself := e.logic.WhySignal(s).Cause == interlocking.PointsAstray && !slices.ContainsFunc(route.Points, func(need layouts.RoutePoints) bool {
		return e.trouble(pointsFault(need.Points)) != nil
	})
	return e.onlyStoring(t, s, route.Block) && !stopsByItself && !e.reserved(route, t) && !slices.ContainsFunc(layouts.RoutesBetween(s, route.To), forbidden) &&
		!slices.ContainsFunc(slices.Concat(settingsFor(route), settingsOf(e.wayFrom(s.Beyond(), s.Faces), s.Faces)), unproved)
}

// startingOrder gives the order for any crossings first, since the other is the order to start.
func startingOrder(t *field.Train, s *layouts.Signal, way []*layouts.Segment, order field.Order, d *Duty) []Step {
	if crossings := unwarned(t, way, 1); crossings != nil {
		return []Step{crossingOrder("crossing-order", t, crossings)}
	}
	return []Step{{Duty: d, Subject: t.ID.Ref(), Object: interlocking.SignalRef(s), Form: field.Form{Order: order, Signal: s}}}
}

// unwarned lists the public crossings on a way, so many signals ahead, for which a train has no order.
func unwarned(t *field.Train, way []*layouts.Segment, signals int) (crossings []*layouts.Crossing) {
	for _, segment := range way {
		if c := segment.End(t.Direction()).Crossing; c != nil && c.Kind.Public() && !t.WarnedBeyond(signals, c) {
			crossings = circuit.Add(crossings, c)
		}
	}
	return crossings
}

func crossingOrder(name string, t *field.Train, crossings []*layouts.Crossing) Step {
	return Step{Duty: duty(name), Subject: t.ID.Ref(), Object: interlocking.CrossingRef(crossings[0]), Form: field.Form{Order: field.OVW, Crossings: crossings}}
}
