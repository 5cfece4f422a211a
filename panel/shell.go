package panel

import (
	"errors"
	"strings"

	"tco/interlocking/shift"
	"tco/layouts/source"
	"tco/panel/internal/prompt"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// shell gives the prompt's lines their meaning.
type shell struct {
	viewer     *run.Viewer
	status     *statusLine
	pages      *ui.Pages
	commands   *commander
	help, quit func()
}

func (m *shell) Complete(line string) []string { return m.viewer.Complete(line) }

func (m *shell) Submit(line string, origin prompt.Origin) error {
	if name, named := strings.CutPrefix(line, "trainee "); named {
		return m.setTrainee(strings.TrimSpace(name))
	}
	switch strings.ToLower(line) {
	case "q", "quit":
		if origin == prompt.Pasted {
			return errors.New(m.viewer.Say("status.paste-quit"))
		}
		m.quit()
	case "help":
		m.help()
	default:
		err := m.commands.try(line)
		if err == nil && m.status.text() == "" && !m.pages.IsOpen() {
			m.status.tell(m.viewer.Say("status.done", source.Printable(line)))
		}
		return err
	}
	return nil
}

func (m *shell) setTrainee(name string) error {
	err := shift.CheckName(name)
	if err == nil {
		err = m.viewer.SetTrainee(name)
	}
	m.status.explain(err)
	return err
}
