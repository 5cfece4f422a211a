package panel

import (
	"errors"
	"image"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"tco/panel/internal/canvas"
	"tco/panel/internal/class"
	"tco/panel/internal/crash"
	"tco/panel/internal/door"
	"tco/panel/internal/run"
	"tco/panel/internal/terminal"
	"tco/panel/internal/ui"
)

// guest is a trainee's terminal. It gets another model whenever the instructor moves the trainee.
type guest struct {
	door.Guest
	room  *classroom
	visit *class.Visit
	input <-chan tea.Msg
	size  image.Point
}

func (c *classroom) serve(at door.Guest) error {
	var visit *class.Visit
	err := crash.Try(func() (err error) {
		if visit, err = c.Enter(at.Name, at.Key, at.Code, at.HangUp); err != nil {
			return err
		}
		defer visit.Leave()
		g := &guest{Guest: at, room: c, visit: visit, input: terminal.Decode(at, at.Gone), size: <-at.Sizes}
		return g.stay()
	})
	if c.StopFor(at.Name, err) {
		return errors.New(c.config.Phrases.Say("class.seat-stopped"))
	}
	return err
}

// stay shows one place after another, until the trainee quits or is gone.
func (g *guest) stay() error {
	renderer := canvas.NewRenderer(terminal.ColoursOf(g.Environ), g.room.config.ASCII)
	for moved := true; moved; {
		place, change := g.visit.Place()
		if place.Run == nil {
			moved, _ = g.show(g.stopped(), change)
			continue
		}
		var caught *crash.Crash
		if early := crash.Catch(func() { moved, caught = g.work(place, change, renderer) }); early != nil {
			caught = early
		}
		switch {
		case caught == nil:
		case place.Run.Crash() != nil: // which is the cause, and for which the room is about to move everybody
			moved, _ = g.show(&stoppedScreen{}, change)
		default:
			g.room.Stop(g.visit.Name, caught)
			moved = true
		}
	}
	select {
	case <-g.visit.Ended():
		return errors.New(g.room.config.Phrases.Say("class.ended"))
	default:
		return nil
	}
}

// work is show for the panel of a place.
func (g *guest) work(place class.Place, change <-chan struct{}, renderer *canvas.Renderer) (bool, *crash.Crash) {
	m := g.room.newPanel(place.Run, g.room.config.Phrases, place.Granted, renderer)
	defer m.viewer.Leave()
	m.viewer.ActAs(g.visit.Name)
	if place.Granted&run.Work != 0 {
		m.lesson.course.visit = g.visit
	}
	m.ring = func() { _, _ = g.Write([]byte("\a")) } // a bell that is lost costs nothing
	if g.visit.Code != "" {
		m.menu.note = m.viewer.Say("class.own-code", g.visit.Code)
	}
	if m.status.tell(m.menu.note); place.Granted&run.Work == 0 {
		m.status.tell(m.viewer.Say("class.shown"))
	}
	return g.show(m, change)
}

// show runs a model until the trainee quits, is gone or is moved, or the model panics.
func (g *guest) show(m tea.Model, change <-chan struct{}) (moved bool, caught *crash.Crash) {
	guard := terminal.NewGuard(m)
	moved = g.drive(terminal.NewRemoteProgram(guard, g.ReadWriter, fullScreen()...), change)
	return moved, guard.Crash()
}

func (g *guest) drive(program *tea.Program, change <-chan struct{}) (moved bool) {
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

// stoppedScreen keeps a trainee connected while the seat is stopped. It shares no code with the panel that has failed.
type stoppedScreen struct {
	text, question string
	width          int
	// asked is true after a first q.
	asked bool
}

func (g *guest) stopped() *stoppedScreen {
	say := g.room.config.Phrases.Say
	return &stoppedScreen{text: say("class.seat-stopped"), question: say("class.quit-again")}
}

func (m *stoppedScreen) Init() tea.Cmd { return nil }

func (m *stoppedScreen) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		m.width = msg.Width
	case tea.KeyMsg:
		key := ui.If(msg.Paste, "", msg.String())
		if key == "ctrl+c" || key == "qq" || key == "q" && m.asked { // fast typing brings two keys in one message
			return m, tea.Quit
		}
		m.asked = key == "q"
	}
	return m, nil
}

func (m *stoppedScreen) View() string {
	return ansi.Wrap(m.text+ui.If(m.asked, "\n\n"+m.question, ""), m.width, "")
}
