package field_test

import (
	"flag"
	"fmt"
	"testing"

	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
)

var (
	steadyRuns    = flag.Int("steady-runs", 2, "how many runs of each post are held against drivers who always look")
	steadyMinutes = flag.Int("steady-minutes", 40, "how long each of those lasts")
)

// One railway takes every short cut: kept plans, coasting, and a `wait` that lets the watchers doze. The other takes none.
func TestShortCutsChangeNoTrainsRun(t *testing.T) {
	openings := []string{"railway west-brabant"}
	for _, post := range layouts.BuiltIn() {
		openings = append(openings, "layout "+post)
	}
	for _, opening := range openings {
		t.Run(opening, func(t *testing.T) {
			t.Parallel()
			for seed := range *steadyRuns {
				compareWithPlainWay(t, opening, seed)
			}
		})
	}
}

func compareWithPlainWay(t *testing.T, opening string, seed int) {
	quick, quickPosts := openWithFaults(t, opening, seed)
	plain, plainPosts := openWithFaults(t, opening, seed)
	for _, post := range plainPosts {
		post.Sim.Field.NeverDoze()
	}
	const lap = 73 // ticks, so that a lap ends anywhere in a second
	for range layouts.Tick(*steadyMinutes) * layouts.Minute / lap {
		if err := quick.Exec("wait " + layouts.Tick(lap).String()); err != nil {
			t.Fatal(err)
		}
		for range lap {
			plain.Step()
		}
		for i, post := range quickPosts {
			if got, want := stateOf(post), stateOf(plainPosts[i]); got != want {
				t.Fatalf("seed %d, %s at %s:\n%s\nbut the plain way gives\n%s", seed, post.Sim.Layout.Name, post.Sim.Now().Clock(), got, want)
			}
		}
	}
}

func openWithFaults(t *testing.T, opening string, seed int) (s *script.Session, posts []*script.Session) {
	watch := func(_ *layouts.Layout, post *script.Session) {
		post.Watchers, posts = append(post.Watchers, lesson.NewReferee(post)), append(posts, post)
	}
	s = &script.Session{Phrases: wording.For(layouts.English), OpenPost: watch}
	lines := []string{opening, "post all"}
	if opening[0] == 'l' {
		watch(nil, s)
		lines = lines[:1]
	}
	dispatcher := []string{"dispatcher expert", "dispatcher auto"}[seed%2]
	for _, line := range append(lines, fmt.Sprint("seed ", seed), "staff auto", "timetable busy", dispatcher, "faults every 15m") {
		if err := s.Exec(line); err != nil {
			t.Fatal(err)
		}
	}
	return s, posts
}

func stateOf(post *script.Session) string {
	state := fmt.Sprint("digest ", post.Sim.Digest(), ", mistakes ", post.Mistakes(), ", violations ", len(post.Monitor.Violations()))
	for _, t := range post.Sim.Field.Trains() {
		state += fmt.Sprint("; ", t.ID, " at ", t.Head())
	}
	return state
}
