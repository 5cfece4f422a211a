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
	"tco/layouts/sweep"
)

var english = wording.For(layouts.English)

func forEachLesson(t *testing.T, test func(*testing.T, *lesson.Lesson)) {
	t.Helper()
	forLessons(t, 1, test)
}

// forSomeLessons takes all only in a sweep. Otherwise it takes one in three, and none on the whole railway, which costs six posts.
func forSomeLessons(t *testing.T, test func(*testing.T, *lesson.Lesson)) {
	t.Helper()
	forLessons(t, 3, func(t *testing.T, l *lesson.Lesson) {
		if l.Railway != "" {
			sweep.Only(t)
		}
		test(t, l)
	})
}

func forLessons(t *testing.T, oneIn int, test func(*testing.T, *lesson.Lesson)) {
	t.Helper()
	course, err := lesson.Course()
	if err != nil {
		t.Fatal(err)
	}
	for _, listed := range sweep.OneIn(oneIn, course) {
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
	forSomeLessons(t, func(t *testing.T, l *lesson.Lesson) {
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
	forSomeLessons(t, func(t *testing.T, l *lesson.Lesson) {
		if outcome := waitForOutcome(startLesson(t, l, lesson.Exam)); outcome == lesson.Passed {
			t.Error("the exam was passed by doing nothing")
		}
	})
}

// Each lesson has a script with a typical mistake. Its first line names the rule that it breaks.
func TestCourseTypicalMistakeIsCaught(t *testing.T) {
	forSomeLessons(t, func(t *testing.T, l *lesson.Lesson) {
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

func TestCourseHoldsThePupilToTheDuties(t *testing.T) {
	forEachLesson(t, func(t *testing.T, l *lesson.Lesson) {
		if !l.Duties {
			t.Error("the lesson is in format 1, which can be passed without its procedure")
		}
	})
}

func hasFault(l *lesson.Lesson) bool {
	commands := slices.Clone(l.Setup)
	for _, step := range l.Steps {
		commands = append(commands, step.Cue...)
	}
	return slices.ContainsFunc(commands, func(line string) bool { return strings.HasPrefix(line, "fault ") })
}

func TestCourseHasThreeStoringLessonsForEachPost(t *testing.T) {
	course, err := lesson.Course()
	if err != nil {
		t.Fatal(err)
	}
	count := map[string]int{}
	for _, l := range course {
		if hasFault(l) {
			count[strings.Fields(l.Opening)[1]]++
		}
	}
	for _, post := range []string{"lage-zwaluwe", "breda", "zevenbergen", "dordrecht", "roosendaal"} {
		if count[post] < 3 {
			t.Errorf("%s has %d lessons with a storing", post, count[post])
		}
	}
}

// move is an action, and when it was done.
type move struct {
	at   layouts.Tick
	line string
}

// ownWay follows a lesson's hints at once, and so includes what the expert does in it.
func ownWay(t *testing.T, l *lesson.Lesson) (way []move) {
	t.Helper()
	s := startLesson(t, l, lesson.Guided)
	for s.Tutor.Outcome() == lesson.Running {
		if next, due := s.Tutor.Next(); due && s.Session.Do(next) == nil {
			way = append(way, move{s.Sim().Now(), next.Text})
		}
		s.Step()
	}
	return way
}

// sitExam does each move at its time, whatever has come of those before it.
func sitExam(t *testing.T, l *lesson.Lesson, way []move) lesson.Outcome {
	t.Helper()
	s := startLesson(t, l, lesson.Exam)
	for _, m := range way {
		for s.Sim().Now() < m.at && s.Tutor.Outcome() == lesson.Running {
			s.Step()
		}
		_ = s.Session.Exec(m.line) // an omission may have it refused
	}
	return waitForOutcome(s)
}

// safeOmissions gives, by lesson and line, why the exam may be passed without that line.
var safeOmissions = map[string]string{
	"dordrecht-bridge-lock: halt 1536":          "the train stands at 801, which the bridge holds at stop",
	"dordrecht-single-line: halt 7121":          "the train stands at the platform, and 86 has no route",
	"frozen-points: halt 44023":                 "the train stands at 262, which the points hold at stop",
	"frozen-points: call technician points 265": "the points are sound, and their heating has been reported",
	"dark-signal: order 5336 STS":               "the train waits at 320 until the lamps are repaired",
	"p-signal: order 1551 PASS":                 "the train waits at P608 until the track circuit is repaired",
	"breda-dark-signals: order 1539 PASS":       "the train waits at P716 until the lamp is repaired",
}

func TestCourseOmittingAReportAHaltOrAnOrderFails(t *testing.T) {
	forSomeLessons(t, func(t *testing.T, l *lesson.Lesson) {
		if !hasFault(l) || l.Railway != "" { // where each try would cost a whole railway
			return
		}
		way := ownWay(t, l)
		if outcome := sitExam(t, l, way); outcome != lesson.Passed {
			t.Fatalf("with nothing left out, the outcome is %s", outcome)
		}
		for i, m := range way {
			startsIt := func(verb string) bool { return strings.HasPrefix(m.line, verb) }
			if !slices.ContainsFunc([]string{"call technician ", "halt ", "order "}, startsIt) {
				continue
			}
			passed := sitExam(t, l, slices.Delete(slices.Clone(way), i, i+1)) == lesson.Passed
			switch why, safe := safeOmissions[l.Name+": "+m.line]; {
			case passed && !safe:
				t.Errorf("the exam is passed without %q at %s", m.line, m.at.Clock())
			case !passed && safe:
				t.Errorf("the exam is failed without %q, although %s", m.line, why)
			}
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
