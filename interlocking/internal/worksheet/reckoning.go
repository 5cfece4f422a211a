package worksheet

import (
	"cmp"
	"slices"

	"tco/interlocking"
	"tco/layouts"
)

// A train that has been running for underWay does at least creeping, or its driver would say that it stands.
const (
	underWay               = 30 * layouts.Second
	creeping layouts.Speed = 7
)

// perSecond returns how far a speed takes a train in a second.
func perSecond(speed layouts.Speed) layouts.Distance {
	return layouts.Distance(speed) * layouts.Kilometre / 3600
}

// reckon moves a running train on by a second, as fast as the track lets it, up to where the panel says that it is not yet.
func (t *Train) reckon() {
	d, stock := t.Direction(), &t.stock
	limit := stock.MaxSpeed
	for _, s := range t.Path() {
		limit = min(limit, s.Speed)
	}
	if t.onSight {
		limit = min(limit, interlocking.SightSpeed)
	}
	limit = min(limit, cmp.Or(t.Pace(), limit))
	t.most = d.Advance(t.most, perSecond(stock.MaxSpeed))
	t.speed = min(t.speed+layouts.Distance(stock.Accel)*layouts.Metre/1000, perSecond(limit))
	if t.Halted() {
		t.speed = max(t.speed-2*layouts.Distance(stock.Brake)*layouts.Metre/1000, 0)
	}
	to := d.Advance(t.head, t.speed)
	for n := t.Front().End(d); d.Along(n.X, to) > 0; n = t.Front().End(d) {
		next := t.lies.Next(n, d)
		if next == nil || t.isShortOf(t.Front(), next) {
			to = n.X
			break
		}
		t.enter(next)
	}
	t.moveTo(to)
	if crept := d.Advance(t.least, perSecond(creeping)); t.sheet.Now()-t.word.At > underWay && !t.Halted() && d.Along(crept, t.head) > 0 {
		t.isPast(crept)
	}
}

// isShortOf reports whether the train cannot have gone from one segment onto the next yet.
func (t *Train) isShortOf(from, next *layouts.Segment) bool {
	s, d := t.sheet, t.Direction()
	signal := from.End(d).Signal(d)
	if t.isBarredBy(signal) || signal != nil && signal != t.mayPass && s.Standing(signal) != nil && s.Trusted(signal.Station) {
		return true // the signal's lamp will tell
	}
	if track := from.Track; track != nil && track.Block == "" && from.End(d) == track.End(d) && t.stopsOn(track) {
		return true
	}
	follows := func(other *Train) bool {
		return other != t && other.Direction() == d && other.Path()[0] == next && (!t.onSight || !other.Running())
	}
	return s.Dark(next.Section) || slices.ContainsFunc(s.present, follows)
}

// isBarredBy reports whether a signal, which may be nil, is one of the panel's and lets the train by neither way.
func (t *Train) isBarredBy(signal *layouts.Signal) bool {
	return signal != nil && signal.Kind == layouts.Controlled && signal != t.mayPass && t.sheet.Route(signal) == nil && !t.sheet.Shows(signal)
}

// stopsOn reports whether the train's next call is on a track. Its driver will say when he goes on from there.
func (t *Train) stopsOn(track *layouts.Track) bool {
	calls := t.Calls()
	return len(calls) > 0 && calls[0].Serves(track)
}

func (t *Train) enter(next *layouts.Segment) {
	s, d := t.sheet, t.Direction()
	if signal := t.Front().End(d).Signal(d); signal.Main() {
		if t.onSight = signal == t.mayPass; t.onSight {
			t.mayPass = nil
		}
		t.pass(signal)
	}
	t.trail = append(t.trail, next)
	s.moves++
}

// pass notes that the train has gone by a signal, and so has used its route.
func (t *Train) pass(signal *layouts.Signal) {
	if s := t.sheet; signal.Kind == layouts.Controlled && signal != t.passed {
		if t.passed, t.route = signal, s.Route(signal); !s.Linked(signal.Station) && !s.automatic[signal.ID] {
			s.lastRoute[signal.ID] = nil
		}
	}
}

