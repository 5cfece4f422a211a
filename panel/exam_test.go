package panel

import (
	"flag"
	"image"
	"os"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/sweep"
	"tco/panel/internal/ui"
)

func TestAFailedExamStaysFailedWhenItsMistakeIsTriedAgain(t *testing.T) {
	d := inLesson(t, "crossing-fault", lesson.Exam)
	d.press("Enter", ":route NORM 308 track Bd-RS DOOR", "Enter")
	d.beats(200, 60)
	d.press("d")
	d.sees("[1]", "The expert would have done this", "What to practise", "tco drill lage-zwaluwe --fault", "missed")
	first, _ := d.viewer.Results()
	if len(first) != 1 || first[0].Mode != lesson.Exam || first[0].Outcome == lesson.Passed {
		t.Fatalf("want one failed exam; got %+v", first)
	}
	journal, _ := os.ReadFile(first[0].Journal)
	at := d.viewer.Frame().Mistakes[0].At
	if d.press("1"); d.viewer.Frame().Now >= at || len(d.viewer.Frame().Mistakes) > 0 {
		t.Fatalf("it has not gone back before the mistake:\n%s", d.text())
	}
	d.press("Space")
	d.beats(200, 60)
	both, _ := d.viewer.Results()
	if len(both) != 2 || (both[0].Mode == shift.Practice) == (both[1].Mode == shift.Practice) {
		t.Errorf("want the exam, and one go as practice; got %+v", both)
	}
	if now, _ := os.ReadFile(first[0].Journal); !strings.HasPrefix(string(now), string(journal)) {
		t.Error("the exam's journal has been rewritten")
	}
}

func TestTheCourseIsEachTraineesOwn(t *testing.T) {
	d := freePlay(t, 160, 45)
	d.press("mn1", "anna", "Enter", "m2", "Enter", "Enter", "n", "m2")
	d.sees("· anna")
	d.press("Down", "Enter", "Enter", "m2") // which abandons the first lesson
	d.sees("weak", "Mastered as an exam: 0 of", "Next: ")
	d.press("Esc", "Esc", ":trainee bert", "Enter", "m2")
	d.lacks("weak")
}

func TestAShiftIsHandedOverByTelephone(t *testing.T) {
	d := freePlay(t, 120, 30)
	d.press(":fault points 265 detection", "Enter", ":wait 20s", "Enter", ":key 265 -", "Enter", ":relieve", "Enter", "c")
	d.sees("come to relieve you")
	d.press("1")
	d.sees("[x] blocked controls", "[ ] storingen", "Keys 265 -")
	d.press("Enter")
	if d.expect("relieved"); len(d.viewer.Frame().Mistakes) > 0 {
		t.Errorf("a right hand-over is a mistake:\n%s", d.text())
	}
}

func TestTimeWorkedByTheComputerEarnsNothing(t *testing.T) {
	d := freePlay(t, 160, 45)
	d.press(":wait 1m", "Enter", ":dispatcher auto", "Enter", ":wait 3m", "Enter", "md")
	d.sees("75% of the time", "100 points have become 25")
}

func TestARunningExamKeepsItsLessonToItself(t *testing.T) {
	d := inLesson(t, "false-occupancy", lesson.Exam)
	for range 2 { // the page with the task, and then the panel
		d.sees("Intercity 1549 to Breda", "whatever comes up")
		d.lacks("false occupancy")
		d.lacks("show occupied")
		d.press("Enter")
	}
	d.beats(400, 60)
	d.sees("A false occupancy", "Not passed")
}

// quits presses keys, and reports whether the last ends the program.
func (d *desk) quits(keys ...tea.KeyMsg) bool {
	for _, key := range keys {
		d.effect = nil
		d.keys(key)
	}
	quits := d.effect != nil
	d.Update(redrawMsg{})
	return quits
}

func typed(text string) tea.KeyMsg { return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(text)} }

func TestQuittingARunningExamIsAskedFirst(t *testing.T) {
	d, enter := inLesson(t, "first-route", lesson.Exam), tea.KeyMsg{Type: tea.KeyEnter}
	// The first is on the task's page.
	for _, keys := range [][]tea.KeyMsg{{typed("q")}, {typed("q")}, {typed("mq")}, {typed("?q")}, {typed(":quit"), enter}} {
		if d.quits(keys...) {
			t.Fatalf("%v quits at once", keys)
		}
		if d.sees("stays on record"); d.quits(enter) {
			t.Fatal("Enter confirms")
		}
		d.lacks("stays on record")
		d.pages.CloseAll()
	}
	if !d.quits(tea.KeyMsg{Type: tea.KeyCtrlC}) || !d.quits(typed("qq")) {
		t.Error("Ctrl+C, or a second q, does not quit")
	}
	if d.Update(tea.WindowSizeMsg{Width: 70, Height: 20}); d.quits(typed("q")) {
		t.Error("q quits at once in a small window")
	}
	if d.sees("The exam is not over"); !d.quits(typed("q")) {
		t.Error("a second q does not quit in a small window")
	}
	d.Update(tea.WindowSizeMsg{Width: 160, Height: 45})
	d.pages.CloseAll()
	d.press("Esc")
	if d.beats(400, 60); !d.quits(typed("q")) || !inLesson(t, "first-route", lesson.Guided).quits(typed("q")) {
		t.Error("q asks after an exam, or in a lesson")
	}
}

