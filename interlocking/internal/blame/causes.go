package blame

import (
	"cmp"
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
	"tco/layouts/circuit"
)

const (
	// reaction is what a dispatcher needs from knowing of a danger to having told the driver.
	reaction = 15 * layouts.Second
	// closingTime is what a crossing may need for a train that has appeared from nowhere, or after its repair.
	closingTime = 40 * layouts.Second
)

// Explain returns the causes of an accident that has just happened. Without any, the interlocking has failed.
func (l *Ledger) Explain(accident interlocking.Event) Chain {
	l.now = accident.At
	t := l.train(accident.Subject)
	if t == nil {
		return nil
	}
	var chain Chain
	switch accident.Kind {
	case field.PassedAtStop:
		chain = l.explainOverrun(t, accident.Object)
	case field.OpenCrossing:
		chain = l.explainCrossing(t, accident.Object)
	case field.Collided:
		chain = l.explainCollision(t, l.train(accident.Object))
	case field.Derailed, field.Trailed:
		chain = l.explainPoints(t, accident.Object)
	case field.OpenBridge:
		chain = slices.Concat(l.offSignals(t), l.overrides(l.bridgeInputs(accident.Object)))
	default:
		chain = l.offSignals(t)
	}
	slices.SortStableFunc(chain, func(a, b interlocking.Event) int { return cmp.Compare(a.At, b.At) })
	chain = circuit.Add(nil, chain...)
	if chain != nil && accident.Kind != field.OpenCrossing {
		l.setUnsignalled(accident.Subject, append(slices.Clip(chain), accident)...)
	}
	return chain
}

func (l *Ledger) train(ref interlocking.Ref) *field.Train {
	trains := l.field.Trains()
	if at := slices.IndexFunc(trains, func(t *field.Train) bool { return t.ID.Ref() == ref }); at >= 0 {
		return trains[at]
	}
	return nil
}

// UnsignalledBy returns what has brought a train where no signal has let it: an order, a placing, a reversal or an overrun.
// That ends when it passes a signal that lets it go. A neighbour's train comes on that post's signal.
func (l *Ledger) UnsignalledBy(t *field.Train) Chain {
	if t.Shadow() {
		if driver, driven := l.Others.Driving(t); driven != t {
			return driver.UnsignalledBy(driven)
		}
	}
	broughtBy := l.unsignalled[t.ID]
	if len(broughtBy) == 0 || broughtBy[0].Kind == field.TrainEntered || t.Passed()[0].At > broughtBy[len(broughtBy)-1].At {
		return nil
	}
	return slices.Clone(broughtBy)
}

// offSignals returns why the interlocking does not answer for where a train goes, if it does not.
func (l *Ledger) offSignals(t *field.Train) Chain {
	if broughtBy := l.UnsignalledBy(t); broughtBy != nil {
		return broughtBy
	}
	if passed := t.Passed()[0]; l.shunts(passed) {
		return Chain{{At: passed.At, Kind: Shunted, Subject: t.ID.Ref(), Object: interlocking.SignalRef(passed.Signal)}}
	}
	return append(l.outageSince(t.Passed()[0]), l.cancelledUnseen(t.Passed()[0])...)
}

// cancelledUnseen returns the cancelling of a route that a false occupancy kept from seeing its train go in.
// One that struck later has hidden nothing. Within a tick, trains move first.
func (l *Ledger) cancelledUnseen(p field.Passing) Chain {
	if p.Signal == nil {
		return nil
	}
	fault := slices.DeleteFunc(l.struck(p.At, func(f field.Fault) bool {
		return f.Kind == field.FalseOccupancy && f.Section == p.Signal.Beyond().Section
	}), func(struck interlocking.Event) bool { return struck.At >= p.At })
	cancelled := l.done(p.At, func(e interlocking.Event) bool { return e.Object == interlocking.SignalRef(p.Signal) })
	if len(fault) == 0 || cancelled == nil {
		return nil
	}
	return append(fault, cancelled...)
}

