package panel

import (
	"cmp"
	"image"
	"math"
	"slices"
	"strconv"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/panel/internal/canvas"
	"tco/panel/internal/run"
	"tco/panel/internal/sheet"
	"tco/panel/internal/ui"
)

// panes shows the trains and the events, under the tableau and as pages.
type panes struct {
	viewer *run.Viewer
	pages  *ui.Pages
	inks   *ui.Inks
	goTo   func(interlocking.Ref) bool
	replan func()
}

func (m *panes) keys() keymap { return keymap{"l": m.openTrainList} }

// notes is text that takes the event log's place: the inspector's, or the lesson's.
type notes struct {
	title   string
	content []ui.Paragraph
	// checks is the checklist. Its last lines show, as many as there is room for.
	checks []ui.Paragraph
	// logTitle, without any text, stands above the log.
	logTitle string
}

// fittedNotes is notes in lines.
type fittedNotes struct {
	title string
	lines []ui.TextLine
	// under is true if they stand below the worksheet, for want of width.
	under    bool
	logTitle string
}

// sheetRows is what the worksheet keeps above notes on a narrow screen, its title included.
const sheetRows = 3

// fit lays the text out with as much of the checklist as there is room for. The worksheet is never pushed away.
func (n notes) fit(width, rows int) fittedNotes {
	if n.title == "" {
		return fittedNotes{logTitle: n.logTitle}
	}
	room := notesWidth(width) - 2
	beside := len(ui.LayOut(n.content, room))
	under := width < wide || beside > rows && len(ui.LayOut(n.content, width-2))+sheetRows <= beside
	if under {
		room, rows = width-2, rows-sheetRows
	}
	lines, from := ui.LayOut(n.content, room), 0
	for from < len(n.checks)-1 && len(lines)+len(ui.LayOut(n.checks[from:], room)) > rows {
		from++
	}
	return fittedNotes{n.title, append(lines, ui.LayOut(n.checks[from:], room)...), under, ""}
}

func notesWidth(screen int) int { return screen / 2 }

// rows returns how many the panes need for them, titles included.
func (n fittedNotes) rows() int { return 1 + len(n.lines) + ui.If(n.under, sheetRows, 0) }

func (m *panes) inspection() notes {
	n := notes{title: m.viewer.Say("pane.inspector")}
	for i, line := range m.viewer.Frame().Inspection {
		n.content = append(n.content, ui.Led("·", line, ui.If(i == 0, m.inks.Strong, m.inks.Text), 2))
	}
	return n
}

func (m *panes) draw(s *ui.Screen, area image.Rectangle, n fittedNotes) {
	other := area
	switch {
	case n.under:
		other = ui.CutBottom(&area, min(1+len(n.lines), max(area.Dy()-2, 0)))
	case n.title != "":
		area.Max.X -= notesWidth(area.Dx())
	case len(m.viewer.Frame().InForce) == 0:
		area.Max.X = ui.If(area.Dx() < wide, area.Dx()*2/3, area.Dx()*5/8)
	case area.Dx() >= wide:
		area.Max.X = area.Dx() * 3 / 4
	}
	if !n.under {
		other.Min.X = area.Max.X
	}
	m.drawWorksheet(s, area)
	switch title := ui.CutTop(&other, 1); {
	case n.title != "":
		s.DrawTitle(title, n.title)
		s.DrawLines(ui.Margins(other), n.lines)
	case !title.Empty():
		s.DrawTitle(title, cmp.Or(n.logTitle, m.viewer.Say("pane.events")))
		s.OnClick(title, m.openLog)
		m.drawEvents(s, ui.Margins(other))
	}
}

func (m *panes) sheet() sheet.Sheet {
	return sheet.Sheet{Frame: m.viewer.Frame(), Phrases: m.viewer.Phrases(), Inks: m.inks}
}

// drawWorksheet has what is in force beside the trains, or under them if there are rows to spare and no width.
func (m *panes) drawWorksheet(s *ui.Screen, area image.Rectangle) {
	const widthForBoth, forceWidth, rowsForBoth = 76, 34, 6
	if inForce := m.sheet().InForce(); inForce != nil {
		part := area
		if area.Dx() < widthForBoth && area.Dy() >= rowsForBoth {
			part = ui.CutBottom(&area, min(1+len(inForce), area.Dy()/2))
		} else {
			area.Max.X -= min(forceWidth, area.Dx()*2/5)
			part.Min.X = area.Max.X
		}
		m.drawLines(s, part, "pane.in-force", inForce, len(inForce))
	}
	trains := m.sheet().Trains(area.Dx()-2, max(area.Dy()-1, 0))
	m.drawLines(s, area, "pane.trains", trains, m.sheet().Present())
}

