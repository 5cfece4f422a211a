package tableau

import (
	"image"
	"slices"

	"tco/interlocking/sim"
	"tco/layouts"
	"tco/panel/internal/canvas"
)

// The room between two units, and between two groups.
const unitGap, groupGap = 2, 3

// Desk is the strip with the controls, in lines of groups.
type Desk struct {
	instrument
	ground  *canvas.Canvas
	targets []Target
	lines   []image.Rectangle
}

// seat is where a unit has come: in a line, from a column.
type seat struct {
	unit
	line, x int
	// title is given for the first of a group in each line.
	title string
}

func (u unit) size() image.Point {
	if u[0].inFrame() {
		return fieldSize(u)
	}
	size := image.Pt(len(u)-1, 1)
	for _, w := range u {
		size.X += w.width()
	}
	return size
}

func (u unit) gap() int {
	if u[0].inFrame() {
		return 0
	}
	return unitGap
}

// Desk lays the groups out at a width. The first line starts at a column, and the others at another.
func (p *Post) Desk(outside bool, width, first, others int) *Desk {
	d := &Desk{instrument: instrument{p.style, outside, lookFor(p.style, outside)}}
	seats := seatGroups(p.groups, outside, width, first, others)
	for _, s := range seats {
		for s.line >= len(d.lines) {
			d.lines = append(d.lines, image.Rect(0, d.Height(), width, d.Height()+2))
		}
		d.lines[s.line].Max.Y = max(d.lines[s.line].Max.Y, d.lines[s.line].Min.Y+1+s.size().Y)
	}
	d.ground = canvas.New(width, d.Height())
	d.ground.Fill(d.ground.Bounds(), d.Backdrop())
	for _, s := range seats {
		at := image.Pt(s.x, d.lines[s.line].Min.Y)
		d.ground.Text(at, s.title, canvas.Pen{Fg: d.look.deskText, Bold: true})
		for y := at.Y; s.title != "" && s.x > 1 && y < d.lines[s.line].Max.Y; y++ {
			d.ground.Set(image.Pt(s.x-2, y), '│', canvas.Pen{Fg: d.look.quiet})
		}
		d.seat(s.unit, at.Add(image.Pt(0, 1)))
	}
	return d
}

// seatGroups puts each group on the first line that has room for it. One that fits on no line runs on over several.
func seatGroups(groups []group, outside bool, width, first, others int) (seats []seat) {
	ends := []int{first}
	for _, g := range groups {
		if g.outside != outside || len(g.units) == 0 {
			continue
		}
		g.units = g.narrowed(width - others)
		need := -g.units[0].gap()
		for _, u := range g.units {
			need += u.size().X + u.gap()
		}
		at := 0
		for at < len(ends) && ends[at]+max(need, canvas.Width(g.title)) > width && (at < len(ends)-1 || others+need <= width && ends[at] > others) {
			at++
		}
		title, titled := g.title, 0
		for _, u := range g.units {
			if at < len(ends) && ends[at]+max(u.size().X, canvas.Width(title)) > width && ends[at] > others {
				ends[at] = width
				at, title, titled = len(ends), g.title, 0
			}
			if at == len(ends) {
				ends = append(ends, others)
			}
			seats = append(seats, seat{u, at, ends[at], title})
			titled = max(titled, ends[at]+canvas.Width(title))
			ends[at], title = ends[at]+u.size().X+u.gap(), ""
		}
		ends[at] = max(ends[at]-g.units[0].gap(), titled) + groupGap
	}
	slices.SortStableFunc(seats, func(a, b seat) int { return a.line - b.line })
	return seats
}

// narrowed parts the units that are wider than a line.
func (g group) narrowed(width int) (units []unit) {
	for _, u := range g.units {
		for len(u) > 0 {
			fits := len(u)
			for fits > 1 && u[:fits].size().X > width {
				fits--
			}
			units, u = append(units, u[:fits]), u[fits:]
		}
	}
	return units
}

func (d *Desk) seat(u unit, at image.Point) {
	for _, w := range u {
		if c := w.control(); w.inFrame() {
			d.targets = append(d.targets, Target{Area: fieldArea(c, at), Control: c})
			d.drawField(c, at, u.size().X)
			continue
		}
		d.targets = append(d.targets, w.placed(at)...)
		w.drawLettering(d.ground, at, canvas.Pen{Fg: d.look.deskText})
		at.X += w.width() + 1
	}
}

// Lines returns the rows of each line of groups.
func (d *Desk) Lines() []image.Rectangle { return d.lines }

// Height returns the rows of all lines.
func (d *Desk) Height() int {
	if len(d.lines) == 0 {
		return 0
	}
	return d.lines[len(d.lines)-1].Max.Y
}

// Backdrop returns the pen of the desk itself.
func (d *Desk) Backdrop() canvas.Pen { return canvas.Pen{Fg: d.look.deskText, Bg: d.look.desk} }

// Cap returns the pen for a keuzeknop. Those of a V-NX panel are light, like its end buttons.
func (d *Desk) Cap(pressed, suggested bool) canvas.Pen {
	if d.style == layouts.VNX && !pressed && !suggested {
		return d.look.endCapPen()
	}
	return d.look.buttonPen(pressed, suggested)
}

// Fixtures lists what can be pointed at. The caller must not change it.
func (d *Desk) Fixtures() []Target { return d.targets }

// Paint draws a snapshot.
func (d *Desk) Paint(snapshot *sim.Snapshot, options Options) *Picture {
	p := &painter{instrument: d.instrument, Picture: &Picture{Cells: d.ground.Clone(), Targets: d.targets}, Options: options, snapshot: snapshot}
	for _, t := range d.targets {
		if t.Points != nil {
			p.paintKey(t)
		} else {
			p.paintWidget(t)
		}
		p.mark(t)
	}
	return p.Picture
}
