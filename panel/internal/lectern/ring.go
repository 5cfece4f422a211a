package lectern

import (
	"image"
	"unicode"

	"tco/panel/internal/canvas"
	"tco/panel/internal/diagram"
	"tco/panel/internal/ui"
)

// linedRing is a ring's top, sides and bottom on a terminal without colours.
var linedRing = [3][]rune{[]rune("┏━┓"), []rune("┃ ┃"), []rune("┗━┛")}

// drawRing marks a place. It passes behind lettering, and leaves lamps as they are.
func (l *Lectern) drawRing(s *ui.Screen, window, place image.Rectangle) {
	ring := image.Rect(place.Min.X-4, place.Min.Y-2, place.Max.X+4, place.Max.Y+2).Intersect(window)
	side := func(at, from, to int) int { return ui.If(at == from, 0, ui.If(at == to-1, 2, 1)) }
	// The top and the bottom take the half of their row in which no rail lies.
	upperIsFree := diagram.Rail(image.Point{}).Y%2 == 1
	for y := ring.Min.Y; y < ring.Max.Y; y++ {
		for x := ring.Min.X; x < ring.Max.X; x++ {
			at, row, column := image.Pt(x, y), side(y, ring.Min.Y, ring.Max.Y), side(x, ring.Min.X, ring.Max.X)
			switch upright := column != 1; {
			case row == 1 && !upright:
			case l.glyphs == canvas.Coloured:
				l.paintRing(s, at, upperIsFree || upright && row > 0, !upperIsFree || upright && row < 2)
			case s.At(at).Rune == ' ':
				s.Set(at, linedRing[row][column], canvas.Pen{Bold: true})
			}
		}
	}
}

// paintRing colours one or both of a cell's two pixels.
func (l *Lectern) paintRing(s *ui.Screen, at image.Point, upper, lower bool) {
	cell, mark := s.At(at), l.inks.mark
	switch pen := cell.Pen; {
	case cell.Rune == ' ':
		s.Set(at, '▄', canvas.Pen{Fg: ui.If(lower, mark, pen.Bg), Bg: ui.If(upper, mark, pen.Bg)})
	case cell.Rune == '▄':
		s.Set(at, '▄', canvas.Pen{Fg: ui.If(lower, mark, pen.Fg), Bg: ui.If(upper, mark, pen.Bg)})
	case cell.Rune <= unicode.MaxASCII:
		s.Set(at, cell.Rune, canvas.Pen{Fg: l.inks.print.Fg, Bg: mark})
	}
}
