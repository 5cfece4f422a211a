package panel

import (
	"cmp"
	"fmt"
	"image"
	"slices"
	"strconv"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/interlocking/timetable"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

const (
	// A train that needs a route within soon goes before those that need nothing, and one within atOnce stands out.
	soon, atOnce = 5 * layouts.Minute, layouts.Minute
	// From these widths a line also has the time of entry, and the origin and what the train is doing.
	widthForTime, widthForAll = 46, 84
)

// listed returns the trains in the order in which they need the dispatcher. An exam has them as the timetable does.
func (m *panes) listed() []sim.Expected {
	f := m.viewer.Frame()
	if !f.May(run.UseAids) {
		return f.Expected
	}
	urgency := func(e sim.Expected) layouts.Tick { return pick(e.Needs == nil && e.Doing.Given(), soon, e.In) }
	return slices.SortedStableFunc(slices.Values(f.Expected), func(a, b sim.Expected) int { return cmp.Compare(urgency(a), urgency(b)) })
}

func (m *panes) trainPen(e sim.Expected) canvas.Pen {
	if e.Needs != nil && e.In <= atOnce && m.viewer.Frame().May(run.UseAids) {
		return m.inks.Warning
	}
	return pick(e.Doing.Given(), m.inks.Strong, m.inks.Quiet)
}

func (m *panes) drawTrains(s *ui.Screen, area image.Rectangle) {
	trains := m.listed()
	for i, e := range trains[:min(len(trains), area.Dy())] {
		row := ui.RowOf(area, i)
		s.Text(row.Min, canvas.Truncate(m.trainLine(e, area.Dx()), area.Dx()), m.trainPen(e))
		s.OnClick(row, func() { m.goTo(e.ID.Ref()) })
	}
}

// trainLine says at which signal a train needs a route and when, and where it must go. The rest follows as far as there is room.
func (m *panes) trainLine(e sim.Expected, width int) string {
	aids, roomy := m.viewer.Frame().May(run.UseAids), width >= widthForAll
	line := fmt.Sprintf("%-5s ", e.ID)
	if width >= widthForTime || !aids {
		line = e.Enter.HourMinute() + " " + line
	}
	if aids {
		line += m.need(e)
	}
	if e.Service != nil {
		line += m.plannedWay(e, roomy)
	}
	if roomy && e.Service != nil && e.Working != nil {
		line += m.working(e)
	}
	if e.Late >= layouts.Minute {
		line += "+" + strconv.Itoa(int(e.Late/layouts.Minute)) + " "
	}
	if e.Doing.Given() && aids && (roomy || e.Service == nil) {
		e.Doing.Subject = interlocking.Ref{}
		line += strings.TrimSpace(m.viewer.Phrases().Reason(e.Doing))
	}
	return line
}

// need counts down in steps of ten seconds, so that the list is quiet.
func (m *panes) need(e sim.Expected) string {
	signal, when, seconds := "", "", e.In.Seconds()
	switch {
	case e.Needs == nil:
	case seconds < 10:
		signal, when = e.Needs.Name, m.viewer.Say("bar.now")
	case e.In < soon:
		signal, when = e.Needs.Name, fmt.Sprintf("%d:%02d", seconds/60, seconds%60/10*10)
	case e.In < 100*layouts.Minute:
		signal, when = e.Needs.Name, strconv.Itoa(seconds/60)+" min"
	default:
		signal, when = e.Needs.Name, m.viewer.Say("bar.hours", strconv.Itoa((seconds+1800)/3600))
	}
	return fmt.Sprintf("%4s%s%-6s ", signal, pick(signal == "", "   ", " · "), when)
}

// plannedWay lines up in columns if there is room, and else gives only the destination and the tracks.
func (m *panes) plannedWay(e sim.Expected, roomy bool) string {
	if !roomy {
		return fmt.Sprintf("→ %s: %s ", e.To.Neighbour, tracksOf(e))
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
	return fmt.Sprintf("%-5s %-*s → %-*s %-7s ", m.viewer.Say(shortKind(e)), fromWidth, from, toWidth, e.To.Neighbour, tracksOf(e))
}

func shortKind(e sim.Expected) wording.Key {
	const longestEngine = 30 * layouts.Metre
	if e.Kind == timetable.Other && e.Working != nil && e.Stock.Length <= longestEngine {
		return "short.engine"
	}
	return wording.Key("short." + e.Kind)
}

// working gives the times of a departure list, and the trains that this one has to do with.
func (m *panes) working(e sim.Expected) string {
	w := e.Working
	arrives, departs := (e.Enter + w.Arrives).HourMinute(), (e.Enter + w.Departs).HourMinute()
	if e.Starts() && !w.ArrivalGiven {
		arrives = ""
	} else if e.Ends() {
		departs = ""
	}
	const tracksWidth = 11
	text := strings.Repeat(" ", max(tracksWidth-max(canvas.Width(tracksOf(e)), 7), 0)) +
		pick(w.CallsLeft == 0, "   ("+departs+")  ", fmt.Sprintf("%5s–%-5s ", arrives, departs))
	switch {
	case w.Joins != "":
		text += m.viewer.Say("short.joins", string(w.Joins)) + " "
	case w.Forms != nil:
		text += m.viewer.Say("short.forms", string(w.Forms.ID)) + " "
	case w.OutOf != "":
		text += m.viewer.Say("short.out-of", string(w.OutOf)) + " "
	}
	return text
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
	for _, e := range m.listed() {
		content = append(content, ui.Paragraph{Text: m.trainLine(e, ui.PageWidth), Pen: pick(e.Doing.Given(), m.inks.Strong, m.inks.Text)})
	}
	content = append(content, ui.Paragraph{}, ui.Paragraph{Text: m.viewer.Say("page.trains-legend"), Pen: m.inks.Quiet})
	buttons := []ui.Item{{Key: "t", Label: m.viewer.Say("menu.replan"), Do: m.replan}}
	m.pages.OpenRailwayPage(m.viewer.Say("menu.trains"), content, pick(m.viewer.Frame().May(run.Work), buttons, nil)...)
}
