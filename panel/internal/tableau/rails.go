package tableau

import (
	"image"
	"slices"

	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/diagram"
)

const (
	// A leg's lamp is so many steps long. So are a vane, and the dull part of an unset straight leg.
	legLamp, vaneLength, dullLength = 3, 2, 4
)

const pipGlyph = '▪'

func (p *Plan) layRails() {
	for _, s := range p.layout.Segments {
		for _, span := range p.Ways[s.ID] {
			for at := range span.Pixels {
				if span.Under {
					break
				}
				px := p.track.at(at)
				if span.Fall == 0 || px.tone == ground {
					px.fall = int8(span.Fall)
				}
				px.tone = max(px.tone, p.restingTone(s))
				*p.useOf(diagram.Cell(at)) |= useFor(span)
			}
		}
	}
	for _, n := range p.layout.Nodes {
		if n.Edge == nil && (n.Next(layouts.Left) == nil || n.Next(layouts.Right) == nil) { // a buffer stop
			p.standBuffer(diagram.Rail(p.At(n.Cell)))
		}
	}
	for _, t := range p.layout.Turnouts.All {
		if p.blades[diagram.Rail(p.At(t.Node.Cell))] = true; t.Branch != nil {
			p.legs[t] = [3][]diagram.Span{layouts.Plus: p.Leg(t, layouts.Plus), layouts.Minus: p.Leg(t, layouts.Minus)}
		}
	}
}

func useFor(s diagram.Span) use {
	if isLevel(s) {
		return hasRail
	}
	return hasSlope
}

// standBuffer puts a post on the end of a rail, unless it would touch the rail above and seem to join it.
func (p *Plan) standBuffer(end image.Point) {
	if p.track.at(end.Sub(image.Pt(0, 2))).tone == ground {
		p.track.at(end.Sub(image.Pt(0, 1))).tone = p.track.at(end).tone
	}
}

func (p *Plan) restingTone(s *layouts.Segment) tone {
	byHand := func(d layouts.Direction) bool {
		t := s.End(d).Turnout
		return t != nil && t.Branch == s && t.Points.Working == layouts.Hand
	}
	if !p.outside && (s.Section.Undetected || byHand(layouts.Left) || byHand(layouts.Right)) {
		return siding
	}
	return rail
}

// placePips gives each lamp in a leg a cell for a white mark, so that a lock shows to one who cannot tell red from green.
// Without colours the lamp has a shape of its own.
func (p *Plan) placePips() {
	for t, legs := range p.legs {
		for lie, lamp := range t.Points.Lamps {
			if lamp == nil || p.glyphs != canvas.Coloured {
				continue
			}
			if at, ok := p.pipIn(first(legs[lie], legLamp)); ok {
				p.pips[legOf{t, layouts.Lie(lie)}] = at
			}
		}
	}
}

// pipIn returns a cell that a lamp fills. Failing that it is the one nearest its middle, and best one that no other track shares.
func (p *Plan) pipIn(lamp []diagram.Span) (best image.Point, found bool) {
	least := 0
	for i, span := range lamp {
		for at := range span.Pixels {
			other, cost := image.Pt(at.X, at.Y^1), max(i-len(lamp)/2, len(lamp)/2-i)
			switch {
			case span.Under || *p.useOf(diagram.Cell(at))&hasText != 0:
				continue
			case slices.ContainsFunc(lamp, func(s diagram.Span) bool { return s.Y == other.Y && s.From <= at.X && at.X <= s.To }):
				return diagram.Cell(at), true
			case p.track.at(other).tone != ground:
				cost += len(lamp)
			}
			if !found || cost < least {
				best, least, found = diagram.Cell(at), cost, true
			}
		}
	}
	return best, found
}

// findVisibleTrack leaves out what the buttons hide, so that no train disappears under one.
func (p *Plan) findVisibleTrack() {
	for _, way := range p.Ways {
		visible := slices.DeleteFunc(slices.Clone(way), func(s diagram.Span) bool {
			return s.Under || *p.useOf(diagram.Cell(image.Pt(s.From, s.Y)))&hasText != 0
		})
		if len(visible) == 0 {
			visible = way
		}
		p.visible = append(p.visible, visible)
	}
	for at := range cellsOf(image.Rectangle{Max: p.Size}) {
		if use := *p.useOf(at); use != 0 && use&hasText == 0 {
			p.railCells = append(p.railCells, at)
		}
	}
}

// stepAt returns where a place on a segment is drawn, as an index in its visible part.
func (p *Plan) stepAt(s *layouts.Segment, x layouts.Distance) int {
	along := min(max(x-s.End(layouts.Left).X, 0), s.Length())
	return int((along*layouts.Distance(len(p.visible[s.ID])-1) + s.Length()/2) / s.Length())
}

func (p *Plan) cellAt(s *layouts.Segment, x layouts.Distance) image.Point {
	span := p.visible[s.ID][p.stepAt(s, x)]
	return diagram.Cell(image.Pt(span.From, span.Y))
}

func areaOf(way []diagram.Span) (area image.Rectangle) {
	for _, span := range way {
		area = area.Union(line(diagram.Cell(image.Pt(span.From, span.Y)), span.To-span.From+1))
	}
	return area
}

