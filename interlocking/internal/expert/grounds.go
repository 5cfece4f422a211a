package expert

import (
	"slices"

	"tco/interlocking/internal/seat"
	"tco/layouts"
)

// Grounds lists all that the panel or the telephone gives reason to suspect.
// It allows for a dispatcher who is quicker than the expert, or blames the thing that shows a trouble in place of its cause.
func (e *Expert) Grounds() (suspects []seat.Suspect) {
	for p := range e.flashing {
		suspects = append(suspects, failedPoints(p))
	}
	for z := range e.Unexplained() {
		for _, s := range z.Sections {
			suspects = append(suspects, occupancyIn(s))
		}
	}
	for t, note := range e.notes {
		if s, _ := t.HeldAt(); s != nil && note.puzzling > 0 && !t.Gone() {
			suspects = append(suspects, heldSignal(s))
		}
	}
	for _, t := range e.troubles {
		suspects = append(append(suspects, t.Suspect), e.lookalikes(t)...)
	}
	return append(suspects, e.symptoms()...)
}

func occupancyIn(s *layouts.Section) seat.Suspect {
	return seat.Suspect{Kind: seat.Occupancy, Section: s}
}

// lookalikes gives a failure of each other thing that misbehaves through a trouble.
func (e *Expert) lookalikes(t *Trouble) (others []seat.Suspect) {
	f := t.Suspect
	within := func(s *layouts.Station) bool { return s != nil && s == f.Station }
	for _, s := range e.Layout.Signals.All {
		if within(s.Station) || e.keepsAtStop(t, s) {
			others = append(others, heldSignal(s))
		}
	}
	for _, s := range e.Layout.Sections {
		if within(s.Station) || f.Kind == seat.HeldSignal && slices.Contains(f.Signal.Ahead.Sections, s) {
			others = append(others, occupancyIn(s))
		}
	}
	for _, m := range e.Layout.Storingsmelders.All {
		if slices.ContainsFunc(m.Crossings, func(c layouts.NumberedCrossing) bool { return c.Crossing == f.Crossing }) {
			others = append(others, seat.Suspect{Kind: seat.DeadMelder, Melder: m})
		}
	}
	if f.Station != nil { // either darkens the panel
		others = append(others, seat.Suspect{Kind: seat.Power, Station: f.Station}, seat.Suspect{Kind: seat.Transmission, Station: f.Station})
	}
	if f.Lamp != nil {
		others = append(others, shownBy(f.Lamp)...)
	}
	return others
}

func (e *Expert) keepsAtStop(t *Trouble, s *layouts.Signal) bool {
	f := t.Suspect
	onRoute := func(r *layouts.Route) bool {
		return f.Points != nil && r.Needs(f.Points) != layouts.NoLie || f.Track == r.To || overlap(r.Block.Sections, t.sections)
	}
	byRule := func(r *layouts.Rule) bool {
		if !slices.Contains(r.Hold, s) {
			return false
		}
		in := seat.InputsOf(r.When)
		return slices.Contains(in.Faults, f.Own) || slices.Contains(in.Bulbs, f.Signal) || overlap(in.Sections, t.sections)
	}
	return overlap(s.Ahead.Sections, t.sections) || slices.ContainsFunc(s.Routes, onRoute) || slices.ContainsFunc(e.Layout.Rules, byRule)
}

// shownBy gives a failure of what a lamp of the panel stands for.
func shownBy(lamp *layouts.Lamp) []seat.Suspect {
	switch {
	case lamp.Signal != nil:
		return []seat.Suspect{heldSignal(lamp.Signal)}
	case lamp.Leg.Points != nil:
		return []seat.Suspect{failedPoints(lamp.Leg.Points)}
	case lamp.Section != nil:
		return []seat.Suspect{occupancyIn(lamp.Section)}
	case lamp.Track != nil:
		return []seat.Suspect{{Kind: seat.Occupancy, Track: lamp.Track}}
	}
	return nil
}
