//go:build unix

package terminal

import (
	"io"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/creack/pty"
)

// measurer quits once it has a size.
type measurer struct{ size tea.WindowSizeMsg }

func (m *measurer) Init() tea.Cmd { return nil }
func (m *measurer) View() string  { return "" }

func (m *measurer) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	if size, isSize := msg.(tea.WindowSizeMsg); isSize {
		m.size = size
		return m, tea.Quit
	}
	return m, nil
}

func TestATerminalWithoutASizeGetsTheUsualOne(t *testing.T) {
	keyboard, screen, err := pty.Open() // which is 0x0
	if err != nil {
		t.Fatal(err)
	}
	defer keyboard.Close()
	defer screen.Close()
	go func() { _, _ = io.Copy(io.Discard, keyboard) }()
	m := &measurer{}
	_, err = NewProgram(m, screen, tea.WithOutput(screen), tea.WithoutSignalHandler()).Run()
	if err != nil || m.size != (tea.WindowSizeMsg{Width: 80, Height: 24}) {
		t.Errorf("got %+v, %v", m.size, err)
	}
}
