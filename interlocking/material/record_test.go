package material_test

import (
	"errors"
	"flag"
	"slices"
	"strings"
	"testing"

	"tco/assets"
	"tco/interlocking/lesson"
	"tco/interlocking/material"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

var everyLesson = flag.Bool("every-lesson", false, "record the demonstration of each built-in lesson")

var english = wording.For(layouts.English)

func file(lines ...string) source.File {
	return source.File{Name: "test", Text: strings.Join(lines, "\n") + "\n"}
}

func lessonOf(t *testing.T, s *shift.Shift) (*lesson.Lesson, []string, error) {
	t.Helper()
	recording, err := material.Record(s, english)
	if err != nil {
		return nil, nil, err
	}
	text, notes, err := recording.Lesson()
	if err != nil {
		return nil, nil, err
	}
	t.Log(text)
	l, err := lesson.Parse(file(text), "recorded")
	if err != nil {
		t.Fatal(err)
	}
	return l, notes, nil
}

func record(t *testing.T, script ...string) (*lesson.Lesson, []string, error) {
	t.Helper()
	s, notes, err := shift.Restore(file(script...), english)
	if err != nil || notes != nil {
		t.Fatal(notes, err)
	}
	return lessonOf(t, s)
}

// sit returns how a candidate does who plays some lines, and then waits.
func sit(t *testing.T, l *lesson.Lesson, lines ...string) lesson.Outcome {
	t.Helper()
	s, err := shift.StartLesson(l, lesson.Exam, english)
	if err == nil {
		err = s.Sit(file(lines...), func(skipped error) { t.Log(skipped) })
	}
	if err != nil {
		t.Fatal(err)
	}
	return s.Verdict().Outcome
}

func doneBy(l *lesson.Lesson) (commands []string) {
	for _, step := range l.Steps {
		commands = append(commands, step.Do...)
	}
	return slices.DeleteFunc(commands, func(c string) bool { return strings.HasPrefix(c, "wait ") })
}

var toBreda = []string{
	"layout lage-zwaluwe", "train 1533 toward 122 speed 140 length 220 for Breda", "wait 3.4s",
	`note Say "NORM" first`, "press BS", "drop", "press NORM", "press 122", "press 126",
	"route NORM 232 track c", "route NORM 262 track 3", "try route NORM 262 track 2", "route NORM 308 322 DOOR",
}

func TestARecordedLessonIsPassedByAnySafeWayAndByNoOther(t *testing.T) {
	t.Parallel()
	l, notes, err := record(t, append(slices.Clip(toBreda), "wait until train 1533 gone within 20m")...)
	if err != nil || notes != nil {
		t.Fatal(notes, err)
	}
	want := []string{"route NORM 122 track Lzw-RS", "route NORM 232 track c", "route NORM 262 track 3", "route NORM 308 322 DOOR"}
	if got := doneBy(l); !slices.Equal(got, want) || l.Steps[0].Say.English != `Say "NORM" first` {
		t.Errorf("its way is %q, and it says %q", got, l.Steps[0].Say)
	}
	start := []string{"route NORM 122 126", "route NORM 232 track c"}
	for name, c := range map[string]struct {
		rest   []string
		passes bool
	}{
		"later, over track 4": {[]string{"wait 6m", "route NORM 262 track 4", "route NORM 306 322"}, true},
		"half the way":        {[]string{"route NORM 262 track 3"}, false},
		"to Zevenbergen":      {[]string{"route NORM 262 track 3", "route NORM 308 318 DOOR"}, false},
	} {
		if got := sit(t, l, slices.Concat(start, c.rest)...); (got == lesson.Passed) != c.passes {
			t.Errorf("%s: %s", name, got)
		}
	}
	if got := sit(t, l); got != lesson.TooLate {
		t.Errorf("doing nothing: %s", got)
	}
}

func TestAWayThatFailsIsLeftToTheExpert(t *testing.T) {
	t.Parallel()
	l, notes, err := record(t, slices.Concat(toBreda, []string{"wait 20s", `fault crossing "ahob 13.5"`, "wait 14m"})...)
	if err != nil || !l.ByExpert() || len(notes) == 0 || !strings.Contains(notes[0], "The expert demonstrates") {
		t.Fatal(notes, err)
	}
	if !slices.Contains(l.Setup, `fault crossing "ahob 13.5" at 08:00:24`) {
		t.Errorf("the setup is %q", l.Setup)
	}
}

func TestAFaultThatChanceChoseIsTheSameForEveryPupil(t *testing.T) {
	t.Parallel()
	s, err := shift.Start(shift.Plan{Layout: "zevenbergen", Seed: 4, Timetable: "busy", Delays: true}, english)
	for _, line := range []string{"dispatcher expert", "wait 2m", "fault random", "wait 8m"} {
		if err == nil {
			err = s.Session.Exec(line)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	l, _, err := lessonOf(t, s)
	if err != nil {
		t.Fatal(err)
	}
	setup := strings.Join(l.Setup, "; ")
	for _, want := range []string{"seed 4", "delays on", "timetable busy", "dispatcher manual; fault "} {
		if !strings.Contains(setup, want) || strings.Contains(setup, "random") {
			t.Errorf("want %q, and nothing random, in %s", want, setup)
		}
	}
}

func TestALessonThatWasTakenIsRecordedWithItsCuesAndItsWay(t *testing.T) {
	t.Parallel()
	names := []string{"on-sight", "zevenbergen-ar-panel"}
	if *everyLesson {
		names = assets.Names("lessons")
	}
	for _, name := range names {
		original, err := lesson.Load(name)
		if err != nil {
			t.Fatal(err)
		}
		s, err := shift.StartLesson(original, lesson.Demo, english)
		if err != nil {
			t.Fatal(err)
		}
		s.Demonstrate(func(string) {})
		switch l, notes, err := lessonOf(t, s); {
		case *everyLesson && err != nil && strings.Contains(err.Error(), "does nothing"):
			t.Logf("%s is not about where trains get to", name)
		case err != nil || doneBy(l) == nil:
			t.Errorf("%s: %q, %v", name, notes, err)
		}
	}
}

func TestARunThatAsksNothingIsNoLesson(t *testing.T) {
	t.Parallel()
	_, _, err := record(t, "layout lage-zwaluwe", "route NORM 262 track 3", "cancel 262", "wait 3m")
	if !errors.As(err, new(material.NoLessonError)) || !strings.Contains(err.Error(), "no train has passed") {
		t.Errorf("with nothing achieved: %v", err)
	}
	// The computer has set the route before the pupil takes over.
	_, _, err = record(t, "layout lage-zwaluwe", "train 1 toward 122 for Breda", "dispatcher auto",
		"wait until route 122 set within 5m", "dispatcher manual", "key 307 +", "wait until train 1 head past signal 122 within 9m", "wait 2s")
	if !errors.As(err, new(material.NoLessonError)) || !strings.Contains(err.Error(), "does nothing") {
		t.Errorf("with nothing to do: %v", err)
	}
}

func TestWithoutTrainsTheLessonIsToLeaveThePanelAsItWas(t *testing.T) {
	t.Parallel()
	l, _, err := record(t, "layout lage-zwaluwe", "key 265 -", "key 265 free", "key 307 +", "route NORM 266 track 2", "wait 10s")
	if err != nil {
		t.Fatal(err)
	}
	if sit(t, l, "route NORM 266 track 2", "key 307 +") != lesson.Passed || sit(t, l, "route NORM 266 track 1", "key 307 +") == lesson.Passed {
		t.Errorf("it asks %s", l.Steps[0].Done)
	}
}
