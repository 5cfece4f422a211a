package lesson_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
)

func judge(t *testing.T, lines string) (broken []lesson.Rule) {
	t.Helper()
	session := &script.Session{Phrases: wording.For(layouts.English)}
	referee := lesson.NewReferee(session)
	referee.SkipNewRules = true // these scripts give orders without a storing
	session.Watchers = []script.Watcher{referee}
	if !strings.HasPrefix(lines, "layout") {
		lines = "layout lage-zwaluwe;" + lines
	}
	for line := range strings.SplitSeq(lines, ";") {
		if err := session.Exec(line); err != nil {
			t.Fatalf("%s: %v", line, err)
		}
	}
	for _, m := range referee.Mistakes() {
		broken = append(broken, m.Rule)
	}
	return broken
}

// Each rule is broken by one script, and kept by one that differs as little as it can.
func TestRules(t *testing.T) {
	const (
		moving   = "train 1 before 266 length 300; route NORM 266 track 1; wait until train 1 head past signal 266 within 1m;"
		outage   = "fault power; wait 1s; repair power;"
		free     = `press "WISSELS VRIJMAKEN"`
		on, off  = `press "PLAATSELIJKE BEDIENING IN";`, `press "PLAATSELIJKE BEDIENING UIT"`
		exit     = "train 1 before 312; key 311 +; order 1 STS;"
		approach = "train 1 toward 122; route NORM 122 126; wait until train 1 head past signal P616 within 5m;"
		left     = "train 1 before 310; key 291 +; key 309 +; key 311 +;"
		blind    = "train 1 before 254; fault points 245 detection; key 245 -; route NORM 254 track e; wait 10s;"
		bridge   = "layout dordrecht; train 1 before 801;"
		noGreen  = `layout dordrecht; staff auto; fault "groen licht Dubbeldamseweg"; ` +
			`train 1 before 82; route NORM 82 track L2; press "Dubbeldamseweg p. I";` +
			"wait 90s; key 79 +; key 81 +; key 93 +; key 95 +; key 97 +; order 1 OVW;"
		stopped = `train 1 before 262 speed 40; route NORM 262 track 3; ` +
			`wait until train 1 head past signal 262 within 1m; fault power; halt 1; wait 20s;`
		report = `fault crossing "ahob 13.5"; wait until phone ringing within 20s;`
		south  = "route NORM 262 track 3; route NORM 308 "
	)
	for _, c := range []struct {
		rule         lesson.Rule
		wrong, right string
	}{
		{lesson.FreedWhileMoving, moving + outage + free, moving + outage + "halt 1; wait 20s;" + free},
		{lesson.PointsNotHeld, blind + "order 1 OVW; order 1 STS", blind + "crank 245 -; wait 1s; order 1 OVW; order 1 STS"},
		{lesson.OrderOntoBridge, bridge + "fault brugvergrendeling; wait 5s; order 1 PASS", bridge + "wait 5s; order 1 PASS"},
		{lesson.LocalRule, noGreen + "order 1 STS; wait 20s", noGreen + `press "post I: overweg sluiten"; order 1 STS; wait 20s`},
		{lesson.RestartUnheld, stopped + "crank 263 +; drive 1", stopped + "crank 263 +; crank 265 +; drive 1"},
		{lesson.PhoneIgnored, report + "wait 61s", report + "wait 58s"},
		{lesson.FreedWhileCranking, outage + "crank 265 -;" + free, outage + "crank 265 +; crank 265 out;" + free},
		{lesson.AutomationOverRoutes, "route NORM 260 track 4;" + on, "route NORM 122 126;" + on},
		{lesson.AutomationOffEarly, on + "train 1 before 266; wait 20s;" + off, on + "train 1 before 260; wait 20s;" + off},
		{lesson.PanelInAutomation, on + "route NORM 232 track a", on + off + "; route NORM 232 track a"},
		{lesson.PointsNotHeld, "train 1 before 266; route NORM 266 track 1; order 1 STS", "train 1 before 266; key 261 +; order 1 STS"},
		{lesson.OrderIntoConflict, "train 1 before 266; key 261 +; route NORM 318 track 1; order 1 STS",
			"train 1 before 266; key 261 +; route NORM 318 track 2; order 1 STS"},
		{lesson.OrderIntoConflict, `train 1 before 266; key 261 +; switch "grendel 285" on; order 1 STS`,
			"train 1 before 266; key 261 +; order 1 STS"},
		{lesson.OrderIntoConflict, left + "order 1 STS", left + "call neighbour Roosendaal hold; order 1 STS"},
		{lesson.OrderOnTheMove, "key 121 +; key 123 +; train 1 before P616; wait 10s; order 1 STS",
			"key 121 +; key 123 +; train 1 before 122; wait 10s; order 1 STS"},
		{lesson.STSAtAutomatic, "occupy before 122; train 1 before P616; order 1 STS", "occupy before 122; train 1 before P616; order 1 PASS"},
		{lesson.NoCrossingOrder, exit + "wait 6s", exit + "order 1 OVW; wait 3m"},
		{lesson.SignalInFace, approach + "cancel 122", approach + "halt 1; wait until train 1 standing within 1m; cancel 122"},
		{lesson.WrongWay, "train 1 before 262 for Breda;" + south + "318 DOOR; wait 10m",
			"train 1 before 262 for Breda;" + south + "324 DOOR; wait 10m"},
		{lesson.MissedCall, `train 1 before 260 stop "Lage Zwaluwe" 5s; route NORM 260 track 6; wait 2m`,
			`train 1 before 260 stop "Lage Zwaluwe" 5s; route NORM 260 track 4; wait 2m`},
		{lesson.PhoneIgnored, "ring shunter hello; wait 3m", "ring shunter hello; wait 179s; answer; wait 1m"},
	} {
		t.Run(string(c.rule), func(t *testing.T) {
			if broken := judge(t, c.wrong); !slices.Equal(broken, []lesson.Rule{c.rule}) {
				t.Errorf("the wrong way breaks %v", broken)
			}
			if broken := judge(t, c.right); broken != nil {
				t.Errorf("the right way breaks %v", broken)
			}
		})
	}
}

func TestALessonsMistakesAreReportedWithTheirLines(t *testing.T) {
	path := filepath.Join(t.TempDir(), "mine.toml")
	text := `format = 1
layout = "lage-zwaluwe"
title = "Mine"
limit = "5m"
setup = ["train 1 before 999"]
[[step]]
say = "Go"
cue = ["wait 5s"]
done = "train 1 goen"
hint = "x"
`
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	_, err := lesson.Load(path)
	for _, want := range []string{
		`:1: "task" is missing`, `:5: expected a signal, found "999"`, `:8: this list takes only actions`,
		`:9: expected one of`, `did you mean "gone"?`, `:10: unknown key "hint"`,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q is not in:\n%v", want, err)
		}
	}
}
