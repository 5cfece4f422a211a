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

// What no real panel shows.

// beyondThroat returns a route's segments beyond its throat, up to the next signal.
func beyondThroat(r *layouts.Route) (segments []*layouts.Segment) {
	for _, s := range r.To.Segments {
		if slices.Contains(r.Block.Sections, s.Section) {
			segments = append(segments, s)
		}
	}
	return segments
}

func lockedPart(lock interlocking.Lock) []*layouts.Segment {
	released := func(s *layouts.Segment) bool { return !slices.Contains(lock.Sections, s.Section) }
	throat := slices.DeleteFunc(slices.Clone(lock.Route.Segments), released)
	return append(throat, beyondThroat(lock.Route)...)
}

// paintRoutes draws those that are locked, and where the one that is being chosen would go, whichever way its points lie now.
func (d *trackPainter) paintRoutes() {
	aim := d.aimedAt()
	for _, r := range d.Paths {
		if r.To != aim {
			d.paintSegments(slices.Concat(r.Segments, beyondThroat(r)), reachable)
		}
	}
	for _, lock := range d.snapshot.Locks {
		shade := routed
		if lock.Cancelled {
			shade = held
		}
		d.paintSegments(lockedPart(lock), shade)
	}
	for _, r := range d.Paths {
		for _, s := range slices.Concat(r.Segments, beyondThroat(r)) {
			if r.To == aim {
				d.track.paint(d.plan.Ways[s.ID], chosen)
			}
		}
	}
}

// aimedAt returns the track whose end button is under the cursor, being typed or suggested; or nil.
func (d *trackPainter) aimedAt() *layouts.Track {
	for _, t := range []Target{d.Cursor, d.Suggested} {
		if t.Signal != nil && t.Signal != d.snapshot.Selection.From {
			return t.Signal.Approach().Track
		} else if t.Track != nil {
			return t.Track
		}
	}
	return nil
}

// paintTrains stands each train on its track. A lamp that burns under it still shows.
func (d *trackPainter) paintTrains() {
	for _, view := range d.snapshot.Trains {
		body := train
		if view.Wrecked {
			body = obstacle
		}
		for _, s := range view.Path {
			way := d.plan.visible[s.ID]
			from, to := d.plan.stepAt(s, min(view.Head, view.Tail)), d.plan.stepAt(s, max(view.Head, view.Tail))
			if from == to && len(view.Path) == 1 { // one pixel is too little to see
				from, to = max(from-1, 0), min(max(to, 1), len(way)-1)
			}
			for _, span := range way[from : to+1] {
				for at := range span.Pixels {
					if px := d.track.at(at); px.tone < train || span.Fall != 0 {
						px.tone = body
					}
				}
			}
			d.track.swell(way[from:to+1], body)
		}
	}
}

// trainName is a train's number, with an arrow the way that it faces.
func trainName(view sim.TrainView) string {
	const longest = 8
	if view.Direction == layouts.Left {
		return "◄" + canvas.Truncate(string(view.ID), longest)
	}
	return canvas.Truncate(string(view.ID), longest) + "►"
}

// tagTrains finds room for their numbers, before other labels take it.
func (d *trackPainter) tagTrains() {
	for _, view := range d.snapshot.Trains {
		if view.ID == "" {
			continue
		}
		front, name := view.Path[len(view.Path)-1], trainName(view)
		head := d.plan.cellAt(front, view.Head)
		d.Trains = append(d.Trains, Mark{Target{Area: line(head, 1), Train: view.ID}, name})
		d.awaited = append(d.awaited, nextSignal(front, view.Direction, d.snapshot.Blades))
		wish, side := line(head, canvas.Width(name)), int(view.Direction)
		if view.Direction == layouts.Right {
			wish = wish.Sub(image.Pt(wish.Dx()-1, 0))
		}
		area, ok := d.tag(wish, []int{head.Y - side, head.Y + side}, wish.Dx())
		if !ok {
			area = d.tagOnTrack(wish)
		}
		d.Targets = append(d.Targets, Target{Area: area, Train: view.ID})
	}
}

