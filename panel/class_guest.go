package panel

import (
	"errors"
	"image"

	tea "github.com/charmbracelet/bubbletea"

	"tco/panel/internal/canvas"
	"tco/panel/internal/class"
	"tco/panel/internal/door"
	"tco/panel/internal/run"
	"tco/panel/internal/terminal"
)

// guest is a trainee's terminal. It gets another model whenever the instructor moves the trainee.
type guest struct {
	door.Guest
	visit *class.Visit
	input <-chan tea.Msg
	size  image.Point
}

func (c *classroom) serve(at door.Guest) error {
	visit, err := c.Enter(at.Name, at.Key, at.Code, at.HangUp)
	if err != nil {
		return err
	}
	defer visit.Leave()
	g := &guest{Guest: at, visit: visit, input: terminal.Decode(at, at.Gone)}
	renderer := canvas.NewRenderer(terminal.ColoursOf(at.Environ), c.config.ASCII)
	for moved := true; moved; {
		place, change := visit.Place()
		m := newModel(place.Run, c.config.Phrases, place.Granted, renderer)
		m.viewer.ActAs(visit.Name)
		m.ring = func() { _, _ = at.Write([]byte("\a")) } // a bell that is lost costs nothing
		if visit.Code != "" {
			m.menu.note = m.viewer.Say("class.own-code", visit.Code)
		}
		if m.status.tell(m.menu.note); place.Granted&run.Work == 0 {
			m.pages.CloseAll()
			m.status.tell(m.viewer.Say("class.shown"))
		}
		moved = g.show(m, change)
		m.viewer.Leave()
	}
	select {
	case <-visit.Ended():
		return errors.New(c.config.Phrases.Say("class.ended"))
	default:
		return nil
	}
}

// show runs a model until the trainee quits, is gone, or is moved.
func (g *guest) show(m *model, change <-chan struct{}) (moved bool) {
	program := tea.NewProgram(m, tea.WithInput(nil), tea.WithOutput(g.ReadWriter), tea.WithAltScreen(), tea.WithMouseCellMotion(), tea.WithoutSignalHandler())
	over := make(chan struct{})
	go func() {
		defer close(over)
		_, _ = program.Run() // whatever has ended it, the run waits for the trainee to come back
	}()
	defer func() {
		program.Quit()
		<-over
	}()
	for program.Send(tea.WindowSizeMsg{Width: g.size.X, Height: g.size.Y}); ; {
		select {
		case g.size = <-g.Sizes:
			program.Send(tea.WindowSizeMsg{Width: g.size.X, Height: g.size.Y})
		case msg, open := <-g.input:
			if !open {
				return false
			}
			program.Send(msg)
		case <-change:
			return true
		case <-over:
			return false
		case <-g.visit.Ended():
			return false
		}
	}
}
