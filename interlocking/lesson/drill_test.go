package lesson_test

import (
	"flag"
	"slices"
	"strings"
	"testing"

	"tco/interlocking/field"
	"tco/interlocking/internal/testposts"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/layouts"
	"tco/layouts/source"
	"tco/layouts/sweep"
)

var drillSeeds = flag.Int("drills", 2, "how many random drills each post gets")

func begin(t *testing.T, l *lesson.Lesson) (*script.Session, *lesson.Tutor, *lesson.Referee) {
	t.Helper()
	s := &script.Session{Phrases: english, Library: testposts.Library{}}
	referee := lesson.NewReferee(s)
	clock, _ := l.Start()
	if err := s.Exec(l.Opening); err != nil || s.Exec(clock) != nil {
		t.Fatal(err)
	}
	tutor, err := lesson.NewTutor(l, lesson.Guided, s, referee)
	if s.Watchers = []script.Watcher{referee, tutor}; err != nil || tutor.Begin() != nil {
		t.Fatal(err)
	}
	return s, tutor, referee
}

// pupil takes a lesson by the hints alone, at a person's pace. He overlooks one kind of duty, if any is given.
func pupil(t *testing.T, l *lesson.Lesson, overlooks string) (tutor *lesson.Tutor, mistakes []lesson.Mistake, critical []string) {
	t.Helper()
	const pace = 3 * layouts.Second
	s, tutor, referee := begin(t, l)
	for owedFor := map[string]layouts.Tick{}; tutor.Outcome() == lesson.Running; {
		all := s.Advice()
		for _, a := range all {
			if a.Owed {
				owedFor[a.Statement.Text] += pace
			}
			// An order is advised before its time runs, and its danger may be over before that time is.
			counts := overlooks == "" && (a.Owed || a.Statement.Form != nil) ||
				a.Owed && a.Statement.Form == nil || owedFor[a.Statement.Text] > a.Within
			if a.Critical && counts && !slices.Contains(critical, a.Duty) {
				critical = append(critical, a.Duty)
			}
		}
		if at := slices.IndexFunc(all, func(a script.Advice) bool { return a.Duty != overlooks }); at >= 0 {
			_ = s.Do(all[at].Statement) // the hints go on to something else
		}
		for range pace {
			s.Step()
		}
	}
	return tutor, referee.Mistakes(), critical
}