// moveTo puts the likely head at a place on the front segment.
func (t *Train) moveTo(x layouts.Distance) {
	d := t.Direction()
	if t.head = x; d.Along(t.most, x) > 0 {
		t.most = x
	}
	for tail := d.Advance(x, -t.stock.Length); t.tail < len(t.trail)-1 && d.Along(t.trail[t.tail].End(d).X, tail) >= 0; {
		t.tail++
		t.sheet.moves++
	}
}

// fix notes that the head has just come onto the last segment of a way on from where it was thought to be.
func (t *Train) fix(way []*layouts.Segment) {
	for _, s := range way {
		t.enter(s)
	}
	d := t.Direction()
	t.moveTo(t.Front().End(d.Opposite()).X)
	t.most = d.Advance(t.head, 2*perSecond(t.stock.MaxSpeed))
	t.isPast(t.head)
}

// isPast notes that the head has surely come as far as a place, and shortens the trail by that.
func (t *Train) isPast(x layouts.Distance) {
	d := t.Direction()
	if d.Along(t.least, x) > 0 {
		t.least = x
	}
	for d.Along(t.Front().End(d).X, t.least) > 0 {
		next := t.lies.Next(t.Front().End(d), d)
		if next == nil || t.sheet.Dark(next.Section) {
			t.least = t.Front().End(d).X
			break
		}
		t.enter(next)
	}
	if d.Along(t.head, t.least) > 0 {
		t.moveTo(t.least)
	}
	for tail := d.Advance(t.least, -t.stock.Length); t.tail > 0 && d.Along(t.trail[0].End(d).X, tail) >= 0; t.tail-- {
		if t.trail[0].End(d).Signal(d).Main() {
			t.behind++
		}
		t.trail, t.rear = t.trail[1:], t.trail[0].End(d).X
	}
}

// lie goes by the lamps where the panel has them, and elsewhere takes the train to go where it should.
func (t *Train) lie(turnout *layouts.Turnout) layouts.Lie {
	s, p := t.sheet, turnout.Points
	if lie := s.Sent(p); lie != layouts.NoLie {
		return lie
	}
	if turnout.Branch == nil {
		return layouts.NoLie
	}
	d := turnout.Opens
	if hop := t.Promised(); hop != nil && slices.Contains(hop.Segments, turnout.Branch) {
		return turnout.Straight.Other()
	}
	for _, wanted := range t.destinations(turnout) {
		for _, lie := range [...]layouts.Lie{turnout.Straight, turnout.Straight.Other()} {
			if leadsTo(turnout.Leg(lie), d, wanted) {
				return lie
			}
		}
	}
	return layouts.NoLie
}

// destinations lists the tracks that a train may be on its way to over a turnout, the likeliest first.
func (t *Train) destinations(turnout *layouts.Turnout) (tracks []*layouts.Track) {
	if hop := t.Promised(); hop != nil {
		tracks = append(tracks, hop.To)
	}
	if turnout.Points.Working != layouts.Central {
		return tracks
	}
	if t.route != nil {
		tracks = append(tracks, t.route.To)
	}
	for _, r := range t.sheet.Layout.Routes {
		if r.From.Faces == turnout.Opens && r.Needs(turnout.Points) != layouts.NoLie && t.sheet.Route(r.From) == r {
			tracks = append(tracks, r.To)
		}
	}
	if plan := t.Plan(); plan != nil {
		tracks = slices.Concat(tracks, plan.Chosen, plan.Path)
	}
	return tracks
}

// leadsTo reports whether rails go on from a segment to a track, without a signal of the panel in between.
func leadsTo(s *layouts.Segment, d layouts.Direction, wanted *layouts.Track) bool {
	for ; s != nil; s = s.End(d).Next(d) {
		n := s.End(d)
		if s.Track == wanted {
			return true
		}
		if signal := n.Signal(d); signal != nil && signal.Kind == layouts.Controlled {
			return false
		}
		if t := n.Facing(d); t != nil && leadsTo(t.Branch, d, wanted) {
			return true
		}
	}
	return false
}
