// Package canvas is a grid of coloured cells that turns into terminal text.
package canvas

import (
	"image"
	"strings"

	"github.com/mattn/go-runewidth"
)

// Pen is how a cell is drawn. A zero ink leaves that colour as it was.
type Pen struct {
	Fg, Bg Ink
	Bold   bool
}

// On returns the pen with another background.
func (p Pen) On(bg Ink) Pen {
	p.Bg = bg
	return p
}

// Cell is one character. The right half of a wide one has Rune 0.
type Cell struct {
	Rune rune
	Pen  Pen
}

// Canvas is a picture. Drawing outside it does nothing.
type Canvas struct {
	size  image.Point
	cells []Cell
}

// narrow measures the box-drawing characters as one cell, whatever the locale.
var narrow = &runewidth.Condition{}

// Width returns how many cells text takes.
func Width(text string) int {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) { // most text needs no search for graphemes
		return len(text)
	}
	return narrow.StringWidth(text)
}

// Truncate cuts text to a width, and marks the cut.
func Truncate(text string, width int) string { return narrow.Truncate(text, max(width, 0), "…") }

// New returns a blank canvas.
func New(width, height int) *Canvas {
	c := &Canvas{size: image.Pt(width, height), cells: make([]Cell, width*height)}
	c.Fill(c.Bounds(), Pen{})
	return c
}

// Bounds returns the whole canvas.
func (c *Canvas) Bounds() image.Rectangle { return image.Rectangle{Max: c.size} }

func (c *Canvas) row(y int) []Cell { return c.cells[y*c.size.X : (y+1)*c.size.X] }

// At returns a cell, or the zero Cell outside the canvas.
func (c *Canvas) At(at image.Point) Cell {
	if !at.In(c.Bounds()) {
		return Cell{}
	}
	return c.row(at.Y)[at.X]
}

// Set draws one narrow character.
func (c *Canvas) Set(at image.Point, r rune, pen Pen) {
	if !at.In(c.Bounds()) {
		return
	}
	cell := &c.row(at.Y)[at.X]
	if pen.Bg == (Ink{}) {
		pen.Bg = cell.Pen.Bg
	}
	if pen.Fg == (Ink{}) {
		pen.Fg = cell.Pen.Fg
	}
	*cell = Cell{r, pen}
}

// Tint changes the pen of an area and keeps its characters.
func (c *Canvas) Tint(area image.Rectangle, pen Pen) {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			c.Set(image.Pt(x, y), c.At(image.Pt(x, y)).Rune, pen)
		}
	}
}

// Fill blanks an area.
func (c *Canvas) Fill(area image.Rectangle, pen Pen) {
	area = area.Intersect(c.Bounds())
	if area.Empty() {
		return
	}
	first := c.row(area.Min.Y)[area.Min.X:area.Max.X]
	for x := range first {
		first[x] = Cell{' ', pen}
	}
	for y := area.Min.Y + 1; y < area.Max.Y; y++ {
		copy(c.row(y)[area.Min.X:], first)
	}
}

// Text draws one line, and returns the area that it took. Control characters are left out.
func (c *Canvas) Text(at image.Point, text string, pen Pen) image.Rectangle {
	end := at
	for _, r := range text {
		width := narrow.RuneWidth(r)
		for i := range width {
			c.Set(end, r*rune(1-i), pen)
			end.X++
		}
	}
	return image.Rect(at.X, at.Y, end.X, at.Y+1)
}

// Copy draws part of another canvas with its corner at a point.
func (c *Canvas) Copy(at image.Point, from *Canvas, part image.Rectangle) {
	shift := at.Sub(part.Min)
	area := part.Intersect(from.Bounds()).Add(shift).Intersect(c.Bounds())
	for y := area.Min.Y; y < area.Max.Y; y++ {
		copy(c.row(y)[area.Min.X:area.Max.X], from.row(y - shift.Y)[area.Min.X-shift.X:])
	}
}

// Clone returns a copy to draw on.
func (c *Canvas) Clone() *Canvas { return &Canvas{c.size, append([]Cell(nil), c.cells...)} }
