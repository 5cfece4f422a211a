package lesson_test

import (
	"slices"
	"strings"
	"testing"

	"tco/interlocking/field"
	"tco/interlocking/internal/testposts"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/layouts"
	"tco/layouts/source"
)

const falseReport lesson.Rule = "false-report"

func TestAReportNeedsAFaultOrASymptom(t *testing.T) {
	t.Parallel()
	const jammed = "fault points 265 stuck; key 265 -; wait 15s;"
	for lines, want := range map[string]int{
		"call technician points 265": 1,
		"call technician points 265; call technician signal 122; call technician power":     3,
		"train 1 on track 3 right; wait 5s; call technician track 3":                        1,
		"actor instructor; call technician points 265":                                      0,
		"fault signal P616 lamp red; call technician signal P616":                           0,
		"occupy track 3; wait 5s; call technician track 3":                                  0,
		jammed + "key 265 +; wait 10s; repair points 265 stuck; call technician points 265": 0,
		jammed + "call technician signal 262":                                               0,
		jammed + "call technician signal 122":                                               1,
		"fault power; wait 15s; call technician signal 262; call technician points 265":     0,
		"fault power; wait 15s; call technician points 121":                                 1,
		"layout dordrecht; fault brugvergrendeling; wait 45s; call technician signal 801":   0,
		`fault "wisselverwarming gas"; weather frost; wait 11m; call technician points 265`: 0,
	} {
		broken := judge(t, strings.Replace(lines, "fault ", "show advice; fault ", 1))
		got := slices.DeleteFunc(broken, func(r lesson.Rule) bool { return r != falseReport })
		if len(got) != want {
			t.Errorf("%s: %d false reports, want %d", lines, len(got), want)
		}
	}
}

func TestAReportOnSpecCostsOnlyFromFormat2(t *testing.T) {
	for format, want := range map[string]int{"1": 100, "2": 95} {
		text := "format = " + format + "\nlayout = 'breda'\nlimit = '1m'\ntitle = 't'\ntask = 't'\n[[step]]\nsay = 's'\ndone = 'accident'\n"
		l, err := lesson.Parse(source.File{Name: "own", Text: text}, "own")
		if err != nil {
			t.Fatal(err)
		}
		if s, _, referee := begin(t, l); s.Exec("call technician points 111") != nil || referee.Score() != want {
			t.Errorf("format %s scores %d, want %d", format, referee.Score(), want)
		}
	}
}

func TestReportingEverythingFailsAnExam(t *testing.T) {
	l := practical(t, "[[step]]\nsay = 's'\ndone = 'time 08:01'\n")
	if outcome, rules := sit(t, l, []string{"call technician points 261", "call technician points 263"}); outcome != lesson.Flawed {
		t.Errorf("it ends %s, with %v", outcome, rules)
	}
}

// The fault is taken away just before the call, so that only what the expert has noticed can justify it.
func TestAReportThatTheExpertAdvisesIsNeverFalse(t *testing.T) {
	t.Parallel()
	open := func(post string) (*script.Session, *lesson.Referee) {
		s := &script.Session{Phrases: english, Library: testposts.Library{}}
		referee := lesson.NewReferee(s)
		if s.Watchers = []script.Watcher{referee}; s.Exec("layout "+post) != nil {
			t.Fatal("no layout")
		}
		s.Duties()
		return s, referee
	}
	for _, post := range layouts.BuiltIn() {
		probe, _ := open(post)
		seen, advised := map[field.FaultKind]int{}, 0
		for _, fault := range probe.Sim.PossibleFaults() {
			if seen[fault.Kind]++; seen[fault.Kind] > 3 {
				continue
			}
			s, referee := open(post)
			for _, line := range []string{"fault " + script.FaultText(fault), "wait 40s", "try answer"} {
				_ = s.Exec(line) // the telephone need not ring
			}
			duties := s.Duties()
			for _, f := range s.Sim.Field.Faults() {
				s.Sim.Field.Repair(f)
			}
			for _, a := range duties {
				if a.Duty == "report" && s.Do(a.Statement) == nil {
					advised++
				}
			}
			if slices.ContainsFunc(referee.Mistakes(), func(m lesson.Mistake) bool { return m.Rule == falseReport }) {
				t.Errorf("%s: %s gives %v", post, script.FaultText(fault), referee.Mistakes())
			}
		}
		if advised == 0 {
			t.Errorf("%s: no report is advised", post)
		}
	}
}
