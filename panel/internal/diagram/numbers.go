package diagram

import (
	"cmp"
	"image"
	"slices"

	"tco/layouts"
)

// numberPlace is where the number of a set of points starts, from an anchor.
type numberPlace struct {
	anchor      *anchor
	offset, row int
	inTrack     bool
}

func (n numberPlace) place() Number {
	if n.anchor == nil {
		return Number{}
	}
	return Number{image.Pt(n.anchor.x+n.offset, n.row), n.inTrack}
}

// levelRails returns where level track runs, by the layout's columns and the picture's rows.
func (s *Sheet) levelRails() map[layouts.Cell]bool {
	rails := map[layouts.Cell]bool{}
	for _, segment := range s.layout.Segments {
		for _, c := range segment.Cells {
			if c.Row == levelRow(segment) && !IsCrossover(segment) {
				rails[layouts.Cell{Col: c.Col, Row: s.rows.at(c.Row)}] = true
			}
		}
	}
	return rails
}

// addNumbers keeps room for each number against the right side of its slope.
// Failing that it stands over or under its blades, or in the rail.
func (s *Sheet) addNumbers(rails map[layouts.Cell]bool) {
	for _, p := range s.layout.Points.All {
		width := s.needs.Numbers[p.ID]
		if width == 0 {
			continue
		}
		for _, n := range s.placesFor(p, width) {
			// Over the blades it would seem to belong to a rail just above it.
			misleads := n.offset == -width/2 && n.row < s.rows.at(n.anchor.Row) && rails[layouts.Cell{Col: n.anchor.Col, Row: n.row - 1}]
			at := layouts.Cell{Col: n.anchor.Col, Row: n.row}
			if n == s.behindSlope(p.Turnouts[0], width) {
				at.Col -= int(p.Turnouts[0].Opens) // its own branch starts under the blades
			}
			if n.inTrack || n.row >= 0 && !rails[at] && !misleads && !s.taken(n) && !s.besideBridge(n, rails) {
				s.numbers[p.ID] = n
				s.occupy(n.row, s.roomFor(n, width))
				break
			}
		}
	}
}

func (*Sheet) roomFor(n numberPlace, width int) occupant {
	o := n.anchor.around(-n.offset, n.offset+width-1)
	if !n.inTrack {
		o.side, o.apart = cmp.Compare(n.offset, 0), 1
	}
	return o
}

// besideBridge reports whether a number would stand where its slope passes under another track.
func (s *Sheet) besideBridge(n numberPlace, rails map[layouts.Cell]bool) bool {
	return slices.ContainsFunc(s.layout.Turnouts.All, func(t *layouts.Turnout) bool {
		row := s.rows.at(t.Node.Cell.Row)
		if t.Node.Cell != n.anchor.Cell || t.Branch == nil || InCrossover(t.Branch.End(t.Opens)) {
			return false
		}
		beyond := 2*n.row - row
		return (s.rows.at(levelRow(t.Branch))-beyond)*(n.row-row) > 0 && rails[layouts.Cell{Col: n.anchor.Col, Row: beyond}]
	})
}

// taken reports whether another number hangs on the same column of the same row.
func (s *Sheet) taken(n numberPlace) bool {
	return slices.ContainsFunc(s.numbers, func(other numberPlace) bool {
		return other.anchor != nil && other.row == n.row && other.anchor.Col == n.anchor.Col && other.offset > 0 == (n.offset > 0)
	})
}

// placesFor lists the places for a number, the best first. The last always does.
func (s *Sheet) placesFor(p *layouts.Points, width int) (places []numberPlace) {
	t := p.Turnouts[0]
	a, row := s.anchor(t.Node.Cell), s.rows.at(t.Node.Cell.Row)
	if t.Branch == nil {
		return []numberPlace{{a, -width / 2, row + 1, false}, {a, -width / 2, row - 1, false}, {a, -width - 1, row, true}}
	}
	if far := t.Branch.End(t.Opens); InCrossover(far) && len(p.Turnouts) == 1 {
		side := cmp.Compare(far.Cell.Row, t.Node.Cell.Row)
		places = append(places, numberPlace{a, -width / 2, row - side, false})
	} else if InCrossover(far) {
		c := s.crossoverAt(far)
		// It stands at the upper end, which tells the two of a scissors apart.
		switch {
		case c.fromRow > c.toRow:
			places = append(places, numberPlace{c.to, 1, c.toRow + 1, false})
		case s.inScissors(c):
			places = append(places, numberPlace{c.from, -width, c.fromRow + 1, false})
		default:
			places = append(places, numberPlace{c.to, 1, c.toRow - 1, false})
		}
	} else {
		part, _ := s.slopesOf(t.Branch)
		if t.Opens == layouts.Left {
			_, part = s.slopesOf(t.Branch)
		}
		places = s.besideBranch(part, a, row, width)
	}
	places = append(places, s.behindSlope(t, width))
	if t.Opens == layouts.Left {
		return append(places, numberPlace{a, 2, row, true})
	}
	return append(places, numberPlace{a, -width - 1, row, true})
}

// behindSlope is the place in the corner between the start of a branch and the rail before its blades.
func (s *Sheet) behindSlope(t *layouts.Turnout, width int) numberPlace {
	if t.Branch == nil {
		return numberPlace{}
	}
	towards := levelRow(t.Branch)
	if far := t.Branch.End(t.Opens); InCrossover(far) || towards == t.Node.Cell.Row {
		towards = far.Cell.Row
	}
	n := numberPlace{s.anchor(t.Node.Cell), 1, s.rows.at(t.Node.Cell.Row) + cmp.Compare(towards, t.Node.Cell.Row), false}
	if t.Opens == layouts.Right {
		n.offset = -width
	}
	return n
}

func (s *Sheet) besideBranch(part *slope, a *anchor, row, width int) (places []numberPlace) {
	if part == nil {
		return nil
	}
	far, side := part.fromRow+part.toRow-row, 1
	if far < row {
		side = -1
	}
	if far != row+side {
		reach := part.offset
		for _, span := range part.spans(part.offset, part.offset+part.run) {
			if span.Y>>1 == row+side {
				reach = max(reach, span.To)
			}
		}
		places = append(places, numberPlace{a, reach + 1, row + side, false})
	}
	if row-side <= s.rows[len(s.rows)-1] {
		places = append(places, numberPlace{a, -width / 2, row - side, false})
	}
	return places
}

func (s *Sheet) inScissors(c *slope) bool {
	return slices.ContainsFunc(s.slopes, func(other *slope) bool { return other.scissors && other.from == c.from && other.to == c.to })
}
