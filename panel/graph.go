package panel

import (
	"image"
	"strings"

	"tco/interlocking/shift"
	"tco/panel/internal/canvas"
	"tco/panel/internal/ui"
)

const (
	graphRows   = 10
	graphMargin = 15
	// planStride makes a planned line dotted.
	planStride = 4
)

// graph draws the time–distance graph in Braille dots, two across and four down to a cell.
func graph(d *shift.Debrief, width int) []string {
	rows := ui.If(d.Team == nil, graphRows, 3*graphRows)
	c, dots := canvas.New(width, rows+1), image.Pt(2*(width-graphMargin), 4*rows)
	dot := func(s shift.Sample) image.Point {
		x, y := d.Plot(s)
		return image.Pt(2*graphMargin+int(x*float64(dots.X-1)), int(y*float64(dots.Y-1)))
	}
	draw := func(line []shift.Sample, stride int) {
		for i := 1; i < len(line); i++ {
			from, way := dot(line[i-1]), dot(line[i]).Sub(dot(line[i-1]))
			for step, steps := 0, max(abs(way.X), abs(way.Y), 1); step <= steps; step += stride {
				setDot(c, from.Add(way.Mul(step).Div(steps)))
			}
		}
	}
	for _, train := range d.Lines() {
		draw(train.Trace, 1)
		draw(train.Plan, planStride)
	}
	for _, train := range d.Lines() {
		if len(train.Trace) > 0 {
			at := dot(train.Trace[len(train.Trace)/4])
			labelIfRoom(c, image.Pt(at.X/2+1, at.Y/4), string(train.ID))
		}
	}
	for _, mark := range d.Landmarks() {
		c.Text(image.Pt(0, dot(shift.Sample{X: mark.X}).Y/4), canvas.Truncate(mark.Name, graphMargin-1), canvas.Pen{})
	}
	for _, t := range d.TimeMarks(dots.X / 2 / len("│00:00  ")) {
		c.Text(image.Pt(dot(shift.Sample{At: t}).X/2, rows), "│"+t.HourMinute(), canvas.Pen{})
	}
	return strings.Split(canvas.Plain(c, false), "\n")
}

func setDot(c *canvas.Canvas, dot image.Point) {
	const blank = '⠀'
	bits := [2][4]rune{{0x01, 0x02, 0x04, 0x40}, {0x08, 0x10, 0x20, 0x80}}
	cell := image.Pt(dot.X/2, dot.Y/4)
	c.Set(cell, max(c.At(cell).Rune, blank)|bits[dot.X%2][dot.Y%4], canvas.Pen{})
}

func labelIfRoom(c *canvas.Canvas, at image.Point, label string) {
	for x := range canvas.Width(label) + 1 {
		if c.At(at.Add(image.Pt(x, 0))).Rune != ' ' {
			return
		}
	}
	c.Text(at, label, canvas.Pen{})
}
