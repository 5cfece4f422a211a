package tableau

import (
	"image"
	"slices"
	"strconv"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/panel/internal/canvas"
)

// paintOverlay draws what no real panel shows.
func (d *painter) paintOverlay() {
	if !d.outside {
		for _, lock := range d.snapshot.Locks {
			d.paintRoute(lock)
		}
	}
	for _, c := range d.layout.Crossings.All {
		d.paintCrossing(c)
	}
	for _, train := range d.snapshot.Trains {
		d.paintTrain(train)
	}
	for _, s := range d.layout.Signals.All {
		if s.Kind == layouts.Controlled {
			d.tagSignal(s)
		}
	}
}

func (d *painter) paintRoute(lock interlocking.Lock) {
	pen := canvas.Pen{Fg: d.look.route}
	if lock.Cancelled {
		pen.Fg = d.look.heldRoute
	}
	segments := slices.DeleteFunc(slices.Clone(lock.Route.Segments), func(s *layouts.Segment) bool { return !slices.Contains(lock.Sections, s.Section) })
	for _, s := range lock.Route.To.Segments {
		if slices.Contains(lock.Route.Block.Sections, s.Section) {
			segments = append(segments, s)
		}
	}
	for _, s := range segments {
		for _, c := range s.Cells {
			d.Cells.Tint(line(point(c), 1), pen)
		}
	}
}

func (d *painter) paintCrossing(c *layouts.Crossing) {
	state := d.snapshot.Crossings[c.ID]
	if state == field.Open {
		return
	}
	colour := d.glow(layouts.Light{Colour: layouts.Red, Flashing: state == field.Flashing || state == field.Lowering})
	glyph := map[field.CrossingState]rune{field.Flashing: '×', field.Lowering: '▼', field.Closed: '═', field.Rising: '▲'}[state]
	for _, at := range d.roads[c.ID] {
		switch {
		case !c.Kind.Public() && colour != "":
			d.Cells.Set(at, '◇', canvas.Pen{Fg: d.look.caution, Bold: true})
		case d.rails[at] == 0 && colour != "":
			d.Cells.Set(at, glyph, canvas.Pen{Fg: d.look.stop, Bold: true})
		}
	}
}

func (d *painter) paintTrain(train sim.TrainView) {
	left, right := min(train.Head, train.Tail), max(train.Head, train.Tail)
	ink := d.look.train
	if train.Wrecked {
		ink = d.look.lamps[layouts.Red]
	}
	for _, s := range train.Path {
		for _, c := range s.Cells[s.CellIndex(left) : s.CellIndex(right)+1] {
			d.Cells.Set(point(c), '█', canvas.Pen{Fg: ink})
		}
	}
	if train.ID == "" {
		return
	}
	head := cellAt(train.Path[len(train.Path)-1], train.Head)
	d.Trains = append(d.Trains, TrainMark{head, train.Direction})
	text := canvas.Truncate(string(train.ID), 8)
	at := head
	if train.Direction == layouts.Left {
		text = "◄" + text
	} else {
		at.X -= canvas.Width(text)
		text += "►"
	}
	side := int(train.Direction)
	area, ok := d.tag(line(at, canvas.Width(text)), []int{head.Y - side, head.Y + side, head.Y - 2*side}, 10)
	if ok {
		d.Cells.Text(area.Min, text, canvas.Pen{Fg: d.look.lamps[layouts.White], Bg: ink, Bold: true})
		d.Targets = append(d.Targets, Target{Area: area, Train: train.ID})
	}
}

// tag finds room for a label that comes and goes.
func (d *painter) tag(wish image.Rectangle, rows []int, reach int) (image.Rectangle, bool) {
	for area := range spots(wish, rows, reach) {
		if d.roomy(area) && !slices.ContainsFunc(d.tags, area.Overlaps) {
			d.tags = append(d.tags, area)
			return area, true
		}
	}
	return image.Rectangle{}, false
}

