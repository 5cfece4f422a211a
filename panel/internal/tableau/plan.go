// Package tableau draws a post: a layout and a snapshot go in, cells come out.
// It draws the panel in its style, or the same track as it is outside.
package tableau

import (
	"image"
	"slices"

	"tco/layouts"
	"tco/layouts/source"
	"tco/panel/internal/canvas"
)

// Plan is the part of a picture that never changes: where everything goes.
type Plan struct {
	layout  *layouts.Layout
	style   layouts.Style
	outside bool
	look    *look

	// ground holds the tiles, the track and the lettering.
	ground *canvas.Canvas
	strips []image.Rectangle
	rails  map[image.Point]arms
	// owners says what is drawn in a cell, other than plain track.
	owners map[image.Point]string
	// targets lists what can be pointed at; the first that holds a cell is the one meant.
	targets []Target
	// roads holds the cells of each crossing, by ID.
	roads    [][]image.Point
	problems source.Problems
}

// NewPlan lays out the panel of a style, or the view outside.
func NewPlan(l *layouts.Layout, style layouts.Style, outside bool) *Plan {
	p := &Plan{
		layout: l, style: style, outside: outside, look: lookFor(style, outside),
		rails: map[image.Point]arms{}, owners: map[image.Point]string{}, roads: make([][]image.Point, len(l.Crossings.All)),
	}
	p.measure()
	p.drawTiles()
	p.drawRails()
	p.placeButtons()
	p.placeWidgets()
	p.drawScenery()
	p.placeLabels()
	p.placeSections()
	return p
}

// Check reports what overlaps or has no room in any of a layout's pictures.
func Check(l *layouts.Layout) error {
	var problems source.Problems
	for _, style := range l.Styles {
		for _, outside := range []bool{false, true} {
			for _, problem := range NewPlan(l, style, outside).problems {
				problems.Addf(problem.Pos, "%s", problem.What)
			}
		}
	}
	return problems.Err()
}

func point(c layouts.Cell) image.Point { return image.Pt(c.Col, c.Row) }

func line(at image.Point, width int) image.Rectangle {
	return image.Rectangle{Min: at, Max: at.Add(image.Pt(width, 1))}
}

// Size returns the size of the picture as one long strip.
func (p *Plan) Size() image.Point { return p.ground.Bounds().Max }

// Strips returns the parts of the picture between its folds, each only as tall as its contents.
func (p *Plan) Strips() []image.Rectangle { return p.strips }

// Backdrop returns the pen for the panel beyond the picture.
func (p *Plan) Backdrop() canvas.Pen { return canvas.Pen{Fg: p.look.lettering, Bg: p.look.tile} }

// Desk returns the pen for the strip that carries the keuzeknoppen.
func (p *Plan) Desk() canvas.Pen { return p.Backdrop().On(p.look.desk) }

// Cap returns the pen for a button of this panel.
func (p *Plan) Cap(pressed, suggested bool) canvas.Pen {
	switch {
	case pressed:
		return p.look.litPen(layouts.Yellow)
	case suggested:
		return p.look.capPen().On(p.look.suggested)
	}
	return p.look.capPen()
}

// measure finds the strips. Each has a row to spare around the track, for labels.
func (p *Plan) measure() {
	var used []image.Rectangle
	for _, s := range p.layout.Segments {
		for _, c := range s.Cells {
			used = append(used, image.Rect(c.Col, max(c.Row-1, 0), c.Col+1, c.Row+1))
		}
	}
	for _, s := range p.layout.Signals.All {
		used = append(used, line(point(s.Cell).Add(image.Pt(0, 1)), 1))
	}
	for _, w := range p.widgets() {
		used = append(used, w.area.Union(line(point(w.At), 1)))
	}
	for _, platform := range p.layout.Platforms {
		used = append(used, platformArea(platform))
	}
	var whole image.Rectangle
	for _, area := range used {
		whole = whole.Union(area)
	}
	p.ground = canvas.New(whole.Max.X, whole.Max.Y)
	edges := slices.Concat([]int{0}, p.layout.Folds, []int{whole.Max.X})
	for i, left := range edges[:len(edges)-1] {
		var strip image.Rectangle
		for _, area := range used {
			strip = strip.Union(area.Intersect(image.Rect(left, 0, edges[i+1], whole.Max.Y)))
		}
		if !strip.Empty() {
			p.strips = append(p.strips, image.Rect(left, strip.Min.Y, min(edges[i+1], whole.Max.X), strip.Max.Y))
		}
	}
}

