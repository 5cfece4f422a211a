package panel

import (
	"image"
	"strings"
	"testing"

	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
)

// passedExam restores an exam that was passed, from a journal that has since lost a route, so that its replay fails.
func passedExam(t *testing.T) (*shift.Shift, error) {
	d := inLesson(t, "first-route", lesson.Exam)
	d.shift.Demonstrate(func(string) {})
	d.run.Close()
	path, _ := d.shift.Journal()
	file, err := script.ReadPath(path)
	if err != nil {
		t.Fatal(err)
	}
	file.Text = strings.Replace(file.Text, "\nroute NORM 262 track 3\n", "\ndrop\n", 1)
	s, _, err := shift.Restore(file, wording.For("en"))
	return s, err
}

func TestAReplaySaysFromWhenItDiffers(t *testing.T) {
	s, err := passedExam(t)
	if err == nil {
		err = s.Replay()
	}
	d := newDesk(t, s, err, t.TempDir(), image.Pt(120, 40))
	defer d.run.Close()
	d.sees("differs from 08:00:04")
	d.press("]]]]]]]]]]", "m", "d")
	d.sees("Passed.", "From 08:00:04 a replay differs from what happened", "Recorded on")
}

func TestAResumedExamThatWasPassedGetsNoSecondResult(t *testing.T) {
	s, err := passedExam(t)
	folder := shift.Folder(t.TempDir())
	d := newDesk(t, s, err, string(folder), image.Pt(120, 40))
	defer d.run.Close()
	d.beats(300, 60)
	if results, _ := folder.Results(); results != nil || s.Tutor.Outcome() != lesson.TooLate || s.Verdict().Outcome != lesson.Passed {
		t.Errorf("results %v; the tutor says %s, and the verdict %s", results, s.Tutor.Outcome(), s.Verdict().Outcome)
	}
}
