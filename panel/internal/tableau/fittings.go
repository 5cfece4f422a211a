package tableau

import (
	"image"

	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/diagram"
)

// placeButtons lets the signal buttons and the end buttons into the track, and numbers the points.
func (p *Plan) placeButtons() {
	for _, s := range p.layout.Signals.All {
		if inTrack(s) {
			width := p.post.faceWidth(s)
			if p.outside {
				width = canvas.Width(signalFace(s, ' ', ""))
			}
			area := besideSignal(s, p.At(s.Cell), width)
			p.claim(area, "signal "+s.Name, s.Pos, true)
			p.targets = append(p.targets, Target{Area: area, Signal: s})
		}
	}
	for _, t := range p.layout.Tracks.All {
		area := endButton(t, p.At(t.Label.Cell))
		p.claim(area, "the button of track "+t.Name, t.Label.Pos, true)
		p.targets = append(p.targets, Target{Area: area, Track: t})
	}
	for _, points := range p.layout.Points.All {
		p.placeNumber(points)
	}
}

func (p *Plan) placeNumber(points *layouts.Points) {
	t, number := points.Turnouts[0], p.Numbers[points.ID]
	area := line(number.At, canvas.Width(points.Name))
	switch points.Working {
	case layouts.Central:
		area.Max.X++ // for the key
		fallthrough
	case layouts.Bolted:
		p.claim(area, "the number of points "+points.Name, t.Node.Pos, number.InTrack)
	case layouts.ByLever: // a picture that has no room for these is no mistake
		if number.InTrack && p.levelTrack(area) || p.free(area) {
			p.claim(area, "the number of points "+points.Name, t.Node.Pos, number.InTrack)
			break
		}
		fallthrough
	default:
		area = line(p.At(t.Node.Cell), 1)
	}
	p.targets = append(p.targets, Target{Area: area, Points: points})
}

// levelTrack reports whether an area has that and nothing else.
func (p *Plan) levelTrack(area image.Rectangle) bool {
	for at := range cellsOf(area) {
		if *p.useOf(at) != hasRail {
			return false
		}
	}
	return true
}

// placeFittings places the lamps, buttons and names that belong to a place.
func (p *Plan) placeFittings() {
	for _, w := range p.post.fittings {
		if !w.in(p.outside) {
			continue
		}
		area, placed := line(p.At(w.At), w.width()), true
		switch {
		case w.inTrack && w.targets[0].Lamp != nil:
			p.letIn(w, area)
		case w.inTrack:
			p.claim(area, w.what, w.Pos, true)
		default:
			area, placed = p.place(area, w.what, w.Pos)
		}
		if !placed {
			continue
		}
		p.targets = append(p.targets, w.placed(area.Min)...)
		pen := canvas.Pen{Fg: p.look.smallPrint}
		if w.is(layouts.Heading) {
			pen = canvas.Pen{Fg: p.look.lettering, Bold: true}
		} else if w.is(layouts.Girders) {
			pen.Bg = p.look.water
		}
		w.drawLettering(p.ground, area.Min, pen)
	}
}

// letIn makes a lamp part of the track. An arrow is drawn over it when it burns.
func (p *Plan) letIn(w widget, area image.Rectangle) {
	var way []diagram.Span
	for at := range cellsOf(area) {
		if p.owners[at] != "" {
			p.problems.Addf(w.Pos, "%s overlaps %s in the picture", w.what, p.owners[at])
		}
		*p.useOf(at) |= hasRail
		way = append(way, diagram.Span{Y: diagram.Rail(at).Y, From: at.X, To: at.X})
	}
	if lamp := w.targets[0].Lamp; lamp.Arrow.Line == nil {
		p.addSlot(lamp, way)
	}
}
