package expert

import (
	"iter"
	"slices"

	"tco/interlocking/internal/seat"
	"tco/interlocking/internal/terms"
	"tco/layouts"
	"tco/layouts/circuit"
)

const (
	// warningDistance lets a driver slow down from line speed, and leaves time to ring him.
	warningDistance = 2500 * layouts.Metre
	// beforeDark is how much a VR takes in before a dark signal, and aroundSighting either side of what was seen.
	beforeDark     = 600 * layouts.Metre
	aroundSighting = 400 * layouts.Metre
)

// spot is a segment that a train may have yet to pass the end of.
type spot struct {
	*layouts.Segment
	// signals counts the main ones between it and where the driver was last heard, and next those from its likely head.
	signals, next int
	// planned is true beyond a signal that has no route yet.
	planned bool
}

// ahead yields a train's way from where it surely is: along the routes that stand for it, and the one that it needs next.
func (e *Expert) ahead(t *train) iter.Seq[spot] {
	return func(yield func(spot) bool) {
		d, at := t.Direction(), spot{signals: t.SignalsBehind()}
		for at.Segment = range e.wayOf(t, &at.planned) {
			n := at.End(d)
			if d.Along(t.Least(), n.X) >= 0 && !yield(at) {
				return
			}
			if n.Signal(d).Main() {
				if at.signals++; d.Along(t.Head(), n.X) >= 0 {
					at.next++
				}
			}
		}
	}
}

func (e *Expert) wayOf(t *train, planned *bool) iter.Seq[*layouts.Segment] {
	return func(yield func(*layouts.Segment) bool) {
		d, given := t.Direction(), t.Trail()
		for s := given[0]; s != nil && yield(s); {
			signal := s.End(d).Signal(d)
			if given = given[min(len(given), 1):]; len(given) == 0 && e.lacksRoute(t, signal) {
				next, ok := e.Planner.Advise(t.Planned)
				if *planned || !ok || next.From != signal {
					return
				}
				*planned, given = true, e.pathOf(next).Segments
			}
			if len(given) > 0 {
				s = given[0]
			} else {
				s = t.Lies().Next(s.End(d), d)
			}
		}
	}
}

func (e *Expert) lacksRoute(t *train, s *layouts.Signal) bool {
	return s != nil && s.Kind == layouts.Controlled && e.Route(s) == nil && t.MayPass() != s && !e.Shows(s)
}

// hazard is something on a train's way that its driver has not been told of.
type hazard struct {
	*Trouble
	// caution is the VR for anything but a crossing.
	caution seat.Stretch
	// near is true once it is time to tell him, and owed while he is likely running towards it.
	near, owed bool
}

func (e *Expert) dangersFor(t *train) (dangers []hazard) {
	if t.Wrecked() || !slices.ContainsFunc(e.troubles, (*Trouble).endangers) {
		return nil
	}
	d := t.Direction()
	for at := range e.ahead(t) {
		for _, trouble := range e.troubles {
			x, there := e.placeOn(trouble, at.Segment, d)
			if !there || e.knowsOf(t, trouble, at, x) || slices.ContainsFunc(dangers, func(known hazard) bool { return known.Trouble == trouble }) {
				continue
			}
			found := hazard{Trouble: trouble, near: at.next < 2 || d.Along(t.Most(), x) <= warningDistance}
			found.owed = t.Running() && !at.planned && at.next < 2 && d.Along(t.Head(), x) > 0
			if trouble.Suspect.Crossing == nil {
				found.caution = e.cautionAt(t, trouble, x)
			}
			// A driver finds a kilometre on the way that the points lie for, so a VR waits for the route.
			if trouble.Suspect.Crossing != nil || !at.planned {
				dangers = append(dangers, found)
			}
		}
	}
	return dangers
}

// cautionAt returns the VR for a dark signal or a sighting at a place.
func (e *Expert) cautionAt(t *train, trouble *Trouble, x layouts.Distance) seat.Stretch {
	d := t.Direction()
	if r := trouble.Suspect.Promise; r != nil {
		return e.stretch(t, r.From, r.To)
	}
	if trouble.Suspect.Kind == seat.DarkSignal {
		return e.stretch(t, d.Advance(x, -beforeDark), x)
	}
	around := e.stretch(t, d.Advance(x, -aroundSighting), d.Advance(x, aroundSighting))
	around.Inspect = true
	return around
}

func (t *Trouble) endangers() bool {
	switch f := t.Suspect; f.Kind {
	case seat.Crossing:
		return !t.keptElsewhere()
	case seat.DarkSignal:
		return f.Signal.Kind != layouts.Distant
	case seat.Promise:
		return f.Promise.Favour == terms.WarnTrains
	}
	return t.Suspect.Kind == seat.Sighting
}

