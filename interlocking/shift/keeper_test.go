package shift_test

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/layouts"
)

// blocked returns a folder that cannot be written until room is made.
func blocked(t *testing.T) (folder shift.Folder, makeRoom func()) {
	path := filepath.Join(t.TempDir(), "state")
	write(t, path, "a file, where the folder should be")
	return shift.Folder(path), func() {
		if err := os.Remove(path); err != nil {
			t.Fatal(err)
		}
	}
}

func lessonNamed(t testing.TB, name string) *lesson.Lesson {
	t.Helper()
	l, err := lesson.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestAJournalThatCouldNotBeWrittenIsWholeOnceThereIsRoom(t *testing.T) {
	s, err := shift.Start(shift.Plan{Layout: layouts.Default, Seed: 7, Delays: true}, english)
	if err != nil {
		t.Fatal(err)
	}
	folder, makeRoom := blocked(t)
	s.Keep(folder)
	play(t, s, firstHalf...)
	if s.Save(); s.Unsaved() == nil {
		t.Fatal("the failure is not reported")
	}
	makeRoom()
	if s.Save(); s.Unsaved() != nil {
		t.Fatal(s.Unsaved())
	}
	mustEqual(t, restore(t, closed(t, s)), s)
}

func TestAnExamThatEndsAndIsLeftWithoutRoomHasOneResultAfterwards(t *testing.T) {
	s := startLesson(t, lessonNamed(t, "first-route"), lesson.Exam)
	folder, makeRoom := blocked(t)
	s.Keep(folder)
	entered := folder.SaveResult(s)
	s.Demonstrate(func(string) {})
	ended := folder.SaveResult(s)
	if s.Close(); entered == nil || ended == nil || s.Unsaved() == nil {
		t.Fatalf("the failures are %v, %v and %v", entered, ended, s.Unsaved())
	}
	makeRoom()
	s.Save()
	results, err := folder.Results()
	if err != nil || s.Unsaved() != nil || len(results) != 1 || results[0].Outcome != lesson.Passed {
		t.Fatalf("results %+v, error %v, unsaved %v", results, err, s.Unsaved())
	}
	path, _ := s.Journal()
	if h, err := shift.ReadHandedIn(path, english, true); err != nil || h[0].Doubt != "" || !h[0].Names(results[0]) {
		t.Errorf("the journal gives %+v, %v", h, err)
	}
}

func TestARewindThatCannotBeWrittenLeavesTheOldJournalUntilItCan(t *testing.T) {
	s := usualShift(t, firstHalf...)
	before := journalOf(t, s)
	dir, aside := filepath.Dir(before.Name), filepath.Join(t.TempDir(), "aside")
	if err := os.Rename(dir, aside); err != nil {
		t.Skip("this system moves no folder with an open file:", err)
	}
	write(t, dir, "a file, where the folder should be")
	if err := s.Seek(s.Began() + layouts.Minute); err != nil || s.Unsaved() == nil {
		t.Fatalf("error %v, unsaved %v", err, s.Unsaved())
	}
	play(t, s, "wait 5s", "press BS")
	if err := errors.Join(os.Remove(dir), os.Rename(aside, dir)); err != nil {
		t.Fatal(err)
	}
	if old, _ := os.ReadFile(before.Name); string(old) != before.Text {
		t.Error("the old journal has been touched")
	}
	mustEqual(t, restore(t, closed(t, s)), s)
}

func TestAJournalThatIsDeletedIsWrittenAgain(t *testing.T) {
	s := usualShift(t, firstHalf...)
	if err := os.RemoveAll(filepath.Dir(journalOf(t, s).Name)); err != nil {
		t.Skip("this system deletes no open file:", err)
	}
	play(t, s, secondHalf...)
	mustEqual(t, restore(t, closed(t, s)), s)
}

func TestAnExamThatWasKilledScoresNothingOnItsPageEither(t *testing.T) {
	s := startLesson(t, lessonNamed(t, "first-route"), lesson.Exam)
	s.Keep(shift.Folder(t.TempDir()))
	defer s.Close()
	play(t, s, "press NORM", "wait 5s")
	if d, _, err := shift.ReadDebrief(journalOf(t, s), english); err != nil || d.Outcome != lesson.Abandoned || d.Earned != 0 {
		t.Errorf("the debriefing is %+v; error %v", d, err)
	}
}
