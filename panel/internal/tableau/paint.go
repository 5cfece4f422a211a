package tableau

import (
	"fmt"
	"image"
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/panel/internal/canvas"
)

// Options is what the user interface adds to a snapshot.
type Options struct {
	// Overlay adds what a real panel does not show: trains, routes, aspects and countdowns.
	Overlay bool
	// Blink is true in the dark half of a flash.
	Blink bool
	// Cursor is under the keyboard's cursor, Pressed has just been worked, and Suggested is the one to work next.
	Cursor, Pressed, Suggested Target
}

// Picture is one frame of a plan.
type Picture struct {
	Cells *canvas.Canvas
	// Targets lists what can be pointed at; the first that holds a cell is the one meant.
	Targets []Target
	// Flashing is true if Options.Blink makes a difference.
	Flashing bool
	// Alarms and Trains hold the places for an overview to mark.
	Alarms []image.Point
	Trains []TrainMark
}

// TrainMark is where a train's head is drawn.
type TrainMark struct {
	At        image.Point
	Direction layouts.Direction
}

// painter draws one picture.
type painter struct {
	*Plan
	*Picture
	Options
	snapshot *sim.Snapshot
	// tags holds the areas that this frame's own labels have taken.
	tags []image.Rectangle
}

// Paint draws a snapshot.
func (p *Plan) Paint(snapshot *sim.Snapshot, options Options) *Picture {
	options.Overlay = options.Overlay || p.outside
	d := &painter{Plan: p, Picture: &Picture{Cells: p.ground.Clone()}, Options: options, snapshot: snapshot}
	d.paintBlades()
	if d.Overlay {
		d.paintOverlay()
	}
	d.Targets = append(d.Targets, p.targets...)
	for _, t := range p.targets {
		d.paintTarget(t)
	}
	for _, t := range d.Targets {
		d.mark(t)
	}
	return d.Picture
}

// Text draws a snapshot without colours, its strips one under the other.
func Text(snapshot *sim.Snapshot) string {
	plan := NewPlan(snapshot.Layout, snapshot.Style, false)
	picture := plan.Paint(snapshot, Options{Overlay: true})
	var strips []string
	for _, strip := range plan.strips {
		part := canvas.New(strip.Dx(), strip.Dy())
		part.Copy(image.Point{}, picture.Cells, strip)
		strips = append(strips, canvas.Plain(part, false))
	}
	return strings.Join(strips, "\n\n")
}

// glow returns a light's colour at this moment of the flash.
func (d *painter) glow(light layouts.Light) layouts.Colour {
	if d.Flashing = d.Flashing || light.Flashing; light.Flashing && d.Blink {
		return ""
	}
	return light.Colour
}

func (d *painter) lit(lamp *layouts.Lamp, at image.Point) layouts.Colour {
	light := d.snapshot.Lights[lamp.ID]
	if light.Flashing && light.Colour == layouts.Red || light.Colour != "" && lamp.Announcement != nil {
		d.Alarms = append(d.Alarms, at)
	}
	return d.glow(light)
}

func (d *painter) paintBlades() {
	lies := d.snapshot.Detected
	if d.outside {
		lies = d.snapshot.Blades
	}
	for _, t := range d.layout.Turnouts.All {
		at, lie := point(t.Node.Cell), lies[t.Points.ID]
		switch {
		case !d.outside && (t.Points.Working == layouts.Hand || t.Points.Working == layouts.ByLever):
		case !d.outside && d.style == layouts.NX && t.Points.Working == layouts.Central:
			d.Cells.Set(at, bladeGlyph(t, lie), d.look.endCapPen()) // the vane
		default:
			d.Cells.Set(at, bladeGlyph(t, lie), canvas.Pen{})
		}
	}
}

func (d *painter) paintTarget(t Target) {
	at := t.Area.Min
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
		d.paintPoints(t)
	case t.Control != nil && t.Control.Kind == layouts.Lever:
		d.paintLever(t)
	case t.Control != nil && t.Control.Kind == layouts.Krukje:
		d.paintKrukje(t)
	case t.Melder != nil:
		d.paintMelder(t)
	case t.Control != nil:
		d.paintControl(t)
	case t.Announcement != nil:
		d.paintLitCap(at, d.lit(t.Announcement.Lamp, at), func(lamp rune) string { return " " + string(lamp) + " " })
	case t.Pair != nil:
		selection := d.snapshot.Selection
		d.Cells.Text(at, string(t.Call), d.Cap(selection.Call == t.Call && selection.Pair() == t.Pair, false))
	case t.Lamp != nil:
		d.paintLamp(t.Lamp, t.Area)
	case t.Section != nil && t.Section.Lamp != nil && !d.outside && d.snapshot.Lights[t.Section.Lamp.ID].Colour != "":
		d.paintLamp(t.Section.Lamp, t.Area)
	case t.Socket:
		d.Cells.Text(at, "(○)", d.look.endCapPen())
	}
}

// paintLitCap draws a button with a lamp in it.
func (d *painter) paintLitCap(at image.Point, colour layouts.Colour, face func(lamp rune) string) {
	pen := d.look.capPen()
	if colour != "" {
		pen = d.look.litPen(colour)
	}
	d.Cells.Text(at, face(lampGlyphs[colour]), pen)
}

