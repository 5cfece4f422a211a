package tableau

import (
	"image"
	"slices"

	"tco/interlocking"
	"tco/layouts"
	"tco/panel/internal/canvas"
)

const (
	trackLampWidth = 2
	// callWidth is the width of the STOP button, and of the DOOR button.
	callWidth = len("STOP")
)

// widget is a control, lamp or caption with its size worked out.
type widget struct {
	*layouts.Widget
	what    string
	area    image.Rectangle
	inTrack bool
	targets []Target
	// lettering stands at the right end of area.
	lettering string
	// number stands at the top of a frame's field.
	number  string
	caption *layouts.Caption
}

// widgets lists those that belong in this picture.
func (p *Plan) widgets() []widget {
	var all []widget
	add := func(w widget, width int) {
		if w.Outside != p.outside && (w.caption == nil || w.caption.Kind == layouts.Socket || w.caption.Kind == layouts.Note) || !w.On(p.style) {
			return
		}
		if w.lettering != "" && width > 0 {
			w.lettering = " " + w.lettering
		}
		w.area = line(point(w.At), width+canvas.Width(w.lettering))
		if len(w.targets) == 1 {
			w.targets[0].Area = line(point(w.At), width)
		}
		all = append(all, w)
	}
	for _, c := range p.layout.Controls {
		w := widget{Widget: &c.Widget, what: "the control " + c.Name, targets: []Target{{Control: c}}}
		switch c.Kind {
		case layouts.Lever, layouts.Krukje:
			if w.area = frameArea(c); c.Outside == p.outside {
				w.targets[0].Area, w.number = w.area, c.Label
				all = append(all, w)
			}
			continue
		case layouts.Switch, layouts.Key:
			w.lettering = c.Label
		}
		if !c.Spoken {
			add(w, canvas.Width(controlFace(c, layouts.Off)))
		}
	}
	for _, m := range p.layout.Storingsmelders.All {
		add(widget{Widget: &m.Widget, what: "storingsmelder " + m.Name, lettering: m.Label, targets: []Target{{Melder: m}}}, len(" UIT "))
	}
	for _, lamp := range p.layout.Lamps {
		w := widget{Widget: &lamp.Widget, what: "the lamp " + lamp.Name, inTrack: lamp.InTrack, lettering: lamp.Label, targets: []Target{{Lamp: lamp}}}
		switch {
		case lamp.Announcement != nil:
			w.inTrack, w.targets = true, []Target{{Announcement: lamp.Announcement}}
			add(w, len(" o "))
		case lamp.Cases != nil && lamp.InTrack:
			add(w, trackLampWidth)
		case lamp.Cases != nil || lamp.Arrow.Line != nil:
			add(w, 1)
		}
	}
	for _, pair := range p.layout.StopDoors.All {
		stop := line(point(pair.At), callWidth)
		add(widget{Widget: &pair.Widget, what: "STOP and DOOR of " + pair.Name, lettering: pair.Label, targets: []Target{
			{Area: stop, Pair: pair, Call: interlocking.Stop}, {Area: stop.Add(image.Pt(callWidth+1, 0)), Pair: pair, Call: interlocking.Door},
		}}, 2*callWidth+1)
	}
	for _, c := range p.layout.Captions {
		switch w := (widget{Widget: &c.Widget, what: "the caption " + c.Label, caption: c, lettering: c.Label}); c.Kind {
		case layouts.Socket:
			w.targets = []Target{{Socket: true}}
			add(w, len(" o "))
		case layouts.Girders:
			w.lettering = ""
			add(w, max(c.Width, canvas.Width(c.Label)))
		default:
			add(w, 0)
		}
	}
	return all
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

func (p *Plan) placeWidgets() {
	for _, w := range p.widgets() {
		p.claim(w.area, w.what, w.Pos, w.inTrack)
		p.targets = append(p.targets, w.targets...)
		pen := canvas.Pen{Fg: p.look.lettering}
		p.ground.Text(point(w.At), w.number, pen)
		if c := w.caption; c != nil && c.Kind == layouts.Girders {
			p.drawBridge(w.area, c.Label)
		} else {
			pen.Bold = c != nil && c.Kind == layouts.Heading
		}
		p.ground.Text(image.Pt(w.area.Max.X-canvas.Width(w.lettering), w.area.Min.Y), w.lettering, pen)
	}
}

// signalFace returns a signal's number between its lamp and the arrow of its direction. A beginknop also has its dot.
func signalFace(s *layouts.Signal, lamp rune, dot string) string {
	if s.Faces == layouts.Left {
		return "◄" + s.Name + string(lamp) + dot
	}
	return dot + string(lamp) + s.Name + "►"
}

// dot returns the white dot of a beginknop that is turned for a mode. Other buttons have none.
func (p *Plan) dot(turned layouts.Mode) string {
	if p.outside || !p.style.HasKnobs() {
		return ""
	}
	return map[layouts.Mode]string{"": "•", layouts.BS: "↓", layouts.AUT: "↑"}[turned]
}

// inTrack reports whether a signal is drawn in the track, and not beside it.
func inTrack(s *layouts.Signal) bool { return s.Kind == layouts.Controlled || s.Kind == layouts.Worked }

// besideSignal returns an area that ends where the signal stands, on the side that trains come from.
func besideSignal(s *layouts.Signal, width int) image.Rectangle {
	area := line(point(s.Cell), width)
	if s.Faces == layouts.Right {
		return area.Sub(image.Pt(width-1, 0))
	}
	return area
}

// placeButtons lets the signal buttons, the end buttons and their lamps into the track.
func (p *Plan) placeButtons() {
	for _, t := range p.layout.Turnouts.All {
		p.owners[point(t.Node.Cell)] = "points " + t.Name
	}
	for _, s := range p.layout.Signals.All {
		if inTrack(s) {
			dot := ""
			if s.Kind == layouts.Controlled {
				dot = p.dot("")
			}
			area := besideSignal(s, canvas.Width(signalFace(s, ' ', dot)))
			p.claim(area, "signal "+s.Name, s.Pos, true)
			p.targets = append(p.targets, Target{Area: area, Signal: s})
		}
	}
	for _, t := range p.layout.Tracks.All {
		width := canvas.Width(t.Name) + 2
		area := line(point(t.Label.Cell).Sub(image.Pt(width/2, 0)), width)
		p.claim(area, "the button of track "+t.Name, t.Label.Pos, true)
		p.targets = append(p.targets, Target{Area: area, Track: t})
		if len(t.Lamps) == 1 && t.Lamps[0].Track == t && !p.outside {
			lamp := line(image.Pt(area.Max.X, area.Min.Y), trackLampWidth)
			p.claim(lamp, "the lamp of track "+t.Name, t.Label.Pos, true)
			p.targets = append(p.targets, Target{Area: lamp, Lamp: t.Lamps[0]})
		}
	}
}
