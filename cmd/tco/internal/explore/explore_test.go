package explore_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"tco/cmd/tco/internal/explore"
	"tco/interlocking/safety"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/sweep"
)

func bench(t *testing.T, name string) explore.Bench {
	t.Helper()
	l, err := layouts.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return explore.Bench{Layout: l, Name: name, Phrases: wording.For(layouts.English)}
}

func quietly(*explore.Coverage) {}

func TestEveryPostIsSafeUnderExplorationAndTrial(t *testing.T) {
	for _, name := range sweep.Or(layouts.BuiltIn(), "lage-zwaluwe", "zevenbergen") {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			b := bench(t, name)
			coverage, finding := b.Explore(1, 8000, quietly)
			if finding != nil {
				t.Error(finding.Script)
			}
			if !slices.Contains(coverage.Run, true) || coverage.Refused == 0 {
				t.Errorf("the exploration reached nothing: %+v", coverage)
			}
			if trial := b.Try(); trial.Problems != nil || trial.Carried+len(trial.Guarded) != len(b.Layout.Routes) {
				t.Errorf("%d of %d routes carried a train:\n%v", trial.Carried, len(b.Layout.Routes), trial.Problems)
			}
		})
	}
}

func TestTheSeedDecidesTheExploration(t *testing.T) {
	b := bench(t, layouts.Default)
	run := func(seed int) *explore.Coverage {
		coverage, _ := b.Explore(seed, 1000, quietly)
		return coverage
	}
	if first := run(5); !reflect.DeepEqual(first, run(5)) || reflect.DeepEqual(first, run(6)) {
		t.Error("the same seed must give the same exploration, and another seed another")
	}
}

// blindRoutes makes the routes from 262 ignore what stands on their track.
func blindRoutes(b explore.Bench) {
	signal, _ := b.Layout.Signals.Find("262")
	for _, r := range signal.Routes {
		r.Block.Sections = r.Sections
	}
}

func TestAViolationIsShrunkToAFewLines(t *testing.T) {
	b := bench(t, layouts.Default)
	blindRoutes(b)
	_, finding := b.Explore(1, 100_000, quietly)
	if finding == nil || finding.Violation.Kind != safety.OntoOccupied {
		t.Fatalf("found %+v", finding)
	}
	// A comment, the layout, something on the track, the route, and a wait for points or barriers.
	if lines := strings.Count(finding.Script, "\n"); lines > 6 || !strings.HasPrefix(finding.Script, "# Signal 262 shows proceed onto") {
		t.Errorf("the script is:\n%s", finding.Script)
	}
}

func TestTheTrialNamesARouteThatIsUnsafe(t *testing.T) {
	b := bench(t, layouts.Default)
	signal, _ := b.Layout.Signals.Find("308")
	for _, r := range signal.Routes {
		r.Points = r.Points[1:]
	}
	const want = "route 308→Bd-RS: Signal 308 lets a train over points 291, which are not locked"
	if err := b.Try().Problems.Err(); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v", err)
	}
}
