package panel

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"tco/interlocking"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/panel/internal/canvas"
	"tco/panel/internal/class"
	"tco/panel/internal/classdesk"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// tripwire calls a function on each tick and each action, inside the run.
type tripwire struct{ ticked, acted func() }

func (w tripwire) Happened(interlocking.Event) {}

func (w tripwire) Acted(script.Statement, interlocking.Reason) {
	if w.acted != nil {
		w.acted()
	}
}

func (w tripwire) Ticked() {
	if w.ticked != nil {
		w.ticked()
	}
}

func (c *course) exam(watchers ...script.Watcher) *shift.Shift {
	l, err := lesson.Load("false-occupancy")
	if err != nil {
		panic(err)
	}
	s, err := shift.StartLesson(l, lesson.Exam, c.config.Phrases)
	if err != nil {
		panic(err)
	}
	s.Session.Watchers = append(s.Session.Watchers, watchers...)
	return s
}

// Give puts a shift in the place of the one that a trainee works, whatever that is.
func (c *course) Give(t class.Trainee, s *shift.Shift) error {
	made := func(int) (*shift.Shift, error) { return s, nil }
	return c.HandOut(class.HandOut{To: []class.Trainee{t}, Make: made, EndsExamsOf: []string{t.Name}})[0]
}

func (c *course) exams() classdesk.Gift {
	return classdesk.Gift{Exam: true, Start: func(int) (*shift.Shift, error) { return c.exam(), nil }}
}

func (c *course) wantResults(want ...string) {
	c.t.Helper()
	var got []string
	results, err := c.config.Folder.Results()
	for _, r := range results {
		got = append(got, r.Trainee)
	}
	if slices.Sort(got); err != nil || !slices.Equal(got, want) {
		c.t.Fatalf("there are results of %q, %v; want %q", got, err, want)
	}
}

func (c *course) waitUntilAway(trainee int) {
	eventually(c.t, "false", func() string { return fmt.Sprint(c.Trainees()[trainee].Present) })
	c.press("")
}

// brittlePanels panic on the key `!`.
func brittlePanels(r *run.Run, phrases *wording.Phrases, granted run.Permissions, renderer *canvas.Renderer) *model {
	m := newModel(r, phrases, granted, renderer)
	m.shortcuts["!"] = func() { panic("on purpose") }
	return m
}

func TestAPanicInOneOfThreeSeatsStopsOnlyThatOne(t *testing.T) {
	t.Parallel()
	for _, where := range []string{"clock", "command", "viewer", "hand-out"} {
		t.Run(where, func(t *testing.T) {
			t.Parallel()
			c := openCourse(t, ClassConfig{})
			c.newPanel = brittlePanels
			anna, bert, cees := c.join("anna"), c.join("bert"), c.join("cees")
			var armed atomic.Bool
			trip := func() {
				if armed.Load() {
					panic("on purpose")
				}
			}
			wire := ui.If(where == "clock", tripwire{ticked: trip}, tripwire{acted: trip})
			if err := c.Give(c.Trainees()[1], c.exam(wire)); err != nil {
				t.Fatal(err)
			}
			bert.sees("Intercity 1549")
			bert.press("\r:note mine\r")
			bert.sees("Done")
			c.press("")
			c.desk.Update(tea.KeyMsg{Type: tea.KeyDown})
			switch where {
			case "clock":
				armed.Store(true)
			case "command":
				armed.Store(true)
				bert.press(":key 265 -\r")
			case "viewer":
				bert.press("!")
			case "hand-out":
				c.desk.Give(classdesk.Gift{Start: func(int) (*shift.Shift, error) { panic("on purpose") }})
				c.press("2")
			}
			bert.sees("Your panel has stopped")
			c.sees("stopped (t 5 carries on): on purpose")
			eventually(t, "goroutine", func() string {
				reports, _ := filepath.Glob(filepath.Join(class.Dir(c.config.Folder), "panic-*.txt"))
				text, _ := os.ReadFile(strings.Join(reports, "")) // there must be just one
				return string(text)
			})
			if journal := c.journalOf(1); !strings.Contains(journal, "note mine") {
				t.Errorf("the journal is lost:\n%s", journal)
			}
			for _, other := range []*pupil{anna, cees} {
				other.press(":key 263 -\r")
				other.sees("263−")
			}

			bert.press("")
			c.press("t5")
			bert.sees("Intercity 1549")
			bert.press("\r:note again\r")
			bert.sees("Done")
			if journal := c.journalOf(1); !strings.Contains(journal, "note mine") || !strings.Contains(journal, "note again") {
				t.Errorf("the seat does not carry on from its journal:\n%s", journal)
			}
			c.Remove("bert")
			if results, _ := c.config.Folder.Results(); len(results) != 1 || results[0].Mode != lesson.Exam {
				t.Errorf("want one exam, got %+v", results)
			}
		})
	}
}