// numberTrains comes after the buttons and arrows, since 5132 must never read as 132.
func (d *trackPainter) numberTrains() {
	for i, train := range d.Trains {
		d.Cells.Text(d.Targets[i].Area.Min, train.Name, d.look.trainPen())
	}
}

// tagOnTrack is for a yard, or a line whose sides are full of names. It keeps off buttons if it can.
func (d *trackPainter) tagOnTrack(wish image.Rectangle) image.Rectangle {
	found := wish.Sub(image.Pt(min(wish.Min.X, 0), 0))
	for area := range spots(wish, []int{wish.Min.Y}, 2*wish.Dx()) {
		if d.plan.levelTrack(area) && d.plan.inOneStrip(area) && !slices.ContainsFunc(d.tags, area.Overlaps) {
			found = area
			break
		}
	}
	d.tags = append(d.tags, found)
	return found
}

func nextSignal(s *layouts.Segment, d layouts.Direction, lies []layouts.Lie) *layouts.Signal {
	for ; s != nil; s = s.End(d).Onward(d, lies) {
		if signal := s.End(d).Signal(d); signal != nil {
			return signal
		}
	}
	return nil
}

// tag finds room for a label that comes and goes.
func (d *trackPainter) tag(wish image.Rectangle, rows []int, reach int) (image.Rectangle, bool) {
	for area := range spots(wish, rows, reach) {
		apart := image.Rect(area.Min.X-1, area.Min.Y, area.Max.X+1, area.Max.Y)
		if d.plan.free(area) && !slices.ContainsFunc(d.tags, apart.Overlaps) {
			d.tags = append(d.tags, area)
			return area, true
		}
	}
	return image.Rectangle{}, false
}

// paintCrossing shows in the overlay what a crossing is doing, and lights its name meanwhile.
func (d *trackPainter) paintCrossing(t Target) {
	c, state := t.Crossing, d.snapshot.Crossings[t.Crossing.ID]
	if !d.Overlay || state == field.Open {
		if t.Is(d.Cursor) {
			d.callOut(t, crossingName(c), canvas.Pen{Fg: d.look.lettering})
		}
		return
	}
	glyph, pen := crossingGlyphs[state], canvas.Pen{Fg: d.look.stop, Bold: true}
	road := d.plan.roads[c.ID]
	if !c.Kind.Public() {
		glyph, pen.Fg, road = '◇', d.look.caution, road[:min(len(road), 1)]
	}
	on := d.glow(layouts.Light{Colour: layouts.Red, Flashing: state == field.Flashing || state == field.Lowering}) != ""
	for _, at := range road {
		if on && !slices.ContainsFunc(d.tags, line(at, 1).Overlaps) {
			d.Cells.Set(at, glyph, pen)
		}
	}
	if c.Kind.Public() || t.Is(d.Cursor) {
		d.callOut(t, crossingName(c), d.look.aspectPen(layouts.Red))
	}
}

var crossingGlyphs = map[field.CrossingState]rune{field.Flashing: '×', field.Lowering: '▼', field.Closed: '═', field.Rising: '▲'}

// callOut writes over a thing's name, or if the plan has none for it, as near as there is room.
func (d *trackPainter) callOut(t Target, text string, pen canvas.Pen) {
	area, found := d.plan.names[Target{Signal: t.Signal, Crossing: t.Crossing}]
	if at := t.Area.Min; !found {
		width := canvas.Width(text)
		area, found = d.tag(line(at.Add(image.Pt(1, 0)), width), []int{at.Y, at.Y + 1, at.Y - 1, at.Y - 2, at.Y + 2}, width+1)
	}
	if found {
		d.Cells.Text(area.Min, text, pen)
	}
}

