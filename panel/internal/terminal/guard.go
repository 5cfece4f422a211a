package terminal

import (
	"sync/atomic"

	tea "github.com/charmbracelet/bubbletea"

	"tco/panel/internal/crash"
)

// Guard is a model that quits in good order when the one inside it panics. Bubble Tea would print the panic on the
// process's own terminal, which in a class is the instructor's desk.
type Guard struct {
	model  tea.Model
	view   string
	caught atomic.Pointer[crash.Crash]
}

// NewGuard wraps a model.
func NewGuard(model tea.Model) *Guard { return &Guard{model: model} }

// Crash returns the first panic, or nil.
func (g *Guard) Crash() *crash.Crash { return g.caught.Load() }

// Init is part of tea.Model.
func (g *Guard) Init() tea.Cmd { return g.step(g.model.Init) }

// Update is part of tea.Model. A *crash.Crash as a message counts as a panic.
func (g *Guard) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	if caught, crashed := msg.(*crash.Crash); crashed {
		g.caught.CompareAndSwap(nil, caught)
	}
	return g, g.step(func() (next tea.Cmd) {
		g.model, next = g.model.Update(msg)
		return next
	})
}

// View is part of tea.Model. It was drawn in step, from where a panic can still end the program.
func (g *Guard) View() string { return g.view }

func (g *Guard) step(work func() tea.Cmd) (next tea.Cmd) {
	if g.Crash() == nil {
		g.caught.CompareAndSwap(nil, crash.Catch(func() {
			next = work()
			g.view = g.model.View()
		}))
	}
	if g.Crash() != nil {
		return tea.Quit
	}
	return guarded(next)
}

// guarded has a command, and those that it batches, give their panic as a message.
func guarded(command tea.Cmd) tea.Cmd {
	if command == nil {
		return nil
	}
	return func() (msg tea.Msg) {
		if caught := crash.Catch(func() { msg = command() }); caught != nil {
			return caught
		}
		if batch, isBatch := msg.(tea.BatchMsg); isBatch {
			for i := range batch {
				batch[i] = guarded(batch[i])
			}
		}
		return msg
	}
}