func TestAPausedExamIsCoveredAndOnRecord(t *testing.T) {
	const tableau, covered = "WISSELS VRIJMAKEN", "the panel is covered"
	d := inLesson(t, "false-occupancy", lesson.Exam)
	d.lacks(tableau) // under the page with the task
	d.press("Enter")
	d.beats(10, 10)
	d.sees(tableau)
	d.press("Space")
	d.sees(covered)
	d.lacks(tableau)
	d.press("l", ":key 265 -", "Enter")
	d.lacks("1549")
	if points, _ := d.shift.Sim().Layout.Points.Find("265"); d.shift.Sim().Logic.Key(points) != layouts.NoLie {
		t.Error("the panel is worked in a pause")
	}
	for range 30 {
		d.run.Beat()
	}
	d.press("Space")
	d.sees(tableau)
	d.press("l")
	before := d.viewer.Frame().Now
	if d.run.Beat(); d.shift.Sim().Now() == before {
		t.Error("the list of trains stops the clock")
	}
	d.press("Esc", "?")
	d.lacks(tableau)
	d.press("Esc")
	d.beats(400, 60)
	d.press("d")
	d.sees("Pauses: 2, lasting 0:03 in all")
	results, _ := d.viewer.Results()
	if len(results) != 1 || results[0].Pauses != 2 || results[0].Paused != 3 {
		t.Fatalf("want two pauses of 3 s together; got %+v", results)
	}
	if handedIn, err := shift.ReadHandedIn(results[0].Journal, d.viewer.Phrases(), true); err != nil ||
		handedIn[0].Pauses != 2 || handedIn[0].Doubt != "" {
		t.Errorf("the journal gives %+v, %v", handedIn, err)
	}
}

func TestAGuidedLessonCanBeStudiedWhilePaused(t *testing.T) {
	d := inLesson(t, "false-occupancy", lesson.Guided)
	d.press("Enter", "Space")
	d.sees("PAUSED", "WISSELS VRIJMAKEN")
}

func TestAnAlarmCallLooksDifferentBeforeItIsAnswered(t *testing.T) {
	d := freePlay(t, 120, 30)
	d.press(`:ring shunter "hello"`, "Enter")
	d.sees("c PHONE")
	d.lacks("ALARM CALL")
	d.press(`:fault crossing "ahob 13.5"`, "Enter", ":wait 15s", "Enter")
	d.sees("ALARM CALL")
}

func TestACandidateCannotTakeTheStaffsWork(t *testing.T) {
	d := inLesson(t, "breda-bridge", lesson.Exam)
	d.press("Enter")
	d.commands(`take "B.Bov 1"`)
	if d.sees("the computer plays the other staff"); !d.viewer.Frame().AutoStaff {
		t.Error("the candidate is left with the staff's work")
	}
	d = inLesson(t, "roosendaal-frame", lesson.Exam)
	d.press("Enter", "v", "Tab")
	d.sees("Outside")
}

var examSeed = flag.Int("exam-seed", 0, "an exam to work by its hints on each post; without it, the first on one post")

// Whatever the expert does in an exam has a way by the keys, and a person who takes that way passes.
func TestAnExamsShiftIsPassedByTheKeysThatItsHintsName(t *testing.T) {
	sweep.Only(t)
	for _, post := range ui.If(*examSeed == 0, []string{layouts.Default}, layouts.BuiltIn()) {
		t.Run(post, func(t *testing.T) {
			t.Parallel()
			english := wording.For(layouts.English)
			l, err := lesson.GenerateExam(post, max(*examSeed, 1), english)
			if err != nil {
				t.Fatal(err)
			}
			s, err := shift.StartLesson(l, lesson.Guided, english)
			d := newDesk(t, s, err, t.TempDir(), image.Pt(120, 30))
			t.Cleanup(d.run.Close)
			for d.press("Enter"); d.viewer.Frame().Lesson.Outcome == lesson.Running; d.beats(1, 30) {
				d.followHint()
			}
			d.sees("Passed")
		})
	}
}
