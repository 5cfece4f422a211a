package expert

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/seat"
	"tco/layouts"
	"tco/layouts/circuit"
)

// sighting is how near a driver must be to a signal to know what it shows.
const sighting = 300 * layouts.Metre

// escort is a train for which the dispatcher is the interlocking: on an order, after an overrun, or with its route lost.
// It lasts until the train is surely past all points on its way.
type escort struct {
	train *train
	// way runs from the train's tail to the next main signal.
	way      []*layouts.Segment
	settings []layouts.Setting
	// route is the one that is locked for it, or nil.
	route *layouts.Route
	// under is true once it has been told to go.
	under bool
}

func (esc *escort) onto() *layouts.Track { return esc.way[len(esc.way)-1].Track }

// from returns the way on from a segment, or all of it.
func (esc *escort) from(s *layouts.Segment) []*layouts.Segment {
	return esc.way[max(slices.Index(esc.way, s), 0):]
}

// over reports whether the train has turned back, or is wholly past the last points and on the track that it was going to.
func (esc *escort) over() bool {
	t := esc.train
	if t.Gone() {
		return true
	}
	last := t.Trail()[0]
	tail, head := slices.Index(esc.way, last), slices.Index(esc.way, t.Front())
	if tail < 0 || head >= 0 && head < tail {
		return true
	}
	nothingToHold := esc.route == nil && esc.settings == nil && t.Front().Track == esc.onto()
	return esc.under && (nothingToHold || tail > 0 && last.Track == esc.onto() && settingsOf(esc.way[tail:], t.Direction()) == nil)
}

func (e *Expert) escortOf(t *train) *escort {
	for _, esc := range e.escorts {
		if esc.train == t {
			return esc
		}
	}
	return nil
}

// startEscort follows a train up to its so-manyth signal.
func (e *Expert) startEscort(t *train, signals int, route *layouts.Route) *escort {
	trail := t.Trail()
	way := t.Lies().Append(slices.Clone(trail[:len(trail)-1]), t.Front(), t.Direction(), signals)
	esc := &escort{train: t, way: way, settings: settingsOf(way, t.Direction()), route: route}
	if route != nil {
		esc.settings = circuit.Add(esc.settings, settingsFor(route)...)
	}
	e.escorts, e.troubled = append(slices.DeleteFunc(e.escorts, func(old *escort) bool { return old.train == t }), esc), true
	return esc
}

// beyond returns the way from a signal to the next main one.
func beyond(t *train, s *layouts.Signal) []*layouts.Segment {
	return t.Lies().Append(nil, s.Beyond(), s.Faces, 1)
}

// settingsOf returns how the points must lie for a move along a way.
func settingsOf(way []*layouts.Segment, d layouts.Direction) (settings []layouts.Setting) {
	for i, segment := range way[:len(way)-1] {
		if t := segment.End(d).Turnout; t != nil && t.Points.Working != layouts.Hand && !t.Trailable {
			settings = append(settings, layouts.Setting{Points: t.Points, Lie: t.LieFor(segment, way[i+1])})
		}
	}
	return settings
}

func settingsFor(r *layouts.Route) (settings []layouts.Setting) {
	for _, need := range r.Points {
		settings = append(settings, layouts.Setting{Points: need.Points, Lie: need.Lie})
	}
	return settings
}

// noteOrder escorts a train that has just been given STS.
func (e *Expert) noteOrder(t *train) {
	signal := t.MayPass()
	if signal == nil && e.notes[t] == nil || e.note(t).mayPass == signal {
		return
	}
	if e.note(t).mayPass = signal; signal == nil || signal != t.NextSignal() || signal.Kind == layouts.Automatic {
		return
	}
	e.startEscort(t, 2, e.Standing(signal)).under = true
	e.passed = circuit.Add(e.passed, signal)
	if u := e.unblockedOf(t); u != nil {
		u.ordered = true
	}
}

// followTrains takes in hand the trains that have lost their route or overrun a signal, and lets go of those that are through.
func (e *Expert) followTrains() {
	anyRouteless := e.troubled && slices.ContainsFunc(e.Layout.Stations.All, e.routeless)
	for _, t := range e.Present() {
		if !e.troubled && t.MayPass() == nil && !t.CameHalted() && !t.Overran() && !e.anyOrdered {
			continue
		}
		e.anyOrdered = true
		e.noteOrder(t)
		lost, note := anyRouteless && e.lost(t), e.notes[t]
		if lost || t.CameHalted() && !e.note(t).heldBack {
			e.note(t).stopped = true
		} else if note != nil && !t.Halted() {
			note.stopped = false
		}
		switch esc := e.escortOf(t); {
		case t.Wrecked():
		case lost || t.Overran():
			if esc == nil || esc.under || t.Running() || esc.way[0] != t.Trail()[0] || !slices.Contains(esc.way, t.Front()) {
				e.startEscort(t, 1, nil)
			}
		case esc == nil && t.Halted() && e.note(t).stopped: // it has changed ends while it waited
			e.startEscort(t, 1, nil)
		case esc != nil && !t.Halted():
			esc.under = true
		}
	}
	e.escorts = slices.DeleteFunc(e.escorts, (*escort).over)
}

