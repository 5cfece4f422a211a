package expert

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
	"tco/layouts/circuit"
	"tco/layouts/source"
)

// escort is a train for which the dispatcher is the interlocking: on an order, after an overrun, or with its route lost.
// It lasts until the train is past all points on its way.
type escort struct {
	train *field.Train
	// way runs from the train's tail to the next main signal.
	way      []*layouts.Segment
	settings []layouts.Setting
	// route is the one that is locked for it, or nil.
	route *layouts.Route
	// under is true once it has been told to go.
	under bool
}

func (esc *escort) onto() *layouts.Track { return esc.way[len(esc.way)-1].Track }

// over reports whether the train has turned back, or is wholly past the last points and on the track that it was going to.
func (esc *escort) over() bool {
	t := esc.train
	if t.Gone() {
		return true
	}
	tail, head := slices.Index(esc.way, t.Path()[0]), slices.Index(esc.way, front(t))
	if tail < 0 || head >= 0 && head < tail {
		return true
	}
	return esc.under && tail > 0 && t.Path()[0].Track == esc.onto() && settingsOf(esc.way[tail:], t.Direction()) == nil
}

func (e *Expert) escortOf(t *field.Train) *escort {
	if at := slices.IndexFunc(e.escorts, func(esc *escort) bool { return esc.train == t }); at >= 0 {
		return e.escorts[at]
	}
	return nil
}

func (e *Expert) startEscort(t *field.Train, beyond []*layouts.Segment, route *layouts.Route) *escort {
	way := slices.Concat(t.Path()[:len(t.Path())-1], e.wayFrom(front(t), t.Direction()), beyond)
	esc := &escort{train: t, way: way, settings: settingsOf(way, t.Direction()), route: route}
	if route != nil {
		esc.settings = circuit.Add(esc.settings, settingsFor(route)...)
	}
	e.escorts = append(slices.DeleteFunc(e.escorts, func(old *escort) bool { return old.train == t }), esc)
	return esc
}

func settingsFor(r *layouts.Route) (settings []layouts.Setting) {
	for _, need := range r.Points {
		settings = append(settings, layouts.Setting{Points: need.Points, Lie: need.Lie})
	}
	return settings
}

func (e *Expert) noteOrder(t *field.Train, order field.Order) {
	signal := e.nextSignal(t)
	if order == field.VR {
		e.note(t).warnedAt = signal
	}
	if order == field.STS && signal != nil && t.MayPass() == signal && signal.Kind != layouts.Automatic {
		e.startEscort(t, e.wayFrom(signal.Beyond(), signal.Faces), e.standing(signal)).under = true
		e.passed = circuit.Add(e.passed, signal)
		if u := e.unblockedOf(t); u != nil {
			u.ordered = true
		}
	}
}

// Follow brings the notebook up to date with what has been done. The caller does so after each action, and Look does too.
func (e *Expert) Follow() {
	e.matchReports()
	e.followTrains()
	e.askBack()
	e.noteLines()
	e.noteMeasures()
	e.noteHolding()
	e.noteLeftovers()
	e.noteReminders()
}

// followTrains takes in hand the trains that have lost their route or overrun a signal, and lets go of those that are through.
func (e *Expert) followTrains() {
	anyRouteless := slices.ContainsFunc(e.layout.Stations.All, e.routeless)
	for j := range e.present() {
		t := j.Train
		lost := anyRouteless && e.lost(t)
		if lost {
			e.note(t).stopped = true
		} else if note := e.trains[t.ID]; note != nil && !t.Halted() {
			note.stopped = false
		}
		switch esc := e.escortOf(t); {
		case t.Wrecked():
		case lost || e.overran(t):
			if esc == nil || esc.under || t.Running() {
				e.startEscort(t, nil, nil)
			}
		case esc == nil && t.Halted() && e.note(t).stopped: // it has changed ends while it waited
			e.startEscort(t, nil, nil)
		case esc != nil && !t.Halted():
			esc.under = true
		}
	}
	e.escorts = slices.DeleteFunc(e.escorts, func(esc *escort) bool {
		return esc.over() || esc.under && esc.route == nil && esc.settings == nil && front(esc.train).Track == esc.onto()
	})
}

func (e *Expert) overran(t *field.Train) bool { return t.Why(e.sim.Now()).Cause == field.Overran }

