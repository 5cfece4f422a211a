package lesson

import (
	"maps"
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/terms"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/layouts"
)

// signalSight is how far off a driver finds that a signal is dark. It is assumed.
const signalSight = 400 * layouts.Metre

// dangerWatch finds the trains that really meet a danger from which the dispatcher could have kept them.
// It goes by events and by the field, so it is the same whoever dispatches and whoever gave the driver his orders.
type dangerWatch struct {
	session *script.Session
	note    func(Rule, interlocking.Event)
	known   knownHazards
	// trains is empty while there is nothing to meet.
	trains map[*field.Train]*watchedTrain
}

// watchedTrain is how a train was a tick ago.
type watchedTrain struct {
	front     *layouts.Segment
	direction layouts.Direction
	// warnedOf is taken before the crossing, since passing it uses the order up.
	warnedOf []*layouts.Crossing
	// metDark is the dark signal that it has been judged at.
	metDark *layouts.Signal
	// permit is nil while signals answer for its way.
	permit *permit
}

// permit is the dispatcher's word taking the place of a signal: for a train with an order to pass it, or one that has overrun it.
type permit struct {
	signal *layouts.Signal
	since  layouts.Tick
	// overrun is true until the driver is told to go on.
	overrun bool
	// ontoBridge is true if the signal was held for a bridge when he was, and ever since.
	ontoBridge bool
}

func (w *dangerWatch) watched(t *field.Train) *watchedTrain {
	if w.trains[t] == nil {
		w.trains[t] = &watchedTrain{}
	}
	return w.trains[t]
}

func (w *dangerWatch) happened(e interlocking.Event) {
	s := w.session.Sim
	if e.Kind == sim.Spoke {
		w.known.hear(s, e.Detail)
	}
	if e.Subject.Kind != interlocking.ATrain {
		return
	}
	j := s.Journey(field.TrainID(e.Subject.Name))
	if j == nil {
		return
	}
	switch t, order := j.Train, field.Order(e.Object.Name); {
	case e.Kind == field.OrderGiven && (order == field.STS || order == field.Pass) && t.MayPass() != nil:
		if was := w.watched(t); was.permit == nil || !was.permit.overrun {
			was.permit = &permit{signal: t.MayPass(), since: e.At, ontoBridge: heldForBridge(s, t.MayPass())}
		}
	case e.Kind == field.PassedAtStop:
		signal, _ := s.Layout.Signals.Find(e.Object.Name)
		w.watched(t).permit = &permit{signal: signal, since: e.At, overrun: true}
	case e.Kind == field.TrainLeft:
		w.judgeLeaving(t)
	case e.Kind == sim.PhoneRang && len(s.Ringing()) > 0:
		w.judgeSighting(t, s.Ringing()[len(s.Ringing())-1].Says)
	}
}

func (w *dangerWatch) ticked() {
	s := w.session.Sim
	if s.Now()%dutiesGlance == 0 {
		w.known.look(s)
	}
	if len(w.known)+len(w.trains) == 0 {
		return
	}
	if s.Now()%dutiesGlance == 0 {
		maps.DeleteFunc(w.trains, func(t *field.Train, was *watchedTrain) bool {
			return t.Gone() || was.permit == nil && len(w.known) == 0
		})
	}
	for _, t := range s.Field.Trains() {
		if t.ID != "" && !t.Gone() && (len(w.known) > 0 || w.trains[t] != nil) {
			w.follow(t, w.watched(t))
		}
	}
}

// follow judges all that a train's head has passed in this tick.
func (w *dangerWatch) follow(t *field.Train, was *watchedTrain) {
	path, d := t.Path(), t.Direction()
	w.followPermit(t, was)
	if from := slices.Index(path, was.front); from >= 0 && d == was.direction {
		for i := from + 1; i < len(path); i++ {
			n := path[i-1].End(d)
			w.judgeCrossing(t, n.Crossing, slices.Contains(was.warnedOf, n.Crossing))
			w.judgePoints(t, n.Turnout, was.permit)
			w.judgeBridge(t, path[i].Section.Bridge, was.permit)
		}
	}
	was.front, was.direction, was.warnedOf = path[len(path)-1], d, was.warnedOf[:0]
	for h := range w.known {
		switch {
		case h.faulty != nil && t.WarnedOf(h.faulty):
			was.warnedOf = append(was.warnedOf, h.faulty)
		case h.dark != nil && h.dark != was.metDark && w.nears(t, h.dark):
			was.metDark = h.dark
			w.judgeDark(t, h.dark)
		}
	}
}

