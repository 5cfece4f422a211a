package script_test

import (
	"slices"
	"testing"

	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
)

// withPersonAtB has the computer at T, and calls the person every so many seconds.
func withPersonAtB(
	t *testing.T, span, pace layouts.Tick, setup []string, person func(*script.Session, []script.Advice),
) (*script.Session, *lesson.Referee) {
	t.Helper()
	s := &script.Session{Phrases: wording.For(layouts.English)}
	referee := lesson.NewReferee(s)
	s.Watchers = []script.Watcher{referee}
	for _, line := range append([]string{"layout roosendaal", "staff auto", "staff at B by bert"}, setup...) {
		if err := s.Exec(line); err != nil {
			t.Fatal(err)
		}
	}
	b, _ := s.Sim.Layout.Workplaces.Find("B")
	for range span {
		if s.Step(); s.Sim.Now()%pace == 0 {
			if moves := s.AdviceAt(b); moves != nil {
				person(s, moves)
			}
		}
	}
	return s, referee
}

func byTheHints(s *script.Session, moves []script.Advice) { _ = s.Do(moves[0].Statement) } // what is refused is tried again

func TestAPersonAtBWhoFollowsTheHintsGetsTheGoodsTrainsThrough(t *testing.T) {
	t.Parallel()
	day := []string{"timetable", "dispatcher expert"}
	s, referee := withPersonAtB(t, 80*layouts.Minute, 7*layouts.Second, day, byTheHints)
	met := slices.DeleteFunc(referee.Duties(), func(d lesson.Duty) bool { return d.Name != script.WorkplaceDuty || d.Done == 0 || d.Missed })
	if len(met) < 6 || referee.Mistakes() != nil || s.Monitor.Violations() != nil || s.Sim.Totals().Late > 0 {
		t.Errorf("%d tasks are done, with mistakes %v, and totals %+v", len(met), referee.Mistakes(), s.Sim.Totals())
	}
}

func TestAPersonAtBWhoDoesNothingIsLateUntilTheComputerTakesOver(t *testing.T) {
	t.Parallel()
	request := []string{`press "B: van zuid op spoor 10"`}
	s, referee := withPersonAtB(t, 4*layouts.Minute, layouts.Second, request, func(*script.Session, []script.Advice) {})
	if m := referee.Mistakes(); len(m) != 1 || m[0].Rule != lesson.DutyLate {
		t.Errorf("the mistakes are %v", m)
	}
	for _, line := range []string{"expect lever 34 normal", "lever 34 reverse", "staff at B auto", "wait 5s", "expect krukje 30"} {
		if err := s.Exec(line); err != nil {
			t.Error(err)
		}
	}
}

func TestAPersonAtBIsToldHowToShuntAndToPutTheFrameBack(t *testing.T) {
	t.Parallel()
	s, _ := withPersonAtB(t, 8*layouts.Minute, 3*layouts.Second, []string{"train 1 before 4B length 20", "plan 1 track G2", "wait 1s"}, byTheHints)
	if err := s.Exec("expect train 1 on track G2 and lever 31 normal and krukje 51 normal"); err != nil {
		t.Error(err)
	}
}
