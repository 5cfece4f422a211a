package panel

import (
	"image"
	"regexp"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"tco/interlocking/lesson"
	"tco/layouts"
	"tco/layouts/sweep"
	"tco/panel/internal/canvas"
	"tco/panel/internal/phone"
)

func TestAWrongOrderStopsTheClockAndOneKeyRewinds(t *testing.T) {
	d := freePlay(t, 160, 45)
	d.press("w245-")
	d.beats(10, 60)
	d.press(":train 7 before 250", "Enter", "c")
	d.click("A driver", "train 7   ", "Write a lastgeving", "[ ] STS: pass signal 250", "Read it to the driver")
	d.sees("Mistake. Train 7 was given STS before points 245")
	d.beats(30, 60)
	d.sees("Accident", "Train 7 trailed points 245", "A driver with an order does not check them")
	d.press("r")
	d.sees("Back at 08:0", "PAUSED")
	d.expect("not accident")
	d.press("m", "d")
	d.sees("Debriefing", "Time and distance", "Willemsdorp")
	d.press("h")
	d.sees("Saved as")
}

func TestTakingOverFromTheComputer(t *testing.T) {
	d := freePlay(t, 160, 45)
	d.press("m", "a")
	d.beats(15, 60)
	d.expect("route 122 set")
	d.press("n", "Esc")
	d.beats(30, 60)
	d.expect("route 232 idle")
}

func TestADemonstrationPointsAndIsStepped(t *testing.T) {
	d := inLesson(t, "first-route", lesson.Demo)
	d.press("Enter", ".")
	d.sees("[NORM]", "Press:  122 Enter")
	if d.hint().Target.Signal.Name != "122" {
		t.Error("the next button is not highlighted")
	}
	d.press("h")
	d.sees("You are only watching")
	d.beats(2000, 60)
	d.sees("That is the whole demonstration")
	d.press("Enter", "Enter")
	d.sees("step 1 of 5", "Press:  n  122 Enter  126 Enter")
}

func TestAnExamGivesNoHelpAndItsResultIsKept(t *testing.T) {
	d := inLesson(t, "first-route", lesson.Exam)
	d.press("Enter")
	d.lacks("Press:")
	d.lacks("1533►")
	for _, keys := range [][]string{
		{"o"}, {"i"}, {"r"}, {":why signal 122", "Enter"}, {":dispatcher auto", "Enter"}, {":try dispatcher auto", "Enter"},
	} {
		d.press("Esc")
		d.press(keys...)
		d.sees("not allowed in an exam")
	}
	d.press("n122", "Enter", "126", "Enter", "n232", "Enter", "tc", "Enter", "n262", "Enter", "t3", "Enter", "n308", "Enter", "d322", "Enter")
	d.beats(100, 60)
	d.sees("Passed. Score: 100 out of 100.")
	d.press("Enter")
	d.sees("✓ exam 100")
}

func TestAnExamThatIsOverCannotBeRewound(t *testing.T) {
	d := inLesson(t, "first-route", lesson.Exam)
	d.press("Enter")
	d.beats(300, 60)
	d.press("Esc", "r")
	d.sees("not allowed in an exam")
}

func TestTheTelephoneSlowsTheClock(t *testing.T) {
	d := freePlay(t, 80, 24)
	d.press("++++")
	d.beats(70, 60)
	d.sees("1x", "The telephone rings: train 1533")
}

// followHint does what the yellow line says, by its keys if it gives them.
func (d *desk) followHint() {
	if d.pages.IsOpen() && !d.viewer.Frame().Telephone.Dictated.Given() {
		d.pages.CloseAll()
	}
	text, command := d.hint().Text, d.hint().Command
	_, keys, hasKeys := strings.Cut(text, "Press:")
	if strings.Contains(text, "  :") {
		d.t.Fatalf("the hint is a script command: %s", text)
	}
	switch {
	case hasKeys:
		d.press(strings.Fields(keys)...)
	case strings.Contains(text, "Telephone:"):
		_, way, _ := strings.Cut(text, "Telephone:")
		path := strings.Split(way, phone.MenuStep)
		d.press(strings.Fields(path[0])...)
		d.choose(path[1:]...)
	case strings.Contains(text, "On the telephone"):
		if !d.pages.IsOpen() {
			d.press("c")
		}
		d.choose(text[strings.LastIndex(text, ": ")+2:])
	case command != "":
		d.press(":"+command, "Enter", "Esc")
	case strings.Contains(text, "Press c to answer"):
		d.press(":answer", "Enter", "Esc")
	case strings.Contains(text, "Press z"):
		d.press("z")
	}
}

// choose clicks its way through menus, by the labels of their items. In a long one it types the label first.
func (d *desk) choose(labels ...string) {
	for _, label := range labels {
		if strings.Contains(d.text(), "type to find") {
			d.press(label)
		}
		item := regexp.MustCompile(`│  (\S| ) (\[.\] )?` + regexp.QuoteMeta(label) + `(:| [ │])`)
		lines := strings.Split(d.text(), "\n")
		row := slices.IndexFunc(lines, item.MatchString)
		if row < 0 {
			d.t.Fatalf("no item %q, of %q:\n%s", label, labels, d.text())
		}
		d.clickAt(image.Pt(canvas.Width(lines[row][:item.FindStringIndex(lines[row])[1]])-2, row), tea.MouseButtonLeft)
	}
}

func TestTheHintsPickUpAfterADeviation(t *testing.T) {
	for _, c := range []struct{ lesson, deviation string }{
		{"dordrecht-bridge", "switch Brug vrij"},
		{"dordrecht-bridge", "cancel 12"},
	} {
		t.Run(c.deviation, func(t *testing.T) {
			t.Parallel()
			d := inLesson(t, c.lesson, lesson.Guided)
			d.press("Enter", ":"+c.deviation, "Enter", "Esc")
			for ; d.viewer.Frame().Lesson.Outcome == lesson.Running && d.viewer.Frame().Lesson.Step == 0; d.beats(1, 10) {
				d.followHint()
			}
			if d.viewer.Frame().Lesson.Step == 0 {
				t.Errorf("the train never got away:\n%s", d.text())
			}
		})
	}
}

func TestEveryLessonIsPassedByFollowingItsHints(t *testing.T) {
	course, err := lesson.Course()
	if err != nil {
		t.Fatal(err)
	}
	for _, l := range sweep.OneIn(14, course) {
		t.Run(l.Name, func(t *testing.T) {
			t.Parallel()
			d := inLesson(t, l.Name, lesson.Guided)
			for d.press("Enter"); d.viewer.Frame().Lesson.Outcome == lesson.Running; d.beats(1, 10) {
				d.followHint()
			}
			d.sees("Passed")
		})
	}
}

func TestHintsAtTheLevelOfTheGoalNameNoKeys(t *testing.T) {
	for _, post := range layouts.BuiltIn() {
		t.Run(post, func(t *testing.T) {
			t.Parallel()
			d, goals := atPost(t, post, 120, 30), 0
			for d.commands("hints goal"); d.viewer.Frame().Now < d.viewer.Frame().Began+12*layouts.Minute; d.beats(10, 20) {
				h := d.hint()
				goals += strings.Count(h.Text, "y gives the keys")
				if strings.Contains(h.Text, "Press") || strings.Contains(h.Text, "Enter") || h.Target != noTarget {
					t.Fatalf("at %s: %s", d.viewer.Frame().Now.Clock(), h.Text)
				}
			}
			if goals == 0 {
				t.Error("no hint has been given")
			}
		})
	}
}
