// Package search says what the technician finds when he is called to a place.
package search

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/seat"
	"tco/layouts"
	"tco/layouts/circuit"
)

// Scope tells which faults he would find.
type Scope = func(field.Fault) bool

// At returns the name under which he knows a place that a dispatcher suspects, and what he finds there.
func At(l *layouts.Layout, place seat.Suspect) (interlocking.Ref, Scope) {
	switch {
	case place.Station != nil:
		return interlocking.Ref{Kind: interlocking.AStaff, Name: string(place.Kind)}, func(f field.Fault) bool {
			return f.Kind == field.FaultKind(place.Kind) && f.Station == place.Station
		}
	case place.Points != nil:
		return place.Subject(), atPoints(place.Points)
	case place.Signal != nil:
		return place.Subject(), atSignal(l, place.Signal)
	case place.Crossing != nil: // which an occupation that no lamp shows may keep closed
		sections := unlamped(seat.Approaches(place.Crossing))
		return place.Subject(), func(f field.Fault) bool { return f.Crossing == place.Crossing || slices.Contains(sections, f.Section) }
	case place.Track != nil:
		return place.Subject(), OnTrack(place.Track, place.Track.Sections)
	case place.Section != nil:
		return place.Subject(), OnTrack(place.Section.Track, []*layouts.Section{place.Section})
	}
	return place.Subject(), func(f field.Fault) bool { return f.Subject() == place.Subject() }
}

func atPoints(p *layouts.Points) Scope {
	return func(f field.Fault) bool {
		return f.Points == p || slices.ContainsFunc(p.Turnouts, func(t *layouts.Turnout) bool { return t.Section() == f.Section })
	}
}

// OnTrack finds the faults of some sections, of the points that others work in them, and of their line, which may be nil.
func OnTrack(line *layouts.Track, sections []*layouts.Section) Scope {
	return func(f field.Fault) bool {
		return slices.Contains(sections, f.Section) || f.Line != nil && f.Line == line || unlampedIn(f.Points, sections)
	}
}

// unlampedIn reports whether points that the panel does not show lie in some sections.
func unlampedIn(p *layouts.Points, sections []*layouts.Section) bool {
	return p != nil && p.Working != layouts.Central &&
		slices.ContainsFunc(p.Turnouts, func(t *layouts.Turnout) bool { return slices.Contains(sections, t.Section()) })
}

// atSignal finds its own lamps, and whatever can keep it at stop without showing on the panel by itself.
func atSignal(l *layouts.Layout, s *layouts.Signal) Scope {
	var proved circuit.Inputs
	for _, r := range l.Rules {
		forbids := slices.ContainsFunc(s.Routes, r.Forbid.Has)
		if forbids || slices.Contains(r.Hold, s) || slices.Contains(r.Clear, s) {
			proved.Trace(r.When)
		}
	}
	sections := slices.Concat(guardedBy(s.Ahead), unlamped(proved.Sections))
	for _, r := range s.Routes {
		sections = slices.Concat(sections, r.Sections, unlamped(guardedBy(r.Block)))
		for _, need := range r.Points {
			proved.Points = append(proved.Points, need.Points)
		}
	}
	return func(f field.Fault) bool {
		provesPoints := f.Points != nil && f.Points.Working != layouts.Central && slices.Contains(proved.Points, f.Points)
		return f.Signal == s || slices.Contains(sections, f.Section) || unlampedIn(f.Points, sections) || provesPoints ||
			slices.Contains(proved.Bulbs, f.Signal) || slices.Contains(proved.Faults, f.Own) || slices.Contains(proved.Crossings, f.Crossing)
	}
}

func guardedBy(b layouts.Block) []*layouts.Section {
	sections := slices.Clone(b.Sections)
	for _, foul := range b.Fouling {
		sections = append(sections, foul.Segment.Section)
	}
	return sections
}

// unlamped leaves out the sections that have a lamp to themselves.
func unlamped(sections []*layouts.Section) []*layouts.Section {
	return slices.DeleteFunc(slices.Clone(sections), func(s *layouts.Section) bool {
		return s.Lamp != nil || s.Track != nil && len(s.Track.Lamps) > 0 && len(s.Track.Sections) == 1
	})
}

// Covers reports whether a scope has a fault that would explain what a dispatcher suspects.
func Covers(scope Scope, s seat.Suspect) bool {
	f := field.Fault{
		Kind: field.FaultKind(s.Kind), Station: s.Station, Points: s.Points, Signal: s.Signal, Lamp: s.Lamp,
		Crossing: s.Crossing, Melder: s.Melder, Own: s.Own, Train: field.TrainID(s.Train),
	}
	switch s.Kind {
	case seat.Occupancy:
		return occupiedIn(scope, s.Sections())
	case seat.Direction:
		f.Line = s.Track
	case seat.HeldSignal:
		if f.Kind = field.DeadBulb; occupiedIn(scope, s.Signal.Ahead.Sections) {
			return true
		}
	case seat.Sighting, seat.TrackWorks, seat.Promise:
		return false
	}
	return scope(f)
}

func occupiedIn(scope Scope, sections []*layouts.Section) bool {
	return slices.ContainsFunc(sections, func(s *layouts.Section) bool { return scope(field.Fault{Kind: field.FalseOccupancy, Section: s}) })
}
