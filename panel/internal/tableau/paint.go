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
	// Paths lists those that the route being chosen could take.
	Paths []*layouts.Route
	// Refusal is why the last action did not go through. What it names is lit up.
	Refusal interlocking.Reason
}

// Picture is one frame of a plan, or of a desk.
type Picture struct {
	Cells *canvas.Canvas
	// Targets lists what can be pointed at; the first that holds a cell is the one meant.
	Targets []Target
	// Flashing is true if Options.Blink makes a difference.
	Flashing bool
	// Alarms and Trains are what must be told of when it is out of view.
	Alarms, Trains []Mark
}

// Mark names something in a picture. A train's Area is its head.
type Mark struct {
	Target
	Name string
}

// painter draws the buttons and lamps of one picture.
type painter struct {
	instrument
	*Picture
	Options
	snapshot *sim.Snapshot
}

// glow returns a light's colour at this moment of the flash.
func (d *painter) glow(light layouts.Light) layouts.Colour {
	if d.Flashing = d.Flashing || light.Flashing; light.Flashing && d.Blink {
		return ""
	}
	return light.Colour
}

// lit is glow for the lamp of a target, which may be an alarm.
func (d *painter) lit(lamp *layouts.Lamp, t Target) layouts.Colour {
	light := d.snapshot.Lights[lamp.ID]
	if light.Flashing && light.Colour == layouts.Red || light.Colour != "" && lamp.Announcement != nil {
		d.alarm(t)
	}
	return d.glow(light)
}

func (d *painter) alarm(t Target) {
	name := t.Ref().Name
	switch {
	case t.Announcement != nil:
		name = t.Announcement.Signal.Name
	case t.Melder != nil:
		name = "storingsmelder " + t.Melder.Name
	case t.Lamp != nil:
		name = strings.Trim(t.Lamp.Name, `"`)
	case t.Section != nil:
		name = t.Section.Name
	}
	if !slices.ContainsFunc(d.Alarms, func(m Mark) bool { return m.Is(t) }) {
		d.Alarms = append(d.Alarms, Mark{t, name})
	}
}

// paintWidget draws a control or a lamp that a layout defines.
func (d *painter) paintWidget(t Target) {
	at := t.Area.Min
	switch {
	case t.Control != nil && t.Control.Kind == layouts.Lever:
		d.paintLever(t)
	case t.Control != nil && t.Control.Kind == layouts.Krukje:
		d.paintKrukje(t)
	case t.Melder != nil:
		d.paintMelder(t)
	case t.Control != nil:
		d.paintControl(t)
	case t.Announcement != nil:
		colour := d.lit(t.Announcement.Lamp, t)
		d.Cells.Text(at, "("+string(lampGlyphs[colour])+")", d.glowing(colour, canvas.Pen{Fg: d.look.smallPrint}))
	case t.Pair != nil:
		selection := d.snapshot.Selection
		d.Cells.Text(at, string(t.Call), d.look.buttonPen(selection.Call == t.Call && selection.Pair() == t.Pair, false))
	case t.Lamp != nil:
		d.paintLamp(t)
	case t.Socket:
		d.Cells.Text(at, "(○)", d.look.capPen())
	}
}

// glowing returns the pen of a lamp's colour, or another if it is out.
func (d *painter) glowing(colour layouts.Colour, out canvas.Pen) canvas.Pen {
	if colour == "" {
		return out
	}
	return d.look.litPen(colour)
}

func (d *painter) paintKey(t Target) {
	key := d.snapshot.Keys[t.Points.ID]
	pen := d.look.capPen()
	if key != layouts.NoLie {
		pen = d.look.endCapPen()
	}
	d.Cells.Text(t.Area.Min, keyFace(t.Points, key), pen)
}

func (d *painter) paintControl(t Target) {
	c, position := t.Control, d.snapshot.Positions[t.Control.ID]
	pen := d.look.buttonPen(position != layouts.Off, false)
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
	reading, pen := d.snapshot.Readings[t.Melder.ID], d.look.capPen()
	if reading != "IN" {
		pen = d.look.litPen(layouts.Red)
		d.alarm(t)
	}
	d.Cells.Text(t.Area.Min, fmt.Sprintf("[%3s]", reading), pen)
}

func (d *painter) paintLamp(t Target) {
	switch colour, arrow := d.lit(t.Lamp, t), t.Lamp.Arrow; {
	case arrow.Line == nil:
		pen := canvas.Pen{}
		if colour != "" {
			pen = canvas.Pen{Fg: d.look.lamps[colour], Bg: d.look.dark, Bold: true}
		}
		d.Cells.Set(t.Area.Min, lampGlyphs[colour], pen)
	case colour != "":
		d.Cells.Set(t.Area.Min, arrowGlyph(arrow.Direction), canvas.Pen{Fg: d.look.lettering, Bg: d.look.tile, Bold: true})
	}
}

func arrowGlyph(d layouts.Direction) rune {
	if d == layouts.Left {
		return '◄'
	}
	return '►'
}

// blames reports whether the refusal names something.
func (d *painter) blames(ref interlocking.Ref) bool {
	why := d.Refusal
	return ref.Kind != "" && (ref == why.Obstacle || ref == why.Owner || ref == why.Subject && why.Obstacle.Kind == "")
}

// mark shows a reminder, a suggestion, a press, an obstacle or the cursor on a target.
func (d *painter) mark(t Target) {
	pen, ref := canvas.Pen{Fg: d.look.dark, Bold: true}, t.Ref()
	area := t.Area
	if t.Control != nil && t.Control.Kind == layouts.Lever {
		area = line(area.Min.Add(image.Pt(0, drumRow)), area.Dx())
	}
	switch {
	case t.Is(d.Pressed):
		pen.Bg = d.look.lamps[layouts.White]
	case d.blames(ref):
		pen.Bg = d.look.tones[obstacle]
		d.alarm(t)
	case t.Is(d.Cursor):
		pen.Bg = d.look.cursor
	case t.Is(d.Suggested):
		pen.Fg, pen.Bg = d.look.lamps[layouts.White], d.look.suggested
	}
	if pen.Bg != (canvas.Ink{}) {
		d.Cells.Tint(area, pen)
	}
	if ref.Kind != "" && !d.outside && slices.Contains(d.snapshot.Reminders, ref) {
		at := t.Area.Min
		if t.Points != nil || t.Signal != nil && t.Signal.Faces == layouts.Right {
			at.X = t.Area.Max.X - 1
		}
		d.Cells.Set(at, '!', canvas.Pen{Fg: d.look.dark, Bg: d.look.reminder, Bold: true})
	}
}