func (e *Expert) noteKeys(settings []layouts.Setting) {
	for _, need := range settings {
		if e.logic.Key(need.Points) == need.Lie && e.sim.Style != layouts.AR {
			e.keyed = circuit.Add(e.keyed, need.Points)
		}
	}
}

// keySteps holds each of some points with its key.
func (e *Expert) keySteps(t *field.Train, settings []layouts.Setting) (steps []Step) {
	for _, need := range settings {
		if p := need.Points; p.Working == layouts.Central && e.logic.Key(p) != need.Lie && !e.neededOtherwise(need) {
			steps = append(steps, Step{Duty: duty("key"), Subject: interlocking.PointsRef(p), Object: t.ID.Ref(), Command: "key " + source.Quote(p.Name) + " " + need.Lie.String()})
		}
	}
	return steps
}

// reserved reports whether a route would touch the way of another train that the interlocking does not protect.
func (e *Expert) reserved(r *layouts.Route, own *field.Train) bool {
	meets := func(u *unblocked) bool {
		return u.train != own && (u.route.To == r.To || !u.ordered && slices.ContainsFunc(r.Sections, func(s *layouts.Section) bool { return slices.Contains(u.route.Sections, s) }))
	}
	return slices.ContainsFunc(e.unblocked, meets) || slices.ContainsFunc(e.escorts, func(esc *escort) bool {
		if esc.train == own {
			return false
		}
		rest := esc.way[max(slices.Index(esc.way, esc.train.Path()[0]), 0):]
		return esc.onto() == r.To && r.From.Faces != esc.train.Direction() ||
			slices.ContainsFunc(rest, func(s *layouts.Segment) bool { return slices.Contains(r.Block.Sections, s.Section) })
	})
}

// restart moves a train that has overrun a signal or lost its route, once its way is made safe by hand.
func (e *Expert) restart(esc *escort) []Step {
	t, d := esc.train, esc.train.Direction()
	if keys := e.keySteps(t, esc.settings); keys != nil || t.Running() {
		return keys
	}
	// A call for which the crew has work to do does not end while the train is halted.
	if _, calling := t.LeavesAt(); calling && !t.Calls()[0].Attended || !e.mayRestart(esc) {
		return e.crank(t, esc.settings)
	}
	rest := esc.way[max(slices.Index(esc.way, front(t)), 0):]
	if crossings := unwarned(t, rest, 0); crossings != nil && (e.overran(t) || esc.settings != nil || front(t).Section.Station != nil) {
		return []Step{crossingOrder("crossing-order", t, crossings)}
	}
	if next := e.nextSignal(t); !t.OnSight() && !t.Holds(field.VR) && next != nil && d.Along(t.Head(), next.Node.X) > sighting {
		return []Step{{Duty: duty("caution"), Subject: t.ID.Ref(), Object: interlocking.SignalRef(next), Command: orderLine(t, field.VR)}}
	}
	return []Step{{Duty: duty("go-on"), Subject: t.ID.Ref(), Command: "drive " + source.Quote(string(t.ID))}}
}

// sighting is how near a driver must be to a signal to know what it shows.
const sighting = 300 * layouts.Metre

func (e *Expert) mayRestart(esc *escort) bool {
	t, d := esc.train, esc.train.Direction()
	rest := esc.way[max(slices.Index(esc.way, front(t)), 0):]
	next := rest[len(rest)-1].End(d).Signal(d)
	for _, s := range rest {
		if !e.inService(s.Section.Station) || s.Section.Bridge != nil && e.logic.Holds(s.Section.Bridge.Released) {
			return false
		}
	}
	if line := esc.onto(); e.lost(t) || line != nil && front(t).Track != line && e.logic.Opposed(line, d).Given() || next != nil && !e.inService(next.Station) {
		return false
	}
	crosses := func(l interlocking.Lock) bool {
		return l.Route.From.Faces != d && slices.ContainsFunc(rest, func(s *layouts.Segment) bool { return slices.Contains(l.Sections, s.Section) })
	}
	return !slices.ContainsFunc(e.logic.Locks(), crosses) && !slices.ContainsFunc(settingsOf(rest, d), func(need layouts.Setting) bool { return !e.proved(need) })
}
