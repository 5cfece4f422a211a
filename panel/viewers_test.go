package panel

import (
	"sync"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/muesli/termenv"

	"tco/interlocking/lesson"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/run"
)

// join seats another viewer at a desk's run.
func (d *desk) join(language layouts.Language, granted run.Permissions) *desk {
	m := newModel(d.run, wording.For(language), granted, canvas.NewRenderer(termenv.TrueColor, false))
	other := &desk{model: m, t: d.t, run: d.run, shift: d.shift}
	other.ring = func() { other.bells++ }
	other.Update(tea.WindowSizeMsg{Width: 160, Height: 45})
	return other
}

// look takes the frame that is waiting in the viewer's stream.
func (d *desk) look() {
	select {
	case f := <-d.viewer.Frames():
		d.Update(frameMsg(f))
	default:
		d.t.Fatalf("no frame has come")
	}
}

func (d *desk) clockRuns() bool {
	before := d.shift.Sim().Now()
	d.run.Beat()
	return d.shift.Sim().Now() > before
}

func TestEachViewerHasItsOwnInspectorLanguageCursorAndPage(t *testing.T) {
	a := freePlay(t, 160, 45)
	b := a.join(layouts.Dutch, run.Everything)
	a.press("i262", "Enter")
	b.press("i308", "Enter")
	a.look()
	a.sees("Signal 262 is at stop")
	b.sees("Sein 308")
	a.lacks("Signal 308")
	b.lacks("Sein 262")
	if first, second := a.tableau.board.cursor.Signal.Name, b.tableau.board.cursor.Signal.Name; first != "262" || second != "308" {
		t.Errorf("the cursors are on %s and %s", first, second)
	}
	a.press("?")
	b.look()
	a.sees("Press a keuzeknop")
	b.lacks("╭")
	b.press(":why signal 122", "Enter")
	b.sees("Sein 122")
}

func TestViewersSeeEachOthersRoutes(t *testing.T) {
	a := freePlay(t, 160, 45)
	b := a.join(layouts.Dutch, run.Work)
	a.press("n122", "Enter", "126", "Enter")
	b.look()
	b.sees("◆122►")
	b.press("n232", "Enter", "tc", "Enter")
	a.look()
	a.lacks("○232►")
	a.expect("route 232 set")
}

func TestAViewerWhoMayOnlyWatchIsRefused(t *testing.T) {
	a := freePlay(t, 160, 45)
	a.beats(2, 60)
	b := a.join(layouts.English, 0)
	before := a.viewer.Frame()
	for _, keys := range [][]string{
		{"n"}, {"w265-"}, {"Space"}, {"+"}, {"."}, {"r"}, {"i"}, {"f"}, {"g"}, {"m1", "Enter"},
		{":wait 1m", "Enter"}, {":try key 265 -", "Enter"}, {":dispatcher auto", "Enter"}, {":why signal 122", "Enter"},
	} {
		b.press("Esc")
		b.lacks("no permission")
		b.press(keys...)
		b.sees("no permission")
	}
	a.look()
	if f := a.viewer.Frame(); f.Now != before.Now || f.Pace != before.Pace || len(f.Events) != len(before.Events) || f.Selection.Choice != "" {
		t.Errorf("the run has changed:\n%s", a.text())
	}
}

func TestAPageOrASmallWindowHoldsTheClockOnlyWithPermission(t *testing.T) {
	for _, hold := range []tea.Msg{tea.KeyMsg{Type: tea.KeyF1}, tea.WindowSizeMsg{Width: 40, Height: 10}} {
		a := freePlay(t, 160, 45)
		a.join(layouts.English, run.Everything&^run.HoldClock).Update(hold)
		if !a.clockRuns() {
			t.Errorf("%T holds the clock without permission", hold)
		}
		b := a.join(layouts.English, run.HoldClock)
		b.Update(hold)
		if a.clockRuns() {
			t.Errorf("%T does not hold the clock", hold)
		}
		b.viewer.Leave()
		if !a.clockRuns() {
			t.Errorf("%T holds the clock for a viewer who has left", hold)
		}
	}
}

func TestASlowViewerHoldsNobodyUpAndMutesOnlyItself(t *testing.T) {
	a := freePlay(t, 160, 45)
	slow := a.join(layouts.English, run.Everything)
	slow.press("x")
	for range 20 {
		a.beats(1, 60)
	}
	slow.look()
	slow.sees(a.viewer.Frame().Now.Clock(), "BUZZER")
	if a.bells != 1 || slow.bells != 0 {
		t.Errorf("the bells rang %d and %d times", a.bells, slow.bells)
	}
}

func TestTheRunSavesOneResultAndEachViewerGetsTheVerdict(t *testing.T) {
	a := inLesson(t, "first-route", lesson.Exam)
	b := a.join(layouts.English, 0)
	oneResult := func() {
		if results, err := a.viewer.Results(); err != nil || len(results) != 1 {
			t.Fatalf("the results are %v, %v", results, err)
		}
	}
	a.press("Enter", "n122", "Enter", "126", "Enter", "n232", "Enter", "tc", "Enter",
		"n262", "Enter", "t3", "Enter", "n308", "Enter", "d322", "Enter")
	a.run.Skip(100, 60)
	oneResult() // before anybody has looked
	for _, d := range []*desk{a, b} {
		d.look()
		d.sees("Passed. Score: 100 out of 100.")
	}
	a.press("Esc")
	a.beats(1, 10)
	a.lacks("Passed. Score")
	b.look()
	b.sees("Passed. Score")
	oneResult()
}

func TestAJumpIsNoNewsToTheOthers(t *testing.T) {
	a := freePlay(t, 160, 45)
	a.beats(20, 60)
	a.sees("BUZZER")
	a.press("z", ":wait 59s", "Enter", "z")
	b := a.join(layouts.English, run.Everything)
	b.lacks("BUZZER")
	b.press("m")
	a.press("r")
	b.look()
	b.sees(a.viewer.Frame().Now.Clock(), "BUZZER", "PAUSED")
	b.lacks("╭")
	if b.bells != 0 {
		t.Errorf("the rewind rang the bell %d times", b.bells)
	}

	b.press("i262", "Enter")
	l, err := lesson.Load("first-route")
	if err != nil {
		t.Fatal(err)
	}
	a.lesson.startLesson(l, lesson.Guided)
	b.look()
	b.sees(l.Title.In(layouts.English), "╭")
	b.press("Enter")
	b.sees("step 1 of 5")
	b.lacks("Signal 262 is at stop")
}

func TestViewersWorkAtTheSameTime(t *testing.T) {
	a := freePlay(t, 160, 45)
	var all sync.WaitGroup
	for _, points := range []string{"265", "307"} {
		d := a.join(layouts.Dutch, run.Everything)
		all.Go(func() { d.press("w"+points+"-", "i262", "Enter", "?", "Esc", "+") })
	}
	for range 20 {
		a.run.Beat()
		a.look()
	}
	all.Wait()
	a.expect("key 265 - and key 307 -")
}
