package lesson_test

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"tco/interlocking/internal/testposts"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/layouts"
	"tco/layouts/source"
	"tco/layouts/sweep"
)

var examSeeds = flag.Int("exams", 2, "how many exams each post gets")

// exams keeps each, since several tests sit it.
var exams sync.Map

func exam(t *testing.T, post string, seed int) *lesson.Lesson {
	t.Helper()
	generate := func() (*lesson.Lesson, error) { return lesson.GenerateExam(post, seed, english) }
	once, _ := exams.LoadOrStore(fmt.Sprint(post, seed), sync.OnceValues(generate))
	l, err := once.(func() (*lesson.Lesson, error))()
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	return l
}

func solution(t *testing.T, l *lesson.Lesson) []string {
	t.Helper()
	lines, outcome, err := l.Solution()
	if err != nil || outcome != lesson.Passed {
		t.Fatalf("%s: its own way ends %s, %v", l.Name, outcome, err)
	}
	return lines
}

// sit plays commands, and lets the rest of the time run out.
func sit(t *testing.T, l *lesson.Lesson, lines []string) (lesson.Outcome, []lesson.Rule) {
	t.Helper()
	s, tutor, referee := begin(t, l)
	for _, line := range lines {
		if tutor.Outcome() == lesson.Running {
			_ = s.Exec(line) // another exam's commands may be refused
		}
	}
	for tutor.Outcome() == lesson.Running {
		s.Step()
	}
	var rules []lesson.Rule
	for _, m := range referee.Mistakes() {
		rules = append(rules, m.Rule)
	}
	return tutor.Outcome(), rules
}

func TestAnExamIsPassedByItsOwnAnswersAndFailedByThoseOfAnother(t *testing.T) {
	for _, post := range sweep.Or(layouts.BuiltIn(), "zevenbergen") {
		t.Run(post, func(t *testing.T) {
			t.Parallel()
			var others []string // the first gets no answers at all
			for seed := *firstSeed; seed < *firstSeed+*examSeeds; seed++ {
				l := exam(t, post, seed)
				if faults := strings.Count(l.Source.Text, `["fault `); faults < 3 {
					t.Errorf("seed %d has %d storingen", seed, faults)
				}
				own := solution(t, l)
				if outcome, rules := sit(t, l, own); outcome != lesson.Passed || rules != nil {
					t.Errorf("seed %d: its own answers end %s, with %v", seed, outcome, rules)
				}
				if outcome, _ := sit(t, l, others); outcome == lesson.Passed {
					t.Errorf("seed %d is passed by the answers of the one before", seed)
				}
				others = own
			}
		})
	}
}

func TestWhatFailsAnExam(t *testing.T) {
	sweep.Only(t)
	t.Parallel()
	l := exam(t, "zevenbergen", 4)
	own := solution(t, l)
	without := func(verbs ...string) []string {
		return slices.DeleteFunc(slices.Clone(own), func(line string) bool {
			return slices.ContainsFunc(verbs, func(verb string) bool { return strings.HasPrefix(line, verb) })
		})
	}
	for name, c := range map[string]struct {
		lines []string
		rule  lesson.Rule
	}{
		"no report":              {without("call technician"), lesson.DutyMissed},
		"no hand-over":           {without("handover"), lesson.DutyMissed},
		"no train moved":         {without("route", "press", "turn", "key"), lesson.DutyMissed},
		"another seed's answers": {solution(t, exam(t, "zevenbergen", 5)), lesson.DutyMissed},
	} {
		outcome, rules := sit(t, l, c.lines)
		if outcome == lesson.Passed || !slices.Contains(rules, c.rule) && !slices.Contains(rules, lesson.Accident) {
			t.Errorf("%s: it ends %s, with %v", name, outcome, rules)
		}
	}
	if again, err := lesson.GenerateExam("zevenbergen", 4, english); err != nil || again.Source.Text != l.Source.Text {
		t.Error("one seed gives two exams")
	}
}

