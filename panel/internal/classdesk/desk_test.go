package classdesk

import (
	"image"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/muesli/termenv"

	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/class"
	"tco/panel/internal/run"
)

func deskWith(t *testing.T, names ...string) *Model {
	folder, phrases := shift.Folder(t.TempDir()), wording.For(layouts.English)
	if err := os.MkdirAll(class.Dir(folder), 0o700); err != nil {
		t.Fatal(err)
	}
	room, _, err := class.Open(folder, 2323, phrases)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = room.Close() })
	for _, name := range names {
		if _, err := room.Enter(name, "", room.JoinCode, func() {}); err != nil {
			t.Fatal(err)
		}
	}
	m := New(Config{Room: room, Phrases: phrases, Renderer: canvas.NewRenderer(termenv.Ascii, false), MinSize: image.Pt(80, 24)})
	m.Update(tea.WindowSizeMsg{Width: 160, Height: 45})
	return m
}

func (m *Model) press(keys string) { m.Update(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(keys)}) }

func (m *Model) waitFor(t *testing.T, text string) {
	t.Helper()
	for end := time.Now().Add(30 * time.Second); !strings.Contains(m.View(), text); m.Update(glanceMsg{}) {
		if time.Sleep(time.Millisecond); time.Now().After(end) {
			t.Fatalf("%q never shows in:\n%s", text, m.View())
		}
	}
}

func TestAPanicInOneLineStopsOnlyThatSeat(t *testing.T) {
	m := deskWith(t, "anna", "bert", "cees")
	railway := m.trainees[1].Run
	m.viewers[seatOf(m.trainees[1])].Leave()
	var once sync.Once
	m.viewers[seatOf(m.trainees[1])] = railway.Join(m.phrases, class.Instructor, func(run.News) { once.Do(func() { panic("on purpose") }) })
	m.waitFor(t, "stopped (t 5 carries on): on purpose")
	for _, trainee := range m.room.Trainees() {
		if stopped := trainee.Stopped != nil; stopped != (trainee.Name == "bert") {
			t.Errorf("%s is stopped: %v", trainee.Name, stopped)
		}
	}
	m.Update(tea.KeyMsg{Type: tea.KeyDown})
	m.press("t5")
	m.waitFor(t, "bert carries on")
	if stop := m.room.Trainees()[1].Stopped; stop != nil {
		t.Errorf("bert is still stopped: %v", stop)
	}
}

func TestAnErrandLeadsToTheChosenPanelOnce(t *testing.T) {
	m := deskWith(t, "anna", "bert")
	m.Update(tea.KeyMsg{Type: tea.KeyDown})
	m.press("d")
	want := Errand{Railway: m.trainees[1].Run, Trainee: "bert", RoomForOutside: true, Opens: Debriefing}
	if got := m.TakeErrand(); got == nil || *got != want || m.TakeErrand() != nil {
		t.Errorf("the errand is %+v", got)
	}
}
