package tableau

import (
	"image"
	"slices"
	"strings"

	"tco/layouts"
	"tco/panel/internal/canvas"
)

const platformGlyph = '▒'

func platformArea(platform *layouts.Platform) image.Rectangle {
	column := func(x layouts.Distance) int {
		segments := platform.Tracks[0].Segments
		at := slices.IndexFunc(segments, func(s *layouts.Segment) bool { return s.End(layouts.Right).X >= x })
		return cellAt(segments[at], x).X
	}
	return image.Rect(column(platform.From), platform.Row, column(platform.To)+1, platform.Row+1)
}

func (p *Plan) drawScenery() {
	for _, platform := range p.layout.Platforms {
		area := platformArea(platform)
		p.claim(area, "the platform of "+platform.Name, platform.Pos, false)
		for at := range cellsOf(area) {
			p.ground.Set(at, platformGlyph, canvas.Pen{Fg: p.look.platform})
		}
	}
	for _, c := range p.layout.Crossings.All {
		p.drawCrossing(c)
	}
}

func (p *Plan) drawBridge(area image.Rectangle, name string) {
	pen := canvas.Pen{Fg: p.look.lettering, Bg: p.look.water}
	p.ground.Text(area.Min, strings.Repeat("╳", area.Dx()), pen)
	name = canvas.Truncate(" "+name+" ", area.Dx())
	p.ground.Text(area.Min.Add(image.Pt((area.Dx()-canvas.Width(name))/2, 0)), name, pen)
}

// drawCrossing draws a road across the rails, or for a warning to staff a mark on each.
func (p *Plan) drawCrossing(c *layouts.Crossing) {
	var cells []image.Point
	for _, n := range c.Nodes {
		at := point(n.Cell)
		cells = append(cells, at)
		for _, beside := range []image.Point{at.Sub(image.Pt(0, 1)), at.Add(image.Pt(0, 1))} {
			if c.Kind.Public() && p.free(line(beside, 1)) {
				cells = append(cells, beside)
				p.owners[beside] = c.Name
			}
		}
		if p.owners[at] != "" {
			p.problems.Addf(n.Pos, "%s overlaps %s in the picture", c.Name, p.owners[at])
		}
		p.owners[at] = c.Name
	}
	for _, at := range cells {
		switch {
		case !c.Kind.Public():
			p.ground.Set(at, '┿', canvas.Pen{Fg: p.look.track})
		case p.rails[at] != 0:
			p.ground.Tint(line(at, 1), canvas.Pen{Bg: p.look.road})
		default:
			p.ground.Set(at, '┊', canvas.Pen{Fg: p.look.smallPrint, Bg: p.look.road})
		}
	}
	p.roads[c.ID] = cells
}

// placeLabels finds room for the lettering that the layout does not place itself, the least movable first.
func (p *Plan) placeLabels() {
	for _, points := range p.layout.Points.All {
		p.placePoints(points)
	}
	for _, s := range p.layout.Signals.All {
		if inTrack(s) {
			continue
		}
		// Signals stand to the right of their track.
		width, side := canvas.Width(s.Name)+1, int(s.Faces)
		if area, ok := p.place(besideSignal(s, width), []int{s.Cell.Row + side}, width, "signal "+s.Name, s.Pos); ok {
			p.targets = append(p.targets, Target{Area: area, Signal: s})
		}
	}
	p.placeDestinations()
	for _, c := range p.layout.Crossings.All {
		if len(c.Nodes) > 0 {
			p.placeCrossingName(c)
		}
	}
}

func (p *Plan) placePoints(points *layouts.Points) {
	t := points.Turnouts[len(points.Turnouts)-1]
	at := point(t.Node.Cell)
	if points.Working == layouts.Hand || points.Working == layouts.ByLever && !p.outside {
		p.targets = append(p.targets, Target{Area: line(at, 1), Points: points})
		return
	}
	width := canvas.Width(points.Name)
	if points.Working == layouts.Central && !p.outside {
		width++ // for the key
	}
	wish, rows := line(at.Sub(image.Pt(width/2, 0)), width), []int{at.Y - 1, at.Y + 1}
	if first := points.Turnouts[0].Node.Cell; len(points.Turnouts) == 2 && t.Branch != nil {
		wish, rows = line(image.Pt(max(at.X, first.Col)+1, 0), width), []int{(at.Y + first.Row) / 2}
	} else if t.Branch != nil && legCell(t, t.Straight.Other()).Y < at.Y {
		slices.Reverse(rows)
	}
	if points.Working == layouts.ByLever && !p.anyRoom(wish, rows, width) {
		p.targets = append(p.targets, Target{Area: line(at, 1), Points: points}) // a ladder has no room for numbers
		return
	}
	if area, ok := p.place(wish, rows, 2*width+1, "the number of points "+points.Name, t.Node.Pos); ok {
		p.targets = append(p.targets, Target{Area: area, Points: points})
	}
}

// placeDestinations names each neighbour once, at its topmost line.
func (p *Plan) placeDestinations() {
	edges := slices.SortedStableFunc(slices.Values(p.layout.Edges), func(a, b *layouts.Edge) int { return a.Node.Cell.Row - b.Node.Cell.Row })
	for i, e := range edges {
		if slices.ContainsFunc(edges[:i], func(other *layouts.Edge) bool { return other.Neighbour == e.Neighbour && other.Inward == e.Inward }) {
			continue
		}
		at, text := point(e.Node.Cell), "← "+e.Neighbour
		if e.Inward == layouts.Left {
			text = e.Neighbour + " →"
			at.X -= canvas.Width(text) - 1
		}
		rows := []int{at.Y - 1, at.Y - 2, at.Y + 1, at.Y + 2}
		if area, ok := p.place(line(at, canvas.Width(text)), rows, 1, "the name "+e.Neighbour, e.Node.Pos); ok {
			p.ground.Text(area.Min, text, canvas.Pen{Fg: p.look.lettering, Bold: true})
		}
	}
}

func (p *Plan) placeCrossingName(c *layouts.Crossing) {
	name, _, _ := strings.Cut(c.Name, " (")
	var road image.Rectangle
	for _, at := range p.roads[c.ID] {
		road = road.Union(line(at, 1))
	}
	width := canvas.Width(name)
	wish := line(image.Pt(road.Min.X-width/2, 0), width)
	rows := []int{road.Min.Y - 1, road.Max.Y, road.Min.Y, road.Max.Y - 1, road.Min.Y + 1, road.Min.Y + 2}
	if area, ok := p.place(wish, rows, width/2+1, "the name of "+c.Name, c.Nodes[0].Pos); ok {
		p.ground.Text(area.Min, name, canvas.Pen{Fg: p.look.smallPrint})
		p.targets = append(p.targets, Target{Area: area, Crossing: c})
	}
}
