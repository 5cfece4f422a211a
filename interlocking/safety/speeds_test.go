package safety_test

import (
	"slices"
	"strings"
	"testing"

	"tco/interlocking"
	"tco/interlocking/field"
)

// A driver who takes his train for a slow one plans for no limit, and with such brakes he keeps his speed.
var heedless = field.Stock{Length: field.OrdinaryStock.Length, MaxSpeed: 20, Accel: 600, Brake: 10}

func TestATrainThatKeepsItsSpeedIsCaught(t *testing.T) {
	const pastP731 = "train 1 toward 324 speed 140; wait until train 1 head past signal P731 within 5m; heedless; "
	for _, c := range []struct{ name, script, against string }{
		{"at the signal after yellow 4", "route NORM 324 track 6; " + pastP731 + "wait until train 1 head past signal 324 within 2m", "P731"},
		{"over points", "route NORM 324 track 6; " + pastP731 + "wait until train 1 tail past points 305B within 3m", "305"},
		{"after yellow", pastP731 + "wait 10s; heedful; wait 5s", "P731"},
	} {
		t.Run(c.name, func(t *testing.T) {
			for _, sabotaged := range []bool{true, false} {
				s := newSession()
				var own field.Stock
				for line := range strings.SplitSeq("layout lage-zwaluwe; "+c.script, "; ") {
					switch {
					case line == "heedless" && sabotaged:
						train := s.Sim.Field.Trains()[0]
						own, train.Stock = train.Stock, heedless
					case line == "heedful" && sabotaged:
						s.Sim.Field.Trains()[0].Stock = own
					case !strings.HasPrefix(line, "heed"):
						if err := s.Exec(line); err != nil {
							t.Fatalf("%s: %v", line, err)
						}
					}
				}
				found := s.Monitor.Violations()
				caught := slices.ContainsFunc(found, func(v interlocking.Event) bool { return v.Kind == "unsafe-speeding" && v.Object.Name == c.against })
				if caught != sabotaged || !sabotaged && found != nil {
					t.Errorf("sabotaged: %t; found %v", sabotaged, found)
				}
			}
		})
	}
}
