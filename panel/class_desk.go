package panel

import (
	"cmp"
	"image"
	"slices"
	"strconv"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"tco/interlocking/lesson"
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

// classDesk is the instructor's screen: a line for each trainee, and keys that act on one or all.
type classDesk struct {
	room     *classroom
	phrases  *wording.Phrases
	renderer *canvas.Renderer
	inks     *ui.Inks
	pages    *ui.Pages

	trainees []class.Trainee
	viewers  map[*run.Run]*run.Viewer
	// at is the chosen line. With all, the keys act on everybody.
	at  int
	all bool
	// seed is as typed. Without one, each trainee gets another.
	seed string
	// jobs are the slow things that go on beside the screen.
	jobs    []*deskJob
	message message

	// errand is set when the desk quits for a panel.
	errand *errand
	quits  bool
	size   image.Point
	screen *ui.Screen
	view   string
}

func newClassDesk(room *classroom, renderer *canvas.Renderer) *classDesk {
	m := &classDesk{
		room: room, phrases: room.config.Phrases, renderer: renderer, inks: ui.LoadInks(), viewers: map[*run.Run]*run.Viewer{},
	}
	m.pages = ui.NewPages(m.phrases, m.inks, func(text string) { m.message = message{text: text} }, m.askToEnd)
	if room.notes != nil {
		m.pages.OpenNotes(m.phrases.Say("page.notes"), room.notes)
	}
	return m
}

func (m *classDesk) Init() tea.Cmd {
	m.quits = false
	return func() tea.Msg { return glanceMsg{} }
}

func (m *classDesk) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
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
	return m, pick(m.quits, tea.Quit, next)
}

func (m *classDesk) View() string { return m.view }

func (m *classDesk) keyMsg(msg tea.KeyMsg) {
	names := []string{msg.String()}
	if msg.Type == tea.KeyRunes {
		names = strings.Split(string(msg.Runes), "")
	}
	for _, name := range pick(msg.Paste, nil, names) {
		m.key(strings.ToLower(name))
	}
}

func (m *classDesk) explain(err error) {
	if err != nil {
		m.message = message{text: run.Explain(m.phrases, err), bad: true}
	}
}

