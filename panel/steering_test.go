package panel

import (
	"image"
	"slices"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"tco/interlocking/lesson"
	"tco/panel/internal/tableau"
)

func TestTheViewGoesToWhatAProcedureSpeaksOfUnlessHintsAreOff(t *testing.T) {
	for hints, goes := range map[string]bool{"keys": true, "goal": true, "off": false} {
		d := freePlay(t, 80, 24)
		points, _ := d.viewer.Frame().Layout.Points.Find("121")
		shows := func() bool { return !d.tableau.board.onScreen(tableau.Target{Points: points}).Empty() }
		if shows() {
			t.Fatal("the points must start out of view")
		}
		d.press(":hints "+hints, "Enter", ":fault points 121 detection", "Enter", ":wait 10s", "Enter")
		if shows() != goes {
			t.Errorf("with hints %s, points 121 show: %t\n%s", hints, shows(), d.text())
		}
	}
}

func TestADemonstrationShowsEachLeverThatItPulls(t *testing.T) {
	d, pulled := inLesson(t, "roosendaal-frame", lesson.Demo), 0
	d.Update(tea.WindowSizeMsg{Width: 120, Height: 30})
	for d.press("Enter"); d.viewer.Frame().Lesson.Outcome == lesson.Running; d.press(".") {
		if target := d.hint().Target; target.Control != nil && target.Control.Outside {
			if pulled++; d.tableau.board.onScreen(target).Empty() {
				t.Fatalf("%s is out of view:\n%s", target.Control.Name, d.text())
			}
		}
	}
	if pulled == 0 {
		t.Error("the demonstration has worked nothing outside")
	}
}

func TestSpareRowsShowWhatComesNext(t *testing.T) {
	for _, c := range []struct {
		post   string
		size   image.Point
		keys   []string
		signal string
	}{
		{"breda", image.Pt(160, 45), nil, "98"},
		{"roosendaal", image.Pt(120, 45), []string{"Home"}, "74"},
	} {
		d := atPost(t, c.post, c.size.X, c.size.Y)
		d.press(c.keys...)
		b := &d.tableau.board
		signal, _ := b.layout.Signals.Find(c.signal)
		at := b.onScreen(tableau.Target{Signal: signal})
		if at.Empty() || !slices.ContainsFunc(b.ports, func(p port) bool { return p.extra && at.In(p.screen) }) {
			t.Errorf("%s: signal %s is not in the spare rows:\n%s", c.post, c.signal, d.text())
			continue
		}
		d.press("n")
		d.clickAt(at.Min, tea.MouseButtonLeft)
		if d.viewer.Frame().Selection.From != signal {
			t.Errorf("%s: a click on signal %s has not chosen it:\n%s", c.post, c.signal, d.text())
		}
	}
}
