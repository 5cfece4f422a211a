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
	minTableau       = 9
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
		s.DrawLines(s.Bounds(), ui.LayOut([]ui.Paragraph{{Text: text}}, m.size.X))
		return
	}
	s.Fill(s.Bounds(), s.Inks.Ground)
	doing, rest := m.tableau.activity(), s.Bounds()
	advice := m.lesson.hint(doing)
	m.bars.drawHeader(s, ui.CutTop(&rest, 1), doing)
	m.bars.drawKeyBar(s, ui.CutBottom(&rest, 1), doing)
	if m.viewer.Frame().Replay {
		m.clock.drawTimeline(s, ui.CutBottom(&rest, 1))
	}
	status := ui.CutBottom(&rest, pick(m.size.X < wide, 3, 2))
	folded, height := m.tableau.fit(rest.Size().Sub(image.Pt(0, 1+minPane)))
	notes := pick(doing.inspecting, m.panes.inspection, m.lesson.notes)().fit(rest.Dx(), rest.Dy()-height-2)
	if !folded {
		height = max(min(height, rest.Dy()-len(notes.lines)-2), minTableau)
	}
	m.tableau.draw(s, ui.CutTop(&rest, max(height, rest.Dy()-1-maxPane)), folded, advice)
	m.tableau.drawDesk(s, ui.CutTop(&rest, 1), advice)
	m.panes.draw(s, rest, notes)
	if m.prompt.IsOpen() {
		s.Fill(status, s.Inks.Bar)
		m.prompt.Draw(s, status)
	} else {
		m.status.draw(s, status, advice.text, doing.typing != noEntry)
	}
	m.pages.Draw(s)
}
