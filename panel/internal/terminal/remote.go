package terminal

import (
	"io"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"tco/panel/internal/crash"
)

// NewRemoteProgram is NewProgram for a terminal whose sizes and decoded input its caller sends.
func NewRemoteProgram(model tea.Model, output io.Writer, options ...tea.ProgramOption) *tea.Program {
	return newProgram(model, append(options, tea.WithInput(nil), tea.WithOutput(output))...)
}

// Decode turns what a remote terminal sends into whole keys, mouse events and pastes, until it or done ends.
// A panic in decoding becomes a message, for a Guard.
func Decode(input io.Reader, done <-chan struct{}) <-chan tea.Msg {
	reads, messages := make(chan []byte), make(chan tea.Msg)
	go func() {
		defer close(reads)
		for buffer := make([]byte, 4096); ; {
			n, err := input.Read(buffer)
			if !offer(reads, slices.Clone(buffer[:n]), done) || err != nil {
				return
			}
		}
	}()
	go func() {
		defer close(messages)
		var d decoder
		for {
			var decoded []tea.Msg
			open := true
			if caught := crash.Catch(func() { decoded, open = d.next(reads) }); caught != nil {
				d, decoded = decoder{}, []tea.Msg{caught}
			}
			if !open || slices.ContainsFunc(decoded, func(msg tea.Msg) bool { return !offer(messages, msg, done) }) {
				return
			}
		}
	}()
	return messages
}

func (d *decoder) next(reads <-chan []byte) (decoded []tea.Msg, open bool) {
	var silence <-chan time.Time
	if patience := d.patience(); patience > 0 {
		silence = time.After(patience)
	}
	select {
	case read, open := <-reads:
		return d.feed(read), open
	case <-silence:
		return d.expire(), true
	}
}

func offer[T any](to chan<- T, value T, done <-chan struct{}) (taken bool) {
	select {
	case to <- value:
		return true
	case <-done:
		return false
	}
}
