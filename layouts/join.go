package layouts

import (
	"cmp"
	"slices"

	"tco/layouts/source"
)

// joinRails turns the rails' items into segments, links the crossovers, and draws both.
func (l *loader) joinRails() {
	for _, r := range l.rails {
		l.joinRail(r)
	}
	for _, p := range l.Points.All {
		if ends := p.Turnouts; len(ends) == 2 && ends[0].Branch == nil && ends[1].Branch == nil && !p.Derailer() {
			l.joinCrossover(ends[0], ends[1])
		}
	}
	for _, t := range l.Turnouts.All {
		if t.Branch == nil && !t.derailer {
			l.problems.Addf(t.Node.Pos,
				"dangling track: nothing branches off at points %s; give them an other end (A and B), or start or end a rail with branch = %q",
				t.Name, t.Name)
		}
	}
}

func (l *loader) joinRail(r *rail) {
	for _, it := range r.items {
		if it.branch == "" {
			continue
		}
		if t := source.Lookup(it.table.Get("branch"), "points with a free branch", &l.Turnouts); t != nil {
			it.node, it.cell.Col = t.Node, t.Node.Cell.Col
		}
	}
	items := slices.DeleteFunc(slices.Clone(r.items), func(it *item) bool { return it.node == nil })
	items = slices.CompactFunc(items, func(a, b *item) bool { return a.node == b.node })
	if len(items) < 2 {
		l.problems.Addf(r.pos, "a rail needs at least two items")
		return
	}
	placeJoints(items)
	for i, b := range items[1:] {
		a := items[i]
		if b.node.X <= a.node.X {
			b.table.Failf("impossible kilometre: km %s does not lie to the right of km %s, the item before it", b.node.Km(), a.node.Km())
		}
		if b.cell.Col < a.cell.Col {
			b.table.Failf("column %d lies to the left of column %d, the item before it", b.cell.Col, a.cell.Col)
		}
		// A branch leaves its points up or down; a plain rail changes row at the item that says so.
		corner := Cell{b.cell.Col, a.cell.Row}
		s := l.addSegment(a.node, b.node, b.speed, polyline(a.node.Cell, a.cell, corner, b.node.Cell))
		s.Level = r.level
		l.attach(a, s, Right)
		l.attach(b, s, Left)
	}
}

// placeJoints gives the joints without a column one that fits their kilometre.
func placeJoints(items []*item) {
	for i, it := range items {
		if it.cell.Col != noCol {
			continue
		}
		before := items[max(i-1, 0)]
		it.cell.Col = max(before.cell.Col, 0)
		if n := slices.IndexFunc(items[i:], func(it *item) bool { return it.cell.Col != noCol }); n >= 0 {
			if after := items[i+n]; after.node.X > it.node.X && it.node.X > before.node.X {
				it.cell.Col += int(Distance(after.cell.Col-it.cell.Col) * (it.node.X - before.node.X) / (after.node.X - before.node.X))
			}
		}
		it.node.Cell = it.cell
	}
}

func (l *loader) addSegment(left, right *Node, speed Speed, cells []Cell) *Segment {
	s := &Segment{ID: len(l.Segments), Speed: speed, Cells: cells, ends: [2]*Node{left, right}}
	l.Segments = append(l.Segments, s)
	return s
}

// attach hangs a segment on one side of an item's node.
func (l *loader) attach(it *item, s *Segment, side Direction) {
	if it.branch == "" {
		it.node.next[side.side()] = s
		return
	}
	switch t := it.node.Turnout; {
	case t.Branch != nil || t.derailer:
		it.table.Failf("points %s have no free branch", t.Name)
	case it.cell.Row == t.Node.Cell.Row:
		it.table.Failf("the branch of points %s must lie in another row than the points", t.Name)
	default:
		t.setBranch(s, side, it.cell.Row)
	}
}

func (t *Turnout) setBranch(s *Segment, opens Direction, row int) {
	t.Branch, t.Opens = s, opens
	s.Speed = min(s.Speed, cmp.Or(t.speed, turnoutSpeed))
	t.LeftLeading = t.Straight
	if above := row < t.Node.Cell.Row; above == (opens == Right) {
		t.LeftLeading = t.Straight.Other()
	}
}

// joinCrossover links two turnouts, with a joint halfway so that both rails can be used at once.
func (l *loader) joinCrossover(a, b *Turnout) {
	if b.Node.X < a.Node.X {
		a, b = b, a
	}
	from, to := a.Node.Cell, b.Node.Cell
	if b.Node.X-a.Node.X < 2*Metre {
		l.problems.Addf(b.Node.Pos, "impossible kilometre: points %s and %s both lie at km %s", a.Name, b.Name, a.Node.Km())
	} else if to.Col <= from.Col || max(to.Row-from.Row, from.Row-to.Row) < 2 {
		l.problems.Addf(b.Node.Pos, "points %s lie to the right of %s, so they need a higher column, and a row at least two away", b.Name, a.Name)
	}
	row := (from.Row + to.Row) / 2
	middle := &Node{X: (a.Node.X + b.Node.X) / 2, Scale: a.Node.Scale, Cell: Cell{(from.Col + to.Col) / 2, row}, Joint: true, Pos: a.Node.Pos}
	l.Nodes = append(l.Nodes, middle)
	speed := cmp.Or(a.speed, b.speed, turnoutSpeed)
	a.speed, b.speed = speed, speed
	middle.next = [2]*Segment{
		l.addSegment(a.Node, middle, speed, polyline(from, Cell{from.Col, row}, middle.Cell)),
		l.addSegment(middle, b.Node, speed, polyline(middle.Cell, Cell{to.Col, row}, to)),
	}
	a.setBranch(middle.Next(Left), Right, to.Row)
	b.setBranch(middle.Next(Right), Left, from.Row)
}

// polyline lists every cell along the lines from corner to corner.
func polyline(corners ...Cell) []Cell {
	at := corners[0]
	cells := []Cell{at}
	for _, to := range corners[1:] {
		for at != to {
			if at.Col != to.Col {
				at.Col += cmp.Compare(to.Col, at.Col)
			} else {
				at.Row += cmp.Compare(to.Row, at.Row)
			}
			cells = append(cells, at)
		}
	}
	return cells
}
