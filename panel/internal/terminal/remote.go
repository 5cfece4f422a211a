package terminal

import (
	"io"
	"slices"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/muesli/termenv"
)

// Decode turns what a remote terminal sends into whole keys, mouse events and pastes, until it or done ends.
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
			decoded, open := d.next(reads)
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

// environment is a remote terminal's. The last of a name counts.
type environment []string

func (e environment) Environ() []string { return e }

func (e environment) Getenv(name string) (value string) {
	for _, entry := range e {
		if rest, found := strings.CutPrefix(entry, name+"="); found {
			value = rest
		}
	}
	return value
}

// RemoteColours is Colours for a terminal that is known by its environment only.
func RemoteColours(environ []string) termenv.Profile {
	return termenv.NewOutput(io.Discard, termenv.WithTTY(true), termenv.WithEnvironment(environment(environ))).EnvColorProfile()
}
