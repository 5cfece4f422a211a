// Package diagram works out the shape of a track picture. A layout's columns and rows give only the order of things:
// the diagram makes room for slopes and buttons, closes up what is empty, and folds or stretches the whole to a width.
//
// It counts in pixels, of which a cell has two, one above the other. A rail is the lower pixel of its row.
package diagram

import (
	"image"
	"slices"

	"tco/layouts"
)

// Fixture is something that needs room in its row: so many columns to the left and to the right of its place.
type Fixture struct {
	At          layouts.Cell
	Left, Right int
	// Aligned keeps it in line with others of its column.
	Aligned bool
}

// Needs is what the picture must have room for, besides track.
type Needs struct {
	// Roomy spends width on gentler slopes.
	Roomy    bool
	Fixtures []Fixture
	// Rows are kept although nothing else may be in them.
	Rows []int
	// Numbers holds the width of the number of each set of points, by ID, or 0 for none.
	Numbers []int
	// Labels get their room last, each in the least crowded of its places.
	Labels []Label
	// FoldMark returns the width of the mark at a fold in a segment.
	FoldMark func(*layouts.Segment) int
}

// Diagram is a layout's track at one width.
type Diagram struct {
	// Size is in cells, as one long strip.
	Size image.Point
	// Strips are the parts between folds, each only as tall as its contents.
	Strips []image.Rectangle
	// Ways holds each segment's pixels, by ID, from its left node to its right one.
	Ways [][]Span
	// Numbers holds where the number of each set of points starts, by ID.
	Numbers []Number
	// Labels holds the room of each label that was asked for, which is empty if track runs through all its places.
	Labels []image.Rectangle
	// Flyovers holds the cells where one track passes over another, and Diamonds the pixels where two cross on the level.
	Flyovers, Diamonds []image.Point

	foldCost int
	places   map[layouts.Cell]image.Point
	rows     rowMap
}

// Number is the place of the number of a set of points.
type Number struct {
	At image.Point
	// InTrack is true if there was room only in the rail, before the blades.
	InTrack bool
}

// Span is one step along a segment: a pixel of level track, or a row of a slope.
type Span struct {
	Y, From, To int
	// Fall is 1 where the track runs down to the right, -1 where it runs up, and 0 where it is level.
	Fall int
	// Under is true where it passes under another track.
	Under bool
}

// Pixels yields those of the span.
func (s Span) Pixels(yield func(image.Point) bool) {
	for x := s.From; x <= s.To && yield(image.Pt(x, s.Y)); x++ {
		continue
	}
}

// Cell returns the cell that has a pixel.
func Cell(pixel image.Point) image.Point { return image.Pt(pixel.X, pixel.Y>>1) }

// Rail returns the pixel in a cell that level track runs through.
func Rail(cell image.Point) image.Point { return image.Pt(cell.X, 2*cell.Y+1) }

// At returns the cell of a node or a fixture.
func (d *Diagram) At(c layouts.Cell) image.Point { return d.places[c] }

// Row returns where a row of the layout has come.
func (d *Diagram) Row(row int) int { return d.rows.at(row) }

// Leg returns the way from a turnout into one of its legs, without the turnout's own pixel.
func (d *Diagram) Leg(t *layouts.Turnout, lie layouts.Lie) []Span {
	var way []Span
	for s := t.Leg(lie); s != nil && len(way) < legLength+2; s = s.End(t.Opens).Next(t.Opens) {
		part := slices.Clone(d.Ways[s.ID])
		if t.Opens == layouts.Left {
			slices.Reverse(part)
		}
		// A branch is its own slope, and no leg runs on over the next points.
		if way = append(way, part[1:]...); lie != t.Straight || s.End(t.Opens).Turnout != nil {
			break
		}
	}
	return way
}

// Sheet is a layout's track before a width is chosen.
type Sheet struct {
	layout *layouts.Layout
	needs  Needs
	rows   rowMap
	*spacing
	slopes  []*slope
	numbers []numberPlace
	labels  []labelPlace
}

// New works out what must keep clear of what.
func New(l *layouts.Layout, needs Needs) *Sheet {
	s := &Sheet{layout: l, needs: needs, rows: newRowMap(l, needs), spacing: newSpacing(), numbers: make([]numberPlace, len(l.Points.All))}
	s.addTrack()
	for _, f := range needs.Fixtures {
		s.occupy(s.rows.at(f.At.Row), s.anchor(f.At).around(f.Left, f.Right))
		s.anchor(f.At).aligned = s.anchor(f.At).aligned || f.Aligned
	}
	rails := s.levelRails()
	s.addNumbers(rails)
	s.addLabels(rails)
	s.separate()
	return s
}

// Unfolded returns the picture as one strip. It is stretched to a width if it fits in that, and else given a little air.
func (s *Sheet) Unfolded(width int) *Diagram {
	const air = 32
	if least := s.columns.pack(0, anywhere); least > width {
		width = least + least/air
	}
	return s.fit(nil, width)
}

// Folded returns the picture in strips of a width, one under the other; or nil if it cannot be cut so.
func (s *Sheet) Folded(width int) *Diagram {
	if folds, ok := s.chooseFolds(width); ok {
		return s.fit(folds, width)
	}
	return nil
}

// NoWorseThan reports whether it takes no more rows than another, and is cut in places that are as good.
func (d *Diagram) NoWorseThan(other *Diagram) bool {
	return d.Height() <= other.Height() && d.foldCost <= other.foldCost
}

// Height returns the rows that the strips take, with one between each two.
func (d *Diagram) Height() int {
	height := -1
	for _, strip := range d.Strips {
		height += strip.Dy() + 1
	}
	return height
}
