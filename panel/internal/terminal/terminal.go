// Package terminal stands between Bubble Tea and the terminal as it really is: one that cuts its reports anywhere,
// pastes without saying so, has no size, or never answers.
package terminal

import (
	"cmp"

	tea "github.com/charmbracelet/bubbletea"

	"tco/panel/internal/terminal/noquery"
)

func init() { noquery.Restore() }

// A serial line, a container or a scripted SSH client reports 0 for a size that it does not know.
const usualWidth, usualHeight = 80, 24

// newProgram is where every program starts, local or remote.
func newProgram(model tea.Model, options ...tea.ProgramOption) *tea.Program {
	return tea.NewProgram(model, append(options, tea.WithFilter(withSize))...)
}

// withSize is a filter, so that Bubble Tea's renderer takes the same size as the model.
func withSize(_ tea.Model, msg tea.Msg) tea.Msg {
	if size, isSize := msg.(tea.WindowSizeMsg); isSize {
		return tea.WindowSizeMsg{Width: cmp.Or(size.Width, usualWidth), Height: cmp.Or(size.Height, usualHeight)}
	}
	return msg
}
