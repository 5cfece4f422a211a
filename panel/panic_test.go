//go:build unix

package panel

import (
	"errors"
	"io"
	"reflect"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/term"
	"github.com/creack/pty"

	"tco/interlocking"
	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
)

// saboteur panics in the clock's goroutine.
type saboteur struct{}

func (saboteur) Acted(script.Statement, interlocking.Reason) {}
func (saboteur) Happened(interlocking.Event)                 {}
func (saboteur) Ticked()                                     { panic("this test panics on purpose") }

func TestAPanicRestoresTheTerminal(t *testing.T) {
	keyboard, terminal, err := pty.Open()
	if err != nil {
		t.Fatal(err)
	}
	defer keyboard.Close()
	written := make(chan []byte)
	go func() {
		all, _ := io.ReadAll(keyboard) // it ends with an error, when the other side closes
		written <- all
	}()
	s, err := shift.Start(shift.Plan{Layout: layouts.Default}, wording.For(layouts.English))
	if err != nil {
		t.Fatal(err)
	}
	s.Session.Watchers = append(s.Session.Watchers, saboteur{})
	before, _ := term.GetState(terminal.Fd())

	err = Run(Config{Shift: s, Folder: shift.Folder(t.TempDir()), Input: terminal, Output: terminal})

	after, _ := term.GetState(terminal.Fd())
	terminal.Close()
	if !errors.Is(err, tea.ErrProgramPanic) || !reflect.DeepEqual(before, after) || !strings.Contains(string(<-written), "\x1b[?1049l") {
		t.Errorf("error %v; modes before %v, after %v", err, before, after)
	}
}
