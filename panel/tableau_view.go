package panel

import (
	"image"
	"strings"
	"time"

	"tco/interlocking"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/run"
	"tco/panel/internal/tableau"
	"tco/panel/internal/ui"
)

// fit chooses between the whole post in strips and a window that scrolls, and returns the rows it takes.
func (m *tableauModel) fit(room image.Point) (folded bool, height int) {
	b := &m.board
	whole, strips := b.panel.Size(), b.foldedSize()
	switch {
	case b.outside:
		return false, min(room.Y, whole.Y+b.outdoor.Size().Y+2)
	case whole.X <= room.X && whole.Y <= room.Y && len(b.panel.Strips()) == 1, whole.X > room.X && strips.X <= room.X && strips.Y <= room.Y:
		return true, strips.Y
	}
	return false, min(room.Y, whole.Y+1)
}

func blink(now time.Time) bool { return now.UnixNano()/int64(flashHalf)%2 == 1 }

func (m *tableauModel) draw(s *ui.Screen, area image.Rectangle, folded bool, advice hint) {
	m.width = s.Size().X
	b := &m.board
	options := tableau.Options{Overlay: b.overlay && m.viewer.Frame().May(run.UseAids), Blink: blink(s.Now), Cursor: b.cursor, Suggested: advice.target}
	if typed, ok := m.typedTarget(); ok {
		options.Cursor = typed
	}
	if s.Now.Sub(b.pressedAt) < pressTime {
		options.Pressed = b.pressed
	}
	if !options.Overlay && m.viewer.Frame().Lesson == nil {
		options.Suggested = noTarget
	}
	// The view goes to a new suggestion, once the user has seen what the last action did.
	ready := s.Now.After(b.followAt) || m.viewer.Frame().Selection.From != nil || !m.viewer.Frame().May(run.Work)
	if t := advice.target; t != b.suggested && ready && m.entry.kind == noEntry {
		b.suggested = t
		if b.cursor == noTarget && t != noTarget {
			b.reveal(t)
		}
	}
	idle := b.cursor == noTarget && m.entry.kind == noEntry && m.viewer.Frame().Selection.Choice == "" && !b.outside
	if options.Overlay && idle && advice.target == noTarget && s.Now.After(b.followAt) {
		b.followTrain(m.viewer.Frame().Snapshot)
	}
	picture := b.panel.Paint(m.viewer.Frame().Snapshot, options)
	b.ports, b.folded = nil, folded
	if folded {
		s.Fill(area, b.panel.Backdrop())
		b.fold(area, picture)
		b.wanted = noTarget
		m.drawContinuations(s)
	} else {
		m.drawWindows(s, area, picture, options)
	}
	for _, p := range b.ports {
		s.Copy(p.screen.Min, p.picture.Cells, p.screen.Sub(p.screen.Min).Add(p.origin))
		s.Flashing = s.Flashing || p.picture.Flashing
		s.OnClickAt(p.screen, func(at image.Point) {
			if target, outside, ok := b.targetAt(at, b.inspecting || m.picking == placeForVehicle); ok {
				m.activate(target, outside)
			}
		})
	}
}

// drawContinuations names the tracks in the margin where the picture folds.
func (m *tableauModel) drawContinuations(s *ui.Screen) {
	for i, strip := range m.board.panel.Strips() {
		at := m.board.ports[i].screen
		for row, name := range m.board.panel.Continuations(strip) {
			if at.Max.X+canvas.Width(name) <= s.Size().X {
				s.Text(image.Pt(at.Max.X, at.Min.Y+row-strip.Min.Y), name, m.board.panel.Backdrop())
			}
		}
	}
}

// drawWindows places the panel, and under it the same stretch as it is outside.
func (m *tableauModel) drawWindows(s *ui.Screen, area image.Rectangle, picture *tableau.Picture, options tableau.Options) {
	b, overview := &m.board, ui.CutTop(&area, 1)
	if !b.outside {
		s.Fill(area, b.panel.Backdrop())
		b.window(area, picture, false)
		m.drawOverview(s, overview, b.ports[0])
		return
	}
	lower := ui.CutBottom(&area, pick(b.outsideAlone, area.Dy()-1, area.Dy()/2))
	title := ui.CutBottom(&area, 1)
	s.DrawTitle(title, m.viewer.Say(pick[wording.Key](b.outsideAlone, "pane.outside-alone", "pane.outside")))
	s.OnClick(title, m.toggleFullOutside)
	s.Fill(area, b.panel.Backdrop())
	s.Fill(lower, b.outdoor.Backdrop())
	// Outside decides the scrolling, since the cursor is there; the panel follows it.
	b.window(lower, b.outdoor.Paint(m.viewer.Frame().Snapshot, options), true)
	scroll := b.scroll
	b.window(area, picture, false)
	b.scroll, b.ports[0], b.ports[1] = scroll, b.ports[1], b.ports[0]
	m.drawOverview(s, overview, b.ports[1])
}

