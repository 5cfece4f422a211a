package script

import (
	"errors"
	"math"

	"tco/interlocking"
	"tco/interlocking/sim"
	"tco/interlocking/timetable"
	"tco/layouts"
	"tco/layouts/source"
)

func (p *parser) openLayout() func(*Session) error {
	if first := p.Peek(); !p.Accept("layout") && p.OK() {
		p.err = errors.New(p.session.Phrases.Say("script.layout-first", first))
		return nil
	}
	p.Offer(layouts.BuiltIn()...)
	name := p.Typed(wantLayout)
	if !p.OK() {
		return nil
	}
	l, name, err := p.session.library().Layout(name)
	if err != nil {
		p.err = err
		return nil
	}
	style := l.Styles[0]
	if p.More() {
		style = source.OneOf(p.Words, l.Styles...)
	}
	p.text = "layout " + source.Quote(name) + " " + string(style)
	return func(s *Session) error {
		s.Open(l, style)
		s.expert()
		return nil
	}
}

func (p *parser) startTime() func(*Session) error {
	start := layouts.ReadClock(p.Words) % layouts.Day
	return func(s *Session) error { return s.restart(start) }
}

func (p *parser) timetable() action {
	if p.Accept("off") {
		return done(func(s *Session) { s.Sim.RunTimetable(nil) })
	}
	p.Offer(timetable.BuiltIn(p.layout)...)
	var name string
	if r := p.layout.Railway; r != nil {
		name = r.Timetable
	}
	if p.More() || name == "" && p.layout.Timetable == "" {
		name = p.Typed(wantFile)
	}
	if !p.OK() || p.completing {
		return nil
	}
	t, name, err := p.session.library().Timetable(name, p.layout)
	p.text, p.err = "timetable "+source.Quote(name), err
	return done(func(s *Session) {
		for _, note := range t.Notes {
			s.print(s.Phrases.Problem(note))
		}
		s.Sim.RunTimetable(t)
	})
}

func (p *parser) delays() action {
	on := source.OneOf(p.Words, "on", "off") == "on"
	return done(func(s *Session) { s.Sim.SetDelays(on) })
}

func (p *parser) automatic() bool { return source.OneOf(p.Words, "auto", "manual") == "auto" }

func (p *parser) staff() action {
	if len(p.layout.Workplaces.All) > 0 && p.Accept("at") {
		return p.staffAt()
	}
	auto := p.automatic()
	return done(func(s *Session) { s.Sim.AutoStaff = auto })
}

func (p *parser) dispatcher() action {
	who := source.OneOf(p.Words, "auto", "manual", "expert")
	return done(func(s *Session) {
		s.Sim.AutoDispatcher, s.Sim.ExpertDispatcher = who != "manual", who == "expert"
		if s.Sim.ExpertDispatcher {
			s.expert()
		}
	})
}

func (p *parser) seed() action {
	seed := int(p.Number(source.WantNumber, 0, math.MaxInt32))
	return done(func(s *Session) {
		for _, post := range s.all() {
			post.Sim.Seed = seed
		}
	})
}

func (p *parser) weather() action {
	frost := source.OneOf(p.Words, "frost", "mild") == "frost"
	return done(func(s *Session) { s.Sim.Field.SetFrost(frost) })
}

// note takes the rest of the line as it is, so that it needs no quotes.
func (p *parser) note() action {
	text := source.Printable(p.Rest(wantMessage))
	return done(func(s *Session) { s.Sim.Report(sim.Noted, interlocking.Label(text), interlocking.Ref{}) })
}

// TheInstructor is the actor whose help is not held against a pupil.
const TheInstructor = "instructor"

// actor says whose the following actions are, where several people work one railway.
func (p *parser) actor() action {
	var name string // without one, the next actions are nobody's in particular
	if p.More() {
		name = source.Printable(p.Typed(wantName))
	}
	return done(func(s *Session) { s.Actor = name })
}
