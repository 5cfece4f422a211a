package panel

import (
	"fmt"
	"image"
	"slices"
	"strconv"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/lesson"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/tableau"
)

// notes is text that takes the event log's place: the inspector's, or the lesson's.
type notes struct {
	title string
	lines []textLine
	// alone is true if it takes the place of the trains too.
	alone bool
}

// notes lays the text out beside the trains if it fits in so many rows there, and else across the screen.
func (s *screen) notes(width, rows int) notes {
	var (
		title   string
		content []paragraph
	)
	switch l := s.frame.lesson; {
	case s.board.inspecting:
		title = s.say("pane.inspector")
		for i, line := range s.frame.inspection {
			content = append(content, paragraph{"·", line, pick(i == 0, s.inks.strong, s.inks.text), 2})
		}
	case l == nil || l.outcome != lesson.Running:
		return notes{}
	case l.mode == lesson.Exam:
		title = s.say("pane.exam", l.Title.In(s.phrases.Language), l.deadline.HourMinute())
		content = []paragraph{{text: l.Task.In(s.phrases.Language), pen: s.inks.strong}}
	default:
		title = s.say("pane.lesson", l.Title.In(s.phrases.Language), strconv.Itoa(l.step+1), strconv.Itoa(len(l.Steps)))
		content = []paragraph{{text: l.Steps[l.step].Say.In(s.phrases.Language), pen: s.inks.strong}}
	}
	if lines := layOut(content, width/2-2); width >= wide && len(lines) <= rows {
		return notes{title, lines, false}
	}
	return notes{title, layOut(content, width-2), true}
}

func (s *screen) drawPanes(area image.Rectangle, n notes) {
	left, right := area, area
	switch left.Max.X = area.Dx() / 2; {
	case n.alone:
		left.Max.X = 0
	case n.title == "" && area.Dx() >= wide: // trains have longer lines than events
		left.Max.X = area.Dx() * 4 / 7
	}
	right.Min.X = left.Max.X
	if !left.Empty() {
		s.drawTitle(cutTop(&left, 1), s.say("pane.trains"))
		s.drawTrains(margins(left))
	}
	if n.title == "" {
		s.drawTitle(cutTop(&right, 1), s.say("pane.events"))
		s.drawEvents(margins(right))
		return
	}
	s.drawTitle(cutTop(&right, 1), n.title)
	s.drawLines(margins(right), n.lines)
}

func margins(area image.Rectangle) image.Rectangle {
	area.Min.X, area.Max.X = area.Min.X+1, area.Max.X-1
	return area
}

func (s *screen) drawTitle(area image.Rectangle, title string) {
	s.Text(area.Min, strings.Repeat("─", area.Dx()), s.inks.quiet)
	s.Text(area.Min, " "+canvas.Truncate(title, area.Dx()-2)+" ", s.inks.heading)
}

func (s *screen) drawTrains(area image.Rectangle) {
	for i, e := range s.frame.Expected[:min(len(s.frame.Expected), area.Dy())] {
		row, pen := rowOf(area, i), pick(e.Doing.Given(), s.inks.strong, s.inks.quiet)
		s.Text(row.Min, canvas.Truncate(s.trainLine(e, area.Dx()), area.Dx()), pen)
		s.onClick(row, func() { s.showTrain(e.ID) })
	}
}

// trainLine says where a train must go, and as far as there is room, where it comes from and what it is doing.
func (m *model) trainLine(e sim.Expected, width int) string {
	line := fmt.Sprintf("%s %-5s ", e.Enter.HourMinute(), e.ID)
	roomy := width >= 70
	if e.Service != nil {
		line += m.plannedWay(e, roomy)
	}
	if e.Late >= layouts.Minute {
		line += "+" + strconv.Itoa(int(e.Late/layouts.Minute)) + " "
	}
	if e.Doing.Given() && !m.frame.examining() && (roomy || e.Service == nil) {
		e.Doing.Subject = interlocking.Ref{}
		line += strings.TrimSpace(m.phrases.Reason(e.Doing))
	}
	return line
}

// plannedWay lines up in columns if there is room, and else gives only the destination and the tracks.
func (m *model) plannedWay(e sim.Expected, roomy bool) string {
	if !roomy {
		return fmt.Sprintf("→ %s %s ", e.To.Neighbour, tracksOf(e))
	}
	from, fromWidth, toWidth := "", 0, 0
	for _, other := range m.frame.Expected {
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
	return fmt.Sprintf("%-5s %-*s → %-*s %-7s ", m.say(wording.Key("short."+e.Kind)), fromWidth, from, toWidth, e.To.Neighbour, tracksOf(e))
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

func (m *model) showTrain(id field.TrainID) {
	if !m.frame.examining() {
		m.board.inspecting = true
		m.board.reveal(tableau.Target{Train: id})
		m.inspect(tableau.Target{Train: id})
	}
}

func (m *model) openTrainList() {
	var content []paragraph
	for _, e := range m.frame.Expected {
		content = append(content, paragraph{text: m.trainLine(e, pageWidth), pen: pick(e.Doing.Given(), m.inks.strong, m.inks.text)})
	}
	m.openPage(m.say("menu.trains"), append(content, paragraph{}, paragraph{text: m.say("page.trains-legend"), pen: m.inks.quiet}))
}

func (m *model) eventPen(e interlocking.Event) canvas.Pen {
	switch {
	case field.IsAccident(e.Kind), e.Kind == sim.TrainWentAstray, e.Kind == field.TrainBrakesHard, e.Kind == field.TrainMissed:
		return m.inks.bad
	case e.Kind == sim.Spoke, e.Kind == sim.PhoneRang, e.Kind == interlocking.TrainAnnounced, e.Kind == field.TrainHeld, e.Kind == sim.TrainWaits:
		return m.inks.warning
	}
	return m.inks.text
}

func (s *screen) drawEvents(area image.Rectangle) {
	events := s.frame.Events
	for i, e := range events[max(len(events)-area.Dy(), 0):] {
		clock := s.Text(rowOf(area, i).Min, pick(s.size.X < wide, e.At.HourMinute(), e.At.Clock())+" ", s.inks.quiet)
		s.Text(image.Pt(clock.Max.X, clock.Min.Y), canvas.Truncate(s.phrases.Event(e), area.Max.X-clock.Max.X), s.eventPen(e))
	}
	s.onClick(area, s.openLog)
}

func (m *model) openLog() {
	var content []paragraph
	for _, e := range slices.Backward(m.frame.Events) {
		if e.Kind == sim.Spoke || !m.frame.examining() {
			content = append(content, paragraph{e.At.Clock(), m.phrases.Event(e), m.eventPen(e), len("00:00:00 ")})
		}
	}
	m.openPage(m.say("pane.events"), content)
}
