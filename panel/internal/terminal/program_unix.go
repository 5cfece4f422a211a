//go:build unix

package terminal

import (
	"errors"
	"os"
	"sync"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"golang.org/x/sys/unix"
)

// NewProgram is tea.NewProgram for a model that must get only whole keys, mouse events and pastes from input.
func NewProgram(model tea.Model, input *os.File, options ...tea.ProgramOption) *tea.Program {
	keyboard := &keyboard{File: input}
	keyboard.program = newProgram(model, append(options, tea.WithInput(keyboard))...)
	return keyboard.program
}

// keyboard is still the real file to Bubble Tea, which needs that for raw mode, suspending and cancelling.
type keyboard struct {
	*os.File
	program *tea.Program

	mutex   sync.Mutex // after a suspend, the old read loop may overlap the new one
	decoder decoder
	buffer  [4096]byte
}

// Read sends the program messages, and returns no bytes. Bubble Tea takes 256 bytes at a time and comes back only
// when the file has more, so whatever did not fit would be stuck here.
func (k *keyboard) Read([]byte) (int, error) {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	n, err := k.File.Read(k.buffer[:])
	k.send(k.decoder.feed(k.buffer[:n]))
	if patience := k.decoder.patience(); err == nil && patience > 0 && k.staysSilent(patience) {
		k.send(k.decoder.expire())
	}
	return 0, err
}

func (k *keyboard) send(messages []tea.Msg) {
	for _, message := range messages {
		k.program.Send(message)
	}
}

// staysSilent uses select because poll does not work on terminals in macOS.
func (k *keyboard) staysSilent(patience time.Duration) bool {
	fd, deadline := int(k.Fd()), time.Now().Add(patience)
	for {
		var files unix.FdSet
		files.Set(fd)
		timeout := unix.NsecToTimeval(max(0, time.Until(deadline)).Nanoseconds())
		ready, err := unix.Select(fd+1, &files, nil, nil, &timeout)
		if !errors.Is(err, unix.EINTR) {
			return ready <= 0
		}
	}
}
