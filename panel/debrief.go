package panel

import (
	"strconv"
	"strings"
	"text/tabwriter"

	"tco/interlocking"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/panel/internal/canvas"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// debriefing is the page that looks back on a shift.
type debriefing struct {
	viewer *run.Viewer
	status *statusLine
	pages  *ui.Pages
	inks   *ui.Inks
	goTo   func(interlocking.Ref) bool
}

func (m *debriefing) open() {
	d, err := m.viewer.Debrief()
	if err != nil {
		m.status.explain(err)
		return
	}
	page := &ui.Page{
		Title: m.viewer.Say("debrief.title") + ": " + d.Heading(m.viewer.Phrases()), Width: ui.PageWidth,
		Content: func(width int) []ui.Paragraph { return m.debriefText(d, width) },
	}
	if d.Picture = ScenePicture; !m.viewer.Frame().Confined() {
		page.Buttons = []ui.Item{{Key: "h", Label: m.viewer.Say("page.save-html"), Do: func() { m.status.saved(m.viewer.SaveReport(d)) }}}
		for i, scene := range d.Scenes {
			page.Buttons = append(page.Buttons, ui.Item{Key: strconv.Itoa(i + 1), Label: pick(i == len(d.Scenes)-1, m.viewer.Say("page.retry"), ""), Do: func() { m.retry(scene) }})
		}
	}
	m.pages.Open(page)
}

func (m *debriefing) retry(scene shift.Scene) {
	err := m.viewer.Retry(scene.At)
	if m.status.explain(err); err == nil {
		m.pages.CloseAll()
		m.goTo(scene.About())
		m.status.tell(rewound(m.viewer))
	}
}

// findings lists the mistakes with what the expert would have done, what to practise, and the duties.
func (m *debriefing) findings(d *shift.Debrief) (content []ui.Paragraph) {
	const indent = len("00:00:00 ")
	phrases := m.viewer.Phrases()
	for i, scene := range d.Scenes {
		lines := mistakeLines(phrases, m.inks, d.Mistakes[i:i+1])
		lines[0].Text = "[" + strconv.Itoa(i+1) + "] " + lines[0].Text
		if content = append(content, lines...); scene.Expert(phrases) != "" {
			content = append(content, ui.Led("", scene.Expert(phrases), m.inks.Good, indent))
		}
	}
	content = append(content, mistakeLines(phrases, m.inks, d.Mistakes[len(d.Scenes):])...)
	for i, line := range d.Practise(phrases) {
		content = append(append(content, pick(i == 0, m.heading("debrief.practise"), nil)...), ui.Led("·", line, m.inks.Text, 2))
	}
	for i, row := range d.DutyRows(phrases) {
		content = append(append(content, pick(i == 0, m.heading("debrief.duties"), nil)...),
			ui.Led(row.At.Clock(), row.Goal+": "+row.Standing, pick(row.Missed, m.inks.Bad, m.inks.Text), indent), ui.Led("", row.Why, m.inks.Quiet, indent))
	}
	return content
}

func (m *debriefing) heading(title wording.Key) []ui.Paragraph {
	return []ui.Paragraph{{}, {Text: m.viewer.Say(title), Pen: m.inks.Heading}}
}

func (m *debriefing) debriefText(d *shift.Debrief, width int) []ui.Paragraph {
	content := []ui.Paragraph{{Text: m.viewer.Say("page.score", strconv.Itoa(d.Earned)) + " " + d.Verdict(m.viewer.Phrases()), Pen: m.inks.Heading}}
	if about := strings.TrimSpace(strings.Join(append(d.Circumstances(m.viewer.Phrases()), d.Origin(m.viewer.Phrases())), " ")); about != "" {
		content = append(content, ui.Paragraph{Text: about, Pen: m.inks.Quiet})
	}
	if d.Difference != nil {
		content = append(content, ui.Paragraph{}, ui.Paragraph{Text: d.Difference.Text(m.viewer.Phrases()), Pen: m.inks.Warning})
	}
	if notice := d.Unrecorded(m.viewer.Phrases()); notice != "" {
		content = append(content, ui.Paragraph{}, ui.Paragraph{Text: notice, Pen: m.inks.Warning})
	}
	section := func(title string, lines []string) {
		content = append(content, ui.Paragraph{}, ui.Paragraph{Text: title, Pen: m.inks.Heading})
		for _, line := range lines {
			content = append(content, ui.Paragraph{Text: canvas.Truncate(line, width), Pen: m.inks.Text})
		}
	}
	section(m.viewer.Say("debrief.mistakes"), pick(len(d.Mistakes) == 0, []string{m.viewer.Say("debrief.no-mistakes")}, nil))
	content = append(content, m.findings(d)...)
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
	for i, moment := range d.Timeline {
		lead := moment.At.Clock() + " " + moment.Label(m.viewer.Phrases())
		content = append(append(content, pick(i == 0, m.heading("debrief.timeline"), nil)...), ui.Led(lead, moment.Text(m.viewer.Phrases()), m.inks.Text, len("00:00:00 lastgeving ")))
	}
	return content
}