// placeSlots lets each track's own lamp into it, on both sides of its button.
func (p *Plan) placeSlots() {
	for _, t := range p.layout.Tracks.All {
		if !hasOwnLamp(t) || p.outside {
			continue
		}
		button := endButton(t, p.At(t.Label.Cell))
		left, right := p.freeRail(t, button.Min, -1), p.freeRail(t, button.Max.Sub(image.Pt(1, 1)), 1)
		slices.Reverse(left)
		if p.addSlot(t.Lamps[0], slices.Concat(left, right)); len(right) > 0 {
			p.targets = append(p.targets, Target{Area: areaOf(right), Lamp: t.Lamps[0]})
		}
	}
}

func (p *Plan) addSlot(lamp *layouts.Lamp, way []diagram.Span) {
	p.slots[lamp] = way
	p.track.paint(way, slot)
}

// freeRail returns the plain level track next to a cell, as far as a lamp may run.
func (p *Plan) freeRail(t *layouts.Track, from image.Point, step int) (way []diagram.Span) {
	end := p.At(t.End(layouts.Direction(step)).Cell).X
	for at := from.Add(image.Pt(step, 0)); len(way) < longestSlot && *p.useOf(at) == hasRail && (end-at.X)*step > 0; at.X += step {
		if p.blades[diagram.Rail(at)] || p.blades[diagram.Rail(at.Add(image.Pt(step, 0)))] || p.track.at(diagram.Rail(at)).tone == slot {
			break
		}
		way = append(way, diagram.Span{Y: diagram.Rail(at).Y, From: at.X, To: at.X})
	}
	return way
}

// placeSections gives each section a cell to be pointed at.
func (p *Plan) placeSections() {
	for _, s := range p.layout.Sections {
		var plain []diagram.Span
		for _, segment := range s.Segments {
			plain = append(plain, slices.DeleteFunc(slices.Clone(p.visible[segment.ID]), func(span diagram.Span) bool { return span.Fall != 0 })...)
		}
		switch {
		case len(s.Turnouts) > 0 && s.Lamp != nil:
			toe := s.Turnouts[0]
			p.targets = append(p.targets, Target{Area: line(p.At(toe.Node.Cell).Sub(image.Pt(int(toe.Opens), 0)), 1), Section: s})
		case len(plain) > 0:
			p.targets = append(p.targets, Target{Area: areaOf(plain[len(plain)/2:][:1]), Section: s})
		}
	}
}

// RailAt returns the points whose blades or slope are in a cell, or else the section that runs through it.
func (p *Plan) RailAt(cell image.Point) (Target, bool) {
	for _, t := range p.layout.Turnouts.All {
		if cell == p.At(t.Node.Cell) || t.Branch != nil && cell.In(areaOf(p.slopeOf(t))) && *p.useOf(cell)&hasRail == 0 {
			return Target{Points: t.Points}, true
		}
	}
	for _, s := range p.layout.Segments {
		if slices.ContainsFunc(p.Ways[s.ID], func(span diagram.Span) bool { return cell.In(areaOf([]diagram.Span{span})) }) {
			return Target{Section: s.Section}, true
		}
	}
	return Target{}, false
}

// slopeOf returns the start of a turnout's branch.
func (p *Plan) slopeOf(t *layouts.Turnout) []diagram.Span {
	return first(p.legs[t][t.Straight.Other()], legLamp)
}

func first(way []diagram.Span, steps int) []diagram.Span { return way[:min(steps, len(way))] }

// foldName returns what a segment is called at a fold: its track, or the one that it is in line with.
func foldName(s *layouts.Segment) string {
	if s.Track != nil {
		return s.Track.Name
	}
	name := s.Section.Name
	for _, d := range layouts.Directions {
		last, inLine := s, true
		for next := range s.End(d).Straight(d) {
			if t := last.End(d).Turnout; t != nil && t.Branch == last {
				inLine = false
			}
			if last = next; next.Track != nil && inLine {
				return next.Track.Name
			} else if next.Track != nil {
				name = next.Track.Name
				break
			}
		}
	}
	return name
}

// placeFoldMarks names each track where it leaves one strip, and again where it comes into the next.
func (p *Plan) placeFoldMarks() {
	pen := canvas.Pen{Fg: p.look.lettering, Bold: true}
	for _, strip := range p.Strips[1:] {
		for _, s := range p.layout.Segments {
			way := p.Ways[s.ID]
			at := slices.IndexFunc(way, func(span diagram.Span) bool { return span.From == strip.Min.X && span.Fall == 0 })
			if at <= 0 {
				continue
			}
			cell, name := diagram.Cell(image.Pt(strip.Min.X, way[at].Y)), foldName(s)
			leaves, comes := " "+name+"↓", "↑"+name+" "
			before := cell.Sub(image.Pt(canvas.Width(leaves), 0))
			for _, area := range []image.Rectangle{p.ground.Text(before, leaves, pen), p.ground.Text(cell, comes, pen)} {
				p.claim(area, "the mark at a fold", s.End(layouts.Right).Pos, true)
			}
		}
	}
}
