package panel

import (
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"tco/interlocking"
	"tco/interlocking/lesson"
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
	start  func(*lesson.Lesson, lesson.Mode)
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
	if m.offersDrill(d) {
		page.Buttons = []ui.Item{{Key: "p", Label: m.viewer.Say("page.practise"), Do: func() { m.practise(d) }}}
	}
	if d.Picture = ScenePicture; !m.viewer.Frame().Confined() {
		save := func() { m.status.saved(m.viewer.SaveReport(d)) }
		page.Buttons = append(page.Buttons, ui.Item{Key: "h", Label: m.viewer.Say("page.save-html"), Do: save})
		for i, scene := range d.Scenes {
			label := ui.If(i == len(d.Scenes)-1, m.viewer.Say("page.retry"), "")
			page.Buttons = append(page.Buttons, ui.Item{Key: strconv.Itoa(i + 1), Label: label, Do: func() { m.retry(scene) }})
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

func (m *debriefing) offersDrill(d *shift.Debrief) bool {
	return len(d.Mistakes) > 0 && m.viewer.Frame().Offers(run.ChooseShift)
}

// practise starts the drill for the weakest duty.
func (m *debriefing) practise(d *shift.Debrief) {
	drill, err := d.WeakestDrill(nameToOpen(m.viewer.Frame().Layout), run.FreshSeed(), m.viewer.Phrases())
	if m.status.explain(err); err == nil {
		m.pages.CloseAll()
		m.start(drill, lesson.Guided)
	}
}

// advice says what to practise. The first line has the key that starts it.
func (m *debriefing) advice(d *shift.Debrief) (content []ui.Paragraph) {
	for i, line := range d.Practise(m.viewer.Phrases()) {
		lead := ui.If(i == 0 && m.offersDrill(d), "[p]", " ·")
		content = append(append(content, ui.If(i == 0, m.heading("debrief.practise"), nil)...), ui.Led(lead, line, m.inks.Text, len("[p] ")))
	}
	return content
}

// sceneLines tells a mistake in its four parts. The labels stand beside them where there is room.
func (m *debriefing) sceneLines(scene shift.Scene, width int) []ui.Paragraph {
	const besideFrom = 90
	phrases, number := m.viewer.Phrases(), "["+strconv.Itoa(scene.Number())+"]"
	title := number + " " + scene.At.Clock() + " " + scene.Title(phrases) + " (" + scene.Price(phrases) + ")"
	content := []ui.Paragraph{{Text: title, Pen: ui.If(scene.Serious(), m.inks.Bad, m.inks.Warning)}}
	parts, column := scene.Parts(phrases), 0
	for _, part := range parts {
		column = max(column, canvas.Width(part.Label))
	}
	for _, part := range parts {
		pen := ui.If(part.Name == "right", m.inks.Good, m.inks.Text)
		if width >= besideFrom {
			content = append(content, ui.Led("  "+part.Label, part.Text, pen, column+4))
		} else {
			content = append(content, ui.Led("", part.Label+": "+part.Text, pen, 2))
		}
	}
	return content
}

// mistakesAndDuties tells each mistake, and lists the duties.
func (m *debriefing) mistakesAndDuties(d *shift.Debrief, width int) (content []ui.Paragraph) {
	phrases := m.viewer.Phrases()
	for i, scene := range d.AllScenes() {
		content = append(append(content, ui.If(i > 0, []ui.Paragraph{{}}, nil)...), m.sceneLines(scene, width)...)
	}
	for i, row := range d.DutyRows(phrases) {
		content = append(append(content, ui.If(i == 0, m.heading("debrief.duties"), nil)...),
			ui.Led(row.At.Clock(), row.Goal+": "+row.Standing, ui.If(row.Missed, m.inks.Bad, m.inks.Text), clockColumn),
			ui.Led("", row.Why, m.inks.Quiet, clockColumn))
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
	content = append(content, m.advice(d)...)
	section(m.viewer.Say("debrief.mistakes"), ui.If(len(d.Mistakes) == 0, []string{m.viewer.Say("debrief.no-mistakes")}, nil))
	if tally := d.DutyTally(m.viewer.Phrases()); tally != "" {
		content = append(content, ui.Paragraph{Text: tally, Pen: m.inks.Quiet})
	}
	content = append(content, m.mistakesAndDuties(d, width)...)
	section(m.viewer.Say("debrief.graph"), graph(d, width))

	if t := d.Team; t != nil {
		section(m.viewer.Say("team.title"), m.table("team.columns", t.Seats(m.viewer.Phrases())))
		content = slices.Concat(content, m.moments("team.delays", "team.no-delays", t.Delays()), m.moments("team.calls", "team.no-calls", t.Calls()))
	}
	var rows [][]string
	for _, r := range d.Trains {
		rows = append(rows, r.Row(m.viewer.Phrases()))
	}
	section(m.viewer.Say("debrief.trains"), m.table("debrief.train-columns", rows))
	for i, moment := range d.Timeline {
		lead := moment.At.Clock() + " " + moment.Label(m.viewer.Phrases())
		content = append(append(content, ui.If(i == 0, m.heading("debrief.timeline"), nil)...),
			ui.Led(lead, moment.Text(m.viewer.Phrases()), m.inks.Text, len("00:00:00 lastgeving ")))
	}
	return content
}

func (m *debriefing) table(headings wording.Key, rows [][]string) []string {
	var table strings.Builder
	columns, lines := tabwriter.NewWriter(&table, 0, 0, 2, ' ', 0), []string{strings.ReplaceAll(m.viewer.Say(headings), "\n", "\t")}
	for _, row := range rows {
		lines = append(lines, strings.Join(row, "\t"))
	}
	_, _ = columns.Write([]byte(strings.Join(lines, "\n"))) // a strings.Builder takes all
	_ = columns.Flush()
	return strings.Split(table.String(), "\n")
}

func (m *debriefing) moments(title, none wording.Key, moments []shift.Moment) []ui.Paragraph {
	content := m.heading(title)
	for _, moment := range moments {
		content = append(content, ui.Led(moment.At.Clock(), moment.Text(m.viewer.Phrases()), m.inks.Text, clockColumn))
	}
	return append(content, ui.If(moments == nil, []ui.Paragraph{{Text: m.viewer.Say(none), Pen: m.inks.Text}}, nil)...)
}
