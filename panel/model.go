package panel

import (
	"cmp"
	"image"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/panel/internal/canvas"
)

const (
	// Lamps flash in real time, at any speed of the railway.
	flashHalf = 500 * time.Millisecond
	// pressTime is how long a button shows that it was pressed.
	pressTime = 250 * time.Millisecond
)

type (
	frameMsg *frame
	// redrawMsg asks for a screen because real time has passed: a flash, or a button coming up.
	redrawMsg struct{}
)

// model is the Bubble Tea model. It draws in Update, so that it knows what can be clicked and whether anything flashes.
type model struct {
	runner   *sim.Runner[*frame]
	live     *live
	frame    *frame
	phrases  *wording.Phrases
	renderer *canvas.Renderer
	inks     inks
	pace     sim.Pace
	// start runs the clock, and ring sounds the terminal's bell.
	start tea.Cmd
	ring  func()

	size    image.Point
	board   board
	entry   entry
	prompt  prompt
	message message
	// dialogs is a stack of menus and pages; the last one has the keyboard.
	dialogs []dialog
	muted   bool
	picking picking
	// files is how the layout's files were when it was last loaded.
	files filesMsg

	screen    string
	hits      []hit
	redrawDue bool
	// effect is a command for Bubble Tea that an action has asked for.
	effect tea.Cmd
}

// picking says what the next target chosen is for, if not for working it.
type picking wording.Key

// The values are the keys of their hints.
const (
	nothing         picking = ""
	lampToTest      picking = "hint.testing"
	placeForVehicle picking = "hint.vehicle"
)

// hit is a part of the screen that takes a click.
type hit struct {
	area  image.Rectangle
	click func(at image.Point)
}

func newModel(config Config, renderer *canvas.Renderer) *model {
	m := &model{
		live: &live{folder: config.Folder}, phrases: config.Shift.Session.Phrases, renderer: renderer,
		inks: loadInks(), prompt: newPrompt(), ring: func() {},
	}
	m.runner = sim.NewRunner(m.live, sim.Pace{Paused: true})
	m.begin(config.Shift)
	m.setPace(sim.Pace{Speed: cmp.Or(config.Speed, m.pace.Speed), Paused: config.Paused})
	if config.Course != "" {
		m.openCourse(config.Course)
	}
	if len(config.Notes) > 0 {
		m.openNotes(m.say("page.notes"), config.Notes)
	}
	m.syncPace()
	return m
}

// begin puts another shift on the panel.
func (m *model) begin(s *shift.Shift) {
	m.frame = m.runner.Do(func() { m.live.begin(s) })
	m.board, m.entry, m.message, m.dialogs, m.picking = newBoard(m.frame.Snapshot), entry{}, message{}, nil, nothing
	m.files = stamp(m.frame.Layout.Files)
	m.setPace(sim.Pace{Speed: 1})
	if l := m.frame.lesson; l != nil && !m.frame.replay {
		if l.mode == lesson.Demo {
			m.setPace(sim.Pace{Speed: l.Speed})
		}
		m.openTask()
	}
	m.warnOfJournal(nil)
}

func (m *model) Init() tea.Cmd { return tea.Batch(m.start, m.nextFrame, m.watchFiles()) }

func (m *model) nextFrame() tea.Msg { return frameMsg(<-m.runner.Frames()) }

func (m *model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var next tea.Cmd
	switch msg := msg.(type) {
	case frameMsg:
		m.show(msg)
		next = m.nextFrame
	case filesMsg:
		if msg == m.files {
			return m, m.watchFiles()
		}
		m.reload(msg)
		next = m.watchFiles()
	case redrawMsg:
		m.redrawDue = false
	case tea.WindowSizeMsg:
		m.size = image.Pt(msg.Width, msg.Height)
	case tea.ResumeMsg:
		next = tea.EnableMouseCellMotion
	case tea.KeyMsg:
		m.keys(msg)
	case tea.MouseMsg:
		m.mouse(tea.MouseEvent(msg))
	}
	m.syncPace()
	effect := m.effect
	m.effect = nil
	return m, tea.Batch(next, effect, m.redraw(time.Now()))
}

func (m *model) View() string { return m.screen }

// redraw builds the screen, and asks to be woken if it will change by itself.
func (m *model) redraw(now time.Time) tea.Cmd {
	s := m.draw(now)
	m.screen, m.hits = m.renderer.Render(s.Canvas), s.hits
	wait := flashHalf - time.Duration(now.UnixNano())%flashHalf
	switch pressed := m.board.pressedAt.Add(pressTime).Sub(now); {
	case m.redrawDue, pressed <= 0 && !s.flashing:
		return nil
	case pressed > 0:
		wait = min(wait, pressed)
	}
	m.redrawDue = true
	return tea.Tick(wait, func(time.Time) tea.Msg { return redrawMsg{} })
}

// show takes a frame, unless a newer one has overtaken it, and tells the user what is new in it.
func (m *model) show(f *frame) {
	old := m.frame
	if f.serial < old.serial {
		return
	}
	m.frame = f
	buzzes := f.Buzzing && !old.Buzzing || len(f.Sounding) > len(old.Sounding) || len(f.Ringing) > len(old.Ringing)
	if len(f.Ringing) > len(old.Ringing) && !f.watching() && !f.AutoDispatcher {
		m.pace.Speed = 1
	}
	if buzzes && !m.muted {
		m.ring()
	}
	if len(f.mistakes) > len(old.mistakes) && !f.examining() {
		mistake := f.mistakes[len(f.mistakes)-1]
		m.complain(m.say("status.mistake", mistake.What(m.phrases), mistake.Why(m.phrases)))
	}
	if f.inMode(lesson.Demo) && f.lesson.demo.presses != old.lesson.demo.presses {
		m.board.press(targetOf(f.lesson.demo.pressed.About, f.Selection))
		m.tell(f.lesson.demo.answer...)
	}
	m.warnOfJournal(old.journalFailure)
	if f.stop != noStop {
		m.stopped(f.stop)
	}
}

func (m *model) warnOfJournal(known error) {
	if err := m.frame.journalFailure; err != nil && known == nil {
		m.complain(m.say("status.no-journal", err.Error()))
	}
}

// do runs something on the railway between two ticks.
func (m *model) do(work func(*live)) { m.show(m.runner.Do(func() { work(m.live) })) }

func (m *model) setPace(pace sim.Pace) {
	pace.Speed = min(max(pace.Speed, 1), sim.MaxSpeed)
	m.pace = pace
}

// syncPace also holds the clock while a page is being read, or the window is too small to see anything.
func (m *model) syncPace() {
	pace := m.pace
	for _, d := range m.dialogs {
		_, reading := d.(*page)
		pace.Paused = pace.Paused || reading
	}
	pace.Paused = pace.Paused || m.size != image.Point{} && m.tooSmall()
	m.runner.SetPace(pace)
}

func (m *model) say(key wording.Key, parts ...string) string { return m.phrases.Say(key, parts...) }