func practical(t *testing.T, setup string) *lesson.Lesson {
	t.Helper()
	text := "format = 2\nlayout = 'lage-zwaluwe'\nlimit = '30m'\nshare = 80\ntitle = 't'\ntask = 't'\n" + setup
	l, err := lesson.Parse(source.File{Name: "practical", Text: text}, "practical")
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestFourInFiveOfTheOtherDutiesPassAndThreeInFourDoNot(t *testing.T) {
	l := practical(t, "[[step]]\nsay = 's'\ndone = 'time 08:10'\n")
	for answered, want := range map[int]lesson.Outcome{4: lesson.Passed, 3: lesson.Flawed} {
		lines := slices.Repeat([]string{`ring shunter "hello"`, "wait 5s", "answer", "wait 5s"}, answered)
		if outcome, rules := sit(t, l, append(lines, `ring shunter "hello"`)); outcome != want {
			t.Errorf("with %d calls answered and one ignored it ends %s, with %v", answered, outcome, rules)
		}
	}
}

func TestAHandOverTellsWhatIsInForceAndNoMore(t *testing.T) {
	l := practical(t, "allow = ['groundless']\n[[step]]\nsay = 's'\ncue = ['relieve']\ndone = 'relieved'\n")
	for _, c := range []struct {
		lines string
		want  lesson.Rule
	}{
		{"handover", ""},
		{"handover works", "hand-over-wrong"},
		{"key 265 -;handover", "hand-over-lacks"},
		{"key 265 -;handover blocked", ""},
		{"call neighbour Breda hold;handover", "hand-over-lacks"},
		{"call neighbour Breda hold;handover orders", ""},
		{"fault points 265 detection;wait 20s;call technician points 265;handover", "hand-over-lacks"},
		{"fault points 265 detection;wait 20s;call technician points 265;handover faults", ""},
	} {
		_, rules := sit(t, l, strings.Split("wait 1s;answer;"+c.lines, ";"))
		if c.want == "" && rules != nil || c.want != "" && !slices.Contains(rules, c.want) {
			t.Errorf("%s: got %v, want %q", c.lines, rules, c.want)
		}
	}
	s := &script.Session{Phrases: english, Library: testposts.Library{}}
	if err := s.Exec("layout lage-zwaluwe"); err != nil || !script.IsFailure(s.Exec("handover")) {
		t.Error("a shift is handed over to nobody")
	}
}

func TestALessonExamVariesItsTrainsAndItsPlace(t *testing.T) {
	t.Parallel()
	l, err := lesson.Load("crossing-fault")
	if err != nil {
		t.Fatal(err)
	}
	own, elsewhere := solution(t, l), false
	for seed := 1; seed <= 4; seed++ {
		varied := l.Vary(seed)
		elsewhere = elsewhere || !strings.Contains(varied.Source.Text, "ahob 13.5")
		if outcome, _ := sit(t, varied, own); outcome == lesson.Passed {
			t.Errorf("seed %d is passed by heart", seed)
		}
		if outcome, rules := sit(t, varied, solution(t, varied)); outcome != lesson.Passed {
			t.Errorf("seed %d ends %s, with %v", seed, outcome, rules)
		}
	}
	if !elsewhere {
		t.Error("it is always the same crossing")
	}
}

func TestWhatTheInstructorDoesIsNoDutyMet(t *testing.T) {
	s, _, referee := begin(t, practical(t, "[[step]]\nsay = 's'\ndone = 'time 08:10'\n"))
	for _, actor := range []string{"anna", script.TheInstructor} {
		for _, line := range []string{`ring shunter "hello"`, "wait 5s", "actor " + actor, "answer", "wait 5s"} {
			if err := s.Exec(line); err != nil {
				t.Fatal(err)
			}
		}
	}
	if duties := referee.Duties(); len(duties) != 2 || !duties[0].Met() || duties[1].Met() {
		t.Errorf("want the first call met and the second not; got %+v", duties)
	}
}
