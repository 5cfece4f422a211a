package interlocking

import (
	"slices"

	"tco/layouts"
)

func (il *Interlocking) updateCrossings() (changed bool) {
	for id := range il.woken(il.wires.crossings) {
		c := il.layout.Crossings.All[id]
		if warns := il.mustWarn(c); warns != il.Out.Warning[c.ID] {
			// Barriers that a fault has brought down stay down from here on, also if it is repaired.
			il.Out.Warning[c.ID], il.crossings[c.ID], changed = warns, min(il.now, il.In.HeldDown[c.ID]), true
			il.wake(il.wires.ofCrossing[c.ID])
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
	}
	occupied := func(section int) bool { return il.In.Occupied[section] }
	return slices.ContainsFunc(il.wires.announcements[c.ID], func(path announcementPath) bool {
		d := path.direction
		return c.Only != d.Opposite() && slices.ContainsFunc(path.sections, occupied) && il.approached(path.node, d, c.Reach)
	})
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

// approached follows the announcement path back from a node, and reports whether a vehicle is coming on it:
// one that has been seen to move in direction d, or any along locked routes, before their signals, and along lines set that way.
func (il *Interlocking) approached(n *layouts.Node, d layouts.Direction, reach layouts.Distance) bool {
	back, beforeSignal, expected := d.Opposite(), false, true
	for ahead := n.Next(d); reach > 0; {
		if s := n.Signal(d); s.Main() {
			if s.Kind == layouts.Controlled && !il.locks.open[s.ID] || il.callCuts(s) {
				return false
			}
			beforeSignal = beforeSignal || s.Kind == layouts.Controlled
		}
		if t := n.Facing(d); t != nil && t.Leg(il.announcingLie(t.Points)) != ahead {
			return false
		}
		s := n.Next(back)
		if t := n.Facing(back); t != nil {
			s = t.Leg(il.announcingLie(t.Points))
		}
		if s == nil {
			return false
		}
		expected = expected && il.leadsOn(s.Section, d, beforeSignal)
		if il.In.Occupied[s.Section.ID] && (expected || il.headings[s.Section.ID] == d) {
			return true
		}
		reach -= s.Length()
		n, ahead = s.End(back), s
	}
	return false
}

// announcingLie returns the lie that an announcement path follows: that of a route which locks the points,
// and otherwise the one in which they have been left, by motor or by crank.
func (il *Interlocking) announcingLie(p *layouts.Points) layouts.Lie {
	if p.Working == layouts.Central && il.locks.points[p.ID] == nil {
		return il.lie(p)
	}
	return il.Out.Points[p.ID]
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
	il.vigilant = il.vigilant || len(r.Delays) > 0
	for _, delay := range r.Delays {
		for _, c := range delay.Crossings {
			reach := c.Reach - (c.Nodes[0].X - r.From.Node.X).Abs()
			if !c.AtOnce.Has(r) && !il.approached(r.From.Node, r.From.Faces, reach) {
				continue
			}
			if left := il.until(il.warnsSince(c, h.setAt) + delay.Time); left > longest.Left {
				longest = Reason{Cause: Delayed, Subject: SignalRef(r.From), Obstacle: CrossingRef(c), Left: left, Clause: delay.Clause}
			}
		}
	}
	return longest
}

// warnsSince returns when a crossing began to warn, for whatever reason, or another time if it does not.
func (il *Interlocking) warnsSince(c *layouts.Crossing, otherwise layouts.Tick) layouts.Tick {
	since := il.In.HeldDown[c.ID]
	if il.Out.Warning[c.ID] {
		since = min(since, il.crossings[c.ID])
	}
	if since == layouts.Never {
		return otherwise
	}
	return since
}
