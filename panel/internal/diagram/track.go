package diagram

import (
	"image"
	"slices"

	"tco/layouts"
)

const (
	// legLength is the room that a straight leg needs to show its tone or a lamp.
	legLength = 3
	// A line gets a column for so much of its length, so that a train is seen to move.
	lineScale, longestBlock = 800 * layouts.Metre, 4
	// steepRows is the height beyond which a slope is drawn steeper, to save width.
	steepRows = 4
)

// slope runs from one row to another. A crossover hangs on two anchors, and any other slope on the one at its points or its bend.
type slope struct {
	from, to       *anchor
	fromRow, toRow int
	// run is the least that it advances. On one anchor it starts at an offset.
	run, offset int
	scissors    bool
}

// runFor returns how far a slope over so many rows advances: a column for each pixel, or if it is steep, for each row.
func (s *Sheet) runFor(rows int) int {
	if rows = max(rows, -rows); rows > steepRows && (!s.needs.Roomy || rows > 2*steepRows) {
		return rows
	}
	return max(2*rows-1, 2)
}

func (s *slope) ends() (from, to int) {
	if s.from == s.to {
		return s.from.x + s.offset, s.from.x + s.offset + s.run
	}
	return s.from.x, s.to.x
}

// spans returns the pixel rows between a slope's two rails. Each shares a column with the one before it.
func (s *slope) spans(x0, x1 int) (spans []Span) {
	fall := 1
	if s.toRow < s.fromRow {
		fall = -1
	}
	steps := 2*(s.toRow-s.fromRow)*fall - 1
	run := x1 - x0
	for i := range steps {
		span := Span{Y: 2*s.fromRow + 1 + (i+1)*fall, Fall: fall}
		if run < steps { // steep, and so in whole cells
			startOf := func(row int) int { return x0 + min(row, steps/2)*(run-1)/max(steps/2, 1) }
			span.From = startOf((i + (1-fall)/2) / 2)
			span.To = max(span.From+1, startOf((i+(1-fall)/2)/2+1))
		} else {
			span.From, span.To = x0+(2*i*run+steps)/(2*steps), x0+(2*(i+1)*run+steps)/(2*steps)
		}
		spans = append(spans, span)
	}
	return spans
}

// slopesOf returns how a segment reaches its level row, and leaves it. Either may be nil.
func (s *Sheet) slopesOf(segment *layouts.Segment) (down, away *slope) {
	left, right, level := segment.End(layouts.Left).Cell, segment.End(layouts.Right).Cell, s.rows.at(levelRow(segment))
	if row := s.rows.at(left.Row); row != level {
		down = &slope{from: s.anchor(left), to: s.anchor(left), fromRow: row, toRow: level, run: s.runFor(level - row)}
	}
	if row := s.rows.at(right.Row); row != level {
		run := s.runFor(row - level)
		away = &slope{from: s.anchor(right), to: s.anchor(right), fromRow: level, toRow: row, run: run, offset: -run}
	}
	return down, away
}

func (s *Sheet) crossoverAt(middle *layouts.Node) *slope {
	a, b := middle.Next(layouts.Left).End(layouts.Left).Cell, middle.Next(layouts.Right).End(layouts.Right).Cell
	rows := s.rows.at(b.Row) - s.rows.at(a.Row)
	return &slope{from: s.anchor(a), to: s.anchor(b), fromRow: s.rows.at(a.Row), toRow: s.rows.at(b.Row), run: s.runFor(rows)}
}

func (s *Sheet) addTrack() {
	for _, n := range s.layout.Nodes {
		if InCrossover(n) {
			s.slopes = append(s.slopes, s.crossoverAt(n))
			continue
		}
		a, row := s.anchor(n.Cell), s.rows.at(n.Cell.Row)
		a.spans(row)
		hasRoad := n.Crossing != nil && n.Crossing.Kind.Public()
		hasSignal := n.Signal(layouts.Left) != nil || n.Signal(layouts.Right) != nil
		a.aligned = a.aligned || hasRoad || hasSignal || n.Edge != nil
		switch t := n.Turnout; {
		case t != nil && t.Points.Working == layouts.Hand: // the panel shows no lie
			s.occupy(row, occupant{from: a, to: a})
		case t != nil && t.Branch != nil && t.Opens == layouts.Right:
			s.occupy(row, a.around(0, legLength))
		case t != nil && t.Branch != nil:
			s.occupy(row, a.around(legLength, 0))
		case n.Edge == nil && n.Next(layouts.Right) == nil:
			s.occupy(row, occupant{from: a, to: a, apart: 2})
		case t != nil || hasRoad || n.Next(layouts.Left) == nil || n.Next(layouts.Right) == nil:
			s.occupy(row, a.around(0, 0))
		}
	}
	s.widenScissors()
	for _, crossover := range s.slopes {
		keep(crossover.from, crossover.to, crossover.run)
		s.occupySlope(crossover)
	}
	for _, segment := range s.layout.Segments {
		if !IsCrossover(segment) {
			s.addSegment(segment)
		}
	}
}

