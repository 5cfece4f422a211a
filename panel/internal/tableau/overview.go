package tableau

import (
	"cmp"
	"image"
	"slices"

	"tco/interlocking/sim"
	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/diagram"
)

// A cell of the map is a grid of braille dots.
const dotsAcross, dotsDown = 2, 4

// Map is the whole post at a small scale.
type Map struct {
	Picture
	plan *Plan
	// body is where the track is drawn. Above it are the names of the stations.
	body  image.Rectangle
	taken []image.Rectangle
}

// Map draws a snapshot at a size, with a frame round the part of the picture that is in view.
func (p *Plan) Map(size image.Point, snapshot *sim.Snapshot, options Options, view image.Rectangle) *Map {
	rows := min(size.Y-2, p.Size.Y)
	top := 1 + (size.Y-2-rows)/2
	m := &Map{Picture: Picture{Cells: canvas.New(size.X, size.Y)}, plan: p, body: image.Rect(1, top, size.X-1, top+rows)}
	m.Cells.Fill(m.Cells.Bounds(), p.Backdrop())
	frame := image.Rectangle{Min: m.Shrink(view.Min), Max: m.Shrink(view.Max.Sub(image.Pt(1, 1))).Add(image.Pt(1, 1))}
	m.Cells.Fill(frame, p.Backdrop().On(p.look.platform))
	m.drawTrack(p.paintPixels(snapshot, options).track)
	if p.glyphs != canvas.Coloured {
		m.Cells.Text(image.Pt(frame.Min.X, m.body.Max.Y), "└", canvas.Pen{})
		m.Cells.Text(image.Pt(frame.Max.X-1, m.body.Max.Y), "┘", canvas.Pen{})
	}
	whole := p.Paint(snapshot, options)
	m.Flashing, m.Trains, m.Alarms = whole.Flashing, whole.Trains, whole.Alarms
	for _, mark := range m.Trains {
		m.label(mark, p.look.trainPen())
	}
	for _, mark := range m.Alarms {
		mark.Name = "!" + mark.Name
		m.label(mark, p.look.litPen(layouts.Red))
	}
	m.drawNames()
	return m
}

// Shrink returns the cell of the map that shows a cell of the picture.
func (m *Map) Shrink(at image.Point) image.Point {
	dot := m.dotOf(diagram.Rail(at))
	return image.Pt(dot.X/dotsAcross, dot.Y/dotsDown)
}

// Grow is the reverse of Shrink.
func (m *Map) Grow(at image.Point) image.Point {
	at = at.Sub(m.body.Min)
	return image.Pt(at.X*m.plan.Size.X/m.body.Dx(), at.Y*m.plan.Size.Y/max(m.body.Dy(), 1))
}

func (m *Map) dotOf(pixel image.Point) image.Point {
	size := m.plan.Size
	return image.Pt(dotsAcross*m.body.Min.X+pixel.X*dotsAcross*m.body.Dx()/size.X, dotsDown*m.body.Min.Y+pixel.Y*dotsDown*m.body.Dy()/(2*size.Y))
}

var dotBits = [dotsDown][dotsAcross]rune{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}

// drawTrack draws each segment as a line of dots, and twice as thick where it has a route, a train or a lamp.
func (m *Map) drawTrack(track pixels) {
	type cell struct {
		bits rune
		tone tone
	}
	cells := map[image.Point]cell{}
	dot := func(at image.Point, t tone) {
		in := image.Pt(at.X/dotsAcross, at.Y/dotsDown)
		cells[in] = cell{cells[in].bits | dotBits[at.Y%dotsDown][at.X%dotsAcross], max(cells[in].tone, t)}
	}
	for _, way := range m.plan.Ways {
		at := m.dotOf(image.Pt(way[0].From, way[0].Y))
		for _, span := range way {
			pixel := image.Pt(span.From, span.Y)
			t, to := max(track.at(pixel).tone, rail), m.dotOf(pixel)
			for dot(at, rail); at != to; {
				at = at.Add(image.Pt(min(max(to.X-at.X, -1), 1), min(max(to.Y-at.Y, -1), 1)))
				if dot(at, t); t > slot {
					dot(at.Sub(image.Pt(0, 1)), t)
				}
			}
		}
	}
	for at, c := range cells {
		glyph := '⠀' + c.bits
		c.tone = cmp.Or(map[tone]tone{slot: rail, vane: rail, locked: routed}[c.tone], c.tone)
		if m.plan.glyphs == canvas.ASCII {
			glyph = asciiGlyph(pixel{tone: c.tone})
		}
		m.Cells.Set(at, glyph, canvas.Pen{Fg: m.plan.look.tones[c.tone], Bold: true})
	}
}

// label writes a mark's name at its place, or as near as the other names allow, and makes it a way there.
func (m *Map) label(mark Mark, pen canvas.Pen) {
	at, width := m.Shrink(mark.Area.Min), canvas.Width(mark.Name)
	at.X = min(max(at.X-width/2, 0), m.Cells.Bounds().Dx()-width)
	for area := range spots(line(at, width), []int{at.Y, at.Y - 1, at.Y + 1, at.Y - 2, at.Y + 2}, 2) {
		if area.In(m.Cells.Bounds()) && !slices.ContainsFunc(m.taken, area.Overlaps) {
			m.taken = append(m.taken, m.Cells.Text(area.Min, mark.Name, pen))
			if mark.Area = area; mark.Is(mark.Target) {
				m.Targets = append(m.Targets, mark.Target)
			}
			return
		}
	}
}

func (m *Map) drawNames() {
	p := m.plan
	above := func(at image.Point, width int) Target { return Target{Area: line(at.Add(image.Pt(width/2, 0)), 1)} }
	for _, w := range p.post.fittings {
		if w.is(layouts.Heading) {
			m.label(Mark{above(p.At(w.At), w.width()), w.lettering}, canvas.Pen{Fg: p.look.lettering, Bold: true})
		}
	}
	var named []string
	for _, e := range p.layout.Edges {
		if !slices.Contains(named, e.Neighbour) {
			named = append(named, e.Neighbour)
			m.label(Mark{above(p.At(e.Node.Cell).Sub(image.Pt(0, 1)), 0), e.Neighbour}, canvas.Pen{Fg: p.look.smallPrint})
		}
	}
}
