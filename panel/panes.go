package panel

import (
	"image"
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/panel/internal/canvas"
	"tco/panel/internal/run"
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
}

// fittedNotes is notes in lines.
type fittedNotes struct {
	title string
	lines []ui.TextLine
	// alone is true if it takes the place of the trains too.
	alone bool
	// beside is the checklist, if it then stands in the right half.
	beside []ui.TextLine
}

// fit lays the text out beside the trains if it fits in so many rows there, and else across the screen.
func (n notes) fit(width, rows int) fittedNotes {
	if n.title == "" {
		return fittedNotes{}
	}
	withChecks := func(width int) []ui.TextLine {
		lines, from := ui.LayOut(n.content, width), 0
		for from < len(n.checks)-1 && len(lines)+len(ui.LayOut(n.checks[from:], width)) > rows {
			from++
		}
		return append(lines, ui.LayOut(n.checks[from:], width)...)
	}
	if lines := withChecks(width/2 - 2); width >= wide && len(lines) <= rows {
		return fittedNotes{title: n.title, lines: lines}
	}
	if checks := ui.LayOut(n.checks, width/2-2); width >= wide && checks != nil {
		const fewestChecks = 5
		lines := ui.LayOut(n.content, width/2-2)
		shown := min(len(checks), max(len(lines), rows, fewestChecks))
		return fittedNotes{n.title, append(lines, make([]ui.TextLine, max(shown-len(lines), 0))...), true, checks[len(checks)-shown:]}
	}
	return fittedNotes{title: n.title, lines: withChecks(width - 2), alone: true}
}

func (m *panes) inspection() notes {
	n := notes{title: m.viewer.Say("pane.inspector")}
	for i, line := range m.viewer.Frame().Inspection {
		n.content = append(n.content, ui.Led("·", line, pick(i == 0, m.inks.Strong, m.inks.Text), 2))
	}
	return n
}

func (m *panes) draw(s *ui.Screen, area image.Rectangle, n fittedNotes) {
	left, right := area, area
	left.Max.X = area.Dx() / 2
	switch {
	case n.alone:
		left.Max.X = 0
	case n.title == "" && area.Dx() >= wide: // trains have longer lines than events
		left.Max.X = area.Dx() * 4 / 7
	case n.title == "":
		left.Max.X = area.Dx() * 11 / 20
	}
	right.Min.X = left.Max.X
	if !left.Empty() {
		s.DrawTitle(ui.CutTop(&left, 1), m.viewer.Say("pane.trains"))
		m.drawTrains(s, ui.Margins(left))
	}
	if n.title == "" {
		title := ui.CutTop(&right, 1)
		s.DrawTitle(title, m.viewer.Say("pane.events"))
		s.OnClick(title, m.openLog)
		m.drawEvents(s, ui.Margins(right))
		return
	}
	s.DrawTitle(ui.CutTop(&right, 1), n.title)
	s.DrawLines(ui.Margins(right), n.lines)
	right.Min.X = area.Dx() / 2
	s.DrawLines(ui.Margins(right), n.beside)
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

func (m *panes) drawEvents(s *ui.Screen, area image.Rectangle) {
	events := m.viewer.Frame().Events
	for i, e := range events[max(len(events)-area.Dy(), 0):] {
		clock := s.Text(ui.RowOf(area, i).Min, pick(s.Size().X < wide, e.At.HourMinute(), e.At.Clock())+" ", s.Inks.Quiet)
		s.Text(image.Pt(clock.Max.X, clock.Min.Y), canvas.Truncate(m.viewer.Phrases().Event(e), area.Max.X-clock.Max.X), m.eventPen(e))
		s.OnClick(ui.RowOf(area, i), func() {
			if !m.goTo(e.Subject) && !m.goTo(e.Object) {
				m.openLog()
			}
		})
	}
}

func (m *panes) openLog() {
	var content []ui.Paragraph
	for _, e := range slices.Backward(m.viewer.Frame().Events) {
		if e.Kind == sim.Spoke || m.viewer.Frame().May(run.UseAids) {
			content = append(content, ui.Led(e.At.Clock(), m.viewer.Phrases().Event(e), m.eventPen(e), len("00:00:00 ")))
		}
	}
	m.pages.OpenRailwayPage(m.viewer.Say("pane.events"), content)
}
