package shift_test

import (
	"strings"
	"testing"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
	"tco/layouts/sweep"
)

func sitBySolution(t *testing.T, l *lesson.Lesson, folder shift.Folder) *shift.Shift {
	t.Helper()
	lines, _, err := l.Solution()
	if err != nil {
		t.Fatal(err)
	}
	s, err := shift.StartLesson(l, lesson.Exam, wording.For(layouts.English))
	if err != nil {
		t.Fatal(err)
	}
	s.Sign("Anna <de> Vries")
	s.Keep(folder)
	refusal := s.Sit(source.File{Name: l.Name, Text: strings.Join(lines, "\n")}, func(skipped error) { t.Error(skipped) })
	if refusal != nil || s.Verdict().Outcome != lesson.Passed {
		t.Errorf("%s ends %s, %v", l.Name, s.Verdict().Outcome, refusal)
	}
	s.Close()
	return s
}

func TestEveryLessonsSolutionIsACandidatesAndPasses(t *testing.T) {
	t.Parallel()
	course, err := lesson.Course()
	if err != nil {
		t.Fatal(err)
	}
	for _, l := range sweep.OneIn(5, course) {
		sitBySolution(t, l, shift.Folder(t.TempDir()))
	}
}

func TestAJournalThatIsHandedInSaysWhoseItIsAndWhetherItCounts(t *testing.T) {
	l, err := lesson.Load("crossing-fault")
	if err != nil {
		t.Fatal(err)
	}
	folder, english := shift.Folder(t.TempDir()), wording.For(layouts.English)
	s := sitBySolution(t, l, folder)
	wantResult := func(mode lesson.Mode) {
		t.Helper()
		path, _ := s.Journal()
		if r, _, err := shift.ResultIn(path, english); err != nil || r.Trainee != "Anna <de> Vries" || r.Mode != mode || r.Outcome != lesson.Passed {
			t.Errorf("want a pass as %s; got %+v, %v", mode, r, err)
		}
	}
	wantResult(lesson.Exam)
	end := s.Sim().Now()
	if s.Replay() != nil || s.Seek(end-layouts.Second) != nil {
		t.Fatal("no replay")
	}
	s.TakeOver()
	s.Keep(folder)
	s.SaveNow()
	if err := s.Seek(end + layouts.Minute); err != nil {
		t.Fatal(err)
	}
	s.Close()
	wantResult(shift.Practice)

	var page strings.Builder
	d, err := s.Debrief()
	if err != nil || d.WriteHTML(&page, english) != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"Anna &lt;de&gt; Vries", "does not count as an exam", "reported after 0:0", "Timeline"} {
		if !strings.Contains(page.String(), want) {
			t.Errorf("the page lacks %q", want)
		}
	}
}

func TestAReportOnSpecCostsAJournalOfFormat1Nothing(t *testing.T) {
	for head, want := range map[string]int{"journal format 1 0123456789abcdef\n": 100, "": 95} {
		text := "layout lage-zwaluwe integra\n" + head + "time 08:00:00\ncall technician points 265\nwait 5s\n"
		s, _, err := shift.Restore(source.File{Name: "old.tco", Text: text}, english)
		if err != nil {
			t.Fatal(err)
		}
		if score := s.Verdict().Score; score != want {
			t.Errorf("with %q it scores %d, want %d", head, score, want)
		}
	}
}
