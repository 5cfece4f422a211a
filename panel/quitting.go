package panel

import (
	tea "github.com/charmbracelet/bubbletea"

	"tco/interlocking/wording"
	"tco/panel/internal/ui"
)

func (m *model) quit() { m.effect = tea.Quit }

// askToQuit quits, unless that would leave an exam on record as abandoned. A menu asks, since a page would stop the exam's clock.
func (m *model) askToQuit() {
	if !m.viewer.Frame().SitsExam() || m.pages.IsUppermost(m.quitting) {
		m.quit()
		return
	}
	m.quitting = m.pages.OpenMenu(m.viewer.Say("menu.quit"),
		ui.Item{Key: "1", Label: m.viewer.Say("menu.stay-in-exam"), Do: m.pages.Close},
		ui.Item{Key: "q", Label: m.viewer.Say("menu.quit"), Do: m.quit},
	).Under(m.quitWarning())
}

func (m *model) quitWarning() string {
	return m.viewer.Say(pick[wording.Key](m.viewer.Frame().Confined(), "menu.leave-exam", "menu.abandon-exam"))
}
