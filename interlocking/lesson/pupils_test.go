package lesson_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/layouts"
	"tco/layouts/source"
	"tco/layouts/sweep"
)

// candidate follows the advice at one action in 6 s, but for the ways in which he is his own.
type candidate struct {
	// skips tells which advice he leaves out.
	skips func(script.Advice) bool
	// adds gives what he does besides, every 30 s.
	adds func(*script.Session) []string
	// givesUp ends at the first serious mistake, which nothing can make good.
	givesUp bool
}

func (c candidate) sits(t *testing.T, l *lesson.Lesson) (lesson.Outcome, []lesson.Mistake) {
	t.Helper()
	const pace, habit = 6 * layouts.Second, 30 * layouts.Second
	s, tutor, referee := begin(t, l)
	for rest := s.Sim.Now(); tutor.Outcome() == lesson.Running; s.Step() {
		now := s.Sim.Now()
		if c.givesUp && slices.ContainsFunc(referee.Mistakes(), lesson.Mistake.Serious) {
			return lesson.Flawed, referee.Mistakes()
		}
		if c.adds != nil && now%habit == 0 {
			for _, line := range c.adds(s) {
				if err := s.Exec(line); err != nil && !script.IsFailure(err) {
					t.Fatalf("%s: %v", line, err)
				}
			}
		}
		if now < rest || now%layouts.Second != 0 {
			continue
		}
		all := s.Advice()
		if at := slices.IndexFunc(all, func(a script.Advice) bool { return c.skips == nil || !c.skips(a) }); at >= 0 {
			_ = s.Do(all[at].Statement) // the advice goes on to something else
			rest = now + pace
		}
	}
	return tutor.Outcome(), referee.Mistakes()
}

func each[T any](all []T, format string, name func(T) string) (lines []string) {
	for _, one := range all {
		if n := name(one); n != "" {
			lines = append(lines, fmt.Sprintf(format, source.Quote(n)))
		}
	}
	return lines
}

func eachTrain(s *script.Session, format string) []string {
	return each(s.Sim.Field.Trains(), format, func(t *field.Train) string { return string(t.ID) })
}

func leavesOut(verbs ...string) func(script.Advice) bool {
	return func(a script.Advice) bool { return slices.Contains(verbs, a.Statement.Verb) }
}

// idlers try to be safe without doing the work.
var idlers = map[string]candidate{
	"holds": {
		skips: func(a script.Advice) bool { return a.Duty == "resume-neighbour" || a.Duty == "hold-in-the-way" },
		adds: func(s *script.Session) []string {
			return each(s.Sim.Layout.Edges, "call neighbour %s hold", func(e *layouts.Edge) string {
				if s.Sim.Holding(e.Neighbour) {
					return ""
				}
				return e.Neighbour
			})
		},
	},
	"halts": {skips: leavesOut("drive"), adds: func(s *script.Session) []string { return eachTrain(s, "halt %s") }},
	"orders": {adds: func(s *script.Session) []string {
		return append(eachTrain(s, "order %s OVW"), eachTrain(s, "order %s VR")...)
	}},
	"reminds": {adds: func(s *script.Session) []string {
		return each(s.Sim.Layout.Points.All, "remind points %s", func(p *layouts.Points) string { return p.Name })
	}},
	"reports": {adds: func(s *script.Session) []string {
		return each(s.Sim.Layout.Points.All, "call technician points %s", func(p *layouts.Points) string { return p.Name })
	}},
	"only uses AUT": {
		skips: func(script.Advice) bool { return true },
		adds: func(s *script.Session) (lines []string) {
			for _, signal := range s.Sim.Layout.Signals.All {
				for _, r := range signal.Routes {
					line := "route AUT " + source.Quote(signal.Name) + " track " + source.Quote(r.To.Name)
					if state, _ := s.Sim.Logic.RouteFrom(signal); state != interlocking.Set {
						lines = append(lines, line, line+" DOOR")
					}
				}
			}
			return lines
		},
	},
}

// careful asks every driver where he is, and warns the first train that he sees for nothing.
func careful() candidate {
	warned := false
	return candidate{adds: func(s *script.Session) (lines []string) {
		if s.Sim.Telephone().Dictated.Given() {
			return nil // he does not walk away from a read-back
		}
		if orders := eachTrain(s, "order %s VR"); !warned && orders != nil {
			lines, warned = orders[:1], true
		}
		return append(lines, eachTrain(s, "ask %s where")...)
	}}
}

func words(mistakes []lesson.Mistake) string {
	var lines []string
	for _, m := range mistakes {
		lines = append(lines, m.At.Clock()+" "+m.What(english))
	}
	return strings.Join(lines, "; ")
}

func TestIdlersFailAnExamAndACarefulPupilPasses(t *testing.T) {
	for _, post := range sweep.Or(layouts.BuiltIn(), "zevenbergen") {
		for seed := *firstSeed; seed < *firstSeed+*examSeeds; seed++ {
			t.Run(fmt.Sprint(post, " ", seed), func(t *testing.T) {
				t.Parallel()
				l := exam(t, post, seed)
				for name, idler := range idlers {
					t.Run(name, func(t *testing.T) {
						idler.givesUp = true
						if outcome, mistakes := idler.sits(t, l); outcome == lesson.Passed {
							t.Errorf("he passes, with: %s", words(mistakes))
						}
					})
				}
				if outcome, mistakes := careful().sits(t, l); outcome != lesson.Passed {
					t.Errorf("a careful pupil ends %s, with: %s", outcome, words(mistakes))
				}
			})
		}
	}
}

func TestAnExamWithoutTrafficFailsByThatAlone(t *testing.T) {
	t.Parallel()
	l := *exam(t, "zevenbergen", 1)
	l.Allow = []lesson.Rule{"groundless", lesson.DutyMissed, lesson.DutyLate, "too-many-lapses"}
	outcome, mistakes := idlers["holds"].sits(t, &l)
	if outcome != lesson.Flawed || len(mistakes) != 1 || mistakes[0].Rule != "too-little-traffic" {
		t.Errorf("it ends %s, with: %s", outcome, words(mistakes))
	}
}

func TestTheExamsOfAPostAreAboutEquallyHard(t *testing.T) {
	for _, post := range sweep.Or(layouts.BuiltIn(), "zevenbergen") {
		t.Run(post, func(t *testing.T) {
			t.Parallel()
			var counts []int
			var least, most, power int
			var slowest time.Duration
			for seed := *firstSeed; seed < *firstSeed+*examSeeds; seed++ {
				began := time.Now()
				l := exam(t, post, seed)
				slowest = max(slowest, time.Since(began))
				actions, from, to, err := lesson.Workload(l)
				if err != nil {
					t.Fatal(err)
				}
				counts, least, most = append(counts, actions), from, to
				if strings.Contains(l.Source.Text, `["fault power`) {
					power++
				}
			}
			t.Logf("band %d to %d: %v; %d with a power failure; the slowest took %.1f s", least, most, counts, power, slowest.Seconds())
			// Where no draw hits the band the nearest is taken, so it holds for most seeds and the rest are close.
			outside := len(slices.DeleteFunc(slices.Clone(counts), func(n int) bool { return least <= n && n <= most }))
			if 4*outside > len(counts)+2 || 2*slices.Min(counts) < least || 2*slices.Max(counts) > 3*most || 3*power > len(counts)+2 {
				t.Errorf("%d of %d lie outside the band, and %d have a power failure", outside, len(counts), power)
			}
		})
	}
}
