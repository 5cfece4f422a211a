package script

import (
	"errors"
	"math"
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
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

// place is a spot for a vehicle, with the sections that its name covers.
type place struct {
	field.Place
	ref      interlocking.Ref
	sections []*layouts.Section
}

// place reads `track 3`, `track Bd-RS km 13.5`, `points 245`, `before 232` or `before 232 km 19.0`.
func (p *parser) place() place {
	switch source.OneOf(p.Words, "track", "points", "before") {
	case "track":
		return p.placeOnTrack(p.track())
	case "points":
		return p.placeOnPoints()
	}
	signal := p.signal()
	if !p.OK() {
		return place{}
	}
	if !p.Accept("km") {
		return spot(field.StopPlace(signal))
	}
	return p.placeAtKm(signal.Node.Scale, func(x layouts.Distance) (field.Place, bool) { return field.PlaceBefore(signal, x) })
}

func spot(at field.Place) place {
	return place{at, interlocking.SectionRef(at.Segment.Section), []*layouts.Section{at.Segment.Section}}
}

func (p *parser) placeAtKm(near *layouts.Scale, find func(layouts.Distance) (field.Place, bool)) place {
	ahead := *p.Words
	at, ok := find(p.layout.Locate(layouts.ReadKm(&ahead), near))
	if !ok || !ahead.OK() {
		p.Fail(wantPlace)
		return place{}
	}
	*p.Words = ahead
	return spot(at)
}

func (p *parser) placeOnTrack(t *layouts.Track) place {
	switch {
	case !p.OK():
		return place{}
	case !p.Accept("km"):
		return place{field.PlaceAt(t.Label), interlocking.TrackRef(t), t.Sections}
	}
	return p.placeAtKm(t.Label.Scale, func(x layouts.Distance) (field.Place, bool) {
		for _, s := range t.Segments {
			if s.End(layouts.Left).X <= x && x < s.End(layouts.Right).X {
				return field.Place{Segment: s, X: x}, true
			}
		}
		return field.Place{}, false
	})
}

// placeOnPoints takes 265B as that end, and 265 as 265A.
func (p *parser) placeOnPoints() place {
	turnout, isEnd := p.layout.Turnouts.Find(p.Peek())
	points := p.points()
	if !p.OK() {
		return place{}
	}
	if !isEnd {
		turnout = slices.MinFunc(points.Turnouts, func(a, b *layouts.Turnout) int { return strings.Compare(a.Name, b.Name) })
	}
	return spot(field.PlaceAt(turnout.Node))
}

func (p *parser) occupy() action {
	at := p.place()
	return func(s *Session) interlocking.Reason { return s.Sim.Field.Park(at.Place) }
}

func (p *parser) vacate() action {
	at := p.place()
	return func(s *Session) interlocking.Reason { return s.Sim.Field.Unpark(at.sections, at.X) }
}

// VehicleAt reports whether `vacate` would find a vehicle at a place.
func (s *Session) VehicleAt(text string) bool {
	p := s.parser(text)
	at := p.place()
	return p.finish() == nil && s.Sim.Field.Parked(at.sections, at.X) != nil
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