// drawLines says in the title how many of those that matter have found no room.
func (m *panes) drawLines(s *ui.Screen, area image.Rectangle, title wording.Key, lines []sheet.Line, matter int) {
	top, heading := ui.CutTop(&area, 1), m.viewer.Say(title)
	if more := matter - area.Dy(); more > 0 {
		heading += " " + m.viewer.Say("pane.more", strconv.Itoa(more))
	}
	s.DrawTitle(top, heading)
	s.OnClick(top, m.openTrainList)
	area = ui.Margins(area)
	for i, line := range lines[:min(len(lines), area.Dy())] {
		row := ui.RowOf(area, i)
		s.Text(row.Min, canvas.Truncate(line.Text, area.Dx()), line.Pen)
		s.OnClick(row, func() { m.goTo(line.About) })
	}
}

func (m *panes) openTrainList() {
	var content []ui.Paragraph
	for _, line := range slices.Concat(m.sheet().InForce(), m.sheet().Lamps()) {
		content = append(content, ui.Paragraph{Text: line.Text, Pen: line.Pen})
	}
	if content != nil {
		content = append(content, ui.Paragraph{})
	}
	for _, line := range m.sheet().Trains(ui.PageWidth, len(m.viewer.Frame().Expected)) {
		content = append(content, ui.Paragraph{Text: line.Text, Pen: ui.If(line.Pen == m.inks.Quiet, m.inks.Text, line.Pen)})
	}
	content = append(content, ui.Paragraph{}, ui.Paragraph{Text: m.viewer.Say("page.trains-legend"), Pen: m.inks.Quiet})
	buttons := []ui.Item{{Key: "t", Label: m.viewer.Say("menu.replan"), Do: m.replan}}
	m.pages.OpenRailwayPage(m.viewer.Say("menu.trains"), content, ui.If(m.viewer.Frame().May(run.Work), buttons, nil)...)
}

// log has the events with the answers to the dispatcher's messages among them. Without aids it has only what was said.
func (m *panes) log(latest int) []interlocking.Event {
	f := m.viewer.Frame()
	events := f.Events
	if !f.May(run.UseAids) {
		events = slices.DeleteFunc(slices.Clone(events), func(e interlocking.Event) bool { return e.Kind != sim.Spoke })
	}
	last := func(all []interlocking.Event) []interlocking.Event { return all[max(len(all)-latest, 0):] }
	events = slices.Concat(last(events), last(f.Acknowledged))
	slices.SortStableFunc(events, func(a, b interlocking.Event) int { return cmp.Compare(a.At, b.At) })
	return last(events)
}

func (m *panes) eventPen(e interlocking.Event) canvas.Pen {
	switch {
	case field.IsAccident(e.Kind), e.Kind == sim.TrainWentAstray, e.Kind == field.TrainBrakesHard, e.Kind == field.TrainMissed:
		return m.inks.Bad
	case e.Kind == sim.Spoke, e.Kind == sim.PhoneRang, e.Kind == interlocking.TrainAnnounced, e.Kind == field.TrainHeld, e.Kind == sim.TrainWaits:
		return m.inks.Warning
	}
	return m.inks.Text
}

// drawEvents has a row for each of the latest. What was said takes the rows that it needs, since half a message is none.
func (m *panes) drawEvents(s *ui.Screen, area image.Rectangle) {
	const widthForSeconds = 56
	var (
		lines  []ui.TextLine
		events []interlocking.Event
	)
	for _, e := range slices.Backward(m.log(area.Dy())) {
		clock, text := ui.If(area.Dx() < widthForSeconds, e.At.HourMinute(), e.At.Clock()), m.viewer.Phrases().Event(e)
		room, left := area.Dx()-len(clock)-1, area.Dy()-len(lines)
		shown := ui.If(e.Kind == sim.Spoke, text, canvas.Truncate(text, room))
		own := ui.LayOut([]ui.Paragraph{ui.Led(clock, shown, m.eventPen(e), len(clock)+1)}, area.Dx())
		if len(own) > left && (lines != nil || left == 0) {
			break
		}
		if len(own) > left {
			own[left-1].Text, own = canvas.Truncate(own[left-1].Text+" "+own[left].Text, room), own[:left]
		}
		lines, events = append(own, lines...), append(slices.Repeat([]interlocking.Event{e}, len(own)), events...)
	}
	for i, line := range lines {
		row, e := ui.RowOf(area, i), events[i]
		s.Text(row.Min, line.Lead, s.Inks.Quiet)
		s.Text(row.Min.Add(image.Pt(line.Indent, 0)), line.Text, line.Pen)
		s.OnClick(row, func() {
			if !m.goTo(e.Subject) && !m.goTo(e.Object) {
				m.openLog()
			}
		})
	}
}

func (m *panes) openLog() {
	var content []ui.Paragraph
	for _, e := range slices.Backward(m.log(math.MaxInt32)) {
		content = append(content, ui.Led(e.At.Clock(), m.viewer.Phrases().Event(e), m.eventPen(e), clockColumn))
	}
	m.pages.OpenRailwayPage(m.viewer.Say("pane.events"), content)
}
