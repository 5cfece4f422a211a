package panel

import (
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"tco/interlocking/wording"
	"tco/panel/internal/ui"
)

func (m *model) quit() { m.effect = tea.Quit }

// askToQuit quits, unless that would leave an exam on record as abandoned, or drop a trainee from a class.
// A menu asks, since a page would stop the exam's clock.
func (m *model) askToQuit() {
	f := m.viewer.Frame()
	if !f.SitsExam() && !f.Confined() || m.pages.IsUppermost(m.quitting) {
		m.quit()
		return
	}
	m.quitting = m.pages.OpenMenu(m.viewer.Say("menu.quit"),
		ui.Item{Key: "1", Label: m.viewer.Say(ui.If[wording.Key](f.SitsExam(), "menu.stay-in-exam", "menu.stay-in-class")), Do: m.pages.Close},
		ui.Item{Key: "q", Label: m.viewer.Say("menu.quit"), Do: m.quit},
	).Under(m.quitWarning())
}

// quitWarning ends with the code that a trainee needs to come back, if there is one.
func (m *model) quitWarning() string {
	f, warning := m.viewer.Frame(), wording.Key("menu.leave-class")
	if f.SitsExam() {
		warning = ui.If[wording.Key](f.Confined(), "menu.leave-exam", "menu.abandon-exam")
	}
	return strings.TrimSpace(m.viewer.Say(warning) + " " + m.menu.note)
}
