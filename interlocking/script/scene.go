package script

import (
	"errors"
	"math"
	"strings"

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
	name := p.Word(wantLayout)
	if !p.OK() {
		return nil
	}
	name = p.session.Locate(name, layouts.BuiltIn())
	l, err := layouts.Load(name)
	if p.err = err; err != nil {
		return nil
	}
	style := l.Styles[0]
	if p.More() {
		style = source.OneOf(p.Words, l.Styles...)
	}
	p.text = "layout " + source.Quote(name) + " " + string(style)
	return func(s *Session) error {
		s.Open(l, style)
		return nil
	}
}

func (p *parser) startTime() func(*Session) error {
	start := layouts.ReadClock(p.Words)
	return func(s *Session) error {
		if s.begun {
			return errors.New(s.Phrases.Say("script.time-first"))
		}
		s.open(s.Sim.Layout, s.Sim.Style, start)
		return nil
	}
}

func (p *parser) timetable() action {
	if p.Accept("off") {
		return done(func(s *Session) { s.Sim.RunTimetable(nil) })
	}
	names := timetable.BuiltIn(p.layout)
	p.Offer(names...)
	name := p.layout.Timetable
	if p.More() || name == "" {
		name = p.Word(wantFile)
	}
	if !p.OK() || p.completing {
		return nil
	}
	name = p.session.Locate(name, names)
	p.text = "timetable " + source.Quote(name)
	t, err := timetable.Load(name, p.layout)
	p.err = err
	return done(func(s *Session) { s.Sim.RunTimetable(t) })
}

func (p *parser) delays() action {
	on := source.OneOf(p.Words, "on", "off") == "on"
	return done(func(s *Session) { s.Sim.SetDelays(on) })
}

func (p *parser) automatic() bool { return source.OneOf(p.Words, "auto", "manual") == "auto" }

func (p *parser) staff() action {
	auto := p.automatic()
	return done(func(s *Session) { s.Sim.AutoStaff = auto })
}

func (p *parser) dispatcher() action {
	auto := p.automatic()
	return done(func(s *Session) { s.Sim.AutoDispatcher = auto })
}

func (p *parser) seed() action {
	seed := int(p.Number(source.WantNumber, 0, math.MaxInt32))
	return done(func(s *Session) { s.Sim.Seed = seed })
}

func (p *parser) weather() action {
	frost := source.OneOf(p.Words, "frost", "mild") == "frost"
	return done(func(s *Session) { s.Sim.Field.SetFrost(frost) })
}

// note takes the rest of the line as it is, so that it needs no quotes.
func (p *parser) note() action {
	words := []string{p.Word(wantMessage)}
	for p.More() {
		words = append(words, p.Word(wantMessage))
	}
	return done(func(s *Session) {
		s.Sim.Report(sim.Noted, interlocking.Label(strings.Join(words, " ")), interlocking.Ref{})
	})
}
