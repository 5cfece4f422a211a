package tableau

import (
	"tco/layouts"
	"tco/panel/internal/canvas"
)

// look is the colours of one kind of picture.
type look struct {
	tile, otherTile, track, lettering, smallPrint, platform, road, water canvas.Ink
	cap, capText, endCap, endCapText, desk                               canvas.Ink
	route, heldRoute, train, stop, caution, clear                        canvas.Ink
	dark, cursor, suggested, possible, reminder                          canvas.Ink
	lamps                                                                map[layouts.Colour]canvas.Ink
}

func lookFor(style layouts.Style, outside bool) *look {
	name := string(style)
	if outside {
		name = "outside"
	}
	t, shared := canvas.LoadTheme(name), canvas.LoadTheme("lamps")
	l := &look{
		tile: t.Ink("tile"), otherTile: t.Ink("other_tile"), track: t.Ink("track"), lettering: t.Ink("lettering"),
		smallPrint: t.Ink("small_print"), platform: t.Ink("platform"), road: t.Ink("road"), water: t.Ink("water"),
		cap: t.Ink("cap"), capText: t.Ink("cap_text"), endCap: t.Ink("end_cap"), endCapText: t.Ink("end_cap_text"), desk: t.Ink("desk"),
		route: t.Ink("route"), heldRoute: t.Ink("held_route"), train: t.Ink("train"),
		stop: t.Ink("stop"), caution: t.Ink("caution"), clear: t.Ink("clear"),
		dark: shared.Ink("dark"), cursor: shared.Ink("cursor"), suggested: shared.Ink("suggested"),
		possible: shared.Ink("possible"), reminder: shared.Ink("reminder"),
		lamps: map[layouts.Colour]canvas.Ink{},
	}
	for _, colour := range layouts.Colours {
		l.lamps[colour] = shared.Ink(string(colour))
	}
	return l
}

func (l *look) capPen() canvas.Pen { return canvas.Pen{Fg: l.capText, Bg: l.cap} }

func (l *look) endCapPen() canvas.Pen { return canvas.Pen{Fg: l.endCapText, Bg: l.endCap} }

// litPen is for a cap that glows in a lamp's colour.
func (l *look) litPen(colour layouts.Colour) canvas.Pen {
	pen := canvas.Pen{Fg: l.dark, Bg: l.lamps[colour]}
	if colour == layouts.Red {
		pen.Fg = l.lamps[layouts.White]
	}
	return pen
}

// lampGlyphs lets a lamp's colour be told without seeing colour.
var lampGlyphs = map[layouts.Colour]rune{"": '○', layouts.Red: '■', layouts.Yellow: '◆', layouts.Green: '●', layouts.White: '●', layouts.Blue: '●'}
