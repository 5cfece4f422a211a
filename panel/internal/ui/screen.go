// Package ui holds the parts of a screen that know nothing of railways: text, buttons, menus and pages.
package ui

import (
	"image"
	"slices"
	"strings"
	"time"

	"tco/panel/internal/canvas"
)

// Inks holds the pens of the trainer's own parts of the screen.
type Inks struct {
	Ground, Bar, Box, Chosen, Alarm, Window               canvas.Pen
	Text, Strong, Heading, Quiet, Key, Good, Warning, Bad canvas.Pen
}

// LoadInks reads them from the theme.
func LoadInks() *Inks {
	t := canvas.LoadTheme("frame")
	fg := func(name string) canvas.Pen { return canvas.Pen{Fg: t.Ink(name)} }
	bold := func(name string) canvas.Pen { return canvas.Pen{Fg: t.Ink(name), Bold: true} }
	bg := func(name string) canvas.Pen { return canvas.Pen{Fg: t.Ink("strong"), Bg: t.Ink(name)} }
	return &Inks{
		Ground: bg("ground"), Bar: bg("bar"), Box: bg("box"), Chosen: bg("chosen"), Alarm: bg("alarm"), Window: bg("window"),
		Text: fg("text"), Strong: fg("strong"), Heading: bold("strong"), Quiet: fg("quiet"), Key: bold("key"),
		Good: fg("good"), Warning: fg("warning"), Bad: bold("bad"),
	}
}

// Screen is one screen while it is drawn, and afterwards what can be clicked on it.
type Screen struct {
	*canvas.Canvas
	Inks *Inks
	Now  time.Time
	// Flashing is true if the screen differs between the halves of a flash.
	Flashing bool
	hits     []hit
}

type hit struct {
	area  image.Rectangle
	click func(at image.Point)
}

// NewScreen returns a blank screen.
func NewScreen(size image.Point, inks *Inks, now time.Time) *Screen {
	return &Screen{Canvas: canvas.New(size.X, size.Y), Inks: inks, Now: now}
}

// Size returns the columns and rows.
func (s *Screen) Size() image.Point { return s.Bounds().Size() }

// OnClickAt gives an area's clicks to a function, until something is put over it.
func (s *Screen) OnClickAt(area image.Rectangle, do func(at image.Point)) {
	s.hits = append(s.hits, hit{area, do})
}

// OnClick is OnClickAt for an area that is one button.
func (s *Screen) OnClick(area image.Rectangle, do func()) {
	s.OnClickAt(area, func(image.Point) { do() })
}

// Click works whatever is uppermost at a place.
func (s *Screen) Click(at image.Point) {
	for _, h := range slices.Backward(s.hits) {
		if at.In(h.area) {
			h.click(at)
			return
		}
	}
}

// KeyCap draws a key that can also be clicked.
func (s *Screen) KeyCap(at image.Point, key string, do func()) image.Rectangle {
	area := s.Text(at, " "+key+" ", s.Inks.Key)
	s.OnClick(area, do)
	return area
}

// LabelledKey is KeyCap with a word after it.
func (s *Screen) LabelledKey(at image.Point, key, label string, do func()) image.Rectangle {
	area := s.Text(at, " "+key+" ", s.Inks.Key)
	area = area.Union(s.Text(image.Pt(area.Max.X, at.Y), label, s.Inks.Text))
	s.OnClick(area, do)
	return area
}

// DrawTitle draws a rule with a title in it.
func (s *Screen) DrawTitle(area image.Rectangle, title string) {
	s.Text(area.Min, strings.Repeat("─", area.Dx()), s.Inks.Quiet)
	s.Text(area.Min, " "+canvas.Truncate(title, area.Dx()-2)+" ", s.Inks.Heading)
}

// CutTop takes rows off the top of an area, and returns them.
func CutTop(area *image.Rectangle, rows int) image.Rectangle {
	top := *area
	area.Min.Y += rows
	top.Max.Y = area.Min.Y
	return top
}

// CutBottom takes rows off the bottom of an area, and returns them.
func CutBottom(area *image.Rectangle, rows int) image.Rectangle {
	bottom := *area
	area.Max.Y -= rows
	bottom.Min.Y = area.Max.Y
	return bottom
}

// RowOf returns one row of an area.
func RowOf(area image.Rectangle, i int) image.Rectangle {
	return image.Rect(area.Min.X, area.Min.Y+i, area.Max.X, area.Min.Y+i+1)
}

// CellArea returns the area of one cell.
func CellArea(at image.Point) image.Rectangle {
	return image.Rectangle{Min: at, Max: at.Add(image.Pt(1, 1))}
}

// Margins leaves a column free at both sides.
func Margins(area image.Rectangle) image.Rectangle {
	area.Min.X, area.Max.X = area.Min.X+1, area.Max.X-1
	return area
}
