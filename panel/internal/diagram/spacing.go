package diagram

import (
	"cmp"
	"image"
	"slices"

	"tco/layouts"
)

// anchor is a place in the layout's picture, and the column that it has come to.
type anchor struct {
	layouts.Cell
	x, latest int
	// aligned anchors of one column stay in line.
	aligned bool
	// after and before list what it must keep its distance from, on either side.
	after, before []bound
	// left and right are how far anything that hangs on it reaches.
	left, right int
	// top and bottom are the rows that such things are in.
	top, bottom int
}

type bound struct {
	other *anchor
	gap   int
}

// occupant takes columns in one row: from an offset of one anchor to an offset of another.
type occupant struct {
	from, to    *anchor
	left, right int
	// side orders it among those in the same column.
	side int
	// apart is the room that it wants on its right.
	apart int
}

func (a *anchor) around(left, right int) occupant {
	return occupant{from: a, to: a, left: -left, right: right, apart: 1}
}

func (o occupant) first() int { return 4*o.from.Col + o.side }

func (o occupant) last() int { return 4*o.to.Col + o.side }

// spacing holds what must keep clear of what. Within a row, everything keeps the order that the layout gives it.
type spacing struct {
	anchors   map[layouts.Cell]*anchor
	occupants map[int][]occupant
	// snug holds the pairs that need no room between them, such as hand points that follow each other on one slope.
	snug map[[2]*anchor]bool
	// columns holds the anchors by the layout's column, from left to right.
	columns part
}

func newSpacing() *spacing {
	return &spacing{anchors: map[layouts.Cell]*anchor{}, occupants: map[int][]occupant{}, snug: map[[2]*anchor]bool{}}
}

func (s *spacing) anchor(c layouts.Cell) *anchor {
	if s.anchors[c] == nil {
		s.anchors[c] = &anchor{Cell: c, top: -1}
	}
	return s.anchors[c]
}

func (s *spacing) occupy(row int, o occupant) {
	s.occupants[row] = append(s.occupants[row], o)
	o.from.left, o.to.right = min(o.from.left, o.left), max(o.to.right, o.right)
	o.from.spans(row)
	o.to.spans(row)
}

func (a *anchor) spans(row int) {
	if a.top < 0 {
		a.top, a.bottom = row, row
	}
	a.top, a.bottom = min(a.top, row), max(a.bottom, row)
}

// keep wants one anchor at least so far to the right of another.
func keep(left, right *anchor, gap int) {
	if left != right && left.Col <= right.Col {
		right.after, left.before = append(right.after, bound{left, gap}), append(left.before, bound{right, gap})
	}
}

// separate keeps the occupants of each row apart. Those that the layout has in the same columns, such as scissors, may overlap.
func (s *spacing) separate() {
	const neighbours = 5
	for _, row := range s.occupants {
		slices.SortStableFunc(row, func(a, b occupant) int { return cmp.Compare(a.first()+a.last(), b.first()+b.last()) })
		for i, o := range row {
			for _, before := range row[max(i-neighbours, 0):i] {
				if before.last() < o.first() && !s.snug[[2]*anchor{before.to, o.from}] {
					keep(before.to, o.from, before.right+before.apart+1-o.left)
				}
			}
		}
	}
	var all []*anchor
	for _, a := range s.anchors {
		all = append(all, a)
	}
	slices.SortFunc(all, func(a, b *anchor) int { return cmp.Or(cmp.Compare(a.Col, b.Col), cmp.Compare(a.Row, b.Row)) })
	for i, a := range all {
		if i == 0 || a.Col != all[i-1].Col {
			s.columns = append(s.columns, nil)
		}
		s.columns[len(s.columns)-1] = append(s.columns[len(s.columns)-1], a)
	}
}

// part is the columns between two folds.
type part [][]*anchor

func (p part) holds(a *anchor) bool { return a.Col >= p[0][0].Col && a.Col <= p[len(p)-1][0].Col }

// pack puts each anchor as far to the left as it may go, but not left of where it wants to be.
// It returns the width that they take.
func (p part) pack(start int, wish func(*anchor) int) (end int) {
	for _, column := range p {
		for _, a := range column {
			a.x = max(start-a.left, wish(a))
		}
		for rounds := 0; rounds <= len(column) && p.pushRight(column); rounds++ {
			continue
		}
		for _, a := range column {
			end = max(end, a.x+a.right+1)
		}
	}
	return end
}

// pushRight moves a column's anchors clear of those before them, and into line.
func (p part) pushRight(column []*anchor) (moved bool) {
	inLine := 0
	for _, a := range column {
		for _, b := range a.after {
			if p.holds(b.other) && a.x < b.other.x+b.gap && !a.inLineWith(b.other) {
				a.x, moved = b.other.x+b.gap, true
			}
		}
		if a.aligned {
			inLine = max(inLine, a.x)
		}
	}
	for _, a := range column {
		if a.aligned && a.x < inLine {
			a.x, moved = inLine, true
		}
	}
	return moved
}

func (a *anchor) inLineWith(other *anchor) bool {
	return a.aligned && other.aligned && a.Col == other.Col
}

// findLatest works out how far to the right each anchor can go, if all must end before a column.
func (p part) findLatest(end int) {
	for _, column := range slices.Backward(p) {
		for _, a := range column {
			a.latest = end - 1 - a.right
		}
		for rounds := 0; rounds <= len(column) && p.pushLeft(column, end); rounds++ {
			continue
		}
	}
}

// pushLeft is pushRight for the latest places.
func (p part) pushLeft(column []*anchor, end int) (moved bool) {
	inLine := end
	for _, a := range column {
		for _, b := range a.before {
			if p.holds(b.other) && a.latest > b.other.latest-b.gap && !a.inLineWith(b.other) {
				a.latest, moved = b.other.latest-b.gap, true
			}
		}
		if a.aligned {
			inLine = min(inLine, a.latest)
		}
	}
	for _, a := range column {
		if a.aligned && a.latest > inLine {
			a.latest, moved = inLine, true
		}
	}
	return moved
}

func anywhere(*anchor) int { return 0 }

// spread places the anchors from one column to another, and reports whether they fit.
// Those that decide the least width set the scale, and the others keep their place among them as nearly as they can.
func (p part) spread(start, end int) bool {
	least := p.pack(start, anywhere)
	if least > end {
		return false
	}
	p.findLatest(least)
	scale := []image.Point{{p[0][0].Col - 1, start}}
	for _, column := range p {
		if at := slices.IndexFunc(column, func(a *anchor) bool { return a.x == a.latest }); at >= 0 {
			scale = append(scale, image.Pt(column[at].Col, max(column[at].x, scale[len(scale)-1].Y)))
		}
	}
	first, last := p[0][0].Col, p[len(p)-1][0].Col
	scale = append(scale, image.Pt(last+1, least))
	p.findLatest(end)
	p.pack(start, func(a *anchor) int {
		at, _ := slices.BinarySearchFunc(scale, a.Col, func(mark image.Point, col int) int { return mark.X - col })
		from, to := scale[at-1], scale[at]
		wish := from.Y + (to.Y-from.Y)*(a.Col-from.X)/(to.X-from.X) + (end-least)*(a.Col-first)/max(last-first, 1)
		return min(wish, a.latest)
	})
	return true
}
