package tableau

import (
	"image"
	"slices"

	"tco/layouts"
	"tco/layouts/source"
	"tco/panel/internal/canvas"
	"tco/panel/internal/diagram"
)

// instrument is what kind of picture something is part of.
type instrument struct {
	style   layouts.Style
	outside bool
	look    *look
}

// Plan is the part of a track picture that never changes: where everything goes.
type Plan struct {
	instrument
	Shape
	post   *Post
	layout *layouts.Layout
	glyphs canvas.Glyphs

	// ground holds the tiles, the scenery and the lettering, and track the rails at rest.
	ground *canvas.Canvas
	track  pixels
	// uses says what each cell has, and railCells lists those that show track.
	uses      []use
	railCells []image.Point
	// columns holds the rows that are used in each.
	columns []image.Rectangle
	// owners names the things that have cells to themselves.
	owners map[image.Point]string
	// targets lists what can be pointed at; the first that holds a cell is the one meant.
	targets []Target
	// visible holds the part of each segment that no button hides, and slots the pixels of each lamp in the track.
	visible [][]diagram.Span
	slots   map[*layouts.Lamp][]diagram.Span
	legs    map[*layouts.Turnout][3][]diagram.Span
	blades  map[image.Point]bool
	// pips holds the cell in each leg that marks a lock.
	pips map[legOf]image.Point
	// names holds where the name of a crossing or of a signal without a button stands, if it has found room.
	names map[Target]image.Rectangle
	// roads holds the cells of each crossing, by ID.
	roads    [][]image.Point
	problems source.Problems
}

type legOf struct {
	*layouts.Turnout
	lie layouts.Lie
}

type use uint8

const (
	hasRail use = 1 << iota
	hasSlope
	hasText
	// hasName is text that lets a road or a platform show through.
	hasName
)

// Plan lays out the panel, or the view outside.
func (p *Post) Plan(shape Shape, outside bool, glyphs canvas.Glyphs) *Plan {
	plan := &Plan{
		instrument: instrument{p.style, outside, lookFor(p.style, outside)}, Shape: shape, post: p, layout: p.layout, glyphs: glyphs,
		ground: canvas.New(shape.Size.X, shape.Size.Y), track: newPixels(shape.Size), uses: make([]use, shape.Size.X*shape.Size.Y),
		owners: map[image.Point]string{}, slots: map[*layouts.Lamp][]diagram.Span{}, legs: map[*layouts.Turnout][3][]diagram.Span{},
		blades: map[image.Point]bool{}, pips: map[legOf]image.Point{}, names: map[Target]image.Rectangle{},
		roads: make([][]image.Point, len(p.layout.Crossings.All)),
	}
	plan.drawTiles()
	plan.layRails()
	plan.placeButtons()
	plan.placeFoldMarks()
	plan.placeFittings()
	for _, at := range shape.Flyovers {
		plan.drawParapets(at)
	}
	plan.placeNames()
	plan.placeLineSignals()
	plan.placePips()
	plan.findVisibleTrack()
	plan.placeSlots()
	plan.drawScenery()
	plan.placeSections()
	plan.measureColumns()
	return plan
}

// Backdrop returns the pen for the panel beyond the picture.
func (p *Plan) Backdrop() canvas.Pen { return canvas.Pen{Fg: p.look.lettering, Bg: p.look.tile} }

// Fixtures lists what can be pointed at, trains aside. The caller must not change it.
func (p *Plan) Fixtures() []Target { return p.targets }

func (p *Plan) mainStation() *layouts.Station {
	if len(p.layout.Stations.All) == 0 {
		return nil
	}
	return p.layout.Stations.All[0]
}

// Station returns the middle of the main station: its platforms, or without any its points.
func (p *Plan) Station() (area image.Rectangle) {
	main := p.mainStation()
	for _, platform := range p.layout.Platforms {
		if track := platform.Tracks[0]; track.Block == "" && track.Sections[0].Station == main {
			area = area.Union(p.platformArea(platform))
		}
	}
	for _, points := range p.layout.Points.All {
		if len(p.layout.Platforms) == 0 && points.Station == main {
			area = area.Union(line(p.At(points.Turnouts[0].Node.Cell), 1))
		}
	}
	return area
}

