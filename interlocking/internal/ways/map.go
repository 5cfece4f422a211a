// Package ways sees a layout as tracks and the hops between them. It finds a train's way and its running time,
// and tells whether trains can still all get past each other.
package ways

import (
	"slices"

	"tco/layouts"
)

// Hop is a move from one track to the next on which a train can stand.
type Hop struct {
	From, To  *layouts.Track
	Direction layouts.Direction
	// Route is nil where the panel has no say.
	Route *layouts.Route
	// Segments lie between the two tracks.
	Segments []*layouts.Segment
	// Foreign is true if other staff set the way, and Arranged if a duty of the layout has them do so.
	Foreign, Arranged bool
	// RouteFirst is true if they wait for the route beyond it.
	RouteFirst bool
	// accepted is true if other staff must accept the train on its track, and so must see it wholly in.
	accepted bool

	stretches []stretch
	needsFree []int
}

// Against reports whether the hop leads onto the left track of a line.
func (h *Hop) Against() bool { return h.To.Normal == h.Direction.Opposite() }

func (h *Hop) takes(length layouts.Distance) bool { return !h.accepted || Fits(length, h.To) }

// Map holds the hops of a layout. It never changes.
type Map struct {
	layout *layouts.Layout
	// left and right go by track.
	left, right [][]*Hop
	// part has for each segment the first track that any rails join it to.
	part []*layouts.Track
	// foreign is true for the tracks that other staff set the way to. It is nil if there are none.
	foreign []bool
}

// New surveys a layout.
func New(l *layouts.Layout) *Map {
	count := len(l.Tracks.All)
	m := &Map{layout: l, left: make([][]*Hop, count), right: make([][]*Hop, count), part: make([]*layouts.Track, len(l.Segments))}
	for _, t := range l.Tracks.All {
		m.left[t.ID], m.right[t.ID] = m.survey(t, layouts.Left), m.survey(t, layouts.Right)
		for _, h := range slices.Concat(m.left[t.ID], m.right[t.ID]) {
			if h.Foreign && m.foreign == nil {
				m.foreign = make([]bool, count)
			}
			if h.Foreign {
				m.foreign[h.To.ID] = true
			}
		}
	}
	for _, t := range l.Tracks.All {
		m.spread(t.Segments[0], t)
	}
	return m
}

func (m *Map) spread(s *layouts.Segment, part *layouts.Track) {
	if m.part[s.ID] != nil {
		return
	}
	m.part[s.ID] = part
	for _, d := range layouts.Directions {
		for next := range s.End(d).Segments() {
			m.spread(next, part)
		}
	}
}

// Hops lists those from a track in a direction.
func (m *Map) Hops(from *layouts.Track, d layouts.Direction) []*Hop {
	if d == layouts.Left {
		return m.left[from.ID]
	}
	return m.right[from.ID]
}

// Hop returns the one between two tracks, or nil.
func (m *Map) Hop(from, to *layouts.Track, d layouts.Direction) *Hop {
	for _, h := range m.Hops(from, d) {
		if h.To == to {
			return h
		}
	}
	return nil
}

// HasForeign reports whether any hop is for other staff to set.
func (m *Map) HasForeign() bool { return m.foreign != nil }

// Joined reports whether rails lead from one segment to another in any way.
func (m *Map) Joined(a, b *layouts.Segment) bool { return m.part[a.ID] == m.part[b.ID] }

