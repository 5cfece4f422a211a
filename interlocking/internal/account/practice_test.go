package account_test

import (
	"html/template"
	"slices"
	"strings"
	"testing"

	"tco/interlocking"
	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/interlocking/sim"
)

func TestTheDrillForTheWeakestDutyAsksThatDuty(t *testing.T) {
	for kind, c := range map[string]struct{ command, asks string }{
		"report":              {"tco drill lage-zwaluwe --fault 'points 265 detection'", "call technician points 265"},
		"met-faulty-crossing": {`tco drill lage-zwaluwe --fault 'crossing "ahob 13.5" closed'`, `OVW "ahob 13.5"`},
		"hand-over-lacks":     {"tco drill lage-zwaluwe --duty hand-over", "handover "},
		"granted-unprotected": {"tco drill lage-zwaluwe --duty works", "grant track"},
		"forbidden":           {"tco lesson made", "route NORM 266 track 1"},
	} {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			d, _ := makings[kind].make(t, kind)
			if advice := d.Practise(english); !strings.HasSuffix(advice[0], c.command) {
				t.Errorf("want %s first in %q", c.command, advice)
			}
			drill, err := d.WeakestDrill("lage-zwaluwe", 1, english)
			if err != nil {
				t.Fatal(err)
			}
			if lines, outcome, _ := drill.Solution(); outcome != lesson.Passed || !strings.Contains(strings.Join(lines, "\n"), c.asks) {
				t.Errorf("%s ends %s, by %q", drill.Name, outcome, lines)
			}
		})
	}
}

func TestAConcealedDebriefingNamesNoFault(t *testing.T) {
	d, scene := making{lines: zwaluwe + "fault points 265 stuck; key 265 -; wait 6m"}.make(t, "report")
	told := func() string {
		return strings.Join(slices.Concat(d.Practise(english), d.Storingen(english)), " ") + scene.Parts(english)[2].Text
	}
	before := told()
	if d.Conceal(); !strings.Contains(before, "stuck") || strings.Contains(told(), "stuck") || strings.Contains(told(), "fault") {
		t.Errorf("it was %q, and is %q", before, told())
	}
}

// blunders makes many kinds of mistake, most of them again and again.
func blunders(t *testing.T, mode lesson.Mode) string {
	s, _, err := making{lesson: "setup = ['seed 77', 'train 1 before 266']\n[[step]]\nsay = 's'\ndone = 'time 08:19'\n", mode: mode}.begin()
	if err != nil {
		t.Fatal(err)
	}
	play(t, s, "works track 3 for 5m; answer;"+grant+"; halt 1; order 1 STS;"+on+"key 265 -;"+off+";"+outage+"crank 265 -;"+free)
	for range 16 {
		play(t, s, "ring shunter hello; call technician points 121; order 1 VR; wait 70s")
	}
	play(t, s, "wait 1m")
	d, err := s.Debrief()
	if err != nil {
		t.Fatal(err)
	}
	d.Picture = func(_ *sim.Snapshot, place interlocking.Ref) template.HTML {
		return template.HTML(`<svg viewBox="0 0 608 208">` + place.Name + "</svg>") //nolint:gosec // the names are the test's own
	}
	return pageOf(t, d, english)
}

func TestAnExamLeavesOffPaperWhatDoesNotFitAndSaysSo(t *testing.T) {
	t.Parallel()
	page := blunders(t, lesson.Exam)
	firstPage, rest, _ := strings.Cut(page, "<main>")
	for _, want := range []string{
		"Seed: 77", `<tr class="kind"><td>A report without a symptom</td><td>16</td>`, "What to practise", "leaves out: the account of",
	} {
		if !strings.Contains(firstPage, want) {
			t.Errorf("the first page lacks %q", want)
		}
	}
	printed := slices.DeleteFunc(strings.Split(rest, "<article"), func(story string) bool { return story[0] != '>' })
	for _, title := range []string{"A track granted unprotected", "STS over points that were not held", "Answering the telephone"} {
		if !slices.ContainsFunc(printed, func(story string) bool { return strings.Contains(story, title) }) {
			t.Errorf("the print has no account of %q", title)
		}
	}
	if all := strings.Count(rest, "<article"); all < 30 || len(printed) > 18 {
		t.Errorf("%d of %d accounts are printed", len(printed), all)
	}
	if strings.Contains(blunders(t, lesson.Guided), `class="off-paper"`) {
		t.Error("a guided lesson is cut short too")
	}
}

func TestOnlyAMistakeWithAPlaceHasATableau(t *testing.T) {
	for kind, want := range map[string]string{"report": "265", "sts-conflict": "266", "phone-ignored": "", "hand-over-lacks": ""} {
		d, _ := makings[kind].make(t, kind)
		drawn := ""
		d.Picture = func(_ *sim.Snapshot, place interlocking.Ref) template.HTML {
			drawn += place.Name
			return "<svg></svg>"
		}
		if pageOf(t, d, english); drawn != want {
			t.Errorf("%s has tableaux of %q", kind, drawn)
		}
	}
}

func TestAVariedExamHasItsSeed(t *testing.T) {
	l, err := lesson.Load("first-route")
	if err != nil {
		t.Fatal(err)
	}
	s, err := shift.StartLesson(l.Vary(4711), lesson.Exam, english)
	if err != nil {
		t.Fatal(err)
	}
	if d, err := s.Debrief(); err != nil || !strings.Contains(pageOf(t, d, dutch), "Startgetal: 4711.") {
		t.Errorf("the page lacks the seed; error %v", err)
	}
}
