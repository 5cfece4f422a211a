package panel

import (
	"image"
	"strconv"
	"strings"
	"text/tabwriter"

	"tco/interlocking/shift"
	"tco/panel/internal/canvas"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

const (
	graphRows   = 10
	graphMargin = 15
)

// debriefing is the page that looks back on a shift.
type debriefing struct {
	viewer *run.Viewer
	status *statusLine
	pages  *ui.Pages
	inks   *ui.Inks
}

func (m *debriefing) open() {
	d, err := m.viewer.Debrief()
	if err != nil {
		m.status.explain(err)
		return
	}
	m.pages.Open(&ui.Page{
		Title: m.viewer.Say("debrief.title") + ": " + d.Heading(m.viewer.Phrases()), Width: ui.PageWidth,
		Content: func(width int) []ui.Paragraph { return m.debriefText(d, width) },
		Buttons: []ui.Item{{Key: "h", Label: m.viewer.Say("page.save-html"), Do: func() { m.status.saved(m.viewer.SaveReport(d)) }}},
	})
}

func (m *debriefing) debriefText(d *shift.Debrief, width int) []ui.Paragraph {
	content := []ui.Paragraph{{Text: m.viewer.Say("page.score", strconv.Itoa(d.Score)) + " " + d.Verdict(m.viewer.Phrases()), Pen: m.inks.Heading}}
	if origin := d.Origin(m.viewer.Phrases()); origin != "" {
		content = append(content, ui.Paragraph{Text: origin, Pen: m.inks.Quiet})
	}
	if d.Difference != nil {
		content = append(content, ui.Paragraph{}, ui.Paragraph{Text: d.Difference.Text(m.viewer.Phrases()), Pen: m.inks.Warning})
	}
	section := func(title string, lines []string) {
		content = append(content, ui.Paragraph{}, ui.Paragraph{Text: title, Pen: m.inks.Heading})
		for _, line := range lines {
			content = append(content, ui.Paragraph{Text: canvas.Truncate(line, width), Pen: m.inks.Text})
		}
	}
	section(m.viewer.Say("debrief.mistakes"), pick(len(d.Mistakes) == 0, []string{m.viewer.Say("debrief.no-mistakes")}, nil))
	content = append(content, mistakeLines(m.viewer.Phrases(), m.inks, d.Mistakes)...)
	section(m.viewer.Say("debrief.graph"), graph(d, width))

	var table strings.Builder
	columns := tabwriter.NewWriter(&table, 0, 0, 2, ' ', 0)
	rows := []string{strings.ReplaceAll(m.viewer.Say("debrief.train-columns"), "\n", "\t")}
	for _, r := range d.Trains {
		rows = append(rows, strings.Join(r.Row(m.viewer.Phrases()), "\t"))
	}
	_, _ = columns.Write([]byte(strings.Join(rows, "\n"))) // a strings.Builder takes all
	_ = columns.Flush()
	section(m.viewer.Say("debrief.trains"), strings.Split(table.String(), "\n"))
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
