package terminal

import (
	"io"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
)

// brittle panics in the place that it names.
type brittle string

func (b brittle) at(place brittle) {
	if b == place {
		panic(string(place))
	}
}

func (b brittle) command(place brittle) tea.Cmd {
	return func() tea.Msg {
		b.at(place)
		return nil
	}
}

func (b brittle) Init() tea.Cmd {
	b.at("Init")
	return tea.Batch(b.command("a command"), tea.Batch(b.command("a batch in a batch"), tea.WindowSize()))
}

func (b brittle) Update(tea.Msg) (tea.Model, tea.Cmd) {
	b.at("Update")
	return b, nil
}

func (b brittle) View() string {
	b.at("View")
	return ""
}

func TestAGuardedProgramEndsInGoodOrderWhereverItPanics(t *testing.T) {
	for _, place := range []brittle{"Init", "Update", "View", "a command", "a batch in a batch"} {
		guard := NewGuard(place)
		_, err := NewRemoteProgram(guard, io.Discard, tea.WithoutSignalHandler()).Run()
		if err != nil || guard.Crash() == nil || guard.Crash().What != string(place) {
			t.Errorf("%s: Bubble Tea gives %v, and the guard has %v", place, err, guard.Crash())
		}
	}
}
