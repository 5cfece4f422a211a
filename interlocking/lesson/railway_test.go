package lesson_test

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"tco/interlocking/internal/testposts"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/sweep"
)

var westBrabant = sync.OnceValues(func() (*layouts.Railway, error) { return layouts.LoadRailway("west-brabant") })

// railwayDay is what has come of the expert's working all posts.
type railwayDay struct {
	trains, faults int
	digests        []uint32
	wrong          []string
}

func workRailway(t testing.TB, length string, lines ...string) (d railwayDay) {
	t.Helper()
	r, err := westBrabant()
	if err != nil {
		t.Fatal(err)
	}
	var (
		posts    []*script.Session
		referees []*lesson.Referee
	)
	for range r.Posts.All {
		posts = append(posts, &script.Session{Phrases: english})
	}
	script.Link(r, 6*layouts.Hour, posts)
	for _, s := range posts {
		referees = append(referees, lesson.NewReferee(s))
		s.Watchers = []script.Watcher{referees[len(referees)-1]}
	}
	for _, line := range slices.Concat(lines, []string{"timetable busy", "staff auto", "dispatcher expert", "wait " + length}) {
		if err := posts[0].Exec("post all " + line); err != nil {
			t.Fatalf("%s: %v", line, err)
		}
	}
	for i, s := range posts {
		struck, _ := s.Sim.Field.FaultCount()
		d.trains, d.faults, d.digests = d.trains+s.Sim.Totals().Trains, d.faults+struck, append(d.digests, s.Sim.Digest())
		for _, what := range slices.Concat(misdeeds(s, referees[i]), stuckOrLost(s.Sim)) {
			d.wrong = append(d.wrong, s.Sim.Layout.Name+" "+what)
		}
	}
	return d
}

// stuckOrLost finds a deadlock by a train that has been at one post for hours, and one that has left for a post where it never came.
func stuckOrLost(s *sim.Sim) (wrong []string) {
	for _, j := range s.Journeys() {
		switch {
		case j.Entered == 0 || j.Service == nil:
		case !j.Train.Gone() && j.Late(s.Now()) > 3*layouts.Hour && s.Now()-j.Entered > 3*layouts.Hour:
			wrong = append(wrong, fmt.Sprint("train ", j.ID, " has been there since ", j.Entered.Clock()))
		case j.Train.Gone() && j.Train.Exit() != nil && j.Train.Exit().Track().Cut != nil:
			if there := s.Network().Post(j.Train.Exit().Track().Cut.Far.Post).Journey(j.ID); there == nil || there.Entered == 0 {
				wrong = append(wrong, fmt.Sprint("train ", j.ID, " is lost"))
			}
		}
	}
	return wrong
}

func TestTheExpertWorksTheWholeRailwayThroughADayOfFaults(t *testing.T) {
	sweep.Only(t)
	t.Parallel()
	quiet := workRailway(t, *hours)
	if quiet.wrong != nil {
		t.Fatal("on a quiet day: ", quiet.wrong)
	}
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			d := workRailway(t, *hours, fmt.Sprint("seed ", seed), "delays on", "faults every 2h")
			if t.Logf("%d of %d passages of a post; %d faults", d.trains, quiet.trains, d.faults); d.wrong != nil || d.trains*100 < quiet.trains*90 {
				t.Error(strings.Join(d.wrong[:min(len(d.wrong), 3)], "; "))
			}
		})
	}
}

func TestASeedDecidesTheRailwaysDay(t *testing.T) {
	t.Parallel()
	digests := func(seed string) []uint32 {
		return workRailway(t, "50m", "seed "+seed, "delays on", "faults every 20m").digests
	}
	if first := digests("4"); !slices.Equal(first, digests("4")) || slices.Equal(first, digests("5")) {
		t.Error("the same seed must give the same day, and another seed another")
	}
}

// The railway and its posts alone work four hours of the busy day, in turns, so that a machine's changing speed counts for both.
func BenchmarkRailway(b *testing.B) {
	alone := func(length string) {
		for _, post := range layouts.BuiltIn() {
			s := &script.Session{Phrases: english, Library: testposts.Library{}}
			s.Watchers = []script.Watcher{lesson.NewReferee(s)}
			for _, line := range []string{"layout " + post, "time 06:00", "timetable busy", "staff auto", "dispatcher expert", "wait " + length} {
				if err := s.Exec(line); err != nil {
					b.Fatal(err)
				}
			}
		}
	}
	workRailway(b, "1s") // which reads the layouts
	alone("1s")
	var linked, apart time.Duration
	for b.Loop() {
		start := time.Now()
		workRailway(b, "4h")
		linked, start = linked+time.Since(start), time.Now()
		alone("4h")
		apart += time.Since(start)
	}
	b.ReportMetric(float64(linked)/float64(apart), "times-alone")
}
