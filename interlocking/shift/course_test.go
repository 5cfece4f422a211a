package shift_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
)

var english = wording.For(layouts.English)

func forEachLesson(t *testing.T, test func(*testing.T, *lesson.Lesson)) {
	t.Helper()
	course, err := lesson.Course()
	if err != nil {
		t.Fatal(err)
	}
	for _, listed := range course {
		t.Run(listed.Name, func(t *testing.T) {
			t.Parallel()
			l, err := lesson.Load(listed.Name)
			if err != nil {
				t.Fatal(err)
			}
			test(t, l)
		})
	}
}

func startLesson(t *testing.T, l *lesson.Lesson, mode lesson.Mode) *shift.Shift {
	t.Helper()
	s, err := shift.StartLesson(l, mode, english)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func play(t testing.TB, s *shift.Shift, lines ...string) {
	t.Helper()
	for _, line := range lines {
		if err := s.Session.Exec(line); err != nil {
			t.Fatalf("%s: %v", line, err)
		}
	}
}

func waitForOutcome(s *shift.Shift) lesson.Outcome {
	for s.Tutor.Outcome() == lesson.Running {
		s.Step()
	}
	return s.Tutor.Outcome()
}

func mistakes(s *shift.Shift) (rules []lesson.Rule) {
	for _, m := range s.Referee.Mistakes() {
		rules = append(rules, m.Rule)
	}
	return rules
}

func TestCourseDemonstrationPassesWithoutAMistake(t *testing.T) {
	forEachLesson(t, func(t *testing.T, l *lesson.Lesson) {
		s := startLesson(t, l, lesson.Demo)
		s.Demonstrate(func(line string) { t.Log(line) })
		if s.Tutor.Outcome() != lesson.Passed || mistakes(s) != nil || s.Session.Monitor.Violations() != nil {
			t.Errorf("outcome %s, with mistakes %v and violations %v", s.Tutor.Outcome(), mistakes(s), s.Session.Monitor.Violations())
		}
	})
}

// A pupil does only what is suggested, and takes some seconds over each action.
func TestCourseSlowPupilPassesByTheHints(t *testing.T) {
	const thinking = 6 * layouts.Second
	forEachLesson(t, func(t *testing.T, l *lesson.Lesson) {
		s := startLesson(t, l, lesson.Guided)
		for s.Tutor.Outcome() == lesson.Running {
			if next, due := s.Tutor.Next(); due && s.Sim().Now()%thinking == 0 {
				t.Log(s.Sim().Now().Clock(), next.Text, s.Session.Do(next))
			}
			s.Step()
		}
		if s.Tutor.Outcome() != lesson.Passed {
			t.Errorf("outcome %s in step %d, with mistakes %v", s.Tutor.Outcome(), s.Tutor.Step()+1, mistakes(s))
		}
	})
}

func TestCourseDoingNothingFails(t *testing.T) {
	forEachLesson(t, func(t *testing.T, l *lesson.Lesson) {
		if outcome := waitForOutcome(startLesson(t, l, lesson.Exam)); outcome == lesson.Passed {
			t.Error("the exam was passed by doing nothing")
		}
	})
}

// Each lesson has a script with a typical mistake. Its first line names the rule that it breaks.
func TestCourseTypicalMistakeIsCaught(t *testing.T) {
	forEachLesson(t, func(t *testing.T, l *lesson.Lesson) {
		text, err := os.ReadFile("testdata/mistakes/" + l.Name + ".tco")
		if err != nil {
			t.Fatal(err)
		}
		lines := strings.Split(string(text), "\n")
		rule := lesson.Rule(strings.TrimSpace(strings.TrimPrefix(lines[0], "# breaks:")))
		s := startLesson(t, l, lesson.Exam)
		play(t, s, lines...)
		if outcome := waitForOutcome(s); outcome == lesson.Passed || !slices.Contains(mistakes(s), rule) {
			t.Errorf("outcome %s with mistakes %v; want a failure with %s", outcome, mistakes(s), rule)
		}
	})
}

func TestCourseIsInBothLanguages(t *testing.T) {
	forEachLesson(t, func(t *testing.T, l *lesson.Lesson) {
		texts := []layouts.Text{l.Title, l.Task, l.Closing}
		for _, step := range l.Steps {
			texts = append(texts, step.Say)
		}
		for _, p := range l.Forbid {
			texts = append(texts, p.Why)
		}
		for _, text := range texts {
			if text.English == "" || text.Dutch == "" {
				t.Errorf("a language is missing in %+v", text)
			}
		}
	})
}