// roomy reports whether an area holds nothing but ground or platform.
func (d *painter) roomy(area image.Rectangle) bool {
	for at := range cellsOf(area) {
		if d.rails[at] != 0 || d.owners[at] != "" && d.ground.At(at).Rune != platformGlyph {
			return false
		}
	}
	return d.inOneStrip(area)
}

// aspectLook returns the lamp that shows an aspect at this moment of the flash.
func (d *painter) aspectLook(a interlocking.Aspect) (rune, canvas.Ink) {
	colour := d.glow(layouts.Light{Colour: a.Bulb(), Flashing: a.Beam == interlocking.YellowFlashing || a.Beam == interlocking.GreenFlashing})
	switch {
	case a.Beam == interlocking.Dark:
		return '×', d.look.smallPrint
	case colour == layouts.White:
		return '□', d.look.lamps[colour]
	}
	ink := map[layouts.Colour]canvas.Ink{layouts.Red: d.look.stop, layouts.Yellow: d.look.caution, layouts.Green: d.look.clear}[a.Bulb()]
	return lampGlyphs[colour], ink
}

// tagSignal writes beside a signal what it shows outside, unless that is plain stop, or the time it still waits.
func (d *painter) tagSignal(s *layouts.Signal) {
	aspect := d.snapshot.Aspects[s.ID]
	glyph, ink := d.aspectLook(aspect)
	text := string(glyph)
	if d.outside {
		text = ""
	}
	switch left := d.snapshot.Countdowns[s.ID]; {
	case aspect.Speed > 0:
		text += strconv.Itoa(int(aspect.Speed / 10))
	case left > 0 && !d.outside:
		text, ink = strconv.Itoa(left.Seconds())+"s", d.look.heldRoute
	case aspect.Is(layouts.AtStop) || text == "":
		return
	}
	side := int(s.Faces)
	if area, ok := d.tag(besideSignal(s, canvas.Width(text)), []int{s.Cell.Row + side, s.Cell.Row - side}, 3); ok {
		d.Cells.Text(area.Min, text, canvas.Pen{Fg: ink, Bold: true})
	}
}

// paintLineSignal draws a signal without a button: its name, and with the overlay its aspect.
func (d *painter) paintLineSignal(t Target) {
	s, name := t.Signal, t.Area
	lamp := name.Min
	if s.Faces == layouts.Left {
		name.Min.X++
	} else {
		lamp.X = name.Max.X - 1
	}
	d.Cells.Text(name.Min, s.Name, canvas.Pen{Fg: d.look.smallPrint})
	glyph, ink := map[layouts.Direction]rune{layouts.Left: '‹', layouts.Right: '›'}[s.Faces], d.look.smallPrint
	if d.Overlay {
		glyph, ink = d.aspectLook(d.snapshot.Aspects[s.ID])
	}
	d.Cells.Set(lamp, glyph, canvas.Pen{Fg: ink})
}

// paintMast draws a signal as a driver sees it. At night strength its number is faint.
// On the panel, another post's signal is only a symbol, which the overlay fills in.
func (d *painter) paintMast(t Target) {
	glyph, ink := ' ', d.look.smallPrint
	if d.Overlay {
		glyph, ink = d.aspectLook(d.snapshot.Aspects[t.Signal.ID])
	}
	pen := d.look.capPen()
	if !d.outside {
		pen = canvas.Pen{Fg: d.look.smallPrint}
	} else if d.snapshot.Dimmed[t.Signal.ID] {
		pen.Fg = d.look.smallPrint
	}
	area := d.Cells.Text(t.Area.Min, signalFace(t.Signal, glyph, ""), pen)
	lamp := area.Min
	if t.Signal.Faces == layouts.Left {
		lamp.X = area.Max.X - 1
	}
	d.Cells.Tint(line(lamp, 1), canvas.Pen{Fg: ink})
}
