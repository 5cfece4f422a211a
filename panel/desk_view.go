package panel

import (
	"image"
	"slices"
	"strings"

	"tco/interlocking"
	"tco/panel/internal/canvas"
	"tco/panel/internal/coach"
	"tco/panel/internal/tableau"
	"tco/panel/internal/ui"
)

// drawDesk shows as many lines of a desk as fit, with arrows to the others.
func (m *tableauModel) drawDesk(s *ui.Screen, area image.Rectangle, desk *tableau.Desk, outside bool, options tableau.Options) {
	b, lines := &m.board, desk.Lines()
	if s.Fill(area, desk.Backdrop()); len(lines) == 0 || area.Empty() {
		return
	}
	picture, page := desk.Paint(m.viewer.Frame().Snapshot, options), ui.If(outside, &b.outsidePage, &b.deskPage)
	viewFrom := func(first int) image.Rectangle {
		view := lines[first]
		for _, line := range lines[first:] {
			if line.Max.Y-view.Min.Y <= area.Dy() {
				view.Max.Y = line.Max.Y
			}
		}
		view.Max.Y = min(view.Max.Y, view.Min.Y+area.Dy())
		return view
	}
	last := slices.IndexFunc(lines, func(line image.Rectangle) bool { return desk.Height()-line.Min.Y <= area.Dy() })
	*page = min(*page, ui.If(last < 0, len(lines)-1, last))
	wanted := []tableau.Target{b.wanted}
	if !outside {
		wanted = append(b.newAlarms(picture), wanted...)
	}
	for _, thing := range wanted {
		if t, found := find(picture, thing); found && !t.Area.In(viewFrom(*page)) {
			*page = slices.IndexFunc(lines, t.Area.In)
		}
	}
	view := viewFrom(*page)
	b.ports = append(b.ports, port{screen: view.Sub(view.Min).Add(area.Min), origin: view.Min, picture: picture, outside: outside})
	if view.Dy() == desk.Height() {
		return
	}
	turn := func(row int, arrow string, to int, hides func(tableau.Mark) bool) {
		alarm := slices.ContainsFunc(picture.Alarms, hides)
		pen := ui.If(alarm, s.Inks.Alarm, desk.Cap(false, false))
		s.OnClick(s.Text(image.Pt(area.Max.X-pagerWidth+1, row), ui.If(alarm, "!", " ")+arrow+" ", pen), func() { *page = to })
	}
	turn(area.Min.Y, "▲", ui.If(*page == 0, len(lines)-1, *page-1), func(alarm tableau.Mark) bool { return alarm.Area.Min.Y < view.Min.Y })
	turn(area.Min.Y+1, "▼", ui.If(view.Max.Y == desk.Height(), 0, *page+1), func(alarm tableau.Mark) bool { return alarm.Area.Min.Y >= view.Max.Y })
}

// newAlarms returns those of the desk that the last screen did not have. A storingsmelder has no buzzer, so it must be seen.
func (b *board) newAlarms(desk *tableau.Picture) (fresh []tableau.Target) {
	for _, alarm := range desk.Alarms {
		if !slices.ContainsFunc(b.deskAlarms, func(known tableau.Mark) bool { return known.Is(alarm.Target) }) {
			fresh = append(fresh, alarm.Target)
		}
	}
	b.deskAlarms = desk.Alarms
	return fresh
}

// drawChoices draws the keuzeknoppen, which stay in reach wherever the tableau and the desk are scrolled to.
// While a route is being chosen, STOP, DOOR and Esc take the place of their title.
func (m *tableauModel) drawChoices(s *ui.Screen, area image.Rectangle, advice coach.Hint) {
	f, desk, at := m.viewer.Frame(), m.board.deskFor(0), area.Min.Add(image.Pt(1, 1))
	button := func(key, label string, pressed, suggested bool, do func()) {
		letter := s.Text(at, key+" ", desk.Backdrop())
		face := s.Text(image.Pt(letter.Max.X, at.Y), ui.If(pressed, "["+label+"]", " "+label+" "), desk.Cap(pressed, suggested))
		s.OnClick(letter.Union(face), do)
		at.X = face.Max.X + 1
	}
	for _, c := range interlocking.Choices {
		label := ui.If(f.Style.HasKnobs(), coach.Gestures[c], string(c))
		button(strings.ToLower(string(c[:1])), label, f.Selection.Choice == c, advice.Choice == c, func() { m.choose(c) })
	}
	at = area.Min.Add(image.Pt(1, 0))
	if f.Selection.Pair() != nil {
		for _, c := range []interlocking.Call{interlocking.Stop, interlocking.Door} {
			press := func() { m.commands.exec("press " + string(c)) }
			button(strings.ToLower(string(c[:1])), string(c), f.Selection.Call == c, advice.Target.Call == c, press)
		}
	}
	if f.Selection.Choice != "" || m.picking != nothing {
		s.OnClick(s.Text(at, canvas.Truncate("Esc "+m.viewer.Say("bar.drop"), area.Max.X-at.X), desk.Backdrop()), m.escape)
		return
	}
	s.Text(at, ui.If(f.Style.HasKnobs(), "BEGINKNOP", "KEUZEKNOPPEN"), canvas.Pen{Bold: true})
}
