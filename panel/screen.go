package panel

import (
	"image"
	"strconv"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"tco/panel/internal/ui"
)

var minSize = image.Pt(80, 24)

const (
	// From this width there is room for two panes side by side, and for a hint on one line.
	wide = 120
	// The panes under the tableau have at least and at most this many rows, their titles included.
	minPane, maxPane = 4, 16
	minTableau       = 11
	// Under this height the panes give up a row.
	tall = 28
	// clockColumn is the indent of a paragraph that is led by a time.
	clockColumn = len("00:00:00 ")
)

const (
	// Lamps flash in real time, at any speed of the railway.
	flashHalf = 500 * time.Millisecond
	// pressTime is how long a button shows that it was pressed.
	pressTime = 250 * time.Millisecond
)

func (m *model) tooSmall() bool { return m.size.X < minSize.X || m.size.Y < minSize.Y }

// redraw builds the screen, and asks to be woken if it will change by itself.
func (m *model) redraw(now time.Time) tea.Cmd {
	m.screen = ui.NewScreen(m.size, m.inks, now)
	m.draw(m.screen)
	m.view = m.renderer.Render(m.screen.Canvas)
	wait := flashHalf - time.Duration(now.UnixNano())%flashHalf
	switch pressed := m.tableau.pressedFor(now); {
	case m.redrawDue, pressed <= 0 && !m.screen.Flashing:
		return nil
	case pressed > 0:
		wait = min(wait, pressed)
	}
	m.redrawDue = true
	return tea.Tick(wait, func(time.Time) tea.Msg { return redrawMsg{} })
}

func (m *model) draw(s *ui.Screen) {
	if m.tooSmall() {
		text := m.viewer.Say("ui.too-small", strconv.Itoa(m.size.X), strconv.Itoa(m.size.Y), strconv.Itoa(minSize.X), strconv.Itoa(minSize.Y))
		if m.pages.IsUppermost(m.quitting) {
			text = m.quitWarning() + " " + text
		}
		s.DrawLines(s.Bounds(), ui.LayOut([]ui.Paragraph{{Text: text}}, m.size.X))
		return
	}
	s.Fill(s.Bounds(), s.Inks.Ground)
	if m.viewer.Frame().Covered() {
		m.drawCovered(s)
		return
	}
	m.tableau.board.suit(m.size.X, m.renderer.Glyphs())
	m.tableau.keepToPlace()
	doing, rest := m.tableau.activity(), s.Bounds()
	advice := m.lesson.hint(doing)
	m.bars.drawHeader(s, ui.CutTop(&rest, 1), doing)
	if m.presents() {
		m.drawLectern(s, rest)
		return
	}
	m.bars.drawKeyBar(s, ui.CutBottom(&rest, 1), doing)
	if m.viewer.Frame().Replay {
		m.clock.drawTimeline(s, ui.CutBottom(&rest, 1))
	}
	status := ui.CutBottom(&rest, ui.If(m.size.X < wide && (m.size.Y >= tall || m.viewer.Frame().Lesson != nil || doing.mapped), 3, 2))
	notes := m.lesson.withTask(m.lesson.notes(), m.size.X < wide)
	if doing.inspecting {
		notes = m.panes.inspection()
	}
	least := ui.If(m.size.Y < tall, minPane-1, minPane)
	if doing.mapped && m.size.Y < tall {
		least, notes.title = 0, ""
	}
	graphed := m.viewer.Foreseeing() && !doing.inspecting && least > 0
	if graphed {
		least, notes.title = max(min(m.graph.rows(rest.Dx()), rest.Dy()-minTableau), least), ""
	}
	arranged := m.tableau.arrange(rest.Dy() - least)
	fitted := notes.fit(rest.Dx(), rest.Dy()-arranged.rows()-1)
	if rows := rest.Dy() - fitted.rows(); fitted.title != "" && rows < arranged.rows() {
		arranged = m.tableau.arrange(max(rows, minTableau))
	}
	m.tableau.draw(s, ui.CutTop(&rest, max(arranged.rows(), ui.If(arranged.whole, rest.Dy()-maxPane, 0))), arranged, advice)
	switch {
	case rest.Empty():
	case graphed:
		m.graph.draw(s, rest)
	default:
		m.panes.draw(s, rest, fitted)
	}
	if m.prompt.IsOpen() {
		m.prompt.Draw(s, status)
	} else {
		m.status.draw(s, status, advice.Text, doing.typing != noEntry)
	}
	m.pages.Draw(s, m.subject(), status.Min.Y)
}

// subject returns where the thing is that the open menu or page talks about.
func (m *model) subject() image.Rectangle {
	b, f, refs := &m.tableau.board, m.viewer.Frame(), m.phone.Subjects()
	if !m.pages.IsOpen() {
		b.subject = noTarget
		return image.Rectangle{}
	}
	if m.pages.IsReading() && len(f.Mistakes) > 0 {
		refs = append(refs, f.Mistakes[len(f.Mistakes)-1].About())
	}
	if m.pages.IsReading() && f.Lesson != nil && len(f.Trains) > 0 {
		refs = append(refs, f.Trains[0].ID.Ref())
	}
	area := b.onScreen(b.subject)
	for _, ref := range refs {
		if area.Empty() {
			area = b.onScreen(targetFor(f.Layout, ref))
		}
	}
	return area
}
