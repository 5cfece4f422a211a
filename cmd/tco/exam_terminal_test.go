//go:build unix

package main

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"tco/interlocking/shift"
)

func TestAnExamInWhichTheCandidateOnlyWaitedIsResumedAsPractice(t *testing.T) {
	home := t.TempDir()
	v := openTerminal(t, home, "lesson", "false-occupancy", "--exam", "--seed", "0", "--trainee", "anna")
	v.sees("Intercity 1549 to Breda")
	v.send("\r :wait 2m\r")
	clock := regexp.MustCompile(`08:03:\d\d  PAUSED`)
	paused := clock.FindString(v.until("later time", func(screen, _ string) bool { return clock.MatchString(screen) }))
	v.send("q")
	v.sees("The exam is not over")
	v.send("q")
	v.endsCleanly()

	// One that is left before its clock has run is passed over, although its setup has waited.
	v = openTerminal(t, home, "lesson", "dark-signal", "--exam")
	v.sees("There are no hints")
	v.send("\x03")
	v.endsCleanly()

	v = openTerminal(t, home, "resume")
	v.sees(paused)
	v.send(":wait 30m\r")
	v.sees("Not passed")
	v.send("q")
	v.endsCleanly()

	var got []string
	results, err := shift.Folder(filepath.Join(home, "tco")).Results()
	for _, r := range results {
		got = append(got, strings.Join([]string{r.Lesson, r.Trainee, string(r.Mode), string(r.Outcome)}, " "))
	}
	want := []string{"dark-signal  exam abandoned", "false-occupancy anna exam abandoned", "false-occupancy anna practice too-late"}
	if slices.Sort(got); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}
