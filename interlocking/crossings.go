package interlocking

import (
	"slices"

	"tco/layouts"
)

func (il *Interlocking) updateCrossings() (changed bool) {
	for _, c := range il.layout.Crossings.All {
		if warns := il.mustWarn(c); warns != il.Out.Warning[c.ID] {
			il.Out.Warning[c.ID], il.crossings[c.ID], changed = warns, il.now, true
		}
	}
	return changed
}

func (il *Interlocking) mustWarn(c *layouts.Crossing) bool {
	if c.When != nil && il.Holds(c.When) || il.warnsWithoutTrain(c) {
		return true
	}
	if c.Reach == 0 || c.Unless != nil && il.Holds(c.Unless) {
		return false
	}
	for _, n := range c.Nodes {
		if c.Kind.Public() && il.Occupied(n.Next(layouts.Left).Section) && il.Occupied(n.Next(layouts.Right).Section) {
			return true
		}
		for _, d := range layouts.Directions {
			if c.Only != d.Opposite() && il.approached(n, d, c.Reach) {
				return true
			}
		}
	}
	return false
}

// warnsWithoutTrain reports whether a route that starts the crossing by itself has yet to be run over it.
func (il *Interlocking) warnsWithoutTrain(c *layouts.Crossing) bool {
	for _, h := range il.holds {
		if !c.AtOnce.Has(h.route) {
			continue
		}
		for _, s := range h.route.Segments {
			if s.End(h.route.From.Faces).Crossing == c && slices.Contains(h.locked(), s.Section) {
				return true
			}
		}
	}
	return false
}

// approached follows the announcement path back from a node, and reports
// whether it is occupied. The path exists only where a move can be on its way
// to the node: along locked routes, before their signals, and along lines set in direction d.
func (il *Interlocking) approached(n *layouts.Node, d layouts.Direction, reach layouts.Distance) bool {
	back, beforeSignal := d.Opposite(), false
	for ahead := n.Next(d); reach > 0; {
		if s := n.Signal(d); s.Main() {
			if s.Kind == layouts.Controlled && !il.locks.open[s.ID] || il.callCuts(s) {
				return false
			}
			beforeSignal = beforeSignal || s.Kind == layouts.Controlled
		}
		s := n.Onward(back, il.Out.Points)
		if s == nil || !il.leadsOn(s.Section, d, beforeSignal) {
			return false
		}
		if t := n.Facing(d); t != nil && t.Leg(il.Out.Points[t.Points.ID]) != ahead {
			return false
		}
		if il.In.Occupied[s.Section.ID] {
			return true
		}
		reach -= s.Length()
		n, ahead = s.End(back), s
	}
	return false
}

// leadsOn reports whether a vehicle in a section counts as heading in a direction.
func (il *Interlocking) leadsOn(s *layouts.Section, d layouts.Direction, beforeSignal bool) bool {
	if s.Track == nil {
		h := il.locks.sections[s.ID]
		return h != nil && h.route.From.Faces == d
	}
	if h := il.locks.tracks[s.Track.ID]; h != nil && h.route.From.Faces == d {
		return true
	}
	return beforeSignal || il.lines[s.Track.ID].direction == d
}

// delayHolds keeps a signal at stop for its delay while a train is before it.
// The time counts from when the crossing began to warn, if it does, and else from the setting of the route.
func (il *Interlocking) delayHolds(h *hold) (longest Reason) {
	r := h.route
	for _, delay := range r.Delays {
		for _, c := range delay.Crossings {
			reach := c.Reach - (c.Nodes[0].X - r.From.Node.X).Abs()
			if !c.AtOnce.Has(r) && !il.approached(r.From.Node, r.From.Faces, reach) {
				continue
			}
			since := h.setAt
			if il.Out.Warning[c.ID] {
				since = il.crossings[c.ID]
			}
			if left := il.until(since + delay.Time); left > longest.Left {
				longest = Reason{Cause: Delayed, Subject: SignalRef(r.From), Obstacle: CrossingRef(c), Left: left, Clause: delay.Clause}
			}
		}
	}
	return longest
}