// shunts reports whether a signal has left the way to the driver and the shunter.
func (l *Ledger) shunts(p field.Passing) bool {
	s := p.Signal
	return s != nil && (p.Aspect.Beam == interlocking.White || s.Kind == layouts.Board ||
		s.Kind == layouts.Worked && (!s.Beyond().OnLine() || !p.Aspect.Is(layouts.Proceed)))
}

// outageSince returns the power failure that has dropped a train's route, and the freeing of the points after it.
// While the battery lasts, it has dropped nothing.
func (l *Ledger) outageSince(p field.Passing) Chain {
	if p.Signal == nil || p.Signal.Station == nil {
		return nil
	}
	station := p.Signal.Station
	freed := l.done(p.At, func(e interlocking.Event) bool { return e.Subject == interlocking.StationRef(station) })
	if freed == nil && !l.dead(station) && !l.logic.Holds(layouts.Supplied{Station: station, State: layouts.Restored}) {
		return nil
	}
	return append(l.struck(p.At, func(f field.Fault) bool { return f.Kind == field.PowerFailure && f.Station == station }), freed...)
}

func (l *Ledger) dead(s *layouts.Station) bool { return s != nil && !l.logic.In.Supplies[s.ID].Live }

// struck returns the faults of some sort that have been present at any time since a moment.
func (l *Ledger) struck(since layouts.Tick, sort func(field.Fault) bool) (chain Chain) {
	for _, f := range l.faults {
		if f.repaired >= since && sort(f.Fault) {
			chain = append(chain, interlocking.Event{At: f.struck, Kind: FaultStruck, Subject: f.Subject(), Detail: f.Describe()})
		}
	}
	return chain
}

// struckAndKnown is struck, and adds which of them were known in time to stop a train from some speed.
// One that has been braking since is judged by the speed that it had then.
func (l *Ledger) struckAndKnown(since layouts.Tick, t *field.Train, speed layouts.Speed, sort func(field.Fault) bool) Chain {
	const mmPerSecond = 1000 * 1000 / 3600
	chain := l.struck(since, sort)
	for _, f := range l.faults {
		braking := layouts.Tick(int64(max(speed, f.speeds[t.ID])) * mmPerSecond * int64(layouts.Second) / int64(max(t.Brake, 1)))
		if f.repaired >= since && sort(f.Fault) && f.known+reaction+braking <= l.now {
			chain = append(chain, interlocking.Event{At: f.known, Kind: FaultWasKnown, Subject: f.Subject()})
		}
	}
	return chain
}

func (l *Ledger) done(since layouts.Tick, sort func(interlocking.Event) bool) (chain Chain) {
	for _, e := range l.interventions {
		if e.At >= since && sort(e) {
			chain = append(chain, e)
		}
	}
	return chain
}

// overrides returns the recent use of overriding buttons among some inputs.
func (l *Ledger) overrides(in circuit.Inputs) Chain {
	if len(l.interventions) == 0 {
		return nil
	}
	// An emergency button may do no more than free another control.
	worked := slices.Clone(in.Controls)
	for _, r := range l.layout.Rules {
		if slices.ContainsFunc(r.Bar, func(p layouts.ControlPosition) bool { return slices.Contains(worked, p.Control) }) {
			in.Trace(r.When)
		}
	}
	return l.done(l.now-memory, func(e interlocking.Event) bool {
		named := func(c *layouts.Control) bool { return c.Name == e.Subject.Name }
		return e.Kind == interlocking.Overridden && slices.ContainsFunc(in.Controls, named)
	})
}

func (l *Ledger) bridgeInputs(bridge interlocking.Ref) (in circuit.Inputs) {
	for _, b := range l.layout.Bridges {
		if b.Name == bridge.Name {
			in.Trace(b.Released, b.Open)
		}
	}
	return in
}