// placeOn returns where a train on a segment meets a trouble that it must be warned of.
func (e *Expert) placeOn(t *Trouble, s *layouts.Segment, d layouts.Direction) (x layouts.Distance, there bool) {
	switch n, f := s.End(d), t.Suspect; f.Kind {
	case seat.Promise:
		return placeOfPromise(f.Promise, s, d)
	case seat.Crossing:
		beyond := n.Edge != nil && t.beyond == n.Edge.Neighbour
		return n.X, n.Crossing == f.Crossing && f.Crossing.Kind.Public() && !t.keptElsewhere() || beyond
	case seat.DarkSignal:
		return n.X, n.Signal(d) == f.Signal
	case seat.Sighting:
		return t.at, s.Section == f.Section && d.Along(t.at, n.X) >= 0
	}
	return 0, false
}

func (e *Expert) knowsOf(t *train, trouble *Trouble, at spot, x layouts.Distance) bool {
	f := trouble.Suspect
	if f.Promise != nil && t.Direction().Along(t.Least(), x) < 0 {
		return true
	}
	if f.Crossing != nil {
		return t.Orders().WarnedBeyond(at.signals, f.Crossing)
	}
	if f.Promise != nil {
		return t.Orders().CautionedBeyond(at.signals, f.Promise.To)
	}
	held, _ := t.HeldAt()
	sees := f.Signal != nil && (held == f.Signal || t.MayPass() == f.Signal || t.Orders().MayPass() == f.Signal)
	return sees || t.Direction().Along(t.Least(), x) < 0 || t.Orders().CautionedBeyond(at.signals, x)
}

// stretch returns the round kilometres that take in two places on a train's way, or what is left of that.
func (e *Expert) stretch(t *train, from, to layouts.Distance) seat.Stretch {
	d := t.Direction()
	if d.Along(from, t.Head()) > 0 && d.Along(t.Head(), to) > 0 {
		from = t.Head()
	}
	km := func(x layouts.Distance, outwards layouts.Direction) layouts.Distance {
		var scale *layouts.Scale
		for at := range e.ahead(t) {
			if scale = at.End(d).Scale; d.Along(x, at.End(d).X) >= 0 {
				break
			}
		}
		return terms.RoundKm(scale, x, outwards)
	}
	return seat.Stretch{From: km(from, d.Opposite()), To: km(to, d)}
}

// withWarnings adds to a train's orders all else that its driver must be told, so that one call will do.
func (e *Expert) withWarnings(orders seat.Dictate, dangers []hazard) seat.Dictate {
	for _, danger := range dangers {
		if c := danger.Suspect.Crossing; c != nil {
			orders.Crossings = circuit.Add(slices.Clip(orders.Crossings), c)
		} else if danger.Suspect.Signal == nil || danger.Suspect.Signal != orders.Pass {
			orders.Cautions = circuit.Add(slices.Clip(orders.Cautions), danger.caution)
		}
	}
	return orders
}

var warningOf = map[seat.Failure]string{
	seat.Crossing: "warn-crossing", seat.DarkSignal: "warn-dark", seat.Sighting: "warn-sighting", seat.Promise: "pass-on",
}

// warnings gives each train its orders for the dangers ahead. They go with any that it is about to get anyway.
func (e *Expert) warnings(others []Step) (steps []Step) {
	for _, t := range e.Present() {
		dangers, orders := e.dangersFor(t), seat.Dictate{Train: t.ID()}
		if len(dangers) == 0 {
			continue
		}
		goes := !t.Halted() || t.Running()
		for _, step := range others {
			if more, dictates := step.Action.(seat.Dictate); dictates && more.Train == t.ID() {
				orders, goes = more, true
			}
			goes = goes || step.Action == seat.Tell{Train: t.ID(), Request: seat.GoOn}
		}
		if !goes {
			continue // more may come up before it does
		}
		orders = e.withWarnings(orders, dangers)
		for i, danger := range dangers {
			first := !slices.ContainsFunc(dangers[:i], func(before hazard) bool { return before.Suspect.Kind == danger.Suspect.Kind })
			if danger.near && first {
				name := warningOf[danger.Suspect.Kind]
				steps = append(steps, Step{
					Duty: duty(name), Subject: t.ID().Ref(), Object: danger.Suspect.Subject(), Action: orders, Idle: !danger.owed,
				})
			}
		}
	}
	return steps
}
