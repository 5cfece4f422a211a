package terminal

import (
	"os"

	tea "github.com/charmbracelet/bubbletea"
)

// NewProgram is tea.NewProgram for a model that must get only whole keys, mouse events and pastes from input.
// The console gives events, so nothing is cut; but it gives a paste as keys.
func NewProgram(model tea.Model, input *os.File, options ...tea.ProgramOption) *tea.Program {
	return newProgram(&gatherer{Model: model}, append(options, tea.WithInput(input))...)
}
