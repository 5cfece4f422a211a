package panel

import (
	"image"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"tco/interlocking/lesson"
	"tco/panel/internal/canvas"
	"tco/panel/internal/lectern"
	"tco/panel/internal/phone"
	"tco/panel/internal/prompt"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

type (
	frameMsg *run.Frame
	// redrawMsg asks for a screen because real time has passed: a flash, or a button coming up.
	redrawMsg struct{}
)

// model is one viewer's root model: it routes messages to its children, and lays them out.
// It draws in Update, so that it knows what can be clicked and whether anything flashes.
type model struct {
	viewer   *run.Viewer
	renderer *canvas.Renderer
	inks     *ui.Inks
	// start runs the clock, and ring sounds the terminal's bell.
	start  tea.Cmd
	ring   func()
	rangAt time.Time

	tableau *tableauModel
	prompt  *prompt.Model
	pages   *ui.Pages
	status  *statusLine
	lesson  *lessonModel
	clock   *clock
	bench   *bench
	panes   *panes
	graph   *trackGraph
	line    *lineDiagram
	bars    *bars
	phone   *phone.Phone
	menu    *mainMenu
	scene   *instructor
	lectern *lectern.Lectern
	// wholePanel is true if the user would rather see that than the lectern.
	wholePanel bool
	// shortcuts holds the keys of all children, also of those that only open menus.
	shortcuts keymap
	// quitting is the menu that last asked whether to quit an exam.
	quitting *ui.Menu

	size      image.Point
	screen    *ui.Screen
	view      string
	redrawDue bool
	// effect is a command for Bubble Tea that an action has asked for.
	effect tea.Cmd
}

func (m *model) Init() tea.Cmd { return tea.Batch(m.start, m.nextFrame, m.bench.watchFiles()) }

func (m *model) nextFrame() tea.Msg {
	f, joined := <-m.viewer.Frames()
	if !joined {
		return tea.Quit()
	}
	return frameMsg(f)
}

func (m *model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var next tea.Cmd
	switch msg := msg.(type) {
	case frameMsg:
		m.viewer.Take(msg)
		next = m.nextFrame
	case filesMsg:
		if !m.bench.edited(msg) {
			return m, m.bench.watchFiles()
		}
		m.bench.reload(msg)
		next = m.bench.watchFiles()
	case run.SavedLesson:
		m.lesson.tellSaved(msg)
	case wentOnMsg:
		m.status.explain(msg.failure)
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
	m.holdClock()
	m.ringOn(time.Now())
	effect := m.effect
	m.effect = nil
	return m, tea.Batch(next, effect, m.redraw(time.Now()))
}

func (m *model) View() string { return m.view }

// ringOn sounds the bell again for a call that is still waiting.
func (m *model) ringOn(now time.Time) {
	const ringEvery = 4 * time.Second
	f := m.viewer.Frame()
	waits := len(f.Ringing) > 0 && f.May(run.Work) && !f.Pace.Paused && !f.AutoDispatcher
	if waits && !m.viewer.Muted() && !m.pages.IsOpen() && now.Sub(m.rangAt) >= ringEvery {
		m.ring()
		m.rangAt = now
	}
}

// hear gives each piece of news to the child that it concerns.
func (m *model) hear(news run.News) {
	if news.Jumped {
		m.pages.CloseAll()
		m.status.clear()
		m.tableau.followLayout()
	}
	if news.NewShift {
		m.tableau.reset()
		m.wholePanel = false
		m.line.openTakeOver()
		m.lesson.openTask()
	}
	if news.Bell {
		m.ring()
		m.rangAt = time.Now()
	}
	phrases := m.viewer.Phrases()
	if mistake := news.Mistake; mistake != nil {
		m.status.complain(phrases.Say("status.mistake", mistake.What(phrases), mistake.Why(phrases)))
	}
	if news.Performed != nil {
		m.tableau.showPressed(news.Performed.Action.About)
		m.status.tell(news.Performed.Lines(phrases)...)
	}
	if m.status.warnOfJournal(news.JournalFailure); news.Saved {
		m.status.tell(phrases.Say("status.saved-after-all"))
	}
	m.explainStop(news.Stop)
}

// explainStop says why the clock has stopped by itself, if it has.
func (m *model) explainStop(stop run.Stop) {
	interrupt := func() {
		m.pages.CloseAll()
		m.prompt.Close()
	}
	switch stop.Cause {
	case run.NoStop:
	case run.ReplayOver:
		m.status.tell(m.viewer.Say("status.replay-over"))
	case run.Violation:
		interrupt()
		m.bench.openViolation(stop.Violation)
	case run.Accident:
		interrupt()
		m.lesson.openAccident()
	case run.LessonOver:
		if interrupt(); !m.presents() || m.viewer.Frame().Lesson.Outcome != lesson.Passed { // a story ends with its summary
			m.lesson.openOutcome()
		}
	}
	if stop.Unsaved != nil {
		m.status.complain(m.viewer.Say("status.no-result", m.viewer.Phrases().Problem(stop.Unsaved)))
	}
}

// holdClock asks the clock to wait while a page is being read, or the window is too small to see anything.
// It asks for 1x while the telephone is in use. A candidate reads of the railway with the clock running, or not at all.
func (m *model) holdClock() {
	m.viewer.Overlook(m.line.isOpen())
	onTheClock := m.viewer.Frame().SitsExam() && m.pages.ShowsRailway()
	m.viewer.Hold(ui.If(m.phone.InUse(), run.OnTheTelephone, 0) |
		ui.If(m.pages.IsReading() && !onTheClock, run.ReadingPage, 0) | ui.If(m.size != image.Point{} && m.tooSmall(), run.WindowTooSmall, 0))
	if onTheClock && m.viewer.Frame().Covered() {
		m.pages.CloseAll()
	}
}
