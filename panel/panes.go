package panel

import (
	"fmt"
	"image"
	"slices"
	"strconv"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// panes shows the trains and the events, under the tableau and as pages.
type panes struct {
	viewer    *run.Viewer
	pages     *ui.Pages
	inks      *ui.Inks
	showTrain func(field.TrainID)
}

func (m *panes) keys() keymap { return keymap{"l": m.openTrainList} }

// notes is text that takes the event log's place: the inspector's, or the lesson's.
type notes struct {
	title   string
	content []ui.Paragraph
}

// fittedNotes is notes in lines.
type fittedNotes struct {
	title string
	lines []ui.TextLine
	// alone is true if it takes the place of the trains too.
	alone bool
}

// fit lays the text out beside the trains if it fits in so many rows there, and else across the screen.
func (n notes) fit(width, rows int) fittedNotes {
	if n.title == "" {
		return fittedNotes{}
	}
	if lines := ui.LayOut(n.content, width/2-2); width >= wide && len(lines) <= rows {
		return fittedNotes{n.title, lines, false}
	}
	return fittedNotes{n.title, ui.LayOut(n.content, width-2), true}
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
	}
	right.Min.X = left.Max.X
	if !left.Empty() {
		s.DrawTitle(ui.CutTop(&left, 1), m.viewer.Say("pane.trains"))
		m.drawTrains(s, ui.Margins(left))
	}
	if n.title == "" {
		s.DrawTitle(ui.CutTop(&right, 1), m.viewer.Say("pane.events"))
		m.drawEvents(s, ui.Margins(right))
		return
	}
	s.DrawTitle(ui.CutTop(&right, 1), n.title)
	s.DrawLines(ui.Margins(right), n.lines)
}

func (m *panes) drawTrains(s *ui.Screen, area image.Rectangle) {
	for i, e := range m.viewer.Frame().Expected[:min(len(m.viewer.Frame().Expected), area.Dy())] {
		row, pen := ui.RowOf(area, i), pick(e.Doing.Given(), s.Inks.Strong, s.Inks.Quiet)
		s.Text(row.Min, canvas.Truncate(m.trainLine(e, area.Dx()), area.Dx()), pen)
		s.OnClick(row, func() { m.showTrain(e.ID) })
	}
}

// trainLine says where a train must go, and as far as there is room, where it comes from and what it is doing.
func (m *panes) trainLine(e sim.Expected, width int) string {
	line := fmt.Sprintf("%s %-5s ", e.Enter.HourMinute(), e.ID)
	roomy := width >= 70
	if e.Service != nil {
		line += m.plannedWay(e, roomy)
	}
	if e.Late >= layouts.Minute {
		line += "+" + strconv.Itoa(int(e.Late/layouts.Minute)) + " "
	}
	if e.Doing.Given() && m.viewer.Frame().May(run.UseAids) && (roomy || e.Service == nil) {
		e.Doing.Subject = interlocking.Ref{}
		line += strings.TrimSpace(m.viewer.Phrases().Reason(e.Doing))
	}
	return line
}

// plannedWay lines up in columns if there is room, and else gives only the destination and the tracks.
func (m *panes) plannedWay(e sim.Expected, roomy bool) string {
	if !roomy {
		return fmt.Sprintf("→ %s %s ", e.To.Neighbour, tracksOf(e))
	}
	from, fromWidth, toWidth := "", 0, 0
	for _, other := range m.viewer.Frame().Expected {
		if other.Service != nil {
			toWidth = max(toWidth, canvas.Width(other.To.Neighbour))
		}
		if other.Service != nil && other.From != nil {
			fromWidth = max(fromWidth, canvas.Width(other.From.Neighbour))
		}
	}
	if e.From != nil {
		from = e.From.Neighbour
	}
	return fmt.Sprintf("%-5s %-*s → %-*s %-7s ", m.viewer.Say(wording.Key("short."+e.Kind)), fromWidth, from, toWidth, e.To.Neighbour, tracksOf(e))
}

// tracksOf lists the station tracks of a train's plan. A star marks one where it calls.
func tracksOf(e sim.Expected) string {
	var names []string
	for _, t := range e.Path {
		if t.Normal == 0 {
			names = append(names, t.Name+pick(slices.ContainsFunc(e.Calls, func(c field.Call) bool { return c.Serves(t) }), "*", ""))
		}
	}
	return strings.Join(names, " ")
}

func (m *panes) openTrainList() {
	var content []ui.Paragraph
	for _, e := range m.viewer.Frame().Expected {
		content = append(content, ui.Paragraph{Text: m.trainLine(e, ui.PageWidth), Pen: pick(e.Doing.Given(), m.inks.Strong, m.inks.Text)})
	}
	m.pages.OpenPage(m.viewer.Say("menu.trains"), append(content, ui.Paragraph{}, ui.Paragraph{Text: m.viewer.Say("page.trains-legend"), Pen: m.inks.Quiet}))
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
	}
	s.OnClick(area, m.openLog)
}

func (m *panes) openLog() {
	var content []ui.Paragraph
	for _, e := range slices.Backward(m.viewer.Frame().Events) {
		if e.Kind == sim.Spoke || m.viewer.Frame().May(run.UseAids) {
			content = append(content, ui.Led(e.At.Clock(), m.viewer.Phrases().Event(e), m.eventPen(e), len("00:00:00 ")))
		}
	}
	m.pages.OpenPage(m.viewer.Say("pane.events"), content)
}
