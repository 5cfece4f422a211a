package panel

import (
	"errors"
	"os"
	"strconv"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"tco/interlocking"
	"tco/layouts"
	"tco/panel/internal/tableau"
)

// watchEvery is how often a user's layout is checked for changes.
const watchEvery = 500 * time.Millisecond

// openBench is the tester's menu.
func (m *model) openBench() {
	if !m.outsideExam() {
		return
	}
	m.openMenu(m.say("menu.bench"),
		item{key: "v", label: m.say("menu.vehicle"), do: func() { m.picking = placeForVehicle }},
		item{key: "t", label: m.say("menu.new-train"), do: m.openNewTrain},
		item{key: ".", label: m.say("menu.step"), do: m.step},
		item{key: "n", label: m.say("menu.note"), do: func() {
			m.openPrompt()
			m.prompt.set("note ")
			m.complete()
		}},
		item{key: "s", label: m.say("menu.save-script"), do: m.saveScript})
}

// toggleVehicle takes a vehicle off a section if one was put there, and else puts one on.
func (m *model) toggleVehicle(t tableau.Target) {
	place := strings.TrimPrefix(t.Subject(), "section ")
	switch {
	case t.Signal != nil:
		place = "before" + strings.TrimPrefix(place, "signal")
	case t.Section == nil && t.Track == nil && t.Points == nil:
		m.complain(m.say("status.no-section"))
		return
	}
	var there bool
	m.do(func(l *live) { there = l.shift.Session.VehicleAt(place) })
	m.exec(pick(there, "vacate ", "occupy ") + place)
}

func (m *model) saveScript() {
	var (
		text string
		err  error
		file *os.File
	)
	m.do(func(l *live) { text, err = l.shift.Regression() })
	if err == nil {
		file, err = m.live.folder.NewScript()
	}
	if err == nil {
		_, err = file.WriteString(text)
		err = errors.Join(err, file.Close())
	}
	m.saved(file, err)
}

func (m *model) saved(file *os.File, err error) {
	if m.dialogs = nil; err != nil {
		m.complain(m.say("status.not-saved", err.Error()))
		return
	}
	m.tell(m.say("status.saved", file.Name()))
}

func (m *model) openViolation(v interlocking.Event) {
	m.dialogs, m.prompt.active = nil, false
	m.openPage(m.say("page.violation"), []paragraph{
		{v.At.Clock(), m.phrases.Event(v), m.inks.bad, len("00:00:00 ")}, {}, {text: m.say("page.violation-blame"), pen: m.inks.text},
	}, item{key: "s", label: m.say("menu.save-script"), do: m.saveScript}, item{key: "r", label: m.say("bar.rewind"), do: m.rewind})
}

// filesMsg sums up the size and age of a layout's files.
type filesMsg string

func stamp(paths []string) filesMsg {
	var sum strings.Builder
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			sum.WriteString(path + strconv.FormatInt(info.Size(), 10) + info.ModTime().String())
		}
	}
	return filesMsg(sum.String())
}

// watchFiles asks to look at the layout's files in a while. A built-in layout has none.
func (m *model) watchFiles() tea.Cmd {
	paths := m.frame.Layout.Files
	if len(paths) == 0 {
		return nil
	}
	return tea.Tick(watchEvery, func(time.Time) tea.Msg { return stamp(paths) })
}

// reload plays the run again on the layout as it has been edited. One with mistakes leaves the run as it is.
func (m *model) reload(now filesMsg) {
	if now == m.files || len(m.frame.Layout.Files) == 0 {
		return
	}
	m.files = now
	l, err := layouts.Load(m.frame.Layout.Files[0])
	var dropped []string
	if err == nil {
		m.jump(func() { dropped, err = m.live.shift.Reload(l) })
		m.files = stamp(m.frame.Layout.Files)
	}
	if m.dialogs = nil; err == nil {
		if m.tell(m.say("status.reloaded")); dropped != nil {
			m.complain(m.say("status.reloaded-without", strings.Join(dropped, "; ")))
		}
		err = tableau.Check(l)
	}
	if err != nil {
		m.openNotes(m.say("page.layout-problems"), strings.Split(err.Error(), "\n"))
	}
}