// widenScissors gives crossovers that cross each other a gentler slope, so that the X stays open.
func (s *Sheet) widenScissors() {
	for _, a := range s.slopes {
		a.scissors = slices.ContainsFunc(s.slopes, func(b *slope) bool {
			return a.fromRow == b.toRow && a.toRow == b.fromRow && a.from.Col < b.to.Col && b.from.Col < a.to.Col
		})
		if a.scissors {
			s.snug[[2]*anchor{a.from, s.anchorOn(a.from.Row, a.to)}] = true // the two straight legs share their length
			a.run, a.from.aligned, a.to.aligned = 2*a.run, true, true
		}
	}
}

// anchorOn returns the anchor in some row that is in line with another, or nil.
func (s *Sheet) anchorOn(row int, a *anchor) *anchor {
	return s.anchors[layouts.Cell{Col: a.Col, Row: row}]
}

func (s *Sheet) addSegment(segment *layouts.Segment) {
	length := 1
	if segment.OnLine() {
		length = min(max(int(segment.Length()/lineScale), 1), longestBlock)
	}
	down, away := s.slopesOf(segment)
	if (down == nil) != (away == nil) && segment.End(layouts.Left).Turnout != nil && segment.End(layouts.Right).Turnout != nil {
		length = 0
		if segment.End(layouts.Left).Turnout.Points.Working == layouts.Hand && segment.End(layouts.Right).Turnout.Points.Working == layouts.Hand {
			s.snug[[2]*anchor{s.anchor(segment.End(layouts.Left).Cell), s.anchor(segment.End(layouts.Right).Cell)}] = true
		}
	}
	if doublesBack(down, segment.End(layouts.Right), layouts.Right) || doublesBack(away, segment.End(layouts.Left), layouts.Left) {
		length += 2 * legLength
	}
	// What starts in the row that a bend has left keeps well away, or the bend would look like points.
	if down != nil && segment.End(layouts.Left).Turnout == nil {
		s.occupy(down.fromRow, occupant{from: down.from, to: down.to, right: down.run, apart: legLength})
	}
	if away != nil && segment.End(layouts.Right).Turnout == nil { // what is let into the rail comes after the bend
		s.occupy(away.toRow, occupant{from: away.from, to: away.to, right: -1})
	}
	for _, part := range []*slope{down, away} {
		if part != nil {
			length += part.run
			s.occupySlope(part)
		}
	}
	keep(s.anchor(segment.End(layouts.Left).Cell), s.anchor(segment.End(layouts.Right).Cell), length)
}

// doublesBack reports whether points beyond a slope lead back towards its row.
// With no level track between, that would be a right angle.
func doublesBack(part *slope, n *layouts.Node, d layouts.Direction) bool {
	if next := n.Next(d); n.Turnout == nil && next != nil && n.Signal(d) == nil && n.Signal(d.Opposite()) == nil {
		n = next.End(d) // a joint takes no room
	}
	t := n.Facing(d)
	if part == nil || t == nil {
		return false
	}
	row := t.Branch.Cells[len(t.Branch.Cells)/2].Row
	if far := t.Branch.End(d); InCrossover(far) {
		row = far.Cell.Row
	}
	return (row-n.Cell.Row)*(part.toRow-part.fromRow)*int(d) < 0
}

// occupySlope takes its columns in each row that it passes, and the corner where it meets a rail without points.
func (s *Sheet) occupySlope(part *slope) {
	if part.from != part.to {
		for row := min(part.fromRow, part.toRow) + 1; row < max(part.fromRow, part.toRow); row++ {
			s.occupy(row, occupant{from: part.from, to: part.to, apart: 1})
		}
		return
	}
	side := -1
	if part.offset < 0 {
		side = 1
	}
	for _, span := range part.spans(part.offset, part.offset+part.run) {
		row := span.Y >> 1
		o := occupant{from: part.from, to: part.to, left: span.From, right: span.To, side: side, apart: 2}
		if row == s.rows.at(part.from.Row) {
			o.side, o.apart = 0, 1
		} else if row == part.fromRow || row == part.toRow {
			o.apart = 0 // it runs on into the rail of that row
		}
		s.occupy(row, o)
	}
	corner := occupant{from: part.from, to: part.to, left: part.run, right: part.run, side: side}
	if row := part.toRow; part.offset < 0 {
		corner.left, corner.right = part.offset, part.offset
		s.occupy(part.fromRow, corner)
	} else {
		s.occupy(row, corner)
	}
}

