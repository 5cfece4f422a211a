package tableau

import (
	"image"
	"slices"

	"tco/interlocking"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/diagram"
)

// trackPainter draws one picture of the track: first its pixels, and then what is written over them.
type trackPainter struct {
	painter
	plan  *Plan
	track pixels
	// tags holds the areas that this frame's own labels have taken.
	tags []image.Rectangle
	// awaited lists the signals that a train has next.
	awaited []*layouts.Signal
	// pips holds those of the lamps that burn red.
	pips []image.Point
}

// Paint draws a snapshot.
func (p *Plan) Paint(snapshot *sim.Snapshot, options Options) *Picture {
	d := p.paintPixels(snapshot, options)
	d.Cells = p.ground.Clone()
	for _, at := range p.railCells {
		d.track.compose(d.Cells, at, p.look, p.glyphs)
	}
	for _, at := range d.pips {
		d.Cells.Set(at, pipGlyph, p.look.litPen(layouts.Red))
	}
	if d.Overlay {
		d.tagTrains()
	}
	d.Targets = append(d.Targets, p.targets...)
	for _, t := range p.targets {
		d.paintTarget(t)
	}
	d.numberTrains()
	for _, t := range d.Targets {
		d.mark(t)
	}
	return d.Picture
}

func (p *Plan) paintPixels(snapshot *sim.Snapshot, options Options) *trackPainter {
	options.Overlay = options.Overlay || p.outside
	d := &trackPainter{painter: painter{p.instrument, &Picture{}, options, snapshot}, plan: p, track: p.track.clone()}
	d.paintLies()
	if d.Overlay && !d.outside {
		d.paintRoutes()
	}
	if !d.outside {
		d.paintOccupancy()
		d.paintLegLamps()
	}
	if d.Overlay {
		d.paintTrains()
	}
	d.paintObstacle()
	return d
}

// shownLie returns how points are seen to lie, and whether the picture tells that at all.
func (d *trackPainter) shownLie(p *layouts.Points) (lie layouts.Lie, shown bool) {
	switch {
	case d.outside:
		return d.snapshot.Blades[p.ID], true
	case p.Working != layouts.Central:
		return d.snapshot.Blades[p.ID], d.Overlay && p.Working != layouts.Hand
	}
	lit := func(lie layouts.Lie) bool { return d.snapshot.Lights[p.Lamps[lie].ID].Colour != "" }
	return d.snapshot.Detected[p.ID], d.Overlay || d.style.HasKnobs() || lit(layouts.Plus) || lit(layouts.Minus)
}

// paintLies dulls each unset leg. The set branches come after that, since those of a scissors share its middle.
func (d *trackPainter) paintLies() {
	var set []*layouts.Turnout
	for _, t := range d.plan.layout.Turnouts.All {
		lie, shown := d.shownLie(t.Points)
		if t.Branch == nil || !shown {
			continue
		}
		if lie != t.Straight {
			d.dull(first(d.plan.legs[t][t.Straight], dullLength))
		}
		if branch := d.plan.legs[t][t.Straight.Other()]; lie == t.Straight.Other() {
			set = append(set, t)
		} else {
			d.dull(first(branch, slices.IndexFunc(append(slices.Clip(branch), diagram.Span{}), isLevel)+vaneLength))
		}
	}
	for _, t := range set {
		d.track.paint(slices.DeleteFunc(slices.Clone(d.plan.legs[t][t.Straight.Other()]), isLevel), d.plan.restingTone(t.Branch))
	}
	if d.style == layouts.NX && !d.outside {
		d.paintVanes()
	}
}

func isLevel(s diagram.Span) bool { return s.Fall == 0 }

// dull gives a leg the tone of one that is not set. Track that it crosses keeps its own.
func (d *trackPainter) dull(leg []diagram.Span) {
	for _, span := range leg {
		for at := range span.Pixels {
			if d.plan.blades[at] {
				return // the next points are not part of this leg
			}
			if px := d.track.at(at); (span.Fall == 0 || px.fall != 0) && px.tone.isTrack() {
				px.tone = unset
			}
		}
	}
}