// drawOverview shows the whole post in one row: the part in view, the trains and the alarms.
func (m *tableauModel) drawOverview(s *ui.Screen, area image.Rectangle, p port) {
	b, size := &m.board, p.picture.Cells.Bounds().Size()
	scroll := func(at image.Point, arrow string, by image.Point) {
		s.KeyCap(at, arrow, func() { b.scrollBy(by) })
	}
	scroll(area.Min, "◄", image.Pt(-p.screen.Dx()/2, 0))
	bar := image.Rect(area.Min.X+3, area.Min.Y, area.Max.X-3, area.Max.Y)
	if b.scrollsDown() {
		bar.Max.X -= 6
		scroll(image.Pt(area.Max.X-6, area.Min.Y), "▲", image.Pt(0, -3))
		scroll(image.Pt(area.Max.X-3, area.Min.Y), "▼", image.Pt(0, 3))
	}
	scroll(image.Pt(bar.Max.X, area.Min.Y), "►", image.Pt(p.screen.Dx()/2, 0))
	cell := func(column int) image.Point { return bar.Min.Add(image.Pt(column*bar.Dx()/size.X, 0)) }
	s.Text(bar.Min, strings.Repeat("─", bar.Dx()), s.Inks.Quiet)
	s.Tint(image.Rectangle{Min: cell(p.origin.X), Max: cell(p.origin.X + p.screen.Dx()).Add(image.Pt(0, 1))}, s.Inks.Window)
	for _, station := range b.layout.Stations.All {
		var span image.Rectangle
		for _, signal := range b.layout.Signals.All {
			if signal.Station == station {
				span = span.Union(ui.CellArea(cell(signal.Cell.Col)))
			}
		}
		if !span.Empty() {
			s.Text(image.Pt(max(span.Min.X+(span.Dx()-canvas.Width(station.Name))/2, bar.Min.X), bar.Min.Y), station.Name, s.Inks.Text)
		}
	}
	for _, train := range p.picture.Trains {
		s.Text(cell(train.At.X), pick(train.Direction == layouts.Left, "◄", "►"), s.Inks.Chosen)
	}
	for _, alarm := range p.picture.Alarms {
		s.Text(cell(alarm.X), "!", s.Inks.Alarm)
	}
	s.OnClickAt(bar, func(at image.Point) {
		b.scrollBy(image.Pt((at.X-bar.Min.X)*size.X/bar.Dx()-p.screen.Dx()/2-b.scroll.X, 0))
	})
}

// gestures stand in the keuzeknoppen's place on a panel with beginknoppen: they say what the hand does next.
var gestures = map[interlocking.Choice]string{
	interlocking.Choice(layouts.NORM): "DRUK", interlocking.Choice(layouts.BS): "STIP ↓", interlocking.Choice(layouts.AUT): "STIP ↑", interlocking.Herr: "TERUG",
}

// drawDesk draws the keuzeknoppen, which stay in reach wherever the tableau is scrolled to.
func (m *tableauModel) drawDesk(s *ui.Screen, area image.Rectangle, advice hint) {
	plan, selection, at := m.board.panel, m.viewer.Frame().Selection, area.Min.Add(image.Pt(1, 0))
	s.Fill(area, plan.Desk())
	button := func(key, label string, pressed, suggested bool, do func()) {
		letter := s.Text(at, key+" ", plan.Desk())
		face := s.Text(image.Pt(letter.Max.X, at.Y), pick(pressed, "["+label+"]", " "+label+" "), plan.Cap(pressed, suggested))
		s.OnClick(letter.Union(face), do)
		at.X = face.Max.X + 2
	}
	for _, c := range interlocking.Choices {
		label := pick(m.viewer.Frame().Style.HasKnobs(), gestures[c], string(c))
		button(strings.ToLower(string(c[:1])), label, selection.Choice == c, advice.choice == c, func() { m.choose(c) })
	}
	if selection.Pair() != nil {
		for _, c := range []interlocking.Call{interlocking.Stop, interlocking.Door} {
			button(strings.ToLower(string(c[:1])), string(c), selection.Call == c, advice.target.Call == c, func() { m.commands.exec("press " + string(c)) })
		}
	}
	if selection.Choice != "" || m.picking != nothing {
		s.OnClick(s.Text(at, "Esc "+m.viewer.Say("bar.drop"), plan.Desk()), m.escape)
	}
}
