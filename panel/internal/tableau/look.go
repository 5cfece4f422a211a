package tableau

import (
	"tco/layouts"
	"tco/panel/internal/canvas"
)

// look is the colours of one kind of picture.
type look struct {
	tile, otherTile, lettering, smallPrint, quiet, platform, road, water canvas.Ink
	cap, capText, endCap, endCapText, desk, deskText                     canvas.Ink
	stop, caution                                                        canvas.Ink
	dark, cursor, suggested, possible, reminder, blueCap                 canvas.Ink
	lamps, aspects                                                       map[layouts.Colour]canvas.Ink
	tones                                                                [toneCount]canvas.Ink
}

func lookFor(style layouts.Style, outside bool) *look {
	name := string(style)
	if outside {
		name = "outside"
	}
	t, shared := canvas.LoadTheme(name), canvas.LoadTheme("lamps")
	l := &look{
		tile: t.Ink("tile"), otherTile: t.Ink("other_tile"), lettering: t.Ink("lettering"), smallPrint: t.Ink("small_print"), quiet: t.Ink("quiet"),
		platform: t.Ink("platform"), road: t.Ink("road"), water: t.Ink("water"),
		cap: t.Ink("cap"), capText: t.Ink("cap_text"), endCap: t.Ink("end_cap"), endCapText: t.Ink("end_cap_text"),
		desk: t.Ink("desk"), deskText: t.Ink("desk_text"),
		stop: t.Ink("stop"), caution: t.Ink("caution"),
		dark: shared.Ink("dark"), cursor: shared.Ink("cursor"), suggested: shared.Ink("suggested"),
		possible: shared.Ink("possible"), reminder: shared.Ink("reminder"), blueCap: shared.Ink("blue_cap"),
		lamps: map[layouts.Colour]canvas.Ink{},
		aspects: map[layouts.Colour]canvas.Ink{
			layouts.Red: shared.Ink("aspect_red"), layouts.Yellow: shared.Ink("aspect_yellow"),
			layouts.Green: shared.Ink("aspect_green"), layouts.White: shared.Ink("white"),
		},
	}
	for _, colour := range layouts.Colours {
		l.lamps[colour] = shared.Ink(string(colour))
	}
	l.tones = [toneCount]canvas.Ink{
		deck: t.Ink("water"), siding: t.Ink("siding"), vane: shared.Ink("vane"), unset: t.Ink("unset"), rail: t.Ink("track"), slot: t.Ink("slot"),
		reachable: t.Ink("reachable"), chosen: shared.Ink("chosen"), held: shared.Ink("held_route"), routed: shared.Ink("route"),
		train: shared.Ink("train"), litWhite: l.lamps[layouts.White], litOther: l.lamps[layouts.Green],
		locked: l.lamps[layouts.Red], obstacle: shared.Ink("obstacle"),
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

// aspectPen is for what burns outside in a colour.
func (l *look) aspectPen(colour layouts.Colour) canvas.Pen {
	return canvas.Pen{Fg: l.aspects[colour], Bg: l.dark, Bold: true}
}

func (l *look) trainPen() canvas.Pen {
	return canvas.Pen{Fg: l.lamps[layouts.White], Bg: l.tones[train], Bold: true}
}

func (l *look) buttonPen(pressed, suggested bool) canvas.Pen {
	switch {
	case pressed:
		return l.litPen(layouts.Yellow)
	case suggested:
		return l.capPen().On(l.suggested)
	}
	return l.capPen()
}

// lampGlyphs lets a lamp's colour be told without seeing colour.
var lampGlyphs = map[layouts.Colour]rune{"": '○', layouts.Red: '■', layouts.Yellow: '◆', layouts.Green: '●', layouts.White: '●', layouts.Blue: '●'}
