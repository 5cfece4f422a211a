package panel

import (
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"tco/interlocking"
	"tco/panel/internal/run"
	"tco/panel/internal/tableau"
	"tco/panel/internal/ui"
)

// watchEvery is how often a user's layout is checked for changes.
const watchEvery = 500 * time.Millisecond

// bench is for whoever tests a layout: it has their menu, reports violations, and reloads what they edit.
type bench struct {
	viewer *run.Viewer
	status *statusLine
	pages  *ui.Pages
	inks   *ui.Inks

	placeVehicle, openNewTrain, step, rewind func()
	openPrompt                               func(text string)
}

func (m *bench) keys() keymap { return keymap{"g": m.status.staging(m.openBench)} }

// openBench is the tester's menu.
func (m *bench) openBench() {
	m.pages.OpenMenu(m.viewer.Say("menu.bench"),
		ui.Item{Key: "v", Label: m.viewer.Say("menu.vehicle"), Do: m.placeVehicle},
		ui.Item{Key: "t", Label: m.viewer.Say("menu.new-train"), Do: m.openNewTrain},
		ui.Item{Key: ".", Label: m.viewer.Say("menu.step"), Do: m.step},
		ui.Item{Key: "n", Label: m.viewer.Say("menu.note"), Do: func() { m.openPrompt("note ") }},
		ui.Item{Key: "s", Label: m.viewer.Say("menu.save-script"), Do: m.saveScript})
}

func (m *bench) saveScript() { m.status.saved(m.viewer.SaveScript()) }

func (m *bench) openViolation(v interlocking.Event) {
	var buttons []ui.Item
	if !m.viewer.Frame().Confined() {
		buttons = append(buttons, ui.Item{Key: "s", Label: m.viewer.Say("menu.save-script"), Do: m.saveScript})
	}
	if offers(m.viewer.Frame(), "r") {
		buttons = append(buttons, ui.Item{Key: "r", Label: m.viewer.Say("bar.rewind"), Do: m.rewind})
	}
	m.pages.OpenPage(m.viewer.Say("page.violation"), []ui.Paragraph{
		ui.Led(v.At.Clock(), m.viewer.Phrases().Event(v), m.inks.Bad, clockColumn),
		{}, {Text: m.viewer.Say("page.violation-blame"), Pen: m.inks.Text},
	}, buttons...)
}

// filesMsg says how the layout's files are now.
type filesMsg run.Stamp

// watchFiles asks to look at the layout's files in a while. A built-in layout has none.
func (m *bench) watchFiles() tea.Cmd {
	paths := m.viewer.Frame().Layout.Files
	if len(paths) == 0 {
		return nil
	}
	return tea.Tick(watchEvery, func(time.Time) tea.Msg { return filesMsg(run.StampOf(paths)) })
}

// edited reports whether the files have changed, and it is for this viewer to reload them.
func (m *bench) edited(now filesMsg) bool {
	f := m.viewer.Frame()
	return run.Stamp(now) != f.Files && f.May(run.ChooseShift)
}

func (m *bench) reload(now filesMsg) {
	l, dropped, err := m.viewer.Reload(run.Stamp(now))
	if l == nil && err == nil {
		return
	}
	m.pages.CloseAll()
	if err == nil {
		m.status.tell(m.viewer.Say("status.reloaded"))
		if dropped != nil {
			m.status.complain(m.viewer.Say("status.reloaded-without", strings.Join(dropped, "; ")))
		}
		err = tableau.Check(l)
	}
	if err != nil {
		m.pages.OpenNotes(m.viewer.Say("page.layout-problems"), strings.Split(m.viewer.Phrases().Problem(err), "\n"))
	}
}
