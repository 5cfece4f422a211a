package interlocking

import (
	"slices"

	"tco/layouts"
)

// A passage is a train that has passed a signal without a route, as on an order. It is followed through the
// throat like a hold, since it works the same timers, but it locks nothing.

// passWithoutRoute starts a passage if a section has been entered past a controlled signal.
func (il *Interlocking) passWithoutRoute(s *layouts.Section) {
	d := il.headings[s.ID]
	if d == 0 {
		return
	}
	for _, segment := range s.Segments {
		// A vehicle may wait at the signal while the points lead another in from the side.
		if signal := segment.End(d.Opposite()).Signal(d); signal != nil && il.occupiedBeside(s, d.Opposite()) == signal.Approach().Section {
			il.startPassage(signal)
		}
	}
}

// passUnseen starts a passage when a signal's approach clears while the section beyond, occupied all along, could not drop.
func (il *Interlocking) passUnseen(s *layouts.Signal) {
	beyond := s.Beyond().Section
	followed := func(h *hold) bool {
		return h.route.From == s && h.next == 0 && (h.entered || h.mode == layouts.BS)
	}
	if il.wasOccupied[beyond.ID] && il.In.Occupied[beyond.ID] && il.headings[beyond.ID] == 0 && il.live(s.Station) &&
		!slices.ContainsFunc(il.holds, followed) && !slices.ContainsFunc(il.passages, followed) {
		il.startPassage(s)
	}
}

func (il *Interlocking) startPassage(s *layouts.Signal) {
	if r := il.lyingRoute(s, nil); r != nil && il.Out.Aspects[s.ID].Beam != White {
		il.passages = append(il.passages, &hold{route: r, entered: true})
		il.routeChanged(r)
	}
}

// lyingRoute returns the route from a signal that starts with some sections, and for which the points lie from the last of those on; or nil.
func (il *Interlocking) lyingRoute(s *layouts.Signal, entered []*layouts.Section) *layouts.Route {
	for _, r := range s.Routes {
		if len(r.Sections) >= len(entered) && slices.Equal(r.Sections[:len(entered)], entered) && il.liesFrom(r, max(len(entered)-1, 0)) {
			return r
		}
	}
	return nil
}

// liesFrom reports whether the facing points lead along a route, from one of its sections on.
func (il *Interlocking) liesFrom(r *layouts.Route, section int) bool {
	d := r.From.Faces
	for i := 1; i < len(r.Segments); i++ {
		before := r.Segments[i-1]
		if il.lies().Next(before.End(d), d) != r.Segments[i] && slices.Contains(r.Sections[section:], before.Section) {
			return false
		}
	}
	return true
}

// followPassages ends each when its train is through, or is no longer anywhere in the throat.
func (il *Interlocking) followPassages() {
	il.passages = slices.DeleteFunc(il.passages, func(p *hold) bool {
		il.routeChanged(p.route) // there are too few for it to pay to find out whether it has
		if !il.live(p.route.From.Station) {
			return true
		}
		// Nothing locks the points ahead, so the train may come out elsewhere.
		if p.reached < len(p.route.Sections) && !il.liesFrom(p.route, p.reached) {
			if r := il.lyingRoute(p.route.From, p.route.Sections[:p.reached+1]); r != nil {
				p.route = r
				il.routeChanged(r)
			}
		}
		return il.releaseBehindTrain(p) || !il.Occupied(p.locked()...)
	})
}

// moving reports whether a train is under way on any of some routes, whether or not they were set for it.
func (il *Interlocking) moving(routes layouts.RouteSet) bool {
	on := func(h *hold) bool { return h.entered && routes.Has(h.route) }
	return slices.ContainsFunc(il.holds, on) || slices.ContainsFunc(il.passages, on)
}