// LeverYard returns where the points and signals are that levers work.
func (p *Plan) LeverYard() (area image.Rectangle) {
	for _, lever := range p.layout.Levers.All {
		for _, points := range lever.Points {
			area = area.Union(line(p.At(points.Turnouts[0].Node.Cell), 1))
		}
		for _, s := range lever.Signals {
			area = area.Union(line(p.At(s.Cell), 1))
		}
	}
	return area
}

// Opening returns what a window of some width opens on: all the main station's points if they fit, and else its platforms.
func (p *Plan) Opening(width int) image.Rectangle {
	var throats image.Rectangle
	for _, t := range p.layout.Turnouts.All {
		if t.Points.Working == layouts.Central && t.Points.Station == p.mainStation() {
			throats = throats.Union(line(p.At(t.Node.Cell), 1))
		}
	}
	for _, area := range []image.Rectangle{throats.Union(p.Station()), throats} {
		if !area.Empty() && area.Dx() <= width {
			return area
		}
	}
	return p.Station()
}

// Rows returns an area with the rows that have anything in its columns.
func (p *Plan) Rows(area image.Rectangle) (used image.Rectangle) {
	for _, column := range p.columns[max(area.Min.X, 0):min(area.Max.X, len(p.columns))] {
		used = used.Union(column)
	}
	return used
}

// Busiest returns so many rows of an area: those with the most track that the panel watches over.
func (p *Plan) Busiest(area image.Rectangle, rows int) image.Rectangle {
	used := p.Rows(area)
	area.Min.Y, area.Max.Y = used.Min.Y, used.Max.Y
	if area.Dy() <= rows {
		return area
	}
	weights := make([]int, area.Dy())
	for at := range cellsOf(area) {
		if p.track.at(diagram.Rail(at)).tone > siding {
			weights[at.Y-area.Min.Y] += 2
		} else if *p.useOf(at) != 0 {
			weights[at.Y-area.Min.Y]++
		}
	}
	best, most, sum := 0, 0, 0
	for y, weight := range weights {
		if sum += weight; y >= rows {
			sum -= weights[y-rows]
		}
		if sum > most {
			best, most = max(y+1-rows, 0), sum
		}
	}
	return image.Rect(area.Min.X, area.Min.Y+best, area.Max.X, area.Min.Y+best+rows)
}

func (p *Plan) measureColumns() {
	p.columns = make([]image.Rectangle, p.Size.X)
	for at := range cellsOf(image.Rectangle{Max: p.Size}) {
		if *p.useOf(at) != 0 {
			p.columns[at.X] = p.columns[at.X].Union(line(at, 1))
		}
	}
}

// drawTiles lays the dominoes, which are square on the screen.
func (p *Plan) drawTiles() {
	tile := image.Pt(4, 2)
	for y := 0; y < p.Size.Y; y += tile.Y {
		for x := 0; x < p.Size.X; x += tile.X {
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

// useOf returns what a cell has. Outside the picture it is a spare one.
func (p *Plan) useOf(at image.Point) *use {
	if !at.In(image.Rectangle{Max: p.Size}) {
		return new(use)
	}
	return &p.uses[at.Y*p.Size.X+at.X]
}

func (p *Plan) inOneStrip(area image.Rectangle) bool {
	return slices.ContainsFunc(p.Strips, area.In)
}

// claim gives an area to something. What is let into the track must have level track under it, and all else none.
func (p *Plan) claim(area image.Rectangle, what string, pos source.Pos, inTrack bool) {
	problem := ""
	for at := range cellsOf(area) {
		switch use := *p.useOf(at); {
		case p.owners[at] != "":
			problem = p.owners[at]
		case use&hasSlope != 0, use&hasRail != 0 && !inTrack:
			problem = "the track"
		}
		p.owners[at] = what
		*p.useOf(at) |= hasText
	}
	if problem != "" {
		p.problems.Addf(pos, "%s overlaps %s in the picture", what, problem)
	}
}

func (p *Plan) free(area image.Rectangle) bool {
	for at := range cellsOf(area) {
		if *p.useOf(at) != 0 {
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

// place finds room for a label as near to a wish as there is any, and claims it.
func (p *Plan) place(wish image.Rectangle, what string, pos source.Pos) (image.Rectangle, bool) {
	y := wish.Min.Y
	for area := range spots(wish, []int{y, y - 1, y + 1, y - 2, y + 2}, wish.Dx()+2) {
		if p.free(area) {
			p.claim(area, what, pos, false)
			return area, true
		}
	}
	p.problems.Addf(pos, "there is no room in the picture for %s", what)
	return image.Rectangle{}, false
}
