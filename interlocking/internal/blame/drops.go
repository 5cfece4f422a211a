package blame

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
	"tco/layouts/circuit"
)

// whyDropped returns what has just put a signal to stop, as far as that could excuse an overrun.
// A bolt, a bridge or a release is no excuse: it must not be free to move before a train that cannot stop.
func (l *Ledger) whyDropped(s *layouts.Signal, was interlocking.Aspect) Chain {
	ref := interlocking.SignalRef(s)
	if chain := l.done(l.now, func(e interlocking.Event) bool { return e.Object == ref }); chain != nil {
		if danger := l.struck(l.now, func(f field.Fault) bool { return l.field.Endangers(f, s) }); danger != nil {
			return danger // cancelling for danger never waits
		}
		return append(chain, l.touched(l.rulesOf(s))...)
	}
	var chain Chain
	if l.anyTouch() {
		chain = l.touched(l.provedBy(s))
	}
	if chain = append(chain, l.touchedBeyond(s)...); chain != nil {
		return chain
	}
	if was.Beam == interlocking.White || s.Kind == layouts.Board || l.logic.WhySignal(s).Cause == interlocking.NotCleared {
		return Chain{{At: l.now, Kind: SignalReplaced, Subject: ref}}
	}
	return nil
}

// touchedBeyond is touched for the part of a signal's block that lies beyond a cut.
func (l *Ledger) touchedBeyond(s *layouts.Signal) Chain {
	block := s.Ahead
	if _, route := l.logic.RouteFrom(s); route != nil {
		block = route.Block
	}
	c := l.layout.CutAhead(s, block)
	if c == nil {
		return nil
	}
	var in circuit.Inputs
	for _, segment := range c.Far.Way {
		in.Sections = append(in.Sections, segment.Section)
		if t := segment.End(c.Far.Edge.Inward).Turnout; t != nil {
			in.Points = append(in.Points, t.Points)
		}
	}
	return l.Others.Beyond(c).touched(in)
}

// provedBy returns all that a signal needs to stay clear.
func (l *Ledger) provedBy(s *layouts.Signal) circuit.Inputs {
	in, block := l.rulesOf(s), s.Ahead
	if _, route := l.logic.RouteFrom(s); route != nil {
		block = route.Block
		for _, need := range route.Points {
			in.Points = circuit.Add(in.Points, need.Points)
		}
	} else {
		in.Sections = append(in.Sections, s.Beyond().Section) // a route without points is gone as soon as it is entered
	}
	for _, t := range block.Turnouts {
		in.Points = circuit.Add(in.Points, t.Points)
	}
	in.Sections = append(in.Sections, block.Sections...)
	if l.dead(s.Station) {
		in.Stations = append(in.Stations, s.Station)
	}
	for _, foul := range block.Fouling {
		in.Sections = append(in.Sections, foul.Segment.Section)
	}
	// A train that comes onto a single line by itself takes its direction.
	if line := s.Beyond().Track; line != nil && line.Block == layouts.Single {
		in.Sections = append(in.Sections, line.Sections...)
	}
	return in
}

// rulesOf returns the inputs of the rules that hold a signal now, or no longer clear it.
func (l *Ledger) rulesOf(s *layouts.Signal) (in circuit.Inputs) {
	for _, r := range l.layout.Rules {
		holds, clears := slices.Contains(r.Hold, s), slices.Contains(r.Clear, s)
		if (holds || clears) && l.logic.Holds(r.When) == holds {
			in.Trace(r.When)
		}
	}
	return in
}

// touched returns the faults, cranks, overriding buttons and trains without a signal's authority that are among some inputs now.
func (l *Ledger) touched(in circuit.Inputs) Chain {
	chain := append(l.struck(l.now, func(f field.Fault) bool { return l.reaches(f, in) }), l.overrides(in)...)
	for _, p := range in.Points {
		if at, _ := l.field.CrankedAt(p); l.field.Cranked(p) {
			chain = append(chain, interlocking.Event{At: at, Kind: PointsCranked, Subject: interlocking.PointsRef(p)})
		}
	}
	for _, t := range l.field.Trains() {
		if slices.ContainsFunc(t.Path(), func(s *layouts.Segment) bool { return slices.Contains(in.Sections, s.Section) }) {
			chain = append(chain, l.cutIn(t)...)
		}
	}
	return chain
}

// anyTouch is false if touched would find nothing among any inputs, which is the usual case and much quicker to tell.
func (l *Ledger) anyTouch() bool {
	overridden := func(e interlocking.Event) bool { return e.Kind == interlocking.Overridden && l.now-e.At <= memory }
	unsignalled := func(t *field.Train) bool { return (l.anyUnsignalled || t.Shadow()) && l.cutIn(t) != nil }
	return len(l.faults) > 0 || l.field.AnyCranked() || slices.ContainsFunc(l.interventions, overridden) ||
		slices.ContainsFunc(l.field.Trains(), unsignalled)
}

// cutIn is UnsignalledBy, but lasts until the whole train is past its first signal.
// Until then it shares a block with whatever it has come in ahead of.
func (l *Ledger) cutIn(t *field.Train) Chain {
	broughtBy, passed := l.unsignalled[t.ID], t.Passed()
	if len(broughtBy) > 0 && broughtBy[0].Kind != field.TrainEntered && passed[1].At <= broughtBy[len(broughtBy)-1].At &&
		passed[0].Signal != nil && slices.Contains(t.Path(), passed[0].Signal.Approach()) {
		return slices.Clone(broughtBy)
	}
	return l.UnsignalledBy(t)
}

func (l *Ledger) reaches(f field.Fault, in circuit.Inputs) bool {
	switch f.Kind {
	case field.PowerFailure:
		return slices.Contains(in.Stations, f.Station) || l.dead(f.Station) &&
			(slices.ContainsFunc(in.Sections, func(s *layouts.Section) bool { return s.Station == f.Station }) ||
				slices.ContainsFunc(in.Points, func(p *layouts.Points) bool { return p.Station == f.Station }))
	case field.FalseOccupancy:
		return slices.Contains(in.Sections, f.Section)
	case field.LostDetection:
		return slices.Contains(in.Points, f.Points)
	case field.DeadBulb:
		return slices.Contains(in.Bulbs, f.Signal)
	case field.DeadCrossing:
		return slices.Contains(in.Crossings, f.Crossing)
	case field.OwnFault:
		return slices.Contains(in.Faults, f.Own)
	}
	return false
}
