package panel

import (
	"errors"
	"image"
	"strconv"
	"strings"
	"text/tabwriter"

	"tco/interlocking/shift"
	"tco/panel/internal/canvas"
)

const (
	graphRows   = 10
	graphMargin = 15
)

func (m *model) openDebrief() {
	if !m.outsideExam() {
		return
	}
	var (
		d   *shift.Debrief
		err error
	)
	m.do(func(l *live) { d, err = l.shift.Debrief() })
	if err != nil {
		m.complain(refusalText(m.phrases, err))
		return
	}
	m.dialogs = append(m.dialogs, &page{
		title: m.say("debrief.title") + ": " + d.Heading(m.phrases), width: pageWidth,
		content: func(width int) []paragraph { return m.debriefText(d, width) },
		buttons: []item{{key: "h", label: m.say("page.save-html"), do: func() { m.saveReport(d) }}},
	})
}

func (m *model) saveReport(d *shift.Debrief) {
	file, err := m.live.folder.NewReport()
	if err == nil {
		err = errors.Join(d.WriteHTML(file, m.phrases), file.Close())
	}
	m.saved(file, err)
}

func (m *model) debriefText(d *shift.Debrief, width int) []paragraph {
	content := []paragraph{{text: m.say("page.score", strconv.Itoa(d.Score)) + " " + d.Verdict(m.phrases), pen: m.inks.heading}}
	section := func(title string, lines []string) {
		content = append(content, paragraph{}, paragraph{text: title, pen: m.inks.heading})
		for _, line := range lines {
			content = append(content, paragraph{text: canvas.Truncate(line, width), pen: m.inks.text})
		}
	}
	section(m.say("debrief.mistakes"), pick(len(d.Mistakes) == 0, []string{m.say("debrief.no-mistakes")}, nil))
	content = append(content, m.mistakeLines(d.Mistakes)...)
	section(m.say("debrief.graph"), graph(d, width))

	var table strings.Builder
	columns := tabwriter.NewWriter(&table, 0, 0, 2, ' ', 0)
	rows := []string{strings.ReplaceAll(m.say("debrief.train-columns"), "\n", "\t")}
	for _, r := range d.Trains {
		rows = append(rows, strings.Join(r.Row(m.phrases), "\t"))
	}
	_, _ = columns.Write([]byte(strings.Join(rows, "\n"))) // a strings.Builder takes all
	_ = columns.Flush()
	section(m.say("debrief.trains"), strings.Split(table.String(), "\n"))
	return content
}

// graph draws the time–distance graph in Braille dots, two across and four down to a cell.
func graph(d *shift.Debrief, width int) []string {
	c, dots := canvas.New(width, graphRows+1), image.Pt(2*(width-graphMargin), 4*graphRows)
	dot := func(s shift.Sample) image.Point {
		x, y := d.Plot(s)
		return image.Pt(2*graphMargin+int(x*float64(dots.X-1)), int(y*float64(dots.Y-1)))
	}
	for _, train := range d.Trains {
		for i := 1; i < len(train.Trace); i++ {
			from, way := dot(train.Trace[i-1]), dot(train.Trace[i]).Sub(dot(train.Trace[i-1]))
			for step, steps := 0, max(abs(way.X), abs(way.Y), 1); step <= steps; step++ {
				setDot(c, from.Add(way.Mul(step).Div(steps)))
			}
		}
	}
	for _, train := range d.Trains {
		if len(train.Trace) > 0 {
			at := dot(train.Trace[len(train.Trace)/4])
			labelIfRoom(c, image.Pt(at.X/2+1, at.Y/4), string(train.ID))
		}
	}
	for _, mark := range d.Landmarks() {
		c.Text(image.Pt(0, dot(shift.Sample{X: mark.X}).Y/4), canvas.Truncate(mark.Name, graphMargin-1), canvas.Pen{})
	}
	for _, t := range d.TimeMarks(dots.X / 2 / len("│00:00  ")) {
		c.Text(image.Pt(dot(shift.Sample{At: t}).X/2, graphRows), "│"+t.HourMinute(), canvas.Pen{})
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