// drawTiles lays the dominoes, which are square on the screen.
func (p *Plan) drawTiles() {
	tile := image.Pt(4, 2)
	for y := 0; y < p.Size().Y; y += tile.Y {
		for x := 0; x < p.Size().X; x += tile.X {
			pen := p.Backdrop()
			if (x/tile.X+y/tile.Y)%2 == 1 {
				pen.Bg = p.look.otherTile
			}
			p.ground.Fill(image.Rect(x, y, x+tile.X, y+tile.Y), pen)
		}
	}
}

func cellsOf(area image.Rectangle) func(yield func(image.Point) bool) {
	return func(yield func(image.Point) bool) {
		for y := area.Min.Y; y < area.Max.Y; y++ {
			for x := area.Min.X; x < area.Max.X; x++ {
				if !yield(image.Pt(x, y)) {
					return
				}
			}
		}
	}
}

func (p *Plan) inOneStrip(area image.Rectangle) bool {
	return slices.ContainsFunc(p.strips, area.In)
}

// claim gives an area to something whose place the layout fixes. Only what is let into the track may cover plain track.
func (p *Plan) claim(area image.Rectangle, what string, pos source.Pos, inTrack bool) {
	if !p.inOneStrip(area) {
		p.problems.Addf(pos, "%s lies across a fold or the edge of the picture", what)
	}
	for at := range cellsOf(area) {
		if other := p.owners[at]; other != "" {
			p.problems.Addf(pos, "%s overlaps %s in the picture", what, other)
		} else if rail := p.rails[at]; rail != 0 && (!inTrack || rail&(north|south) != 0) {
			p.problems.Addf(pos, "%s overlaps the track in the picture", what)
		}
		p.owners[at] = what
	}
}

func (p *Plan) free(area image.Rectangle) bool {
	for at := range cellsOf(area) {
		if p.owners[at] != "" || p.rails[at] != 0 {
			return false
		}
	}
	return p.inOneStrip(area)
}

// spots yields places for a label near a wish, the best first. Rows lists the rows to try.
func spots(wish image.Rectangle, rows []int, reach int) func(yield func(image.Rectangle) bool) {
	const rowCost = 2 // each later row counts as this many columns further off
	return func(yield func(image.Rectangle) bool) {
		for cost := 0; cost <= reach+rowCost*len(rows); cost++ {
			for i, row := range rows {
				shift := cost - i*rowCost
				if shift < 0 || shift > reach {
					continue
				}
				at := line(image.Pt(wish.Min.X, row), wish.Dx())
				if !yield(at.Add(image.Pt(shift, 0))) || shift > 0 && !yield(at.Sub(image.Pt(shift, 0))) {
					return
				}
			}
		}
	}
}

func (p *Plan) anyRoom(wish image.Rectangle, rows []int, reach int) bool {
	for area := range spots(wish, rows, reach) {
		if p.free(area) {
			return true
		}
	}
	return false
}

// place finds room for a label, with a space to other labels if it can.
func (p *Plan) place(wish image.Rectangle, rows []int, reach int, what string, pos source.Pos) (image.Rectangle, bool) {
	for _, apart := range []bool{true, false} {
		for area := range spots(wish, rows, reach) {
			touches := p.owners[area.Min.Sub(image.Pt(1, 0))] != "" || p.owners[image.Pt(area.Max.X, area.Min.Y)] != ""
			if p.free(area) && (!apart || !touches) {
				p.claim(area, what, pos, false)
				return area, true
			}
		}
	}
	p.problems.Addf(pos, "there is no room in the picture for %s", what)
	return image.Rectangle{}, false
}

// Fixtures lists what can be pointed at, trains aside. The caller must not change it.
func (p *Plan) Fixtures() []Target { return p.targets }