func drill(t *testing.T, post, fault string, seed int) *lesson.Lesson {
	t.Helper()
	l, err := lesson.Drill(post, fault, seed, english)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestAPupilWhoFollowsTheHintsPassesEveryDrill(t *testing.T) {
	for _, post := range sweep.OneIn(2, layouts.BuiltIn()) {
		t.Run(post, func(t *testing.T) {
			t.Parallel()
			for seed := *firstSeed; seed < *firstSeed+*drillSeeds; seed++ {
				l := drill(t, post, "", seed)
				tutor, mistakes, _ := pupil(t, l, "")
				if tutor.Outcome() != lesson.Passed || len(mistakes) > 0 {
					t.Errorf("seed %d, %s: %s, with %v", seed, l.Name, tutor.Outcome(), said(mistakes))
				}
				if list := tutor.Checklist(); len(list) == 0 {
					t.Errorf("seed %d, %s: the checklist is empty", seed, l.Name)
				}
			}
		})
	}
}

func said(mistakes []lesson.Mistake) (lines []string) {
	for _, m := range mistakes {
		lines = append(lines, m.At.Clock()+" "+m.What(english))
	}
	return lines
}

func TestDroppingAnyCriticalDutyFailsADrill(t *testing.T) {
	for post, faults := range map[string][]string{
		"lage-zwaluwe": {"power", `crossing "ahob 13.5"`, "signal P616 lamp green", "points 265 detection"},
		"breda":        {"power", "points 113 occupied"},
		"zevenbergen":  {"power", "transmission"},
		"dordrecht":    {"power", "brugvergrendeling"},
		"roosendaal":   {`crossing "ahob 2.0"`, "storingsmelder VI"},
	} {
		t.Run(post, func(t *testing.T) {
			if post != "zevenbergen" {
				sweep.Only(t)
			}
			t.Parallel()
			var dropped []string
			for _, fault := range faults {
				dropped = append(dropped, dropEach(t, drill(t, post, fault, 1))...)
			}
			wanted := []string{"report"}
			if post == "lage-zwaluwe" {
				wanted = append(wanted, "halt", "warn-crossing", "warn-dark")
			}
			for _, duty := range wanted {
				if !slices.Contains(dropped, duty) {
					t.Errorf("no drill called for %s", duty)
				}
			}
		})
	}
}

func TestATrainThatIsNotWarnedOfPeopleFailsALesson(t *testing.T) {
	l, err := lesson.Parse(source.File{Name: "people.toml", Text: `
format = 2
layout = "lage-zwaluwe"
limit = "60m"
setup = ["timetable", "sighting before 232 for 10m"]
title = "People"
task = "Keep the trains moving."
step = [{ say = "Watch.", expert = true, done = "storing" }, { say = "Warn.", expert = true, done = "not storing" }]`}, "people")
	if err != nil {
		t.Fatal(err)
	}
	if dropped := dropEach(t, l); !slices.Contains(dropped, "warn-sighting") {
		t.Errorf("the critical duties were %v", dropped)
	}
}

// dropEach takes a lesson once for each of its critical duties, without that one, and returns them.
func dropEach(t *testing.T, l *lesson.Lesson) []string {
	t.Helper()
	tutor, mistakes, critical := pupil(t, l, "")
	if tutor.Outcome() != lesson.Passed {
		t.Errorf("%s in full: %s, with %v", l.Name, tutor.Outcome(), said(mistakes))
	}
	for _, duty := range slices.Clone(critical) {
		if tutor, mistakes, owed := pupil(t, l, duty); !slices.Contains(owed, duty) && len(mistakes) == 0 {
			critical = slices.DeleteFunc(critical, func(name string) bool { return name == duty })
		} else if tutor.Outcome() == lesson.Passed || !slices.ContainsFunc(mistakes, lesson.Mistake.Serious) {
			t.Errorf("%s without %s: %s, with %v", l.Name, duty, tutor.Outcome(), said(mistakes))
		}
	}
	return critical
}

// The timetable takes none of these, so each needs a train of the drill's own.
func TestADrillSendsItsOwnTrainWhereTheTimetableHasNone(t *testing.T) {
	for _, c := range []struct{ post, fault, goal string }{
		{"lage-zwaluwe", "points 121 stuck", "cranked"},
		{"lage-zwaluwe", "track Wld-RS direction", "lastgeving STS"},
		{"../../layouts/testdata/loop.toml", "", "Report"},
	} {
		l := drill(t, c.post, c.fault, 1)
		tutor, mistakes, _ := pupil(t, l, "")
		if tutor.Outcome() != lesson.Passed || len(mistakes) > 0 || !strings.Contains(l.Source.Text, "train 9003") {
			t.Errorf("%s: %s, with %v", l.Name, tutor.Outcome(), said(mistakes))
		}
		if !slices.ContainsFunc(tutor.Checklist(), func(check lesson.Check) bool { return strings.Contains(check.Goal.English, c.goal) }) {
			t.Errorf("%s: nothing says %q in %v", l.Name, c.goal, tutor.Checklist())
		}
	}
}

func TestTheSeedDecidesADrill(t *testing.T) {
	text := func(seed int) string { return drill(t, "zevenbergen", "", seed).Source.Text }
	if first := text(3); first != text(3) || first == text(4) {
		t.Error("the same seed must give the same drill, and another seed another")
	}
}

func TestAFaultThatNoTrainMeetsGivesNoDrill(t *testing.T) {
	if _, err := lesson.Drill("zevenbergen", "track Lzw-LS direction", 0, english); err == nil || !strings.Contains(err.Error(), "shows nothing") {
		t.Errorf("got %v", err)
	}
}

func TestEveryStationHasADrillForItsPowerAndItsTransmission(t *testing.T) {
	for _, post := range sweep.Or(layouts.BuiltIn(), "lage-zwaluwe") {
		l, _, err := testposts.Library{}.Layout(post)
		if err != nil {
			t.Fatal(err)
		}
		for _, s := range l.Stations.All {
			for _, kind := range []field.FaultKind{field.PowerFailure, field.TransmissionFailure} {
				worked := func(signal *layouts.Signal) bool { return signal.Station == s && signal.Kind == layouts.Controlled }
				if kind == field.TransmissionFailure && !slices.ContainsFunc(l.Signals.All, worked) {
					continue
				}
				l := drill(t, post, script.FaultText(field.Fault{Kind: kind, Station: s}), 1)
				if tutor, mistakes, _ := pupil(t, l, ""); tutor.Outcome() != lesson.Passed || len(mistakes) > 0 {
					t.Errorf("%s: %s, with %v", l.Name, tutor.Outcome(), said(mistakes))
				}
			}
		}
	}
}

func TestHelpFromOutsideFailsADrill(t *testing.T) {
	for _, command := range []string{"dispatcher expert", "repair all"} {
		s, tutor, referee := begin(t, drill(t, "zevenbergen", "power", 2))
		for _, line := range []string{"wait 125s", command, "wait 50m"} {
			if err := s.Exec(line); err != nil {
				t.Fatal(err)
			}
		}
		if mistakes := referee.Mistakes(); tutor.Outcome() != lesson.Flawed || mistakes[0].Rule != lesson.OutsideHelp {
			t.Errorf("after %s: %s, with %v", command, tutor.Outcome(), said(mistakes))
		}
	}
}

func TestADrillEndsOnceItsFaultIsMendedWithoutHavingShown(t *testing.T) {
	s, tutor, _ := begin(t, drill(t, "breda", "points 67 stuck", 3))
	for _, line := range []string{"wait 130s", "call technician points 67 symptom stuck", "wait 21m"} {
		if err := s.Exec(line); err != nil {
			t.Fatal(err)
		}
	}
	if tutor.Outcome() != lesson.Unmet {
		t.Errorf("it is %s at step %d", tutor.Outcome(), tutor.Step())
	}
}

func TestTheChecklistDoesNotTickADutyThatHasLapsed(t *testing.T) {
	tutor, _, _ := pupil(t, drill(t, "lage-zwaluwe", "power", 1), "hold-for-power")
	for _, check := range tutor.Checklist() {
		if overlooked := strings.Contains(check.Goal.English, "to hold its trains"); overlooked && (check.Done || !check.Lapsed) {
			t.Errorf("%+v was never done", check)
		} else if strings.HasPrefix(check.Goal.English, "Report") && (!check.Done || check.Lapsed) {
			t.Errorf("%+v was done", check)
		}
	}
	if !slices.ContainsFunc(tutor.Checklist(), func(c lesson.Check) bool { return c.Lapsed }) {
		t.Errorf("nothing has lapsed in %v", tutor.Checklist())
	}
}

func TestADrillClosesWithTheTitleOfItsOwnFault(t *testing.T) {
	if closing := drill(t, "roosendaal", "wisselverwarming gas", 1).Closing.English; !strings.HasPrefix(closing, "Fault in the gas points heating:") {
		t.Error(closing)
	}
}

func TestFaultsThatNeedTrainsOfTheirOwnAreCombined(t *testing.T) {
	l, err := lesson.DrillOf("../../layouts/testdata/loop.toml", []string{"points 1 detection", "points 3 stuck", "points 1 detection"}, 1, english)
	if err != nil {
		t.Fatal(err)
	}
	tutor, mistakes, _ := pupil(t, l, "")
	if tutor.Outcome() != lesson.Passed || len(mistakes) > 0 || !strings.Contains(l.Source.Text, "train 9013") || strings.Count(l.Name, "+") != 1 {
		t.Errorf("%s: %s, with %v", l.Name, tutor.Outcome(), said(mistakes))
	}
}
