package interlocking_test

import (
	"slices"
	"testing"

	"tco/interlocking"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
)

func TestLocksFromListsEachOfOneSignal(t *testing.T) {
	s := &script.Session{Phrases: wording.For(layouts.English)}
	for _, line := range []string{"layout lage-zwaluwe", "route NORM 232 track a", "route AUT 262 track 3", "train 1 before 262", "wait 10s"} {
		if err := s.Exec(line); err != nil {
			t.Fatalf("%s: %v", line, err)
		}
	}
	from, _ := s.Sim.Layout.Signals.Find("262")
	var entered []bool
	for _, lock := range s.Sim.Logic.LocksFrom(from) {
		entered = append(entered, lock.Entered)
	}
	if !slices.Equal(entered, []bool{true, false}) {
		t.Errorf("entered: %v; want the train's lock, and the one that AUT has set behind it", entered)
	}
}

func TestEachLockStopsWhenAsked(t *testing.T) {
	s := &script.Session{Phrases: wording.For(layouts.English)}
	for _, line := range []string{"layout lage-zwaluwe", "route NORM 232 track a", "route NORM 262 track 3"} {
		if err := s.Exec(line); err != nil {
			t.Fatalf("%s: %v", line, err)
		}
	}
	yielded := 0
	s.Sim.Logic.EachLock(func(interlocking.Lock) bool {
		yielded++
		return false
	})
	if yielded != 1 {
		t.Errorf("it yielded %d locks, want 1", yielded)
	}
}
