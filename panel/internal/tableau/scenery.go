package tableau

import (
	"image"
	"slices"

	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/diagram"
)

func (p *Plan) platformArea(platform *layouts.Platform) image.Rectangle {
	column := func(x layouts.Distance) int {
		segments := platform.Tracks[0].Segments
		at := slices.IndexFunc(segments, func(s *layouts.Segment) bool { return s.End(layouts.Right).X >= x })
		return p.cellAt(segments[at], x).X
	}
	const shortest = 4
	from := column(platform.From)
	area := line(image.Pt(from, p.Row(platform.Row)), max(column(platform.To)+1-from, shortest))
	area.Max.Y = max(area.Max.Y, p.Row(platform.Row+1)) // a scissors may have parted its tracks
	return area
}

func (p *Plan) drawScenery() {
	for _, platform := range p.layout.Platforms {
		for at := range cellsOf(p.platformArea(platform)) {
			p.shade(at, p.look.platform, '░')
		}
	}
	for _, c := range p.layout.Crossings.All {
		if len(c.Nodes) > 0 {
			p.drawCrossing(c)
		}
	}
}

// shade colours the ground of a cell that has no lettering. Without colours it marks one that is empty.
func (p *Plan) shade(at image.Point, ink canvas.Ink, glyph rune) {
	switch use := *p.useOf(at); {
	case use&hasName != 0 && p.glyphs == canvas.Coloured:
		p.ground.Tint(line(at, 1), canvas.Pen{Bg: ink})
	case use&hasText != 0:
	case p.glyphs == canvas.Coloured:
		p.ground.Set(at, ' ', canvas.Pen{Bg: ink})
	case use == 0:
		p.ground.Set(at, glyph, canvas.Pen{Fg: p.look.quiet})
	}
}

// roadOf returns the cells of a crossing's road. Over several rails it sticks out only towards its name,
// to tell it from the next road.
func (p *Plan) roadOf(c *layouts.Crossing) (road []image.Point) {
	var rails image.Rectangle
	for _, n := range c.Nodes {
		rails = rails.Union(line(p.At(n.Cell), 1))
	}
	name, named := p.names[Target{Crossing: c}]
	add := func(cell image.Point) {
		away := cell.Y < rails.Min.Y && name.Min.Y > cell.Y || cell.Y >= rails.Max.Y && name.Min.Y < cell.Y
		if !slices.Contains(road, cell) && p.inOneStrip(line(cell, 1)) && (!named || !away || len(c.Nodes) == 1) {
			road = append(road, cell)
		}
	}
	for _, n := range c.Nodes {
		for _, step := range []int{1, -1, 0} {
			add(p.At(n.Cell).Add(image.Pt(0, step)))
		}
	}
	for _, at := range road {
		if slices.Contains(road, at.Add(image.Pt(0, 2))) { // between rails that lie a little further apart
			add(at.Add(image.Pt(0, 1)))
		}
	}
	return road
}

// drawCrossing draws a road across the rails. A warning to staff has none, and shows only when it works.
func (p *Plan) drawCrossing(c *layouts.Crossing) {
	road := p.roadOf(c)
	for _, at := range road {
		if c.Kind.Public() && !p.inOtherName(c, at) {
			p.shade(at, p.look.road, '┊')
		}
	}
	p.roads[c.ID] = slices.DeleteFunc(road, func(at image.Point) bool { return *p.useOf(at) != 0 })
	target := Target{Area: line(p.At(c.Nodes[0].Cell), 1), Crossing: c}
	if name, named := p.names[Target{Crossing: c}]; named {
		target.Area = name
	} else if len(p.roads[c.ID]) > 0 {
		target.Area = line(p.roads[c.ID][0], 1)
	}
	p.targets = append(p.targets, target)
}

// inOtherName reports whether a cell is in the name of another crossing, which must have only its own road in it.
func (p *Plan) inOtherName(c *layouts.Crossing, at image.Point) bool {
	return slices.ContainsFunc(p.layout.Crossings.All, func(other *layouts.Crossing) bool {
		return other != c && at.In(p.names[Target{Crossing: other}])
	})
}

// drawParapets marks the track that passes over another, so that the two cannot be taken to join.
func (p *Plan) drawParapets(at image.Point) {
	const reach = 3
	for side, parapet := range map[int][]rune{-1: []rune("╰─╯"), 1: []rune("╭─╮")} {
		for x := -reach; x <= reach+1; x++ {
			cell, pixel := at.Add(image.Pt(x, side)), diagram.Rail(at).Add(image.Pt(x, side))
			switch {
			case p.glyphs == canvas.Coloured && p.track.at(pixel).tone == ground:
				p.track.at(pixel).tone = deck
				*p.useOf(diagram.Cell(pixel)) |= hasSlope
			case p.glyphs != canvas.Coloured && *p.useOf(cell) == 0:
				p.ground.Set(cell, parapet[min(x+reach, 1)+max(x-reach, 0)], canvas.Pen{})
				*p.useOf(cell) |= hasText
			}
		}
	}
}
