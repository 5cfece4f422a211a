package panel_test

import (
	"flag"
	"fmt"
	"image"
	"slices"
	"strings"
	"testing"
	"time"

	"tco/interlocking/lesson"
	"tco/interlocking/wording"
	"tco/layouts"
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

func TestThePupilSitsExamsThatNobodyHasChosen(t *testing.T) {
	if *moreExams == 0 {
		t.Skip("give -pupil-exams")
	}
	for _, post := range layouts.BuiltIn() {
		for seed := *firstSeed; seed < *firstSeed+*moreExams; seed++ {
			t.Run(fmt.Sprint(post, "/", seed), func(t *testing.T) {
				exam := generate(t, post, seed)
				t0 := time.Now()
				s := sit(t, post, exam, windows[1], rules)
				for _, step := range exam.Steps[1:] {
					t.Log("CUE", step.Cue)
				}
				if t.Log("TOOK", time.Since(t0), len(s.mistakes)); s.outcome != lesson.Passed {
					t.Error(s)
				} else {
					t.Log(s)
				}
			})
		}
	}
}
