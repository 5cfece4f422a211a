package script

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/source"
)

// lamps reads the name of one lamp or of several: `signal 262`, `points 265`, `points 265 -`, `track 3` or a label.
func (p *parser) lamps() []*layouts.Lamp {
	var lamps []*layouts.Lamp
	ahead := *p.Words
	switch {
	case p.Accept("signal"):
		if s := p.signal(); s != nil && s.Lamp != nil {
			lamps = []*layouts.Lamp{s.Lamp}
		}
	case p.Accept("points"):
		if points := p.points(); points != nil && points.Working == layouts.Central {
			lamps = points.Lamps[layouts.Plus:]
			if leg := source.Maybe(p.Words, "+", "-"); leg != "" {
				lamps = map[string][]*layouts.Lamp{"+": lamps[:1], "-": lamps[1:]}[leg]
			}
		}
	case p.Accept("track"):
		if t := p.track(); t != nil {
			lamps = t.Lamps
		}
	default:
		if group, ok := source.Try(p.Words, &p.layout.LampGroups); ok {
			lamps = group.Lamps
		}
	}
	if lamps == nil && p.OK() {
		if p.Mark() > ahead.Mark() {
			ahead.Skip() // point at the thing that has no lamp
			*p.Words = ahead
		}
		p.Fail(wantLamp)
	}
	return lamps
}

// testLamp is LAMPENBEPROEVING: the bulb goes into the test socket.
func (p *parser) testLamp() action {
	p.Expect("lamp")
	p.role = AtDesk // it works nothing
	lamps := p.lamps()
	return done(func(s *Session) {
		result := sim.LampTestedGood
		if slices.ContainsFunc(lamps, func(l *layouts.Lamp) bool { return !s.Sim.Field.LampWorks(l) }) {
			result = sim.LampTestedDead
		}
		s.announce(result, lamps)
	})
}

func (p *parser) replaceLamp() action {
	p.Expect("lamp")
	p.role = AtDesk
	lamps := p.lamps()
	return done(func(s *Session) {
		for _, lamp := range lamps {
			s.Sim.Field.Repair(field.Fault{Kind: field.DeadLamp, Lamp: lamp})
		}
		s.announce(sim.LampReplaced, lamps)
	})
}

func (s *Session) announce(kind interlocking.EventKind, lamps []*layouts.Lamp) {
	subject := interlocking.LampRef(lamps[0])
	s.Sim.Report(kind, subject, interlocking.Ref{})
	s.print(s.Phrases.Event(interlocking.Event{Kind: kind, Subject: subject}))
}