func (m *Map) survey(from *layouts.Track, d layouts.Direction) (hops []*Hop) {
	add := func(h *Hop) {
		if !slices.ContainsFunc(hops, func(other *Hop) bool { return other.To == h.To }) {
			h.From, h.Direction, h.stretches = from, d, m.stretchesOf(append(slices.Clip(h.Segments), h.To.Segments...))
			h.needsFree, hops = m.needsFree(h), append(hops, h)
		}
	}
	if signal := from.End(d).Signal(d); signal != nil && signal.Kind == layouts.Controlled {
		for _, r := range signal.Routes {
			if r.Preferred && !m.neverClears(r.To, d) {
				add(&Hop{To: r.To, Route: r, Segments: r.Segments, accepted: slices.ContainsFunc(m.layout.Duties, func(d *layouts.Duty) bool {
					return d.Move != nil && d.Move.From == nil && d.Move.To == r.To
				})})
			}
		}
		return hops
	}
	walk(from.End(d), d, Hop{}, add)
	for _, duty := range m.layout.Duties {
		move := duty.Move
		if move == nil || move.From != from {
			continue
		}
		if branchesOff(from, move.To, d) || branchesOff(move.To, from, d.Opposite()) {
			add(&Hop{To: move.To})
		}
		for _, h := range hops {
			if h.To == move.To {
				h.Foreign, h.Arranged, h.RouteFirst = true, true, h.RouteFirst || move.RouteFirst
			}
		}
	}
	return hops
}

// neverClears reports whether a line has a signal of another post that no lever or rule clears,
// so that no train gets through that way.
func (m *Map) neverClears(line *layouts.Track, d layouts.Direction) bool {
	return line.Block != "" && slices.ContainsFunc(line.Segments, func(s *layouts.Segment) bool {
		signal := s.End(d).Signal(d)
		return signal != nil && signal.Kind == layouts.Worked &&
			!slices.ContainsFunc(m.layout.Levers.All, func(c *layouts.Control) bool { return slices.Contains(c.Signals, signal) }) &&
			!slices.ContainsFunc(m.layout.Rules, func(r *layouts.Rule) bool { return slices.Contains(r.Clear, signal) })
	})
}

// walk follows plain track and lever points from a node, up to the tracks on which the panel takes over or the rails end.
func walk(n *layouts.Node, d layouts.Direction, sofar Hop, found func(*Hop)) {
	signal := n.Signal(d)
	if signal != nil && signal.Kind == layouts.Controlled || n.Turnout != nil && n.Turnout.Points.Working == layouts.Central {
		return
	}
	sofar.Foreign = sofar.Foreign || signal != nil && signal.Kind == layouts.Worked
	legs := []*layouts.Segment{n.Next(d)}
	if t := n.Facing(d); t != nil && t.Points.Working == layouts.ByLever {
		legs = append(legs, t.Branch)
	}
	for _, s := range legs {
		hop := sofar
		switch {
		case s == nil:
		case s.Track != nil && holdsTrains(s.Track, d):
			hop.To = s.Track
			found(&hop)
		default:
			hop.Segments = append(slices.Clip(hop.Segments), s)
			walk(s.End(d), d, hop, found)
		}
	}
}

func holdsTrains(t *layouts.Track, d layouts.Direction) bool {
	end := t.End(d)
	return t.Yard || t.Block != "" || end.Next(d) == nil || end.Signal(d) != nil && end.Signal(d).Kind == layouts.Controlled
}

// branchesOff reports whether a siding leaves a line somewhere between its ends, in a direction.
func branchesOff(line, siding *layouts.Track, d layouts.Direction) bool {
	return slices.ContainsFunc(line.Segments, func(s *layouts.Segment) bool {
		t := s.End(d).Facing(d)
		if t == nil {
			return false
		}
		leg := t.Branch
		for leg != nil && leg.Track != siding {
			leg = leg.End(d).Next(d)
		}
		return leg != nil
	})
}

// IsSiding reports whether the rails end at one side of a track.
func IsSiding(t *layouts.Track) bool {
	return t.End(layouts.Left).Next(layouts.Left) == nil || t.End(layouts.Right).Next(layouts.Right) == nil
}

// room is what a driver keeps to the signal ahead, and a metre behind.
const room = 11 * layouts.Metre

// Fits reports whether a train can stand wholly on a track.
func Fits(length layouts.Distance, t *layouts.Track) bool { return length <= Holds(t) }

// Holds returns the longest train that can.
func Holds(t *layouts.Track) layouts.Distance {
	return t.End(layouts.Right).X - t.End(layouts.Left).X - room
}
