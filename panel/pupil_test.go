package panel_test

import (
	"flag"
	"fmt"
	"image"
	"slices"
	"strings"
	"testing"

	"tco/interlocking/lesson"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/sweep"
	"tco/panel"
)

var (
	firstSeed = flag.Int("pupil-from", 1, "the first seed of -pupil-exams")
	moreExams = flag.Int("pupil-exams", 0, "how many exams the pupil sits on each post, whatever they bring")
)

var windows = []image.Point{{160, 45}, {120, 30}}

func generate(t *testing.T, post string, seed int) *lesson.Lesson {
	exam, err := lesson.GenerateExam(post, seed, wording.For(layouts.English))
	if err != nil {
		t.Fatal(err)
	}
	return exam
}

// sitting is what has come of one exam.
type sitting struct {
	outcome  lesson.Outcome
	mistakes []string
	*pupil
}

// sit hides all of the room but its screen, keys and clock, and gives the pupil his own copy of the post's plan.
func sit(t *testing.T, post string, exam *lesson.Lesson, window image.Point, rules []rule) sitting {
	plan, err := layouts.Load(post)
	if err != nil {
		t.Fatal(err)
	}
	room := panel.NewExamRoom(t, exam, window)
	p := newPupil(struct{ terminal }{room}, plan)
	p.work(rules)
	outcome, mistakes := room.Verdict()
	return sitting{outcome, mistakes, p}
}

func (s sitting) String() string {
	return strings.Join(slices.Concat(s.diary, s.mistakes, []string{s.Screen()}), "\n")
}

// The seeds are chosen: their situations lie within what he has learnt, and between them they ask for most of it.
// Each comes with some of what his diary must show, so that no exam is passed by luck.
var exams = []struct {
	post  string
	seed  int
	deeds []string
}{
	{"breda", 4, []string{"reports the transmission", "reports storingsmelder", "whistle at ahob 3.8", "takes the reminder off"}},
	{"dordrecht", 5, []string{"reports points 19", "restarts 1176", "reports ahob 28.4", "There are people beside"}},
	{"lage-zwaluwe", 5, []string{"I inspect and report", "sends the shunter to points 245", "lastgeving STS", "I may pass signal P624"}},
	{"roosendaal", 2, []string{"reports signal 24b", "asks B:", "sends the shunter to points 191", "whistle at ahob 13.4"}},
	{"zevenbergen", 2, []string{"reports signal p507", "lastgeving VR", "corrects", "reports track 2", "lastgeving STS"}},
}

func TestAPupilWhoReadsOnlyTheScreenPassesAnExamOnEachPost(t *testing.T) {
	for _, c := range sweep.OneIn(len(exams), exams) {
		t.Run(c.post, func(t *testing.T) {
			t.Parallel()
			exam := generate(t, c.post, c.seed)
			for _, window := range sweep.OneIn(len(windows), windows) {
				s := sit(t, c.post, exam, window, rules)
				diary := strings.Join(s.diary, "\n")
				if s.outcome != lesson.Passed || !strings.Contains(s.Screen(), "Passed") || strings.Contains(diary, "cannot see") {
					t.Fatalf("at %v:\n%s", window, s)
				}
				for _, deed := range append(c.deeds, "hands over") {
					if !strings.Contains(diary, deed) {
						t.Errorf("at %v the exam has not asked for %q:\n%s", window, deed, diary)
					}
				}
			}
		})
	}
}

func TestAPupilWhoSkipsRulesFails(t *testing.T) {
	t.Parallel()
	const post = "zevenbergen"
	exam := generate(t, post, 2)
	for _, c := range []struct {
		habit, mistake string
		skips          func(rule) bool
	}{
		{"ignores the telephone", "kept ringing", func(r rule) bool { return r.name != "set routes" }},
		{"warns no driver", "OVW", func(r rule) bool { return r.name == "warn drivers of dangers ahead" }},
	} {
		s := sit(t, post, exam, windows[1], slices.DeleteFunc(slices.Clone(rules), c.skips))
		if !strings.Contains(s.Screen(), "Not passed") && s.outcome != lesson.TooLate ||
			!strings.Contains(strings.Join(s.mistakes, "\n"), c.mistake) {
			t.Errorf("he %s, and has not failed for that:\n%s", c.habit, s)
		}
	}
}

// Each exam that he fails is either beyond him, or shows something that the screen does not tell.
func TestThePupilSitsExamsThatNobodyHasChosen(t *testing.T) {
	if *moreExams == 0 {
		t.Skip("give -pupil-exams")
	}
	for _, post := range layouts.BuiltIn() {
		for seed := *firstSeed; seed < *firstSeed+*moreExams; seed++ {
			t.Run(fmt.Sprint(post, "/", seed), func(t *testing.T) {
				if s := sit(t, post, generate(t, post, seed), windows[seed%len(windows)], rules); s.outcome != lesson.Passed {
					t.Error(s)
				}
			})
		}
	}
}
