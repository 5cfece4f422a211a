package shift_test

import (
	"testing"

	"tco/interlocking/shift"
)

func TestAShiftWithDelaysStartsWithAllItsPoints(t *testing.T) {
	plans := []shift.Plan{{Layout: "breda", Delays: true, Seed: 377074}} // whose first train comes in late
	for seed := 1; seed <= 12; seed++ {
		plans = append(plans, shift.Plan{Layout: "lage-zwaluwe", Delays: true, Seed: seed})
	}
	for _, plan := range plans {
		s, err := shift.Start(plan, english)
		if err != nil {
			t.Fatal(err)
		}
		if play(t, s, "wait 1m"); s.Verdict().Score != 100 {
			t.Errorf("%s with seed %d starts with %d", plan.Layout, plan.Seed, s.Verdict().Score)
		}
	}
}
