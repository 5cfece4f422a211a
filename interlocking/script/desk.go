package script

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/source"
)

func (p *parser) press() action {
	if choice := source.Maybe(p.Words, interlocking.Choices...); choice != "" {
		return done(func(s *Session) { s.Sim.Logic.PressChoice(choice) })
	}
	if call := p.call(); call != interlocking.NoCall {
		pair, _ := source.Try(p.Words, &p.layout.StopDoors)
		return func(s *Session) interlocking.Reason { return s.Sim.Logic.PressCall(call, pair) }
	}
	if p.Accept("track") {
		track := p.track()
		return func(s *Session) interlocking.Reason { return s.Sim.Logic.PressTrack(track) }
	}
	if button, ok := source.Try(p.Words, &p.layout.Buttons); ok {
		p.work(button)
		return func(s *Session) interlocking.Reason { return s.Sim.Press(button) }
	}
	if a, ok := source.Try(p.Words, &p.layout.Announcements); ok {
		p.role = OnPhone // silencing a buzzer works nothing
		return done(func(s *Session) { s.Sim.Logic.Acknowledge(a) })
	}
	p.Accept("signal")
	signal := source.Pick(p.Words, layouts.WantButton, &p.layout.Signals)
	return func(s *Session) interlocking.Reason { return s.Sim.Logic.PressSignal(signal) }
}

func (p *parser) call() interlocking.Call {
	return source.Maybe(p.Words, interlocking.Stop, interlocking.Door)
}

// work notes who works a control.
func (p *parser) work(c *layouts.Control) {
	if c != nil && c.Outside {
		p.role = Outside
	}
}

func (p *parser) holdButton(position layouts.Position) action {
	button := source.Pick(p.Words, layouts.WantButton, &p.layout.Buttons)
	p.work(button)
	return func(s *Session) interlocking.Reason { return s.Sim.Work(button, position) }
}

func (p *parser) turnSwitch() action {
	c := source.Pick(p.Words, layouts.WantSwitch, &p.layout.Switches)
	position := layouts.ReadPosition(p.Words, c)
	p.work(c)
	return func(s *Session) interlocking.Reason { return s.Sim.Work(c, position) }
}

func (*parser) drop() action { return done(func(s *Session) { s.Sim.Logic.DropSelection() }) }

// lieOr reads a lie, or a word that stands for NoLie.
func (p *parser) lieOr(none string, points *layouts.Points) layouts.Lie {
	if p.Accept(none) {
		return layouts.NoLie
	}
	return layouts.ReadLie(p.Words, points)
}

func (p *parser) key() action {
	points := p.points()
	lie := p.lieOr("free", points)
	return func(s *Session) interlocking.Reason { return s.Sim.Logic.TurnKey(points, lie) }
}

func (p *parser) route() action {
	q := interlocking.Request{Mode: source.OneOf(p.Words, layouts.Modes...), From: p.signal(), To: p.routeEnd(), Call: p.call()}
	return func(s *Session) interlocking.Reason { return s.Sim.SetRoute(q) }
}

func (p *parser) routeEnd() *layouts.Track {
	if p.Accept("track") {
		return p.track()
	}
	p.Accept("signal")
	if signal, ok := p.layout.Signals.Find(p.Peek()); ok && signal.Approach().Track != nil {
		p.Skip()
		return signal.Approach().Track
	}
	p.Offer(p.layout.Signals.List()...)
	p.Fail(wantEnd)
	return nil
}

func (p *parser) cancel() action {
	p.Accept("signal")
	signal := p.signal()
	return func(s *Session) interlocking.Reason { return s.Sim.Cancel(signal) }
}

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
	p.role = OnPhone // it works nothing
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
	p.role = OnPhone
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
