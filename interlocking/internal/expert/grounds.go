package expert

import (
	"slices"

	"tco/interlocking/field"
	"tco/layouts"
)

// Suspects reports whether the panel or the telephone gives reason to suspect a fault that a report concerns.
// It allows for a dispatcher who blames the thing that shows a trouble, in place of its cause.
func (e *Expert) Suspects(concerns func(field.Fault) bool) bool {
	return slices.ContainsFunc(e.symptoms(), concerns) || slices.ContainsFunc(e.troubles, func(t *Trouble) bool {
		return concerns(t.Suspect) || slices.ContainsFunc(e.lookalikes(t.Suspect), concerns)
	})
}

// lookalikes gives a fault in each other thing that misbehaves through this one.
func (e *Expert) lookalikes(f field.Fault) (others []field.Fault) {
	within := func(s *layouts.Station) bool { return s != nil && s == f.Station }
	for _, s := range e.layout.Signals.All {
		if within(s.Station) || e.keepsAtStop(f, s) {
			others = append(others, signalFault(s))
		}
	}
	for _, s := range e.layout.Sections {
		if within(s.Station) {
			others = append(others, sectionFault(s))
		}
	}
	for _, m := range e.layout.Storingsmelders.All {
		for _, c := range m.Crossings {
			if c.Crossing == f.Crossing {
				others = append(others, field.Fault{Kind: field.DeadMelder, Melder: m})
			}
		}
	}
	if f.Station != nil { // either darkens the panel
		others = append(others, field.Fault{Kind: field.PowerFailure, Station: f.Station}, field.Fault{Kind: field.TransmissionFailure, Station: f.Station})
	}
	if lamp := f.Lamp; lamp != nil {
		others = append(others, shownBy(lamp)...)
	}
	return others
}

func (e *Expert) keepsAtStop(f field.Fault, s *layouts.Signal) bool {
	onRoute := func(r *layouts.Route) bool {
		return f.Points != nil && r.Needs(f.Points) != layouts.NoLie || f.Line != nil && r.To == f.Line || slices.Contains(r.Block.Sections, f.Section)
	}
	byRule := func(r *layouts.Rule) bool {
		if !slices.Contains(r.Hold, s) {
			return false
		}
		in := inputsOf(r.When)
		return slices.Contains(in.Faults, f.Own) || slices.Contains(in.Bulbs, f.Signal) || slices.Contains(in.Sections, f.Section)
	}
	return slices.ContainsFunc(s.Routes, onRoute) || slices.ContainsFunc(e.layout.Rules, byRule)
}

// shownBy gives a fault in what a lamp of the panel stands for.
func shownBy(lamp *layouts.Lamp) []field.Fault {
	switch {
	case lamp.Signal != nil:
		return []field.Fault{signalFault(lamp.Signal)}
	case lamp.Leg.Points != nil:
		return []field.Fault{pointsFault(lamp.Leg.Points)}
	case lamp.Section != nil:
		return []field.Fault{sectionFault(lamp.Section)}
	case lamp.Track != nil:
		return []field.Fault{stuckFault(lamp.Track)}
	}
	return nil
}
