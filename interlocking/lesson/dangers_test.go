package lesson_test

import (
	"slices"
	"strings"
	"testing"

	"tco/interlocking/internal/testposts"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/layouts/source"
)

const (
	metCrossing lesson.Rule = "met-faulty-crossing"
	metDark     lesson.Rule = "met-dark-signal"
	metSighting lesson.Rule = "met-sighting"
	metBridge   lesson.Rule = "met-unproved-bridge"
	metPoints   lesson.Rule = "met-loose-points"
	groundless  lesson.Rule = "groundless"
	obstruction lesson.Rule = "obstruction"
)

var dangerRules = []lesson.Rule{metCrossing, metDark, metSighting, metBridge, metPoints}

// refereed plays lines that have semicolons between them.
func refereed(t *testing.T, lines string, prepare ...func(*lesson.Referee)) *lesson.Referee {
	t.Helper()
	s := &script.Session{Phrases: english, Library: testposts.Library{}}
	referee := lesson.NewReferee(s)
	for _, do := range prepare {
		do(referee)
	}
	s.Watchers = []script.Watcher{referee}
	for line := range strings.SplitSeq(lines, ";") {
		if err := s.Exec(line); err != nil {
			t.Fatalf("%s: %v", line, err)
		}
	}
	return referee
}

func only(mistakes []lesson.Mistake, rules ...lesson.Rule) []lesson.Mistake {
	return slices.DeleteFunc(slices.Clone(mistakes), func(m lesson.Mistake) bool { return !slices.Contains(rules, m.Rule) })
}

const (
	toEssen = `layout roosendaal; staff auto; fault crossing "aki 28.1";`
	leaves  = "dispatcher auto; wait until train 1 gone within 15m"
	overrun = `layout dordrecht; staff auto; dispatcher auto; train 1 toward 18 for "Lage Zwaluwe" speed 40;` +
		"wait until train 1 head past km 31.53 within 9m;"
	noodknop = `press "Noodknop seinen"; wait 40s;`
	closed   = `layout lage-zwaluwe; fault crossing "ahob 13.5" closed; wait until phone ringing within 6m;`
	toBreda  = "train 1 before 308 for Breda;"
)

// Each danger is met by one script, and kept off by one that differs as little as it can.
func TestDangers(t *testing.T) {
	const (
		sts  = "layout lage-zwaluwe; train 1 before 266; key 261 +; order 1 STS;"
		dark = "layout lage-zwaluwe; route AUT 122 126; fault signal P616 lamp green; " +
			"fault signal P616 lamp yellow; train 1 before P616; wait 30s; answer; remove 1; wait 2m;"
		second = "train 2 toward 122 speed 80; wait 5m"
	)
	for name, c := range map[string]struct {
		rule         lesson.Rule
		wrong, right string
	}{
		"a crossing that was rung through": {
			metCrossing, closed + "answer; wait 2m;" + toBreda + leaves,
			closed + "answer; wait 2m;" + toBreda + `dictate 1 OVW "ahob 13.5"; confirm;` + leaves,
		},
		"word that comes too late": {
			metCrossing, closed + "answer; wait 2m;" + toBreda + leaves,
			`layout lage-zwaluwe; fault crossing "ahob 13.5" closed; wait 3m;` + toBreda + leaves,
		},
		"a crossing beyond the edge": {
			metCrossing, toEssen + "train 1 before 210 for Essen;" + leaves,
			toEssen + `train 1 before 210 for Essen; dictate 1 OVW "aki 28.1"; confirm;` + leaves,
		},
		"another edge": {
			metCrossing, toEssen + "train 1 before 210 for Essen;" + leaves, toEssen + `train 1 before 210 for "Bergen op Zoom";` + leaves,
		},
		"a dead storingsmelder": {
			metCrossing, toEssen + "train 1 before 210 for Essen;" + leaves,
			toEssen + "fault storingsmelder V; train 1 before 210 for Essen;" + leaves,
		},
		"drive against the noodknop": {
			metBridge, overrun + noodknop + "drive 1; wait 2m", overrun + noodknop + `pull "Noodknop seinen"; drive 1; wait 2m`,
		},
		"STS after an overrun": {
			metBridge, overrun + "fault brugvergrendeling; wait 40s; order 1 STS; wait 2m", overrun + "fault brugvergrendeling; wait 3m",
		},
		"a dark signal": {
			metDark, dark + second, dark + strings.Replace(second, "wait", "dictate 2 VR 40 from 1 to 20; confirm; wait", 1),
		},
		"a key taken off too soon": {metPoints, sts + "key 261 free; wait 2m", sts + "wait 2m; key 261 free"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if met := only(refereed(t, c.wrong).Mistakes(), dangerRules...); len(met) != 1 || met[0].Rule != c.rule || !met[0].Serious() {
				t.Errorf("the wrong way meets: %s", words(met))
			}
			if met := only(refereed(t, c.right).Mistakes(), dangerRules...); len(met) > 0 {
				t.Errorf("the right way meets: %s", words(met))
			}
			for _, lenient := range []func(*lesson.Referee){
				func(r *lesson.Referee) { r.SkipDuties = true }, func(r *lesson.Referee) { r.SkipNewRules = true },
			} {
				if met := only(refereed(t, c.wrong, lenient).Mistakes(), dangerRules...); len(met) > 0 {
					t.Errorf("by older rules it meets: %s", words(met))
				}
			}
		})
	}
}

