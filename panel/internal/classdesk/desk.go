// Package classdesk is the instructor's screen in a class: a line for each trainee, and keys that act on one or all.
package classdesk

import (
	"image"
	"slices"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"tco/interlocking/wording"
	"tco/layouts/source"
	"tco/panel/internal/canvas"
	"tco/panel/internal/class"
	"tco/panel/internal/crash"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// glanceEvery is how often the desk looks at the class.
const glanceEvery = 500 * time.Millisecond

type glanceMsg struct{}

// Config says what the desk opens with.
type Config struct {
	Room     *class.Room
	Phrases  *wording.Phrases
	Renderer *canvas.Renderer
	// Invitation says how a trainee gets in. Notes are shown at the start.
	Invitation string
	Notes      []string
	// MinSize is the smallest window that the panels work in, which the desk leads to.
	MinSize image.Point
	// Folders, if set, lists those with the instructor's own material.
	Folders func() []string
}

// message is the answer to the last key.
type message struct {
	text string
	bad  bool
}

// Model is the desk's Bubble Tea program. It quits for each Errand, and can be run again afterwards.
type Model struct {
	room       *class.Room
	phrases    *wording.Phrases
	renderer   *canvas.Renderer
	invitation string
	minSize    image.Point
	folders    func() []string
	inks       *ui.Inks
	pages      *ui.Pages

	trainees []class.Trainee
	viewers  map[seat]*run.Viewer
	// at is the chosen line. With all, the keys act on everybody.
	at  int
	all bool
	// seed is as typed. Without one, each trainee gets another.
	seed string
	// jobs are the slow things that go on beside the screen.
	jobs    []*job
	message message

	// errand is set when the desk quits for a panel.
	errand *Errand
	quits  bool
	size   image.Point
	screen *ui.Screen
	view   string
}

// New returns the desk of a class.
func New(config Config) *Model {
	m := &Model{
		room: config.Room, phrases: config.Phrases, renderer: config.Renderer, invitation: config.Invitation, minSize: config.MinSize,
		inks: ui.LoadInks(), viewers: map[seat]*run.Viewer{}, folders: config.Folders,
	}
	if m.folders == nil {
		m.folders = func() []string { return nil }
	}
	m.pages = ui.NewPages(m.phrases, m.inks, func(text string) { m.message = message{text: text} }, m.askToEnd)
	notes := config.Notes
	if own := m.readOwn(); own.Problems != nil {
		notes = slices.Concat(notes, []string{m.phrases.Say("class.left-out") + ":"}, m.problemsOf(own))
	}
	if notes != nil {
		m.pages.OpenNotes(m.phrases.Say("page.notes"), notes)
	}
	return m
}

// Init is part of tea.Model.
func (m *Model) Init() tea.Cmd {
	m.quits = false
	return func() tea.Msg { return glanceMsg{} }
}

// Update is part of tea.Model.
func (m *Model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var next tea.Cmd
	switch msg := msg.(type) {
	case glanceMsg:
		m.explain(m.room.Save())
		next = tea.Tick(glanceEvery, func(time.Time) tea.Msg { return glanceMsg{} })
	case tea.WindowSizeMsg:
		m.size = image.Pt(msg.Width, msg.Height)
	case tea.KeyMsg:
		m.keyMsg(msg)
	case tea.MouseMsg:
		if msg.Action == tea.MouseActionPress && msg.Button == tea.MouseButtonLeft && m.screen != nil {
			m.screen.Click(image.Pt(msg.X, msg.Y))
		}
	}
	m.glance()
	m.screen = ui.NewScreen(m.size, m.inks, time.Now())
	m.draw(m.screen)
	m.view = m.renderer.Render(m.screen.Canvas)
	return m, ui.If(m.quits, tea.Quit, next)
}

// View is part of tea.Model.
func (m *Model) View() string { return m.view }

func (m *Model) keyMsg(msg tea.KeyMsg) {
	names := []string{msg.String()}
	if msg.Type == tea.KeyRunes {
		names = strings.Split(string(msg.Runes), "")
	}
	for _, name := range ui.If(msg.Paste, nil, names) {
		m.key(strings.ToLower(name))
	}
}

func (m *Model) explain(err error) {
	if err != nil {
		m.message = message{text: run.Explain(m.phrases, err), bad: true}
	}
}

// seat is a trainee at a railway, which may have several posts.
type seat struct {
	railway *run.Run
	name    string
}

func seatOf(t class.Trainee) seat { return seat{t.Run, t.Name} }

// glance takes the newest frame of each post that somebody works.
func (m *Model) glance() {
	m.trainees = m.room.Trainees()
	m.at = max(min(m.at, len(m.trainees)-1), 0)
	for _, t := range m.trainees {
		if m.viewers[seatOf(t)] == nil {
			m.viewers[seatOf(t)] = t.Run.Join(m.phrases, class.Instructor, func(run.News) {})
			m.viewers[seatOf(t)].Follow(t.Name)
		}
	}
	for watched, v := range m.viewers {
		at := slices.IndexFunc(m.trainees, func(t class.Trainee) bool { return seatOf(t) == watched })
		if at < 0 {
			v.Leave()
			delete(m.viewers, watched)
			continue
		}
		select {
		case f := <-v.Frames():
			if caught := crash.Catch(func() { v.Take(f) }); caught != nil {
				m.room.Stop(m.trainees[at].Name, caught)
			}
		default:
		}
	}
	m.hearJobs()
	for _, stop := range m.room.TakeStops() {
		key := ui.If[wording.Key](stop.Report == "", "class.stop", "class.stop-in")
		m.message = message{text: m.phrases.Say(key, source.Printable(stop.Name), stop.Report), bad: true}
	}
}
