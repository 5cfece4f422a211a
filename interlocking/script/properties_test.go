package script_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/testposts"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/layouts"
	"tco/layouts/sweep"
)

type failer interface {
	Fatalf(format string, args ...any)
}

func open(t failer, lines ...string) *script.Session { return openPost(t, layouts.Default, lines...) }

func forEachPost(t *testing.T, test func(t *testing.T, post string)) {
	for _, post := range layouts.BuiltIn() {
		t.Run(post, func(t *testing.T) {
			t.Parallel()
			test(t, post)
		})
	}
}

func openPost(t failer, post string, lines ...string) *script.Session {
	s := newSession()
	s.Library = testposts.Library{}
	for _, line := range append([]string{"layout " + post}, lines...) {
		if err := s.Exec(line); err != nil {
			t.Fatalf("%s: %v", line, err)
		}
	}
	return s
}

func routeCommand(r *layouts.Route, mode layouts.Mode, call interlocking.Call) string {
	if r.StopDoor == nil {
		call = interlocking.NoCall
	}
	return fmt.Sprintf("route %s %s track %s %s", mode, r.From.Name, r.To.Name, call)
}

// Whatever the dispatcher presses under a timetable, no signal clears unsafely and no train comes to harm.
func TestRandomWorkingIsSafe(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := open(t, "timetable", "dispatcher auto")
		l := s.Sim.Layout
		for range 40 {
			r := rapid.SampledFrom(l.Routes).Draw(t, "route")
			mode := rapid.SampledFrom(r.Modes).Draw(t, "mode")
			line := routeCommand(r, mode, rapid.SampledFrom([]interlocking.Call{interlocking.Stop, interlocking.Door}).Draw(t, "call"))
			switch rapid.IntRange(0, 3).Draw(t, "action") {
			case 0:
				points := rapid.SampledFrom(l.Points.List()).Draw(t, "points")
				line = "key " + points + " " + rapid.SampledFrom([]string{"+", "-", "free", "free"}).Draw(t, "lie")
			case 1:
				// Taking a signal back before a moving train is the one way to cause harm from the panel.
				if !slices.ContainsFunc(s.Sim.Field.Trains(), func(train *field.Train) bool { return s.Sim.Field.NextSignal(train) == r.From }) {
					line = "cancel " + r.From.Name
				}
			}
			if err := s.Exec("try " + line); err != nil {
				t.Fatalf("%s: %v", line, err)
			}
			for range layouts.Tick(rapid.IntRange(0, 60).Draw(t, "seconds")) * layouts.Second {
				s.Step()
			}
		}
		if violations := s.Monitor.Violations(); violations != nil {
			t.Fatalf("%+v", violations)
		}
		if err := s.Exec("expect not accident"); err != nil {
			t.Fatalf("%v: %+v", err, slices.DeleteFunc(s.Sim.Snapshot().Events, func(e interlocking.Event) bool { return !field.IsAccident(e.Kind) }))
		}
	})
}

func TestEverySignalAtStopGivesAReason(t *testing.T) {
	s := open(t, "timetable", "dispatcher auto", "faults every 3m")
	for range 2 * layouts.Hour / (10 * layouts.Second) {
		for range 10 * layouts.Second {
			s.Step()
		}
		for _, signal := range s.Sim.Layout.Signals.All {
			if why := s.Sim.WhySignal(signal); !s.Sim.Field.Aspect(signal).Passable() && (!why.Given() || why.Cause == interlocking.Shows) {
				t.Fatalf("at %s signal %s is at stop for the reason %q", s.Sim.Now().Clock(), signal.Name, why.Cause)
			}
		}
	}
}

func TestEveryPossibleFaultCanBeWrittenBrokenAndRepaired(t *testing.T) {
	forEachPost(t, checkFaultTexts)
}

func checkFaultTexts(t *testing.T, post string) {
	s := openPost(t, post, "timetable", "wait 10m")
	for _, f := range s.Sim.PossibleFaults() {
		text := script.FaultText(f)
		if err := s.Exec("fault " + text); err != nil || !s.Sim.Field.Has(f) {
			t.Errorf("fault %s: %v, and the field has %+v", text, err, s.Sim.Field.Faults())
		}
		if err := s.Exec("repair " + text); err != nil || len(s.Sim.Field.Faults()) > 0 {
			t.Fatalf("repair %s: %v", text, err)
		}
	}
}

func TestTheSeedDecidesFaultsAndDelays(t *testing.T) {
	digest := func(seed string) uint32 {
		return open(t, "seed "+seed, "delays on", "timetable", "dispatcher auto", "faults every 10m", "wait 1h").Sim.Digest()
	}
	if first := digest("1"); first != digest("1") || first == digest("2") {
		t.Error("the same seed must give the same run, and another seed another")
	}
}

func TestTheComputerWorksADay(t *testing.T) {
	forEachPost(t, func(t *testing.T, post string) {
		for _, delays := range sweep.Or([]string{"off", "on"}, "off") {
			s := openPost(t, post, "delays "+delays, "staff auto", "timetable", "dispatcher auto")
			referee := lesson.NewReferee(s)
			s.Watchers = append(s.Watchers, referee)
			for range layouts.Day {
				s.Step()
			}
			totals := s.Sim.Totals()
			if totals.Trains < 8*23 || len(referee.Mistakes())+len(s.Monitor.Violations()) > 0 || delays == "off" && totals.Late > 0 {
				t.Errorf("delays %s: %+v, with mistakes %+v and violations %+v", delays, totals, referee.Mistakes(), s.Monitor.Violations())
			}
			for _, j := range s.Sim.Journeys() {
				if j.Late(s.Sim.Now()) > 30*layouts.Minute {
					t.Errorf("delays %s: train %s is stuck: %+v", delays, j.ID, s.Sim.WhyTrain(j))
				}
			}
		}
	})
}

// Completion offers only what can follow, so following it must end in a command that runs or is refused.
func TestWhateverCompletionOffersCanBeRun(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := open(t, "train 1 before 262")
		for range 25 {
			line := ""
			for range 10 {
				choices := s.Complete(line)
				if _, err := s.Parse(line); len(choices) == 0 && err != nil {
					choices = []string{line + "15.2", line + "20", line + "2s"}
				} else if len(choices) == 0 || line != "" && err == nil && rapid.Bool().Draw(t, "enough") {
					break
				}
				line = rapid.SampledFrom(choices).Draw(t, "line") + " "
			}
			if err := s.Exec(line); err != nil && strings.ContainsAny(err.Error(), "{}") {
				t.Fatalf("%s: the message is not filled in: %v", line, err)
			}
			s.Step()
		}
	})
}

func TestCompletion(t *testing.T) {
	s := open(t)
	for line, want := range map[string][]string{
		"rou":            {"route"},
		"route ":         {"route NORM", "route BS", "route AUT"},
		"key 265 l":      {"key 265 LL"},
		`press "wissels`: {`press "WISSELS VRIJMAKEN"`},
		"fault points 265 ": {
			"fault points 265 km", "fault points 265 stuck", "fault points 265 detection", "fault points 265 frozen", "fault points 265 occupied",
		},
		"nonsense ": nil,
	} {
		if got := s.Complete(line); !slices.Equal(got, want) {
			t.Errorf("%q completes to %q, want %q", line, got, want)
		}
	}
}