// glance takes the newest frame of each railway that somebody works.
func (m *classDesk) glance() {
	m.trainees = m.room.Trainees()
	m.at = max(min(m.at, len(m.trainees)-1), 0)
	for _, t := range m.trainees {
		if m.viewers[t.Run] == nil {
			m.viewers[t.Run] = t.Run.Join(m.phrases, class.Instructor, func(run.News) {})
		}
	}
	for railway, v := range m.viewers {
		at := slices.IndexFunc(m.trainees, func(t class.Trainee) bool { return t.Run == railway })
		if at < 0 {
			v.Leave()
			delete(m.viewers, railway)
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
		key := pick[wording.Key](stop.Report == "", "class.stop", "class.stop-in")
		m.message = message{text: m.phrases.Say(key, source.Printable(stop.Name), stop.Report), bad: true}
	}
}

func (m *classDesk) draw(s *ui.Screen) {
	say, rest := m.phrases.Say, s.Bounds()
	if s.Fill(rest, s.Inks.Ground); rest.Dx() < minSize.X || rest.Dy() < minSize.Y {
		text := say("ui.too-small", strconv.Itoa(m.size.X), strconv.Itoa(m.size.Y), strconv.Itoa(minSize.X), strconv.Itoa(minSize.Y))
		s.DrawLines(rest, ui.LayOut([]ui.Paragraph{{Text: text}}, max(m.size.X, 1)))
		return
	}
	header := ui.CutTop(&rest, 2)
	s.Fill(header, s.Inks.Bar)
	s.Text(image.Pt(s.Text(header.Min, " tco ", s.Inks.Key).Max.X, 0), say("class.title", strconv.Itoa(len(m.trainees))), s.Inks.Heading)
	s.Text(image.Pt(1, 1), m.room.invitation(), s.Inks.Warning)
	m.drawKeys(s, ui.CutBottom(&rest, pick(rest.Dx() < wide, 3, 2)))
	status := ui.CutBottom(&rest, 2)
	s.Text(status.Min.Add(image.Pt(1, 0)), canvas.Truncate(m.message.text, status.Dx()-2), pick(m.message.bad, s.Inks.Bad, s.Inks.Good))
	below := cmp.Or(m.progress(), pick(m.seed == "", say("class.no-seed"), say("class.seed", m.seed)))
	s.Text(status.Min.Add(image.Pt(1, 1)), below, pick(len(m.jobs) > 0, s.Inks.Warning, s.Inks.Quiet))
	m.drawTrainees(s, ui.Margins(rest))
	m.pages.Draw(s, image.Rectangle{}, status.Min.Y)
}

func (m *classDesk) drawKeys(s *ui.Screen, area image.Rectangle) {
	s.Fill(area, s.Inks.Bar)
	at := area.Min
	for _, k := range m.keys() {
		label := m.phrases.Say(k.label) + pick(k.name == "a" && m.all, "•", "")
		if at.X+canvas.Width(k.name+label)+3 > area.Max.X {
			at = image.Pt(area.Min.X, at.Y+1)
		}
		at.X = s.LabelledKey(at, k.name, label, k.do).Max.X
	}
}

func (m *classDesk) drawTrainees(s *ui.Screen, area image.Rectangle) {
	const name, clock, score, phone = 14, 18, 7, 10
	exercise := (area.Dx() - name - clock - score - phone) * 11 / 20
	line := func(row image.Rectangle, cells []string, pens ...canvas.Pen) {
		x := row.Min.X
		for i, width := range []int{name, exercise, clock, score, phone, row.Dx()} {
			s.Text(image.Pt(x, row.Min.Y), canvas.Truncate(cells[i], min(width-1, row.Max.X-x)), pens[min(i, len(pens)-1)])
			x += width
		}
	}
	line(ui.CutTop(&area, 1), strings.Split(m.phrases.Say("class.columns"), "\n"), s.Inks.Quiet)
	if len(m.trainees) == 0 {
		s.Text(area.Min, m.phrases.Say("class.empty"), s.Inks.Text)
	}
	for i := max(m.at+1-area.Dy(), 0); i < len(m.trainees) && !area.Empty(); i++ {
		t, row := m.trainees[i], ui.CutTop(&area, 1)
		f := m.viewers[t.Run].Frame()
		if m.all || i == m.at {
			s.Fill(row, pick(i == m.at, s.Inks.Chosen, s.Inks.Window))
		}
		var cells []string
		if t.Stopped == nil {
			if t.Stopped = crash.Catch(func() { cells = m.cellsOf(t, f) }); t.Stopped != nil {
				m.room.Stop(t.Name, t.Stopped)
			}
		}
		namePen := pick(t.Present, s.Inks.Strong, s.Inks.Quiet)
		if t.Stopped == nil {
			line(row, cells, namePen, s.Inks.Text, s.Inks.Text, s.Inks.Strong, s.Inks.Warning, s.Inks.Bad)
		} else {
			why := m.phrases.Say("class.stopped", source.Printable(t.Stopped.What))
			s.Text(row.Min, canvas.Truncate(t.Name, name-1), namePen)
			s.Text(row.Min.Add(image.Pt(name, 0)), canvas.Truncate(why, row.Dx()-name), s.Inks.Bad)
		}
		s.OnClick(row, func() { m.at, m.all = i, false })
	}
}

func (m *classDesk) cellsOf(t class.Trainee, f *run.Frame) []string {
	say, exercise := m.phrases.Say, f.Layout.Title
	state := pick(f.Pace.Paused, say("bar.paused"), strconv.Itoa(f.Pace.Speed)+"x")
	if l := f.Lesson; l != nil {
		title, _ := l.Briefing(l.Mode) // the desk may be on a projector
		if l.Outcome != lesson.Running {
			title, state = l.Title, say(pick[wording.Key](l.Outcome == lesson.Passed, "class.passed", "class.failed"))
		}
		exercise = say(wording.Key("mode."+l.Mode)) + ": " + title.In(m.phrases.Language)
	}
	if t.With != "" {
		exercise = say("class.with", t.With) + " " + exercise
	}
	mistakes := ""
	if n := len(f.Mistakes); n > 0 {
		mistakes = strconv.Itoa(n) + ": " + f.Mistakes[n-1].What(m.phrases)
	}
	ringing := pick(len(f.Ringing) > 0, say("class.ringing", strconv.Itoa(len(f.Ringing))), "")
	return []string{t.Name, exercise, f.Now.HourMinute() + " " + pick(t.Present, state, say("class.away")), strconv.Itoa(f.Score), ringing, mistakes}
}