func TestAPanicInOneHandOutLeavesTheOthersTheirExamAndANewGiftEndsAStop(t *testing.T) {
	t.Parallel()
	c := openCourse(t, ClassConfig{})
	anna, bert, cees := c.join("anna"), c.join("bert"), c.join("cees")
	c.press("a")
	made := 0
	var armed atomic.Bool // since the clock may beat before a panel has opened its briefing
	c.desk.Give(classdesk.Gift{Exam: true, Start: func(int) (*shift.Shift, error) {
		if made++; made == 2 {
			panic("on purpose")
		}
		return c.exam(tripwire{acted: func() {
			if armed.Load() {
				panic("later")
			}
		}}), nil
	}})
	bert.sees("Your panel has stopped")
	anna.sees("Intercity 1549")
	cees.sees("Intercity 1549")
	c.wantResults("anna", "cees")
	armed.Store(true)
	anna.press("\r:key 265 -\r")
	anna.sees("Your panel has stopped")
	eventually(t, "false", func() string { return fmt.Sprint(c.deskHas("Preparing")) })
	anna.press("")
	c.desk.Give(c.exams())
	c.press("2")
	anna.sees("Intercity 1549")
	bert.sees("Intercity 1549")
}

func TestAPanicInTheInstructorsPanelLeadsBackToTheDesk(t *testing.T) {
	t.Parallel()
	c := openCourse(t, ClassConfig{})
	anna := c.join("anna")
	c.newPanel = func(r *run.Run, phrases *wording.Phrases, granted run.Permissions, renderer *canvas.Renderer) *model {
		if granted&run.Confined == 0 {
			panic("on purpose")
		}
		return newModel(r, phrases, granted, renderer)
	}
	c.press("s")
	if err := c.runErrand(t.Context(), *c.desk.TakeErrand(), monoRenderer()); err != nil {
		t.Fatal(err)
	}
	c.sees("The panel of instructor has stopped; see " + filepath.Join("class", "panic-"))
	eventually(t, "265−", func() string {
		text := anna.text()
		_, _ = anna.keys.Write([]byte(":key 265 -\r")) // until she has her own panel back
		return text + ui.If(strings.Contains(c.journalOf(0), "key 265 -"), "265−", "")
	})
}

func TestABusyRailwayHoldsNeitherTheRoomNorTheDesk(t *testing.T) {
	t.Parallel()
	c := openCourse(t, ClassConfig{})
	anna := c.join("anna")
	code, stuck, free := anna.ownCode(), make(chan struct{}, 1), make(chan struct{})
	defer close(free)
	var armed atomic.Bool
	if err := c.Give(c.Trainees()[0], c.exam(tripwire{ticked: func() {
		if !armed.Load() {
			return
		}
		select {
		case stuck <- struct{}{}:
		default:
		}
		<-free
	}})); err != nil {
		t.Fatal(err)
	}
	c.sees("Intercity")
	anna.sees("Intercity 1549")
	armed.Store(true)
	anna.press("\r")
	<-stuck
	// Each of these has to stop or start her clock.
	c.Show(c.Trainees()[0].Run)
	c.Show(nil)
	visit, err := c.Enter("anna", "", code, func() {})
	if err != nil {
		t.Fatal(err)
	}
	visit.Leave()
	bert := c.join("bert")
	bert.press(":key 265 -\r")
	bert.sees("265−")
	c.sees("away")
}