// explainOverrun wants the signal to have dropped since the driver read the last two, or to be dark where it should be clear.
func (l *Ledger) explainOverrun(t *field.Train, signal interlocking.Ref) Chain {
	s, _ := l.layout.Signals.Find(signal.Name)
	warned := t.Passed()[1].At
	darkens := func(f field.Fault) bool {
		return f.Kind == field.DeadBulb && f.Signal == s && f.Colour == l.fed[s.ID].Bulb() && l.fed[s.ID].Passable()
	}
	chain := l.struckAndKnown(l.now, t, t.MaxSpeed, darkens)
	if t.CautionedBeyond(0, s.Node.X) && t.Speed() <= interlocking.SlowSpeed {
		chain = l.struck(l.now, darkens) // he has been warned, so it has gone dark right before him
	}
	if dropped := l.drops[s]; dropped.at >= warned && !l.fed[s.ID].Passable() {
		chain = append(chain, dropped.causes...)
	}
	// A train that is past one signal, or in one block with another train, has had no warning of this one.
	broughtBy := l.UnsignalledBy(t)
	overrunning := len(broughtBy) > 0 && broughtBy[len(broughtBy)-1].Kind == field.PassedAtStop
	behindAnother := func(segment *layouts.Segment) bool { return l.field.TrainAhead(t, segment) }
	if overrunning || chain == nil && slices.ContainsFunc(l.field.AppendWay(nil, s), behindAnother) {
		chain = append(chain, broughtBy...)
	}
	return chain
}

func (l *Ledger) explainCrossing(t *field.Train, crossing interlocking.Ref) Chain {
	c, _ := l.layout.Crossings.Find(crossing.Name)
	chain := l.struckAndKnown(l.now-closingTime, t, t.Speed(), func(f field.Fault) bool { return f.Kind == field.DeadCrossing && f.Crossing == c })
	if chain != nil {
		return chain // whatever else the train has done, the crossing would not have warned
	}
	var in circuit.Inputs
	in.Trace(c.When, c.Unless)
	chain = l.overrides(in)
	// A train that has been put down or turned round is announced once it has been seen to move.
	switch broughtBy := l.unsignalled[t.ID]; {
	case len(broughtBy) == 1 && broughtBy[0].Kind != field.PassedByOrder && l.now-broughtBy[0].At < closingTime:
		return append(chain, broughtBy...)
	case len(broughtBy) == 1 && broughtBy[0].Kind == field.TrainEntered:
		return append(chain, l.outageSince(t.Passed()[0])...)
	}
	if passed := t.Passed()[0]; l.UnsignalledBy(t) == nil && l.shunts(passed) && passed.Signal.Kind == layouts.Worked {
		return chain // another post's signal answers for its crossings
	}
	return append(chain, l.offSignals(t)...)
}

// explainCollision takes shunting for a cause only between two that shunt: a signalled train must be kept clear of it.
func (l *Ledger) explainCollision(t, other *field.Train) Chain {
	if other == nil {
		return l.offSignals(t)
	}
	own, others := l.offSignals(t), l.offSignals(other)
	if others == nil && t.Direction() == other.Direction() {
		others = l.cutIn(other)
	}
	onlyShunts := func(c Chain) bool { return len(c) == 1 && c[0].Kind == Shunted }
	if own == nil && onlyShunts(others) || others == nil && onlyShunts(own) {
		return nil
	}
	return append(own, others...)
}

func (l *Ledger) explainPoints(t *field.Train, points interlocking.Ref) Chain {
	p, _ := l.layout.Points.Find(points.Name)
	chain := slices.Concat(l.offSignals(t), l.byHand(p, t.Passed()[0].At))
	if chain == nil {
		return nil // points that have failed must hold the signal, so their fault alone explains nothing
	}
	return append(chain, l.struck(l.now, func(f field.Fault) bool { return f.Points == p && f.Kind != field.LostDetection })...)
}

// byHand returns that somebody on the spot has points in hand, or has had the crank in them since a moment.
func (l *Ledger) byHand(p *layouts.Points, since layouts.Tick) Chain {
	ref := interlocking.PointsRef(p)
	switch at, cranked := l.field.CrankedAt(p); {
	case cranked && (at >= since || l.field.Cranked(p)):
		return Chain{{At: at, Kind: PointsCranked, Subject: ref}}
	case p.Working == layouts.Hand, p.Working == layouts.Bolted && !l.logic.Locked(p):
		return Chain{{At: l.now, Kind: PointsThrown, Subject: ref}}
	}
	return nil
}
