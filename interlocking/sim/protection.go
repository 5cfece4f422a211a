package sim

import (
	"slices"

	"tco/interlocking"
	"tco/layouts"
)

// TrackUser returns a route that leads onto a track, or a train that is on it or free to run onto it. Without one it is the zero Ref.
func (s *Sim) TrackUser(track *layouts.Track) interlocking.Ref {
	for _, lock := range s.Logic.Locks() {
		if lock.Route.To == track {
			return interlocking.RouteRef(lock.Route)
		}
	}
	on := func(segment *layouts.Segment) bool { return segment.Track == track }
	for _, t := range s.Field.Trains() {
		signals := 1
		if next := s.Field.NextSignal(t); next != nil && (t.MayPass() == next || s.Field.Aspect(next).Passable()) {
			signals++
		}
		if t.ID != "" && (slices.ContainsFunc(t.Path(), on) || slices.ContainsFunc(s.Field.WayAhead(t, signals), on)) {
			return t.ID.Ref()
		}
	}
	return interlocking.Ref{}
}

// Unprotected lists the signals from which a route can still be set onto a track, and the neighbours that can still send a train.
func (s *Sim) Unprotected(track *layouts.Track) (open []interlocking.Ref) {
	for _, r := range s.Layout.Routes {
		if from := interlocking.SignalRef(r.From); r.To == track && !s.blocked(r) && !slices.Contains(open, from) {
			open = append(open, from)
		}
	}
	for _, e := range s.Layout.Edges {
		if e.Track() == track && (track.Normal == e.Inward || s.Logic.Direction(track) == e.Inward) && !s.Holding(e.Neighbour) {
			open = append(open, interlocking.Label(e.Neighbour))
		}
	}
	return open
}

// blocked reports whether there is a reminder on a route's signal, on its end button, or on a key that holds points against it.
func (s *Sim) blocked(r *layouts.Route) bool {
	capped := func(control interlocking.Ref) bool { return slices.Contains(s.Logic.Reminders(), control) }
	return capped(interlocking.SignalRef(r.From)) || s.Style != layouts.AR && capped(interlocking.TrackRef(r.To)) ||
		slices.ContainsFunc(r.Points, func(need layouts.RoutePoints) bool {
			return capped(interlocking.PointsRef(need.Points)) && s.Logic.Key(need.Points) == need.Lie.Other()
		})
}
