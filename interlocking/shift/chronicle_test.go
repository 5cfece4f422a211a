package shift_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/source"
	"tco/layouts/sweep"
)

func TestAReplayShowsWhatThePanelShowed(t *testing.T) {
	for _, post := range sweep.Or(layouts.BuiltIn(), "lage-zwaluwe") {
		t.Run(post, func(t *testing.T) {
			t.Parallel()
			s, _ := startKept(t, shift.Plan{Layout: post, Seed: 2, Delays: true})
			play(t, s, "dispatcher expert", "faults every 5m")
			var seen []*sim.Snapshot
			for range 40 {
				play(t, s, "wait 37s")
				seen = append(seen, s.Sim().Snapshot())
			}
			file := closed(t, s)
			file.Text = strings.Replace(file.Text, "\ndispatcher expert\n", "\ndrop\n", 1) // so the logic has none of it
			replay, _, err := shift.Restore(file, english)
			if err == nil {
				err = replay.Replay()
			}
			for i := 0; err == nil && i < len(seen); i++ {
				err = replay.Seek(seen[i].Now)
				if shown, _ := replay.Recording(); !reflect.DeepEqual(onThePanel(shown.Snapshot), onThePanel(seen[i])) {
					t.Fatalf("at %s it was\n%v\nand the replay has\n%v", seen[i].Now.Clock(), onThePanel(seen[i]), onThePanel(shown.Snapshot))
				}
			}
			if err != nil || replay.Agrees() {
				t.Errorf("error %v, and the logic agrees: %v", err, replay.Agrees())
			}
		})
	}
}

func onThePanel(s *sim.Snapshot) string {
	var trains []string
	for _, t := range s.Trains {
		trains = append(trains, string(t.ID))
	}
	slices.Sort(trains)
	return fmt.Sprint(s.Lights, s.Positions, s.Keys, s.Detected, s.Dots, s.Readings, s.Aspects, s.Crossings, s.Buzzing, s.Ringing, trains)
}

func TestAMissedDutyIsOnRecordWithItsOwnAdvice(t *testing.T) {
	s, _ := startKept(t, shift.Plan{Layout: "zevenbergen"})
	play(t, s, "timetable off", "wait 1m", "ring colleague Hello", "fault power", "wait 8m", "call technician power", "wait 10s")
	d, _, err := shift.ReadDebrief(closed(t, s), english)
	if err != nil {
		t.Fatal(err)
	}
	var advised []string
	for _, scene := range d.Scenes {
		advised = append(advised, scene.Expert(english))
	}
	for _, want := range []string{"this: Answer your colleague", "this: Acknowledge the failure", "this: Report the power supply"} {
		if !slices.ContainsFunc(advised, func(text string) bool { return strings.Contains(text, want) }) {
			t.Errorf("no scene says %q: %q", want, advised)
		}
	}
	at := slices.IndexFunc(d.Duties, func(duty lesson.Duty) bool { return duty.Name == "report" })
	if at < 0 || !d.Duties[at].Missed || d.Duties[at].Since.HourMinute() != "08:01" || d.Duties[at].Done.HourMinute() != "08:09" {
		t.Errorf("the duties are %+v", d.Duties)
	}
}

func TestAResumedDutyIsTheSameDuty(t *testing.T) {
	s, _ := startKept(t, shift.Plan{Layout: "zevenbergen"})
	play(t, s, "timetable off", "fault power", "wait 2m")
	resumed := restore(t, closed(t, s))
	play(t, resumed, "wait 1m", "call technician power", "wait 10s")
	d, err := resumed.Debrief()
	reports := slices.DeleteFunc(d.Duties, func(duty lesson.Duty) bool { return duty.Name != "report" })
	if err != nil || len(reports) != 1 || !reports[0].Met() || reports[0].Since.HourMinute() != "08:00" {
		t.Errorf("the reports are %+v; error %v", reports, err)
	}
}

func TestAnAttemptHasOneScore(t *testing.T) {
	s := startLesson(t, lessonNamed(t, "first-route"), lesson.Guided)
	s.Keep(shift.Folder(t.TempDir()))
	s.Demonstrate(func(string) {})
	play(t, s, "dispatcher auto", "call technician power", "wait 20m")
	file := closed(t, s)
	d, _, err := shift.ReadDebrief(file, english)
	if err != nil {
		t.Fatal(err)
	}
	handedIn, _, _ := shift.ResultIn(file.Name, english)
	if scores := []int{s.Verdict().Score, s.Result().Score, handedIn.Score, d.Earned}; slices.Min(scores) != 100 {
		t.Errorf("what came after the end has changed a score: %v", scores)
	}
}

// busyShift is eight hours with all that can go wrong, saved each second as the panel does.
func busyShift(t testing.TB, post string) source.File {
	s, _ := startKept(t, shift.Plan{Layout: post, Seed: 11, Difficulty: "hard"})
	play(t, s, "dispatcher expert")
	for range 8 * 3600 {
		play(t, s, "wait 1s")
		s.Save()
	}
	return closed(t, s)
}

func TestEightHoursAtTheBusiestPostStayUnder2MB(t *testing.T) {
	sweep.Only(t)
	t.Parallel()
	if size := len(busyShift(t, "roosendaal").Text); size >= 2_000_000 {
		t.Errorf("the journal has %d bytes", size)
	}
}

func BenchmarkJournalSize(b *testing.B) {
	for _, post := range layouts.BuiltIn() {
		b.Run(post, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(len(busyShift(b, post).Text))/1e6, "MB")
			}
		})
	}
}
