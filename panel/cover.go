package panel

import (
	"image"

	"tco/interlocking/wording"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// drawCovered is the screen of an exam whose clock stands still.
// It has the clock's controls and the pages, and nothing of the railway.
func (m *model) drawCovered(s *ui.Screen) {
	rest := s.Bounds()
	m.bars.drawHeader(s, ui.CutTop(&rest, 1), activity{})
	status := ui.CutBottom(&rest, 2)
	if !m.pages.IsOpen() {
		const margin = 4
		area := rest.Inset(margin)
		why := ui.If[wording.Key](m.viewer.Frame().May(run.ControlClock), "ui.covered", "class.covered")
		s.DrawLines(area, ui.LayOut([]ui.Paragraph{{Text: m.viewer.Say(why), Pen: s.Inks.Text}}, area.Dx()))
	}
	if m.prompt.IsOpen() {
		m.prompt.Draw(s, status)
	} else {
		m.status.draw(s, status, "", false)
	}
	m.pages.Draw(s, image.Rectangle{}, status.Min.Y)
}