func TestTheExpertKeepsTrainsFromDanger(t *testing.T) {
	for name, lines := range map[string]string{
		"beyond the edge": toEssen + "train 1 before 210 for Essen; dispatcher expert; wait 15m",
		"bridge lock":     overrun + "dispatcher expert; fault brugvergrendeling; wait 4m",
		"noodknop":        overrun + `dispatcher expert; press "Noodknop seinen"; wait 4m`,
	} {
		t.Run(name, func(t *testing.T) {
			if mistakes := only(refereed(t, lines).Mistakes(), dangerRules...); len(mistakes) > 0 {
				t.Error(words(mistakes))
			}
		})
	}
}

// The duties are not timed here, so only the referee's own rules can tell.
func TestAnExpertThatLeavesOutACriticalStepIsCaught(t *testing.T) {
	for _, c := range []struct {
		leftOut []string
		cue     string
		rule    lesson.Rule
	}{
		{[]string{"warn-crossing"}, `fault crossing "ahob 13.5" closed`, metCrossing},
		{[]string{"warn-crossing"}, `fault crossing "ahob 13.5"`, lesson.Accident},
		{[]string{"warn-dark"}, "fault signal P616 lamp green", lesson.Accident},
		{[]string{"warn-sighting"}, "sighting track Bd-RS for 59m", metSighting},
		{[]string{"halt"}, "train 1 before 260 speed 5', 'route NORM 260 track 6', 'fault power in 35s", metPoints},
	} {
		t.Run(c.leftOut[0]+" "+c.cue, func(t *testing.T) {
			t.Parallel()
			text := "format = 2\nlayout = 'lage-zwaluwe'\nlimit = '61m'\ntitle = 't'\ntask = 't'\n" +
				"allow = ['duty-missed', 'duty-late', 'duty-undone']\nsetup = ['timetable busy', 'staff auto']\n" +
				"[[step]]\nsay = 's'\ncue = ['" + c.cue + "']\ndone = 'time 09:00'\n"
			l, err := lesson.Parse(source.File{Name: "sabotage", Text: text}, "sabotage")
			if err != nil {
				t.Fatal(err)
			}
			// Both leave the fault unreported, so that trains go on meeting it.
			unreported := func(a script.Advice) bool { return a.Duty == "report" }
			if outcome, mistakes := (candidate{skips: unreported}).sits(t, l); outcome != lesson.Passed {
				t.Errorf("with the step it ends %s, with: %s", outcome, words(mistakes))
			}
			sabotaged := candidate{skips: func(a script.Advice) bool { return unreported(a) || slices.Contains(c.leftOut, a.Duty) }}
			if outcome, mistakes := sabotaged.sits(t, l); outcome == lesson.Passed || len(only(mistakes, c.rule)) == 0 {
				t.Errorf("without the step it ends %s, with: %s", outcome, words(mistakes))
			}
		})
	}
}
