package script

import (
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
	"tco/layouts/source"
)

// place is a spot for a vehicle, with the sections that its name covers.
type place struct {
	field.Place
	ref      interlocking.Ref
	sections []*layouts.Section
	// legOf is set if the spot is on a leg of these points: the one that they lie for.
	legOf *layouts.Turnout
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
	return p.placeAtKm(slices.Collect(signal.Node.Straight(signal.Faces.Opposite())))
}

func spot(at field.Place) place {
	return place{Place: at, ref: interlocking.SectionRef(at.Segment.Section), sections: []*layouts.Section{at.Segment.Section}}
}

// placeAtKm reads a kilometre that lies on a segment of the first list that has one there.
func (p *parser) placeAtKm(lists ...[]*layouts.Segment) place {
	ahead := *p.Words
	km := layouts.ReadKm(&ahead)
	for _, segments := range lists {
		if at, found := p.locate(km, segments); found && ahead.OK() {
			*p.Words = ahead
			return spot(at)
		}
	}
	p.Fail(wantPlace)
	return place{}
}

// locate finds a kilometre on some segments. One in their own kilometres goes first.
func (p *parser) locate(km layouts.Distance, segments []*layouts.Segment) (field.Place, bool) {
	for _, own := range []bool{true, false} {
		for _, s := range segments {
			left, right := s.End(layouts.Left), s.End(layouts.Right)
			places := []layouts.Distance{right.Scale.Place(km)}
			if !own {
				places = p.layout.Locate(km, right.Scale)
			}
			if at := slices.IndexFunc(places, func(x layouts.Distance) bool { return left.X <= x && x <= right.X }); at >= 0 {
				return field.Place{Segment: s, X: places[at]}, true
			}
		}
	}
	return field.Place{}, false
}

func (p *parser) placeOnTrack(t *layouts.Track) place {
	switch {
	case !p.OK():
		return place{}
	case !p.Accept("km"):
		return place{Place: field.PlaceAt(t.Label), ref: interlocking.TrackRef(t), sections: t.Sections}
	}
	return p.placeAtKm(t.Segments)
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
	if !p.Accept("km") {
		return spot(field.PlaceAt(turnout.Node))
	}
	// With a kilometre it is a stretch of plain track in the throat, on any of the three sides; failing that,
	// the rail that meets the points.
	var around []*layouts.Segment
	for s := range turnout.Node.Segments() {
		d := layouts.Right
		if s.End(d) == turnout.Node {
			d = layouts.Left
		}
		around = slices.AppendSeq(append(around, s), s.End(d).Straight(d))
	}
	plain := slices.DeleteFunc(around, func(s *layouts.Segment) bool { return len(s.Section.Turnouts) > 0 || s.Track != nil })
	at := p.placeAtKm(plain, slices.Collect(turnout.Node.Segments()))
	if at.Segment != nil && turnout.Branch != nil && at.Segment.End(turnout.Opens.Opposite()) == turnout.Node {
		at.legOf = turnout
	}
	return at
}

func (p *parser) occupy() action {
	at := p.place()
	return func(s *Session) interlocking.Reason {
		where := at.Place
		if t := at.legOf; t != nil {
			if leg := t.Leg(s.Sim.Field.Blades(t.Points)); leg != nil && t.Opens.Along(where.X, leg.End(t.Opens).X) >= 0 {
				where.Segment = leg
			}
		}
		return s.Sim.Field.Park(where)
	}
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
