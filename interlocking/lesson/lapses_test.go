package lesson_test

import (
	"slices"
	"strings"
	"testing"

	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/layouts/source"
)

func costOf(mistakes []lesson.Mistake) (sum int) {
	for _, m := range mistakes {
		sum += m.Penalty()
	}
	return sum
}

func TestOneLapseCostsOnce(t *testing.T) {
	const reports = `call technician crossing "ahob 13.5";`
	for name, c := range map[string]struct {
		lines string
		rules []lesson.Rule
	}{
		"a missed duty and its danger": {
			closed + "answer;" + reports + "wait 2m; train 1 before 308 for Breda speed 30;" + leaves, []lesson.Rule{lesson.DutyMissed, metCrossing},
		},
		"an ignored call and its danger": {
			closed + "wait 3m;" + toBreda + leaves, []lesson.Rule{lesson.PhoneIgnored, lesson.DutyMissed, metCrossing},
		},
	} {
		mistakes := refereed(t, c.lines).Mistakes()
		same := slices.EqualFunc(mistakes, c.rules, func(m lesson.Mistake, rule lesson.Rule) bool { return m.Rule == rule })
		if !same || costOf(mistakes) != 25 {
			t.Errorf("%s costs %d: %s", name, costOf(mistakes), words(mistakes))
		}
	}
}

func TestDelayThatATrainBringsCostsNothing(t *testing.T) {
	const day = "layout lage-zwaluwe; seed 3; delays on; timetable; staff auto;"
	before := func(r *lesson.Referee) { r.SkipDuties = true }
	if refereed(t, day+"dispatcher auto; wait 1h", before).Lateness() == 0 {
		t.Fatal("no train comes late with this seed")
	}
	for _, wait := range []string{"1s", "5m", "20m"} {
		if cost := refereed(t, day+"dispatcher auto; wait "+wait).Lateness(); cost != 0 {
			t.Errorf("after %s it costs %d", wait, cost)
		}
	}
	if refereed(t, day+"wait 30m").Lateness() == 0 {
		t.Error("keeping them waiting costs nothing either")
	}
}

func TestRestrictingTrafficNeedsAGround(t *testing.T) {
	const (
		post     = "layout lage-zwaluwe; train 1 before 266;"
		storing  = post + "fault points 265 detection; wait 20s;"
		approach = "layout lage-zwaluwe; train 1 toward 122; route NORM 122 126; wait until train 1 head past signal P616 within 5m; halt 1; wait 1m;"
		thrice   = "order 1 VR; wait 61s; order 1 VR; wait 61s; order 1 VR;"
	)
	once := []lesson.Rule{groundless}
	for lines, want := range map[string][]lesson.Rule{
		post + "call neighbour Breda hold": once, storing + "call neighbour Breda hold": nil, post + "call neighbour Breda send": nil,
		post + "halt 1; wait 4m": once, storing + "halt 1; wait 4m": nil,
		approach + "drive 1; wait 2s": once, approach + "cancel 122; drive 1; wait 2s": nil,
		post + "order 1 VR": once, post + `dictate 1 OVW "ahob 13.5"`: once, storing + "order 1 VR": nil,
		post + "remind signal 262": once, post + "remind signal 262 off": nil, post + "works track 3; remind track 3": nil,
		post + "key 265 -": once, post + "key 265 free": nil, post + "actor instructor; key 265 -": nil,
		post + "key 265 -; key 261 +; remind points 265": once,
		post + thrice:                          {groundless, groundless, groundless},
		post + thrice + thrice + "order 1 OVW": {groundless, groundless, groundless, groundless, obstruction},
	} {
		got := only(refereed(t, lines).Mistakes(), groundless, obstruction)
		if !slices.EqualFunc(got, want, func(m lesson.Mistake, rule lesson.Rule) bool { return m.Rule == rule }) {
			t.Errorf("%s: want %v; got %s", lines, want, words(got))
		}
	}
}

func TestALessonsOwnMovesAreNeverGroundless(t *testing.T) {
	l := practical(t, "setup = ['train 1 before 266']\n[[step]]\nsay = 's'\ndo = ['order 1 VR']\ndone = 'time 08:01'\n")
	for line, want := range map[string]bool{"order train 1 VR": false, "dictate 1 VR 40 from 14 to 16": false, "order 1 OVW": true} {
		if _, rules := sit(t, l, []string{line}); slices.Contains(rules, groundless) != want {
			t.Errorf("%s: got %v", line, rules)
		}
	}
}

func TestRunningOutOfTimeCostsNothingMoreThanTheDutyThatItWaitedFor(t *testing.T) {
	const relief = "[[step]]\nsay = 's'\ncue = ['relieve']\nexpert = true\ndone = 'relieved'\n"
	const points = "[[step]]\nsay = 's'\ncue = ['fault points 265 detection']\n"
	for name, c := range map[string]struct {
		steps, ignores string
		cost           int
	}{
		"a hand-over":               {relief, "hand-over", 25},
		"a hand-over, and its call": {relief, "hand-over answer", 25},
		"a report":                  {points + "do = ['call technician points 265']\ndone = 'reported points 265'\n", "report", 25},
		"a report, and other work":  {points + "do = ['key 121 -']\ndone = 'key 121 -'\n", "report", 50},
	} {
		file := source.File{Name: name, Text: "format = 2\nlayout = 'lage-zwaluwe'\nlimit = '20m'\ntitle = 't'\ntask = 't'\n" + c.steps}
		l, err := lesson.Parse(file, name)
		if err != nil {
			t.Fatal(err)
		}
		outcome, mistakes := candidate{skips: func(a script.Advice) bool { return strings.Contains(c.ignores, a.Duty) }}.sits(t, l)
		if outcome != lesson.TooLate || costOf(mistakes) != c.cost {
			t.Errorf("forgetting %s ends %s, and costs %d: %s", name, outcome, costOf(mistakes), words(mistakes))
		}
	}
}

func TestADutyDrillIsPassedByItsDutyAndNotWithout(t *testing.T) {
	t.Parallel()
	for name, duty := range map[string]string{"hand-over": "hand-over", "sighting": "warn-sighting", "works": "grant"} {
		l, err := lesson.DutyDrill("zevenbergen", name, 1, english)
		if err != nil {
			t.Fatal(err)
		}
		if outcome, mistakes := (candidate{}).sits(t, l); outcome != lesson.Passed {
			t.Errorf("%s ends %s, with: %s", name, outcome, words(mistakes))
		}
		neglectful := candidate{skips: func(a script.Advice) bool { return a.Duty == duty }, givesUp: true}
		if outcome, _ := neglectful.sits(t, l); outcome == lesson.Passed {
			t.Errorf("%s is passed without %s", name, duty)
		}
	}
	if _, err := lesson.DutyDrill("zevenbergen", "tea", 1, english); err == nil || !strings.Contains(err.Error(), "hand-over, sighting, works") {
		t.Errorf("an unknown duty gives %v", err)
	}
}
