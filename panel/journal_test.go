package panel

import (
	"image"
	"os"
	"path/filepath"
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

func TestTheWarningOfAFailedWriteStaysUntilThereIsRoom(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "state")
	if err := os.WriteFile(folder, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	s, err := shift.Start(shift.Plan{Layout: "zevenbergen"}, wording.For("en"))
	d := newDesk(t, s, err, folder, image.Pt(120, 40))
	defer d.run.Close()
	d.sees("the journal cannot be written", "NOT SAVED")
	d.press(":", "note mine", "Enter", "Space")
	d.sees("NOT SAVED", "PAUSED")
	if err := os.Remove(folder); err != nil {
		t.Fatal(err)
	}
	d.run.Beat()
	d.beats(0, 1)
	d.sees("All has been saved now.")
	path, _ := s.Journal()
	if text, _ := os.ReadFile(path); !strings.Contains(string(text), "\nnote mine\n") || d.run.Unsaved() != nil {
		t.Errorf("the journal is\n%s", text)
	}
}