// paintVanes makes the blades stand out, along the leg that is set.
func (d *trackPainter) paintVanes() {
	for t, legs := range d.plan.legs {
		if t.Points.Working == layouts.Central {
			blades := diagram.Rail(d.plan.At(t.Node.Cell))
			leg := slices.Clone(first(legs[d.snapshot.Detected[t.Points.ID]], vaneLength))
			d.track.tint(append(leg, diagram.Span{Y: blades.Y, From: blades.X, To: blades.X}), vane)
		}
	}
}

func toneOf(colour layouts.Colour) tone {
	switch colour {
	case layouts.White:
		return litWhite
	case layouts.Red:
		return locked
	}
	return litOther
}

// paintOccupancy lights the lamps in the track. That of a set of points runs through its section.
func (d *trackPainter) paintOccupancy() {
	light := func(way []diagram.Span, colour layouts.Colour) {
		d.track.tint(way, toneOf(colour))
		d.track.swell(way, toneOf(colour))
	}
	for lamp, way := range d.plan.slots {
		if colour := d.glow(d.snapshot.Lights[lamp.ID]); colour != "" {
			light(way, colour)
		}
	}
	for _, s := range d.plan.layout.Sections {
		if s.Lamp == nil || d.snapshot.Lights[s.Lamp.ID].Colour == "" {
			continue
		}
		for _, segment := range s.Segments {
			if segment.Track == nil && !d.inHiddenLeg(segment) {
				light(d.plan.Ways[segment.ID], d.snapshot.Lights[s.Lamp.ID].Colour)
			}
		}
	}
}

// inHiddenLeg reports whether a segment is in a leg that is not seen to be set.
// Where the lie is not shown, the lamp lies in the straight.
func (d *trackPainter) inHiddenLeg(s *layouts.Segment) bool {
	for _, side := range layouts.Directions {
		start := s
		for n := start.End(side.Opposite()); n.Turnout == nil && !n.Joint && n.Next(side.Opposite()) != nil; n = start.End(side.Opposite()) {
			start = n.Next(side.Opposite())
		}
		if t := start.End(side.Opposite()).Facing(side); t != nil {
			if lie, shown := d.shownLie(t.Points); shown && t.Leg(lie) != start || !shown && t.Branch == start {
				return true
			}
		}
	}
	return false
}

func (d *trackPainter) paintLegLamps() {
	for t, legs := range d.plan.legs {
		for lie, lamp := range t.Points.Lamps {
			if lamp == nil {
				continue
			}
			if colour := d.glow(d.snapshot.Lights[lamp.ID]); colour != "" {
				d.track.paint(first(legs[lie], legLamp), toneOf(colour))
				if at, has := d.plan.pips[legOf{t, layouts.Lie(lie)}]; has && colour == layouts.Red {
					d.pips = append(d.pips, at)
				}
			}
		}
	}
}

// paintObstacle lights the track or the route that a refusal names. Points and signals light up by their numbers.
func (d *trackPainter) paintObstacle() {
	if !d.Refusal.Given() {
		return
	}
	for _, s := range d.plan.layout.Segments {
		if d.blames(interlocking.SectionRef(s.Section)) || s.Track != nil && d.blames(interlocking.TrackRef(s.Track)) {
			d.track.tint(d.plan.Ways[s.ID], obstacle)
		}
	}
	for _, lock := range d.snapshot.Locks {
		if d.blames(interlocking.RouteRef(lock.Route)) {
			d.paintSegments(lockedPart(lock), obstacle)
		}
	}
}

func (d *trackPainter) paintSegments(segments []*layouts.Segment, t tone) {
	for _, s := range segments {
		d.track.tint(d.plan.Ways[s.ID], t)
	}
}

