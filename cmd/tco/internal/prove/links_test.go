package prove_test

import (
	"testing"

	"tco/cmd/tco/internal/prove"
	"tco/interlocking"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

func TestALinkIsProvedUnlessItsWiresAreSpoilt(t *testing.T) {
	t.Parallel()
	r, err := layouts.LoadRailway("west-brabant")
	if err != nil {
		t.Fatal(err)
	}
	type end = interlocking.FarEnd
	for name, tamper := range map[string]func(end) end{
		"sound":        nil,
		"no occupancy": func(e end) end { e.Occupied = false; return e },
		"no direction": func(e end) end { e.InUse, e.Fixed, e.KeepsOut = false, false, false; return e },
		"no aspect":    func(e end) end { e.Pass = interlocking.Unlimited; return e },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			phrases := wording.For(layouts.English)
			proof, err := prove.Links(r, phrases, prove.Options{Only: "lage-zwaluwe Bd-RS", Tamper: tamper})
			if err != nil || (proof.Findings == nil) != (tamper == nil) || proof.Idle != nil {
				t.Fatalf("%v; %+v", err, proof)
			}
			for _, f := range proof.Findings {
				if err := (&script.Session{Phrases: phrases}).Run(source.File{Name: f.Slice, Text: f.Script}); err != nil {
					t.Errorf("with sound wires its script fails too: %v", err)
				}
			}
		})
	}
}
