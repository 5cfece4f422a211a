package tableau

import (
	"cmp"
	"image"

	"tco/panel/internal/canvas"
	"tco/panel/internal/diagram"
)

// tone is what a pixel of the track shows. Where a cell can show only one of its two, the later in this list wins.
type tone uint8

const (
	ground tone = iota
	// deck is that of a bridge over another track.
	deck
	// unset is the leg of points that is not set: a step duller than the track, and never parted from it.
	unset
	// siding is track without a track circuit, and vane the blades on an NX panel.
	siding
	rail
	vane
	// slot is an occupancy lamp that is out.
	slot
	// reachable is where the route that is being chosen could go, and chosen where it would.
	reachable
	chosen
	held
	routed
	train
	litOther
	litWhite
	locked
	obstacle
	toneCount
)

// isTrack reports whether a tone is track that a train could run over now.
func (t tone) isTrack() bool { return t >= siding }

// pixel is half a cell.
type pixel struct {
	tone tone
	// fall is that of the slope that it is part of.
	fall int8
}

// pixels is the track of a picture, before it is turned into cells.
type pixels struct {
	width int
	all   []pixel
}

func newPixels(cells image.Point) pixels {
	return pixels{cells.X, make([]pixel, 2*cells.X*cells.Y)}
}

func (p pixels) clone() pixels { return pixels{p.width, append([]pixel(nil), p.all...)} }

// at returns a pixel. Outside the picture it is a spare one.
func (p pixels) at(at image.Point) *pixel {
	if i := at.Y*p.width + at.X; at.X >= 0 && at.X < p.width && at.Y >= 0 && i < len(p.all) {
		return &p.all[i]
	}
	return &pixel{}
}

func (p pixels) paint(way []diagram.Span, t tone) {
	for _, span := range way {
		for x := span.From; x <= span.To && !span.Under; x++ {
			p.at(image.Pt(x, span.Y)).tone = t
		}
	}
}

// tint is paint for track that is there: it leaves unset legs as they are.
func (p pixels) tint(way []diagram.Span, t tone) {
	for _, span := range way {
		for x := span.From; x <= span.To && !span.Under; x++ {
			if px := p.at(image.Pt(x, span.Y)); px.tone.isTrack() {
				px.tone = t
			}
		}
	}
}

// swell makes level track of a tone a whole cell high, so that it shows by shape too.
func (p pixels) swell(way []diagram.Span, t tone) {
	for _, span := range way {
		above := p.at(image.Pt(span.From, span.Y-1))
		if span.Fall == 0 && p.at(image.Pt(span.From, span.Y)).tone.isTrack() && (above.tone < unset || above.fall == 0) {
			above.tone = t
		}
	}
}

// compose draws the two pixels of a cell.
func (p pixels) compose(cells *canvas.Canvas, at image.Point, l *look, glyphs canvas.Glyphs) {
	top, bottom := *p.at(image.Pt(at.X, 2*at.Y)), *p.at(diagram.Rail(at))
	strongest := top
	if bottom.tone >= top.tone {
		strongest = bottom
	}
	switch {
	case strongest.tone == ground:
	case glyphs == canvas.Coloured:
		inkOf := func(px pixel) canvas.Ink {
			if px.tone == ground {
				return cells.At(at).Pen.Bg
			}
			return l.tones[px.tone]
		}
		cells.Set(at, '▄', canvas.Pen{Fg: inkOf(bottom), Bg: inkOf(top)})
	case strongest.tone < unset:
	case glyphs == canvas.ASCII:
		cells.Set(at, asciiGlyph(strongest), canvas.Pen{Fg: l.tones[max(strongest.tone, siding)]})
	default:
		cells.Set(at, plainGlyph(top, bottom, strongest), canvas.Pen{Fg: l.tones[strongest.tone]})
	}
}

// plainGlyph tells tones apart by shape alone.
func plainGlyph(top, bottom, strongest pixel) rune {
	switch t := strongest.tone; {
	case t == unset:
		return [...]rune{'╱', '╌', '╲'}[1+strongest.fall]
	case t == locked:
		return '▓'
	case t == obstacle:
		return '╳'
	case t == train:
		return '▒'
	case t <= routed && strongest.fall == 0 && !top.tone.isTrack():
		return cmp.Or(map[tone]rune{chosen: '░', held: '▃', routed: '▄'}[t], '▂')
	case top.tone.isTrack() && bottom.tone.isTrack():
		return '█'
	case top.tone.isTrack():
		return '▀'
	}
	return '▄'
}

var asciiTones = [toneCount]rune{
	unset: '.', chosen: '~', held: '-', routed: '+', train: '@', litOther: 'o', litWhite: '#', locked: '*', obstacle: 'X',
}

func asciiGlyph(px pixel) rune {
	if r := asciiTones[px.tone]; r != 0 {
		return r
	}
	return [...]rune{'/', '=', '\\'}[1+px.fall]
}
