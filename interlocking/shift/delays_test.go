package shift_test

import (
	"testing"

	"tco/interlocking/shift"
)

func TestAShiftWithDelaysStartsWithAllItsPoints(t *testing.T) {
	for seed := 1; seed <= 12; seed++ {
		s, err := shift.Start(shift.Plan{Layout: "lage-zwaluwe", Delays: true, Seed: seed}, english)
		if err != nil {
			t.Fatal(err)
		}
		if play(t, s, "wait 1m"); s.Verdict().Score != 100 {
			t.Errorf("seed %d starts with %d", seed, s.Verdict().Score)
		}
	}
}
