package lesson_test

import (
	"flag"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/testposts"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/sweep"
)

var (
	firstSeed = flag.Int("first-seed", 1, "the first seed of the expert's shifts")
	seeds     = flag.Int("seeds", 2, "how many shifts the expert works on each post")
	day       = flag.String("day", "weekday", "the timetable of those shifts")
	hours     = flag.String("length", "4h", "how long the expert works the whole railway")
	start     = flag.String("start", "08:00", "when they begin")
)

// expertShift plays some lines with the expert at the panel and the timetable running, and returns what went wrong.
func expertShift(t *testing.T, post string, calls *callCount, lines ...string) (s *script.Session, wrong []string) {
	t.Helper()
	s = &script.Session{Phrases: english, Library: testposts.Library{}}
	referee := lesson.NewReferee(s)
	calls.readBack = map[interlocking.Reason]layouts.Tick{}
	s.Watchers = []script.Watcher{referee, calls}
	for _, line := range slices.Concat([]string{"layout " + post, "time " + *start, "timetable " + *day, "staff auto", "dispatcher expert"}, lines) {
		if err := s.Exec(line); err != nil {
			t.Fatalf("%s: %v", line, err)
		}
	}
	return s, misdeeds(s, referee)
}

// callCount counts the technician's visits, and the orders that a driver reads back twice in a short time.
type callCount struct {
	visits, inVain int
	twice          []string
	readBack       map[interlocking.Reason]layouts.Tick
	said           interlocking.Reason
}

func (*callCount) Acted(script.Statement, interlocking.Reason) {}

func (*callCount) Ticked() {}

func (c *callCount) Happened(e interlocking.Event) {
	switch {
	case e.Kind == field.OrderGiven && c.said.Given():
		if at, given := c.readBack[c.said]; given && e.At-at < 10*layouts.Minute {
			c.twice = append(c.twice, e.At.Clock()+" "+english.Reason(c.said))
		}
		c.readBack[c.said], c.said = e.At, interlocking.Reason{}
	case e.Kind == field.TrainReversed: // it comes past the same places again
		maps.DeleteFunc(c.readBack, func(said interlocking.Reason, _ layouts.Tick) bool { return said.Subject == e.Subject })
	case e.Kind != sim.Spoke:
	case e.Detail.Cause == sim.FoundNothing:
		c.visits, c.inVain = c.visits+1, c.inVain+1
	case e.Detail.Cause == sim.Repaired:
		c.visits++
	default:
		c.said = e.Detail
	}
}

func misdeeds(s *script.Session, referee *lesson.Referee) (wrong []string) {
	for _, v := range s.Monitor.Violations() {
		wrong = append(wrong, v.At.Clock()+" "+english.Event(v))
	}
	for _, m := range referee.Mistakes() {
		wrong = append(wrong, m.At.Clock()+" "+m.What(english))
	}
	return wrong
}

var english = wording.For(layouts.English)

func TestTheExpertKeepsTrafficMovingThroughAShiftOfFaults(t *testing.T) {
	for _, post := range sweep.Or(layouts.BuiltIn(), "lage-zwaluwe") {
		t.Run(post, func(t *testing.T) {
			t.Parallel()
			calls := &callCount{}
			calm, wrong := expertShift(t, post, calls, "wait 12h")
			quiet := calm.Sim.Totals().Trains
			if wrong != nil || calm.Sim.Totals().Late > 0 {
				t.Errorf("on a quiet day %d trains are late, and: %v", calm.Sim.Totals().Late, wrong)
			}
			var least, sum, faults, incidents = quiet, 0, 0, 0
			for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
				s, wrong := expertShift(t, post, calls, fmt.Sprint("seed ", seed), "faults every 30m", "wait 12h")
				totals := s.Sim.Totals()
				if wrong != nil || totals.Trains*100 < quiet*90 {
					t.Errorf("seed %d: %d of %d trains; %s", seed, totals.Trains, quiet, strings.Join(wrong[:min(len(wrong), 2)], "; "))
				}
				struck, _ := s.Sim.Field.FaultCount()
				least, sum, faults, incidents = min(least, totals.Trains), sum+totals.Trains, faults+struck, incidents+totals.Incidents
			}
			t.Logf("of %d trains on a quiet day, at least %d and on average %.1f; %d faults, %d incidents",
				quiet, least, float64(sum)/float64(*seeds), faults, incidents)
			t.Logf("the technician finds nothing on %d of %d visits", calls.inVain, calls.visits)
			if len(calls.twice) > 0 || calls.inVain*8 > calls.visits {
				t.Errorf("too many visits in vain, or orders given twice: %q", calls.twice)
			}
		})
	}
}
