//go:build unix

package main

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"
)

var timeBar = regexp.MustCompile(`(?m)^.*\[ ([\d:]{8}) .*\] ([\d:]{8}).*$`)

// mustReplayTheSame compares the screens of a paused replay, some minutes apart.
// Only the time bar may differ: it marks from when the later program could not take over.
func mustReplayTheSame(t *testing.T, today, later program, journal string) {
	t.Helper()
	var (
		screens [2]*terminal
		span    []string
	)
	for i, p := range []program{today, later} {
		screens[i] = startInTerminal(t, exec.Command(p.binary, "replay", journal, "--lang", "en"), p.state, "TERM=tmux-256color")
		span = timeBar.FindStringSubmatch(screens[i].until("time bar", func(screen, _ string) bool { return timeBar.MatchString(screen) }))
		screens[i].send(" [")
	}
	at, _ := time.Parse(time.TimeOnly, span[1]) // the pattern has checked it
	for _, minutes := range []int{0, 1, 1, 6, 7, 13} {
		at = at.Add(time.Duration(minutes) * time.Minute)
		for _, v := range screens {
			v.send(strings.Repeat("]", minutes))
		}
		mustComeToShowTheSame(t, screens, " "+min(at.Format(time.TimeOnly), span[2])+"  PAUSED")
	}
}

func mustComeToShowTheSame(t *testing.T, screens [2]*terminal, clock string) {
	t.Helper()
	shown := func(v *terminal) string { return timeBar.ReplaceAllString(v.sees(clock), "") }
	for timeout := time.After(patience); shown(screens[0]) != shown(screens[1]); {
		select {
		case <-screens[0].changed:
		case <-screens[1].changed:
		case <-timeout:
			t.Fatalf("today the replay shows\n%s\nand later\n%s", shown(screens[0]), shown(screens[1]))
		}
	}
}
