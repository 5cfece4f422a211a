package script_test

import (
	"maps"
	"slices"
	"testing"

	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/source"
)

// faultPhrases puts every name of a post with every word that `fault` knows, whether or not they go together.
func faultPhrases(l *layouts.Layout) (phrases []string) {
	var things []string
	add := func(noun, name string) { things = append(things, noun+" "+source.Quote(name)) }
	for _, s := range l.Stations.All {
		add("power", s.Name)
		add("transmission", s.Name)
	}
	for _, p := range l.Points.All {
		add("points", p.Name)
	}
	for _, track := range l.Tracks.All {
		add("track", track.Name)
	}
	for _, c := range l.Crossings.All {
		add("crossing", c.Name)
	}
	for _, m := range l.Storingsmelders.All {
		add("storingsmelder", m.Name)
	}
	for _, own := range l.Faults.All {
		add("", own.Name)
	}
	for _, section := range l.Sections {
		things = append(things, section.Address())
	}
	for _, thing := range things {
		phrases = append(phrases, thing)
		for _, kind := range sim.Symptoms {
			phrases = append(phrases, thing+" "+string(kind))
		}
	}
	for _, s := range l.Signals.All {
		for _, colour := range layouts.Colours {
			phrases = append(phrases, "signal "+source.Quote(s.Name)+" lamp "+string(colour))
		}
	}
	for _, lamp := range l.Lamps {
		phrases = append(phrases, "lamp "+lamp.Name)
	}
	return phrases
}

func TestTheFaultCommandAndTheListOfFaultsAgree(t *testing.T) {
	forEachPost(t, func(t *testing.T, post string) {
		s := openPost(t, post)
		listed, accepted := s.Sim.PossibleFaults(), map[field.Fault]bool{}
		for _, phrase := range faultPhrases(s.Sim.Layout) {
			if s.Exec("fault "+phrase) != nil {
				continue
			}
			for _, f := range s.Sim.Field.Faults() {
				if accepted[f] = true; !slices.Contains(listed, f) {
					t.Errorf("fault %s is accepted, and not listed", phrase)
				}
				s.Sim.Field.Repair(f)
			}
		}
		if len(accepted) != len(listed) {
			t.Errorf("%d faults are accepted, and %d listed", len(accepted), len(listed))
		}
	})
}

func TestChanceBreaksOnlyWhatAPostHas(t *testing.T) {
	// Only these are worked from a panel in another place.
	remote := map[string][]string{"lage-zwaluwe": {"Lage Zwaluwe", "Willemsdorp"}, "breda": {"Nieuwe Veerbrug"}}
	forEachPost(t, func(t *testing.T, post string) {
		s, cut := openPost(t, post), map[string]bool{}
		for seed := range 400 {
			s.Sim.Seed = seed
			s.Sim.BreakSomething()
			f := s.Sim.Field.Faults()[0]
			s.Sim.Field.Repair(f)
			if f.Kind == field.TransmissionFailure {
				cut[f.Station.Name] = true
			}
			if f.Colour == layouts.Blue || f.Section != nil && f.Section.Undetected || f.Kind == field.StuckPoints && !f.Points.Remote() {
				t.Errorf("seed %d draws %s", seed, script.FaultText(f))
			}
		}
		if got := slices.Sorted(maps.Keys(cut)); !slices.Equal(got, remote[post]) {
			t.Errorf("the transmission fails at %v, want %v", got, remote[post])
		}
	})
}