func (d *painter) paintSignalButton(t Target) {
	d.paintLitCap(t.Area.Min, d.lit(t.Signal.Lamp, t.Area.Min), func(lamp rune) string { return signalFace(t.Signal, lamp, d.dot(d.snapshot.Dots[t.Signal.ID])) })
}

func (d *painter) paintEndButton(t Target) {
	pen := d.look.endCapPen()
	if t.Track.Yard || d.outside || d.style == layouts.AR {
		pen = canvas.Pen{Fg: d.look.lettering}
	} else if d.Overlay && d.Suggested == (Target{}) && d.canEndOn(t.Track) {
		pen.Bg = d.look.possible
	}
	d.Cells.Text(t.Area.Min, " "+t.Track.Name+" ", pen)
}

func (d *painter) canEndOn(track *layouts.Track) bool {
	selection := d.snapshot.Selection
	return selection.From != nil && slices.Contains(selection.Ends(), track)
}

var keyGlyphs = [...]string{layouts.NoLie: "·", layouts.Plus: "+", layouts.Minus: "−"}

func (d *painter) paintPoints(t Target) {
	p := t.Points
	switch {
	case t.Area.Min == point(p.Turnouts[len(p.Turnouts)-1].Node.Cell): // it has no label
		return
	case d.outside || p.Working != layouts.Central:
		d.Cells.Text(t.Area.Min, p.Name, canvas.Pen{Fg: d.look.lettering})
		return
	}
	key, pen := d.snapshot.Keys[p.ID], canvas.Pen{Fg: d.look.lettering}
	if key != layouts.NoLie || d.style == layouts.AR {
		pen = d.look.capPen()
	}
	d.Cells.Text(t.Area.Min, p.Name+keyGlyphs[key], pen)
	for _, lie := range []layouts.Lie{layouts.Plus, layouts.Minus} {
		if colour := d.lit(p.Lamps[lie], t.Area.Min); colour != "" {
			for _, turnout := range p.Turnouts {
				if turnout.Branch != nil {
					at := legCell(turnout, lie)
					d.Cells.Set(at, d.ground.At(at).Rune, d.look.litPen(colour))
				}
			}
		}
	}
}

func (d *painter) paintControl(t Target) {
	c, position := t.Control, d.snapshot.Positions[t.Control.ID]
	pen := d.Cap(position != layouts.Off, false)
	if c.Ring != "" && position == layouts.Off {
		pen = d.look.litPen(layouts.Green)
	}
	area := d.Cells.Text(t.Area.Min, controlFace(c, position), pen)
	if c.Ring != "" {
		for _, x := range []int{area.Min.X, area.Max.X - 1} {
			d.Cells.Tint(line(image.Pt(x, area.Min.Y), 1), d.look.litPen(c.Ring))
		}
	}
}

func (d *painter) paintMelder(t Target) {
	reading, pen := d.snapshot.Readings[t.Melder.ID], d.look.endCapPen()
	if reading != "IN" {
		pen, d.Alarms = d.look.litPen(layouts.Red), append(d.Alarms, t.Area.Min)
	}
	d.Cells.Text(t.Area.Min, fmt.Sprintf("[%3s]", reading), pen)
}

func (d *painter) paintLamp(lamp *layouts.Lamp, area image.Rectangle) {
	colour := d.lit(lamp, area.Min)
	inTrack := lamp.InTrack || lamp.Track != nil || lamp.Section != nil
	glyph, pen := lampGlyphs[colour], canvas.Pen{Fg: d.look.track}
	switch {
	case lamp.Arrow.Line != nil && colour == "":
		return
	case lamp.Arrow.Line != nil:
		glyph = arrowGlyph(lamp.Arrow.Direction)
	case inTrack && colour == "":
		glyph = '═' // an empty slit
	case inTrack:
		glyph, pen = '■', canvas.Pen{Fg: d.look.lamps[colour], Bg: d.look.cap}
	case colour == layouts.White:
		pen = canvas.Pen{Fg: d.look.lamps[colour], Bg: d.look.cap}
	case colour != "":
		pen = d.look.litPen(colour)
	}
	for at := range cellsOf(area) {
		d.Cells.Set(at, glyph, pen)
	}
}

func arrowGlyph(d layouts.Direction) rune {
	if d == layouts.Left {
		return '◄'
	}
	return '►'
}

// mark shows a reminder, a suggestion, a press or the cursor on a target.
func (d *painter) mark(t Target) {
	pen := canvas.Pen{Fg: d.look.dark, Bold: true}
	switch {
	case t.Is(d.Pressed):
		pen.Bg = d.look.lamps[layouts.White]
	case t.Is(d.Cursor):
		pen.Bg = d.look.cursor
	case t.Is(d.Suggested):
		pen.Fg, pen.Bg = d.look.lamps[layouts.White], d.look.suggested
	}
	if pen.Bg != (canvas.Ink{}) {
		d.Cells.Tint(t.Area, pen)
	}
	if ref := t.Ref(); ref != (interlocking.Ref{}) && !d.outside && slices.Contains(d.snapshot.Reminders, ref) {
		at := t.Area.Min
		if t.Points != nil || t.Signal != nil && t.Signal.Faces == layouts.Right {
			at.X = t.Area.Max.X - 1
		}
		d.Cells.Set(at, '!', canvas.Pen{Fg: d.look.dark, Bg: d.look.reminder, Bold: true})
	}
}
