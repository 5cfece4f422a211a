package tableau

import (
	"image"
	"slices"

	"tco/interlocking"
	"tco/layouts"
	"tco/panel/internal/canvas"
)

const (
	// lampSlot is the length of a lamp that a layout lets into the track.
	lampSlot = 3
	// callWidth is the width of the STOP button, and of the DOOR button.
	callWidth = len("STOP")
)

// widget is a control, lamp or caption with its size worked out.
type widget struct {
	*layouts.Widget
	what    string
	inTrack bool
	// face is the width of its targets, whose areas count from its left end. Lettering follows them.
	face      int
	targets   []Target
	lettering string
	caption   *layouts.Caption
}

func (w widget) width() int {
	if w.face > 0 && w.lettering != "" {
		return w.face + 1 + canvas.Width(w.lettering)
	}
	return w.face + canvas.Width(w.lettering)
}

// placed returns its targets as they lie when it starts at a cell.
func (w widget) placed(at image.Point) []Target {
	targets := slices.Clone(w.targets)
	for i := range targets {
		targets[i].Area = targets[i].Area.Add(at)
	}
	return targets
}

func (w widget) drawLettering(on *canvas.Canvas, at image.Point, pen canvas.Pen) {
	on.Text(at.Add(image.Pt(w.width()-canvas.Width(w.lettering), 0)), w.lettering, pen)
}

func (w widget) is(kind layouts.CaptionKind) bool { return w.caption != nil && w.caption.Kind == kind }

// in reports whether it belongs in the panel's picture, or in the one outside. Names of places are in both.
func (w widget) in(outside bool) bool {
	return w.Outside == outside || w.is(layouts.Heading) || w.is(layouts.Girders)
}

func (w widget) control() *layouts.Control {
	if len(w.targets) == 0 {
		return nil
	}
	return w.targets[0].Control
}

func (w widget) inFrame() bool {
	c := w.control()
	return c != nil && (c.Kind == layouts.Lever || c.Kind == layouts.Krukje)
}

func single(w *layouts.Widget, what string, face int, t Target, lettering string) widget {
	t.Area = line(image.Point{}, face)
	return widget{Widget: w, what: what, face: face, targets: []Target{t}, lettering: lettering}
}

func widgetsOf(l *layouts.Layout, style layouts.Style) (all []widget) {
	for _, c := range l.Controls {
		switch w := single(&c.Widget, "the control "+c.Name, canvas.Width(controlFace(c, layouts.Off)), Target{Control: c}, ""); {
		case c.Spoken:
		case c.Kind == layouts.Switch || c.Kind == layouts.Key:
			w.lettering = c.Label
			fallthrough
		default:
			all = append(all, w)
		}
	}
	for _, m := range l.Storingsmelders.All {
		all = append(all, single(&m.Widget, "storingsmelder "+m.Name, len("[UIT]"), Target{Melder: m}, m.Label))
	}
	for _, lamp := range l.Lamps {
		if lamp.Announcement != nil || lamp.Cases != nil || lamp.Arrow.Line != nil {
			all = append(all, lampWidget(lamp))
		}
	}
	for _, pair := range l.StopDoors.All {
		stop := line(image.Point{}, callWidth)
		buttons := []Target{
			{Area: stop, Pair: pair, Call: interlocking.Stop}, {Area: stop.Add(image.Pt(callWidth+1, 0)), Pair: pair, Call: interlocking.Door},
		}
		all = append(all, widget{
			Widget: &pair.Widget, what: "STOP and DOOR of " + pair.Name, face: 2*callWidth + 1, lettering: pair.Label, targets: buttons,
		})
	}
	for _, c := range l.Captions {
		w := widget{Widget: &c.Widget, what: "the caption " + c.Label, lettering: c.Label}
		switch c.Kind {
		case layouts.Socket:
			w = single(&c.Widget, w.what, len("(o)"), Target{Socket: true}, c.Label)
		case layouts.Girders:
			w.lettering = "╳╳ " + c.Label + " ╳╳"
		}
		w.caption = c
		all = append(all, w)
	}
	return slices.DeleteFunc(all, func(w widget) bool { return !w.On(style) })
}

func lampWidget(lamp *layouts.Lamp) widget {
	w := single(&lamp.Widget, "the lamp "+lamp.Name, 1, Target{Lamp: lamp}, lamp.Label)
	switch {
	case lamp.Announcement != nil:
		w = single(w.Widget, w.what, len("(o)"), Target{Announcement: lamp.Announcement}, "")
	case lamp.InTrack && lamp.Arrow.Line == nil:
		w = single(w.Widget, w.what, lampSlot, Target{Lamp: lamp}, "")
	}
	w.inTrack = lamp.InTrack || lamp.Announcement != nil
	return w
}

// controlFace returns what a button says, or a switch in a position. It has one width in all positions.
func controlFace(c *layouts.Control, position layouts.Position) string {
	if c.Positions == nil {
		if c.Ring != "" {
			return "(" + c.Label + ")"
		}
		return " " + c.Label + " "
	}
	face, pointer := c.Positions[position], "↓"
	if position != layouts.Off {
		pointer = "↑"
	}
	widest := slices.MaxFunc(c.Positions, func(a, b string) int { return canvas.Width(a) - canvas.Width(b) })
	for canvas.Width(face) <= canvas.Width(widest) {
		face += " "
	}
	return pointer + face
}

// signalFace returns a signal's number between its lamp and the arrow of its direction. A beginknop also has its dot.
func signalFace(s *layouts.Signal, lamp rune, dot string) string {
	if s.Faces == layouts.Left {
		return "◄" + s.Name + string(lamp) + dot
	}
	return dot + string(lamp) + s.Name + "►"
}

// dots holds the white dot of a beginknop: in the middle at rest, and up or down as it is turned.
var dots = map[layouts.Mode]string{"": "▪", layouts.BS: "▗", layouts.AUT: "▝"}

func (p *Post) faceWidth(s *layouts.Signal) int {
	if s.Kind == layouts.Controlled && p.style.HasKnobs() {
		return canvas.Width(signalFace(s, ' ', dots[""]))
	}
	return canvas.Width(signalFace(s, ' ', ""))
}

// inTrack reports whether a signal is drawn in the track, and not beside it.
func inTrack(s *layouts.Signal) bool { return s.Kind == layouts.Controlled || s.Kind == layouts.Worked }

// besideSignal returns an area that ends where the signal stands, on the side that trains come from.
func besideSignal(s *layouts.Signal, at image.Point, width int) image.Rectangle {
	if s.Faces == layouts.Right {
		at.X -= width - 1
	}
	return line(at, width)
}

// markCell returns where a signal without a button is marked: to the right of its track.
func markCell(s *layouts.Signal) layouts.Cell {
	if s.Cell.Row+int(s.Faces) < 0 {
		return layouts.Cell{Col: s.Cell.Col, Row: 1}
	}
	return layouts.Cell{Col: s.Cell.Col, Row: s.Cell.Row + int(s.Faces)}
}

func endButton(t *layouts.Track, at image.Point) image.Rectangle {
	width := canvas.Width(t.Name) + 2
	return line(at.Sub(image.Pt(width/2, 0)), width)
}

func hasOwnLamp(t *layouts.Track) bool { return len(t.Lamps) == 1 && t.Lamps[0].Track == t }

func line(at image.Point, width int) image.Rectangle {
	return image.Rectangle{Min: at, Max: at.Add(image.Pt(width, 1))}
}