func (d *trackPainter) standsOut(s *layouts.Signal) bool {
	return d.Overlay && (slices.Contains(d.awaited, s) || d.snapshot.Aspects[s.ID].Beam == interlocking.Dark)
}

// aspectLook returns the lamp that shows an aspect at this moment of the flash.
func (d *trackPainter) aspectLook(a interlocking.Aspect) (rune, canvas.Pen) {
	colour := d.glow(layouts.Light{Colour: a.Bulb(), Flashing: a.Beam == interlocking.YellowFlashing || a.Beam == interlocking.GreenFlashing})
	switch {
	case a.Beam == interlocking.Dark:
		return '×', d.look.aspectPen(layouts.White)
	case colour == layouts.White:
		return '□', d.look.aspectPen(colour)
	}
	return lampGlyphs[colour], d.look.aspectPen(a.Bulb())
}

// tagSignal writes beside a signal what it shows outside, unless that is plain stop, or the time it still waits.
func (d *trackPainter) tagSignal(t Target) {
	s := t.Signal
	aspect := d.snapshot.Aspects[s.ID]
	glyph, pen := d.aspectLook(aspect)
	text := string(glyph)
	if d.outside {
		text = ""
	}
	switch left := d.snapshot.Countdowns[s.ID]; {
	case aspect.Speed > 0:
		text += strconv.Itoa(int(aspect.Speed / 10))
	case left > 0 && !d.outside:
		text, pen = strconv.Itoa(left.Seconds())+"s", canvas.Pen{Fg: d.look.lettering, Bold: true}
	case aspect.Is(layouts.AtStop) || text == "":
		return
	}
	at, side := d.plan.At(s.Cell), int(s.Faces)
	if area, ok := d.tag(besideSignal(s, at, canvas.Width(text)), []int{at.Y + side, at.Y - side}, 3); ok {
		d.Cells.Text(area.Min, text, pen)
	}
}

// paintLineSignal shows the aspect of a signal without a button, in place of its arrow: outside, or when it stands out.
func (d *trackPainter) paintLineSignal(t Target) {
	s := t.Signal
	area, named := d.plan.names[Target{Signal: s}]
	if !d.outside && !d.standsOut(s) && !t.Is(d.Cursor) {
		return
	}
	glyph, pen := lineArrows[s.Faces], canvas.Pen{Fg: d.look.lettering}
	if d.outside || d.standsOut(s) {
		glyph, pen = d.aspectLook(d.snapshot.Aspects[s.ID])
	}
	if named && !d.standsOut(s) {
		d.Cells.Set(lampOf(area, s.Faces.Opposite()), glyph, pen)
	} else {
		d.callOut(t, lineSignalFace(s, glyph), pen)
	}
}

// lampOf returns the end of a signal's face that a train in some direction comes to first.
func lampOf(face image.Rectangle, d layouts.Direction) image.Point {
	if d == layouts.Left {
		return image.Pt(face.Max.X-1, face.Min.Y)
	}
	return face.Min
}

// paintMast draws a signal as a driver sees it. At night strength its number is faint.
// On the panel, another post's signal is only a symbol, which the overlay fills in.
func (d *trackPainter) paintMast(t Target) {
	glyph, lamp := '·', canvas.Pen{Fg: d.look.smallPrint}
	if aspect := d.snapshot.Aspects[t.Signal.ID]; d.outside || d.standsOut(t.Signal) || d.Overlay && aspect.Passable() {
		glyph, lamp = d.aspectLook(aspect)
	}
	pen := d.look.capPen()
	if !d.outside {
		pen = canvas.Pen{Fg: d.look.smallPrint}
	} else if d.snapshot.Dimmed[t.Signal.ID] {
		pen.Fg = d.look.smallPrint
	}
	area := d.Cells.Text(t.Area.Min, signalFace(t.Signal, glyph, ""), pen)
	d.Cells.Tint(line(lampOf(area, t.Signal.Faces), 1), lamp)
	if d.outside {
		d.tagSignal(t)
	}
}
