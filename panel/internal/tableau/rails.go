package tableau

import (
	"image"
	"slices"

	"tco/layouts"
	"tco/panel/internal/canvas"
)

// arms says to which sides track leaves a cell.
type arms uint8

const (
	north arms = 1 << iota
	east
	south
	west
)

var railGlyphs = map[arms]rune{
	east: '━', west: '━', east | west: '━', north | south: '┃',
	north | east: '┗', north | west: '┛', south | east: '┏', south | west: '┓',
	east | west | north: '┻', east | west | south: '┳', north | south | east: '┣', north | south | west: '┫',
	// Where tracks cross without a connection, the level one passes over.
	north | east | south | west: '━',
}

func armTo(from, to layouts.Cell) arms {
	switch {
	case to.Col > from.Col:
		return east
	case to.Col < from.Col:
		return west
	case to.Row > from.Row:
		return south
	}
	return north
}

func (p *Plan) drawRails() {
	for _, s := range p.layout.Segments {
		for i := 1; i < len(s.Cells); i++ {
			a, b := s.Cells[i-1], s.Cells[i]
			if p.rails[point(a)]&armTo(a, b) != 0 && !p.inScissors(s) {
				p.problems.Addf(s.End(layouts.Right).Pos, "two tracks run through the same cells of the picture, on the way to this item")
			}
			p.rails[point(a)] |= armTo(a, b)
			p.rails[point(b)] |= armTo(b, a)
		}
	}
	pen := canvas.Pen{Fg: p.look.track}
	for at, rail := range p.rails {
		p.ground.Set(at, railGlyphs[rail], pen)
	}
	for _, n := range p.layout.Nodes {
		switch {
		case n.Edge != nil:
		case n.Joint && p.inScissors(n.Next(layouts.Left)) && p.inScissors(n.Next(layouts.Right)):
			p.ground.Set(point(n.Cell), '╳', pen)
		case n.Next(layouts.Left) == nil:
			p.ground.Set(point(n.Cell), '┣', pen)
		case n.Next(layouts.Right) == nil:
			p.ground.Set(point(n.Cell), '┫', pen)
		}
	}
}

// inScissors reports whether a segment is part of a crossover that another one crosses, between the same rows and columns.
func (p *Plan) inScissors(s *layouts.Segment) bool {
	for _, points := range p.layout.Points.All {
		ends := points.Turnouts
		if s == nil || len(ends) != 2 || ends[0].Branch != s && ends[1].Branch != s {
			continue
		}
		a, b := ends[0].Node.Cell, ends[1].Node.Cell
		a.Row, b.Row = b.Row, a.Row
		return slices.ContainsFunc(p.layout.Points.All, func(other *layouts.Points) bool {
			first, last := other.Turnouts[0].Node.Cell, other.Turnouts[len(other.Turnouts)-1].Node.Cell
			return first == a && last == b || first == b && last == a
		})
	}
	return false
}

// bladeGlyph shows a turnout's lie by weight: the leg that is not set is drawn thin.
func bladeGlyph(t *layouts.Turnout, lie layouts.Lie) rune {
	if t.Branch == nil {
		return map[layouts.Lie]rune{layouts.Plus: '×', layouts.Minus: '━', layouts.NoLie: '─'}[lie]
	}
	// In order: straight, branch and neither, each opening to the left and then to the right.
	glyphs := []rune("┯┯┲┱┮┭")
	if legCell(t, t.Straight.Other()).Y < t.Node.Cell.Row {
		glyphs = []rune("┷┷┺┹┶┵")
	}
	at := 0
	switch lie {
	case t.Straight.Other():
		at = 2
	case layouts.NoLie:
		at = 4
	}
	if t.Opens == layouts.Right {
		at++
	}
	return glyphs[at]
}

// legCell returns the first cell of a leg, where its lamp sits.
func legCell(t *layouts.Turnout, lie layouts.Lie) image.Point {
	if lie == t.Straight {
		return point(t.Node.Cell).Add(image.Pt(int(t.Opens), 0))
	}
	cells := t.Branch.Cells
	if t.Opens == layouts.Left {
		return point(cells[max(len(cells)-2, 0)])
	}
	return point(cells[min(1, len(cells)-1)])
}

// cellAt returns where a place on a segment is drawn.
func cellAt(s *layouts.Segment, x layouts.Distance) image.Point {
	return point(s.Cells[s.CellIndex(x)])
}

// placeSections gives each section a cell to be pointed at, and its lamp if it has one.
func (p *Plan) placeSections() {
	for _, s := range p.layout.Sections {
		var plain []image.Point
		for _, segment := range s.Segments {
			for _, c := range segment.Cells[1:] {
				if at := point(c); p.owners[at] == "" && p.rails[at] == east|west && !p.isLeg(s, at) {
					plain = append(plain, at)
				}
			}
		}
		switch {
		case len(s.Turnouts) > 0 && s.Lamp != nil:
			p.targets = append(p.targets, Target{Area: line(nearest(plain, point(s.Turnouts[0].Node.Cell)), 1), Section: s})
		case len(plain) > 0:
			p.targets = append(p.targets, Target{Area: line(plain[len(plain)/2], 1), Section: s})
		}
	}
}

func (p *Plan) isLeg(s *layouts.Section, at image.Point) bool {
	for _, t := range s.Turnouts {
		if t.Branch != nil && (at == legCell(t, layouts.Plus) || at == legCell(t, layouts.Minus)) {
			return true
		}
	}
	return false
}

// nearest returns the cell closest to a point, preferring its row; without cells, the point itself.
func nearest(cells []image.Point, to image.Point) image.Point {
	best, least := to, -1
	for _, c := range cells {
		if d := c.Sub(to); least < 0 || d.X*d.X+100*d.Y*d.Y < least {
			best, least = c, d.X*d.X+100*d.Y*d.Y
		}
	}
	return best
}

// Continuations names the tracks that leave a strip at its fold, by row.
func (p *Plan) Continuations(strip image.Rectangle) map[int]string {
	names := map[int]string{}
	for _, s := range p.layout.Segments {
		for _, c := range s.Cells {
			if c.Col == strip.Max.X && s.Track != nil {
				names[c.Row] = s.Track.Name
			}
		}
	}
	return names
}