func (d *trackPainter) paintTarget(t Target) {
	switch {
	case t.Signal != nil && !inTrack(t.Signal):
		d.paintLineSignal(t)
	case t.Signal != nil && (d.outside || t.Signal.Kind == layouts.Worked):
		d.paintMast(t)
	case t.Signal != nil:
		d.paintSignalButton(t)
	case t.Track != nil:
		d.paintEndButton(t)
	case t.Points != nil:
		d.paintNumber(t)
	case t.Crossing != nil:
		d.paintCrossing(t)
	case t.Lamp != nil && d.plan.slots[t.Lamp] != nil:
	default:
		d.paintWidget(t)
	}
}

// paintSignalButton draws a push button with its number on it, or a knob with the number beside it.
func (d *trackPainter) paintSignalButton(t Target) {
	s := t.Signal
	colour := d.lit(s.Lamp, t)
	if !d.style.HasKnobs() {
		d.Cells.Text(t.Area.Min, signalFace(s, lampGlyphs[colour], ""), d.glowing(colour, d.look.capPen()))
	} else {
		face := signalFace(s, lampGlyphs[colour], dots[d.snapshot.Dots[s.ID]])
		d.Cells.Text(t.Area.Min, face, d.glowing(colour, canvas.Pen{Fg: d.look.lettering, Bold: true}))
		knob := line(t.Area.Min, 2)
		if s.Faces == layouts.Left {
			knob = knob.Add(image.Pt(t.Area.Dx()-2, 0))
		}
		d.Cells.Tint(knob, d.glowing(colour, d.look.capPen()))
	}
	if d.Overlay {
		d.tagSignal(t)
	}
}

func (d *trackPainter) paintEndButton(t Target) {
	pen := d.look.endCapPen()
	switch {
	case t.Track.Yard || d.outside || d.style == layouts.AR:
		pen = canvas.Pen{Fg: d.look.lettering}
	case d.Overlay && d.Suggested == (Target{}) && slices.ContainsFunc(d.Paths, func(r *layouts.Route) bool { return r.To == t.Track }):
		pen = canvas.Pen{Fg: d.look.dark, Bg: d.look.possible}
	case t.Track.EndButton == layouts.Blue && d.style == layouts.NX:
		pen.Bg = d.look.blueCap
	case t.Track.EndButton != "" && d.style == layouts.NX:
		pen = canvas.Pen{Fg: d.look.lamps[layouts.White], Bg: d.look.lamps[t.Track.EndButton]}
	}
	d.Cells.Text(t.Area.Min, " "+t.Track.Name+" ", pen)
}

func (d *trackPainter) paintNumber(t Target) {
	p := t.Points
	for _, turnout := range p.Turnouts {
		if lie, shown := d.shownLie(p); turnout.Branch == nil && (lie != layouts.Minus || !shown) { // a derailer
			d.Cells.Set(d.plan.At(turnout.Node.Cell), '▲', canvas.Pen{Fg: d.look.stop})
		}
	}
	if t.Area.Min != d.plan.Numbers[p.ID].At || p.Working == layouts.Hand {
		return
	}
	text, pen := p.Name, canvas.Pen{Fg: d.look.lettering}
	if d.plan.Numbers[p.ID].InTrack { // on a plate, so that it is no gap
		pen = canvas.Pen{Fg: d.look.tile, Bg: d.look.tones[rail], Bold: true}
		d.Cells.Fill(t.Area, pen)
	}
	if key := d.snapshot.Keys[p.ID]; key != layouts.NoLie && !d.outside {
		text, pen = text+[...]string{layouts.Plus: "+", layouts.Minus: "−"}[key], d.look.endCapPen()
	}
	for _, lamp := range p.Lamps {
		if lamp != nil && !d.outside && d.snapshot.Lights[lamp.ID].Flashing {
			pen = d.glowing(d.lit(lamp, t), pen)
			d.alarm(t)
		}
	}
	d.Cells.Text(t.Area.Min, text, pen)
}
