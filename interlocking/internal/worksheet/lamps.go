package worksheet

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/seat"
	"tco/layouts"
)

// readRoutes notes the routes that stand, and moves a train past each signal whose route has just been entered.
func (s *Sheet) readRoutes() {
	clear(s.enteredNow)
	if s.AllSupplied() {
		clear(s.lastRoute)
	} else {
		for id, route := range s.lastRoute {
			if route != nil && s.Linked(route.From.Station) {
				s.lastRoute[id] = nil
			}
		}
	}
	s.locks = s.AppendLocks(s.locks[:0])
	locks, showed := s.locks, s.showing
	s.showing, s.spareShowing = s.spareShowing[:0], showed
	for _, lock := range locks {
		from := lock.Route.From
		switch {
		case lock.Entered:
			if s.enteredNow[from.ID]++; s.enteredNow[from.ID] > s.entered[from.ID] {
				s.takeRoute(lock)
			}
		case !lock.Cancelled:
			s.lastRoute[from.ID], s.automatic[from.ID] = lock.Route, lock.Mode == layouts.AUT
			if from.Beyond().OnLine() && s.Shows(from) {
				s.showing = append(s.showing, lock)
			}
		}
	}
	s.entered, s.enteredNow = s.enteredNow, s.entered
	isClear := func(z *seat.Zone) bool { return s.Occupation(z) == seat.Clear }
	for _, lock := range showed {
		from := lock.Route.From
		cancelled := slices.ContainsFunc(locks, func(l interlocking.Lock) bool { return l.Route.From == from && l.Cancelled })
		if !s.Shows(from) && !cancelled && s.Trusted(from.Station) && !slices.ContainsFunc(s.zonesOf[from.Beyond().Section.ID], isClear) {
			s.takeRoute(lock)
		}
	}
}

// readAsked notes the routes that have been asked for on the spot, in a station that the panel does not show.
func (s *Sheet) readAsked() {
	for _, self := range s.Layout.SelfSettings {
		from := self.Route.From
		asked := self.Ask != nil && !s.Linked(from.Station) && s.Holds(self.While) && s.Holds(self.Ask)
		if asked && !s.asked[self.ID] {
			s.lastRoute[from.ID], s.automatic[from.ID] = self.Route, false
		}
		s.asked[self.ID] = asked
	}
}

func (s *Sheet) takeRoute(lock interlocking.Lock) {
	beyond := lock.Route.From.Beyond()
	near := s.near(beyond.End(layouts.Left).X, beyond.End(layouts.Right).X)
	if slices.ContainsFunc(near, func(t *Train) bool { return slices.Contains(t.Path(), beyond) }) {
		return
	}
	if t := arrive(near, func(segment *layouts.Segment) bool { return segment == beyond }, lock.Route.From); t != nil {
		t.onSight = lock.Mode == layouts.BS || t.onSight && t.word.MayPass() == lock.Route.From
	}
}

// near lists the trains of which any part may be between two places, on any track. The list holds until the next call.
func (s *Sheet) near(left, right layouts.Distance) []*Train {
	s.nearby = s.nearby[:0]
	for _, t := range s.present {
		if min(t.rear, t.most) <= right && max(t.rear, t.most) >= left {
			s.nearby = append(s.nearby, t)
		}
	}
	return s.nearby
}

// arrive moves the nearest train that can have come to a place, and returns it or nil. Entered, unless nil, has just been passed.
func arrive(trains []*Train, there func(*layouts.Segment) bool, entered *layouts.Signal) (nearest *Train) {
	var (
		shortest []*layouts.Segment
		gap      layouts.Distance
	)
	for _, t := range trains {
		way := t.find(there)
		if way == nil || t.isBarredOn(way, entered) {
			continue
		}
		d := t.Direction()
		if own := d.Along(t.head, way[len(way)-1].End(d.Opposite()).X); nearest == nil || own < gap {
			nearest, shortest, gap = t, way, own
		}
	}
	if nearest != nil {
		nearest.fix(shortest)
		return nearest
	}
	for _, t := range trains {
		if t.Running() && t.turnsUp(there, entered) {
			return t
		}
	}
	return nil
}

// isBarredOn reports whether a way leads past a signal at stop, other than one. A driver who overruns says so.
func (t *Train) isBarredOn(way []*layouts.Segment, except *layouts.Signal) bool {
	d := t.Direction()
	return slices.ContainsFunc(way, func(s *layouts.Segment) bool {
		signal := s.End(d.Opposite()).Signal(d)
		return signal != except && signal != t.passed && t.isBarredBy(signal)
	})
}