// keySteps holds each of some points with its key.
func (e *Expert) keySteps(t *train, settings []layouts.Setting) (steps []Step) {
	for _, need := range settings {
		if p := need.Points; p.Working == layouts.Central && e.Key(p) != need.Lie && !e.neededOtherwise(need) {
			steps = append(steps, keying("key", need, t.ID().Ref()))
		}
	}
	return steps
}

// reserved reports whether a route would touch the way of another train that the interlocking does not protect.
func (e *Expert) reserved(r *layouts.Route, own *train) bool {
	meets := func(u *unblocked) bool {
		return u.train != own && (u.route.To == r.To || !u.ordered && overlap(r.Sections, u.route.Sections))
	}
	touches := func(esc *escort) bool {
		opposes := esc.onto() == r.To && r.From.Faces != esc.train.Direction()
		return esc.train != own && (opposes || overlap(sectionsOf(esc.from(esc.train.Trail()[0])), r.Block.Sections))
	}
	return slices.ContainsFunc(e.unblocked, meets) || slices.ContainsFunc(e.escorts, touches)
}

func sectionsOf(way []*layouts.Segment) (sections []*layouts.Section) {
	for _, s := range way {
		sections = circuit.Add(sections, s.Section)
	}
	return sections
}

// restart moves a train that has overrun a signal or lost its route, once its way is made safe by hand.
func (e *Expert) restart(esc *escort) (steps []Step) {
	t := esc.train
	if keys := e.keySteps(t, esc.settings); keys != nil || t.Running() {
		return keys
	}
	// A call for which the crew has work to do does not end while the train is halted.
	if _, calling := t.LeavesAt(); calling && !t.Calls()[0].Attended || !e.mayRestart(esc) {
		return e.crank(t, esc.settings)
	}
	orders := seat.Dictate{Train: t.ID()}
	if t.Overran() || esc.settings != nil || t.Front().Section.Station != nil {
		orders.Crossings = unwarned(t, esc.from(t.Front()), 0)
	}
	next := e.unseenSignal(t)
	if next != nil {
		orders.Cautions = []seat.Stretch{e.stretch(t, t.Head(), next.Node.X)}
	}
	if orders.Crossings != nil {
		steps = append(steps, dictating("crossing-order", orders, interlocking.CrossingRef(orders.Crossings[0])))
	}
	if next != nil {
		steps = append(steps, dictating("caution", orders, interlocking.SignalRef(next)))
	}
	if steps == nil {
		steps = append(steps, telling("go-on", t, seat.GoOn))
	}
	return steps
}

// unseenSignal returns a standing train's next signal, if its driver could start towards it expecting it to be clear; or nil.
func (e *Expert) unseenSignal(t *train) *layouts.Signal {
	next := t.NextSignal()
	if next == nil || t.OnSight() || t.Orders().CautionedBeyond(0, next.Node.X) || t.Direction().Along(t.Head(), next.Node.X) <= sighting {
		return nil
	}
	return next
}

func (e *Expert) mayRestart(esc *escort) bool {
	t, d := esc.train, esc.train.Direction()
	rest := esc.from(t.Front())
	unfit := func(s *layouts.Segment) bool {
		return !e.InService(s.Section.Station) || e.unproved(s.Section.Bridge, d)
	}
	if next := rest[len(rest)-1].End(d).Signal(d); next != nil && !e.InService(next.Station) || e.lost(t) || slices.ContainsFunc(rest, unfit) {
		return false
	}
	if line := esc.onto(); line != nil && t.Front().Track != line && e.Opposed(line, d).Given() {
		return false
	}
	crosses := func(l interlocking.Lock) bool {
		return l.Route.From.Faces != d && overlap(l.Sections, sectionsOf(rest))
	}
	loose := func(need layouts.Setting) bool {
		// Levers and bolts stay as they were without power, and whoever works them had let the train come.
		kept := need.Points.Working != layouts.Central && !t.Overran() && e.trouble(failedPoints(need.Points)) == nil
		return !kept && !e.proved(need)
	}
	return !slices.ContainsFunc(e.Locks(), crosses) && !slices.ContainsFunc(settingsOf(rest, d), loose)
}

// unproved reports whether a bridge is released, or a rule holds a signal that leads a train onto it. Nil is no bridge.
func (e *Expert) unproved(b *layouts.Bridge, d layouts.Direction) bool {
	if b == nil {
		return false
	}
	onto := func(block layouts.Block) bool {
		return slices.ContainsFunc(block.Sections, func(s *layouts.Section) bool { return s.Bridge == b })
	}
	return e.Holds(b.Released) || slices.ContainsFunc(e.Layout.Signals.All, func(s *layouts.Signal) bool {
		guards := onto(s.Ahead) || slices.ContainsFunc(s.Routes, func(r *layouts.Route) bool { return onto(r.Block) })
		return s.Faces == d && guards && e.RuleHolding(s) != nil
	})
}
