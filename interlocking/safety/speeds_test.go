package safety_test

import (
	"strings"
	"testing"

	"tco/interlocking/field"
	"tco/layouts"
)

func TestATrainThatRunsTooFastIsCaught(t *testing.T) {
	const pastP731 = "train 1 toward 324 speed 140; wait until train 1 head past signal P731 within 5m; "
	for _, c := range []struct {
		name, script, against string
		sabotage              func(*field.Train)
	}{
		// A driver who takes his train for a slow one plans for no limit, and with such brakes he keeps his speed.
		{"at the signal after yellow 4",
			"route NORM 324 track 6; " + pastP731 + "sabotage; wait until train 1 head past signal 324 within 2m", "P731",
			func(t *field.Train) { t.MaxSpeed, t.Brake = 20, 10 }},
		{"after yellow, with brakes that would long have slowed it", pastP731 + "wait 10s; sabotage", "P731",
			func(t *field.Train) { t.Brake = 5000 }},
		{"over points", "route NORM 324 track 6; " + pastP731 + "wait until train 1 head past points 305B within 3m; sabotage", "305",
			func(t *field.Train) {
				for _, s := range t.Path() {
					s.Speed = 20
				}
			}},
	} {
		t.Run(c.name, func(t *testing.T) {
			if found := speeding(t, c.script, c.sabotage); len(found) == 0 || found[0] != c.against {
				t.Errorf("too fast for %v, want %s", found, c.against)
			}
			if found := speeding(t, c.script, func(*field.Train) {}); found != nil {
				t.Errorf("without the sabotage it is too fast for %v", found)
			}
		})
	}
}

// speeding plays a script, and returns what its train was too fast for. The sabotage comes just as the monitor looks around.
func speeding(t *testing.T, lines string, sabotage func(*field.Train)) (against []string) {
	t.Helper()
	s := newSession()
	for line := range strings.SplitSeq("layout lage-zwaluwe; "+lines, "; ") {
		if line == "sabotage" {
			for s.Sim.Now()%(5*layouts.Second) != 0 {
				s.Step()
			}
			sabotage(s.Sim.Field.Trains()[0])
			s.Monitor.Look()
		} else if err := s.Exec(line); err != nil {
			t.Fatalf("%s: %v", line, err)
		}
	}
	for _, v := range s.Monitor.Violations() {
		if v.Kind == "unsafe-speeding" {
			against = append(against, v.Object.Name)
		}
	}
	return against
}