func (w *dangerWatch) followPermit(t *field.Train, was *watchedTrain) {
	switch s, given := w.session.Sim, was.permit; {
	case given == nil:
	case t.Passed()[0].At > given.since && t.MayPass() != given.signal, was.front != nil && was.direction != t.Direction():
		was.permit = nil
	case given.overrun && s.Field.OwnSignal(t) != given.signal:
		given.overrun, given.ontoBridge = false, heldForBridge(s, given.signal)
	case given.ontoBridge:
		given.ontoBridge = heldForBridge(s, given.signal)
	}
}

// heldForBridge reports whether a signal guards a bridge and a rule holds it: for the bridge's lock, or the keeper's noodknop.
func heldForBridge(s *sim.Sim, signal *layouts.Signal) bool {
	holds := func(r *layouts.Rule) bool { return slices.Contains(r.Hold, signal) && s.Logic.Holds(r.When) }
	return slices.ContainsFunc(s.Layout.Rules, holds) && slices.ContainsFunc(s.Field.AppendWay(nil, signal), onBridge)
}

func onBridge(segment *layouts.Segment) bool { return segment.Section.Bridge != nil }

func (w *dangerWatch) met(rule Rule, t *field.Train, what interlocking.Ref) {
	if !vouchedFor(w.session.Sim, t, what) {
		w.note(rule, interlocking.Event{Subject: t.ID.Ref(), Object: what})
	}
}

func (w *dangerWatch) judgeCrossing(t *field.Train, c *layouts.Crossing, warned bool) {
	if c != nil && c.Kind.Public() && c.Keeper() == nil && !warned && w.known.inTime(w.session.Sim, hazard{faulty: c}) {
		w.met(metFaultyCrossing, t, interlocking.CrossingRef(c))
	}
}

// judgeLeaving takes the crossings beyond the layout's edge as met by the train that leaves towards them.
func (w *dangerWatch) judgeLeaving(t *field.Train) {
	l := w.session.Sim.Layout
	for _, c := range l.Crossings.All {
		if _, known := w.known[hazard{faulty: c}]; known && t.Exit() != nil && terms.NeighbourBefore(l, c) == t.Exit().Neighbour {
			w.judgeCrossing(t, c, t.WarnedOf(c))
		}
	}
}

func (w *dangerWatch) nears(t *field.Train, signal *layouts.Signal) bool {
	s, gap := w.session.Sim, t.Direction().Along(t.Head(), signal.Node.X)
	return gap >= 0 && gap <= signalSight && signal.Mirrors == nil && isDark(s, signal) && s.Field.NextSignal(t) == signal
}

// unwarned reports whether a train goes faster than VR would let it, and has none.
func unwarned(t *field.Train) bool { return t.Speed() > interlocking.SlowSpeed && !t.Holds(field.VR) }

func (w *dangerWatch) judgeDark(t *field.Train, signal *layouts.Signal) {
	if unwarned(t) && t.MayPass() != signal && w.known.inTime(w.session.Sim, hazard{dark: signal}) {
		w.met(metDarkSignal, t, interlocking.SignalRef(signal))
	}
}

// judgeSighting takes a driver's call about people beside his own track as the moment at which he passes them.
func (w *dangerWatch) judgeSighting(t *field.Train, says interlocking.Reason) {
	s := w.session.Sim
	h := hazardIn(s.Layout, says)
	there := slices.ContainsFunc(t.Path(), func(segment *layouts.Segment) bool { return segment.Section == h.sighted })
	if there && says.Subject == t.ID.Ref() && unwarned(t) && w.known.inTime(s, h) {
		w.met(metSighting, t, says.Obstacle)
	}
}

func (w *dangerWatch) judgeBridge(t *field.Train, b *layouts.Bridge, given *permit) {
	if b != nil && given != nil && given.ontoBridge {
		given.ontoBridge = false
		w.met(metUnprovedBridge, t, interlocking.SignalRef(given.signal))
	}
}

// judgePoints wants something to keep points still under a train for which no signal answers.
func (w *dangerWatch) judgePoints(t *field.Train, turnout *layouts.Turnout, given *permit) {
	s := w.session.Sim
	if turnout == nil || turnout.Points.Working != layouts.Central || s.Field.Cranked(turnout.Points) || given != nil && given.overrun {
		return
	}
	p := turnout.Points
	inRoute := func(lock interlocking.Lock) bool { return slices.Contains(lock.Sections, turnout.Section()) }
	unheld := given != nil && s.Logic.Key(p) != s.Field.Blades(p) && !slices.ContainsFunc(s.Logic.Locks(), inRoute)
	if unheld || w.known.inTime(s, hazard{dead: p.Station}) {
		w.met(metLoosePoints, t, interlocking.PointsRef(p))
	}
}
