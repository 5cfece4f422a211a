package panel

import (
	"os"
	"strings"
	"testing"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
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
	d.press(":key 265 -", "Enter", ":relieve", "Enter", "c")
	d.sees("come to relieve you")
	d.press("0", "c8", "4", "5")
	if d.expect("relieved"); len(d.viewer.Frame().Mistakes) > 0 {
		t.Errorf("a right hand-over is a mistake:\n%s", d.text())
	}
}

func TestTimeWorkedByTheComputerEarnsNothing(t *testing.T) {
	d := freePlay(t, 160, 45)
	d.press(":wait 1m", "Enter", ":dispatcher auto", "Enter", ":wait 3m", "Enter", "md")
	d.sees("75% of the time", "100 points have become 25")
}