// tighten draws the left end of each crossover up to its right end, as far as there is room, so that slopes are alike.
func (s *Sheet) tighten() {
	for _, crossover := range slices.SortedStableFunc(slices.Values(s.slopes), func(a, b *slope) int { return b.from.Col - a.from.Col }) {
		if !crossover.from.aligned {
			x := crossover.to.x
			for _, b := range crossover.from.before {
				x = min(x, b.other.x-b.gap)
			}
			crossover.from.x = max(crossover.from.x, x)
		}
	}
}

// draw turns the anchors as they stand into pixels. Each strip ends before one of some columns.
func (s *Sheet) draw(ends []int) *Diagram {
	s.tighten()
	for _, e := range s.layout.Edges {
		switch a := s.anchor(e.Node.Cell); a.Col {
		case s.columns[0][0].Col:
			a.x = 0
		case s.columns[len(s.columns)-1][0].Col:
			a.x = ends[len(ends)-1] - 1
		}
	}
	d := &Diagram{Ways: make([][]Span, len(s.layout.Segments)), places: make(map[layouts.Cell]image.Point, len(s.anchors)), rows: s.rows}
	for c, a := range s.anchors {
		d.places[c] = image.Pt(a.x, s.rows.at(c.Row))
	}
	for _, segment := range s.layout.Segments {
		d.Ways[segment.ID] = s.wayOf(segment)
	}
	for _, n := range s.labels {
		d.Labels = append(d.Labels, n.area())
	}
	for _, n := range s.numbers {
		d.Numbers = append(d.Numbers, n.place())
	}
	d.findFlyovers(s.layout)
	s.measure(d, ends)
	return d
}

func level(row, from, to int) (spans []Span) {
	for x := from; x <= to; x++ {
		spans = append(spans, Span{Y: 2*row + 1, From: x, To: x})
	}
	return spans
}

func (s *Sheet) wayOf(segment *layouts.Segment) (way []Span) {
	left, right := segment.End(layouts.Left), segment.End(layouts.Right)
	if IsCrossover(segment) {
		middle := left
		if InCrossover(right) {
			middle = right
		}
		c := s.crossoverAt(middle)
		whole := slices.Concat(level(c.fromRow, c.from.x, c.from.x), c.spans(c.ends()), level(c.toRow, c.to.x, c.to.x))
		if middle == right {
			return slices.Clone(whole[:len(whole)/2+1])
		}
		return slices.Clone(whole[len(whole)/2:])
	}
	from, to := s.anchor(left.Cell).x, s.anchor(right.Cell).x
	down, away := s.slopesOf(segment)
	if down != nil {
		way = append(level(down.fromRow, from, from), down.spans(down.ends())...)
		from += down.run
	}
	if away == nil {
		return append(way, level(s.rows.at(levelRow(segment)), from, max(to, from))...)
	}
	return slices.Concat(way, level(away.fromRow, from, max(to-away.run, from)), away.spans(away.ends()), level(away.toRow, to, to))
}

// findFlyovers lets a slope pass under any level track that is in its way.
func (d *Diagram) findFlyovers(l *layouts.Layout) {
	levels := map[image.Point]bool{}
	for _, way := range d.Ways {
		for _, span := range way {
			if span.Fall == 0 {
				levels[image.Pt(span.From, span.Y)] = true
			}
		}
	}
	for _, segment := range l.Segments {
		way := d.Ways[segment.ID]
		for i, span := range way {
			if span.Fall == 0 || !levels[image.Pt(span.From, span.Y)] || !levels[image.Pt(span.To, span.Y)] {
				continue
			}
			if segment.Level {
				d.Diamonds = append(d.Diamonds, image.Pt(span.From, span.Y))
				continue
			}
			d.Flyovers = append(d.Flyovers, Cell(image.Pt(span.From, span.Y)))
			for k := max(i-1, 0); k < min(i+2, len(way)); k++ {
				way[k].Under = way[k].Fall != 0
			}
		}
	}
}

// measure finds the rows of each strip. A line has one to spare on either side, for its signals and its trains.
func (s *Sheet) measure(d *Diagram, ends []int) {
	start := 0
	for _, end := range ends {
		strip, columns := image.Rectangle{}, image.Rect(start, 0, end, 1<<20)
		add := func(area image.Rectangle) { strip = strip.Union(area.Intersect(columns)) }
		for _, a := range s.anchors {
			add(image.Rect(a.x, a.top, a.x+1, a.bottom+1))
		}
		for _, segment := range s.layout.Segments {
			for _, span := range d.Ways[segment.ID] {
				area := image.Rect(span.From, span.Y>>1, span.To+1, span.Y>>1+1)
				if segment.OnLine() {
					area.Min.Y, area.Max.Y = area.Min.Y-1, area.Max.Y+1
				}
				add(area)
			}
		}
		d.Strips = append(d.Strips, image.Rect(start, strip.Min.Y, end, strip.Max.Y))
		d.Size, start = image.Pt(end, max(d.Size.Y, strip.Max.Y, s.rows[len(s.rows)-1]+1)), end
	}
}