// turnsUp moves a train to a place that it can only have come to over points that lie otherwise than it was thought to go.
func (t *Train) turnsUp(there func(*layouts.Segment) bool, entered *layouts.Signal) bool {
	d := t.Direction()
	sure := max(slices.IndexFunc(t.trail, func(s *layouts.Segment) bool { return d.Along(t.least, s.End(d).X) >= 0 }), 0)
	way := t.anyWay(t.trail[sure], there)
	if way == nil || t.isBarredOn(way, entered) {
		return false
	}
	t.trail, t.tail = t.trail[:sure+1], min(t.tail, sure)
	t.fix(way)
	return true
}

func (t *Train) anyWay(from *layouts.Segment, there func(*layouts.Segment) bool) []*layouts.Segment {
	d := t.Direction()
	n := from.End(d)
	legs := []*layouts.Segment{t.lies.Next(n, d)}
	if turnout := n.Facing(d); turnout != nil && t.sheet.Sent(turnout.Points) == layouts.NoLie {
		legs = []*layouts.Segment{n.Next(d), turnout.Branch}
	}
	for _, s := range legs {
		if s == nil || d.Along(n.X, t.most) <= 0 {
			continue
		}
		if there(s) {
			return []*layouts.Segment{s}
		}
		if way := t.anyWay(s, there); way != nil {
			return slices.Insert(way, 0, s)
		}
	}
	return nil
}

// readLamps moves a train into each zone that has just lit, and out of each that has gone dark.
func (s *Sheet) readLamps() {
	lit, cleared := make([]*seat.Zone, 0, 8), make([]*seat.Zone, 0, 8)
	for _, z := range s.Stirred(&s.glances, s.zonesOf) {
		shows, was := s.Occupation(z), s.lamps[z.ID].shows
		if shows == was {
			continue
		}
		s.lamps[z.ID] = lampNote{shows: shows, since: s.Now()}
		if at, listed := slices.BinarySearch(s.lit, z.ID); listed {
			s.lit = slices.Delete(s.lit, at, at+1)
		} else if shows == seat.Occupied {
			s.lit = slices.Insert(s.lit, at, z.ID)
		}
		switch shows {
		case seat.Occupied:
			if lit = append(lit, z); was == seat.Unseen {
				s.confirm(z)
			}
		case seat.Clear:
			cleared = append(cleared, z)
		case seat.Unseen:
		}
	}
	for _, z := range lit {
		near := s.near(z.Left, z.Right)
		if !slices.ContainsFunc(near, func(t *Train) bool { return slices.ContainsFunc(t.Path(), z.Has) }) {
			arrive(near, z.Has, nil)
		}
	}
	for _, z := range cleared {
		s.Wagons = slices.DeleteFunc(s.Wagons, func(section *layouts.Section) bool { return slices.Contains(z.Sections, section) })
		for _, t := range s.near(z.Left, z.Right) {
			t.leave(z)
		}
	}
}

// confirm takes a lamp that can be believed again as proof of the one train that was reckoned to have come there.
func (s *Sheet) confirm(z *seat.Zone) {
	for _, t := range s.present {
		if at := slices.IndexFunc(t.trail, z.Has); at >= 0 && t.Running() && !s.TrainIn(t, z.Sections...) {
			t.isPast(t.trail[at].End(t.Direction().Opposite()).X)
		}
	}
}

// leave moves a running train out of a zone that has gone dark.
func (t *Train) leave(z *seat.Zone) {
	d := t.Direction()
	var last *layouts.Segment
	for _, s := range t.trail {
		if z.Has(s) {
			last = s
		}
	}
	if last == nil || !t.Running() {
		return
	}
	if first := slices.IndexFunc(t.trail, z.Has); first > 0 && d.Along(t.least, t.trail[first].End(d.Opposite()).X) > 0 {
		t.fallBack(first) // the lamp was lit by a train ahead
		return
	}
	if last == t.Front() {
		for s := range t.lies.From(last, d) {
			if !z.Has(s) {
				break
			}
			last = s
		}
	}
	t.isPast(d.Advance(last.End(d).X, t.Stock().Length))
}

// fallBack puts the likely head at the end of the first so many segments of the trail.
func (t *Train) fallBack(segments int) {
	t.trail, t.tail = t.trail[:segments], 0
	t.sheet.moves++
	t.moveTo(t.Front().End(t.Direction()).X)
}
