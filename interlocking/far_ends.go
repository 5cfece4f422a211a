package interlocking

import (
	"slices"

	"tco/layouts"
)

// Why the post at the other end of a linked track holds a signal or a line. The Subject is that post.
const (
	// FarBlockInUse has something in the part of the block beyond the cut.
	FarBlockInUse Cause = "far-block-in-use"
	farKeepsOut   Cause = "far-keeps-out"
	farHoldsLine  Cause = "far-holds-line"
)

// FarEnd is what the wires of a linked track bring from the other post, in the terms of the post that hears it.
type FarEnd struct {
	Direction layouts.Direction
	// InUse is true while that post holds the direction, for a route or a train. Fixed is true while it cannot follow a turn.
	InUse, Fixed bool
	// Reversed is its switch for a protected left track.
	Reversed bool
	// Occupied is about the track from the cut to its first main signal, and KeepsOut about its rules and its points there.
	Occupied, KeepsOut bool
	// Pass is the speed at which its first signal may be passed.
	Pass layouts.Speed
}

type farEnd struct {
	FarEnd
	// turned is true from a change of its Direction until this end has had the chance to follow.
	turned bool
	// ruled is true if some rule can keep trains off the track, so that the rules are worth a look.
	ruled bool
	// beyond lists the sections from the one that the cut divides up to the first signal, and bolted the points there.
	beyond []*layouts.Section
	bolted []*layouts.Turnout
}

func newFarEnds(l *layouts.Layout) []farEnd {
	ends := make([]farEnd, len(l.Cuts))
	for _, c := range l.Cuts {
		ends[c.ID].Direction, ends[c.ID].Pass = c.Track().Normal, Unlimited
		ends[c.ID].ruled = slices.ContainsFunc(l.Rules, func(r *layouts.Rule) bool { return slices.Contains(r.KeepOut, c.Track()) })
		for _, s := range c.Way {
			if s.Section != c.Segment.Section {
				ends[c.ID].beyond = append(ends[c.ID].beyond, s.Section)
			}
			if t := s.End(c.Edge.Inward).Turnout; t != nil && t.Points.Working == layouts.Bolted {
				ends[c.ID].bolted = append(ends[c.ID].bolted, t)
			}
		}
	}
	return ends
}

// Tell returns what this post puts on the wires to a neighbour. A track circuit that the cut divides says nothing of
// either side, so the caller says whether the post's own part of that one is occupied.
func (il *Interlocking) Tell(c *layouts.Cut, occupiedAtCut bool) FarEnd {
	t := c.Track()
	line := il.lines[t.ID]
	inUse := il.inUse(t)
	end := FarEnd{
		Direction: c.Turn(line.direction), InUse: line.taken && inUse, Reversed: il.reversed(t),
		Occupied: occupiedAtCut, KeepsOut: il.unprovenOn(c).Given() || il.farEnds[c.ID].ruled && il.KeepsOut(t).Given(),
	}
	end.Fixed = inUse || il.In.StuckLines[t.ID] || il.routelessBeside(t).Given()
	end.Occupied = end.Occupied || il.Occupied(il.farEnds[c.ID].beyond...)
	if c.First != nil {
		end.Pass = il.signals[c.First.ID].pass
	}
	return end
}

// Hear takes what a neighbour tells, and reports whether that is news. If it is, the next Advance evaluates it.
func (il *Interlocking) Hear(c *layouts.Cut, end FarEnd) bool {
	known := &il.farEnds[c.ID]
	if known.FarEnd == end {
		return false
	}
	known.FarEnd, known.turned = end, known.turned || known.Direction != end.Direction
	il.due = 0
	for _, reader := range il.wires.ofSection[c.Segment.Section.ID] {
		if !il.wires.crossings.has(reader) { // which leaves the line, and the signals whose block reaches the cut
			il.wake(readers{reader})
		}
	}
	return true
}

// followFarEnd gives a line the direction that the other post has taken, and reports whether that post holds it.
func (il *Interlocking) followFarEnd(c *layouts.Cut) (held bool) {
	t, end := c.Track(), &il.farEnds[c.ID]
	turned, line := end.turned, il.lines[t.ID]
	end.turned = false
	switch own := line.taken && il.inUse(t); {
	case own && line.direction != end.Direction:
		return false
	case end.InUse:
		il.takeLine(t, end.Direction)
	case turned:
		il.turnLine(t, end.Direction)
	}
	return end.InUse
}

func farReason(cause Cause, c *layouts.Cut) Reason {
	return Reason{Cause: cause, Subject: Label(c.Edge.Neighbour), Obstacle: TrackRef(c.Track())}
}

func (il *Interlocking) farEndKeepsDirection(c *layouts.Cut) Reason {
	if c == nil {
		return Reason{}
	}
	switch end := il.farEnds[c.ID]; {
	case end.KeepsOut && il.Direction(c.Track()) == c.Edge.Inward:
		return farReason(farKeepsOut, c)
	case end.Fixed:
		return farReason(farHoldsLine, c)
	}
	return Reason{}
}

// farEndHolds returns what keeps a signal at stop in the part of its block that lies beyond a cut.
func (il *Interlocking) farEndHolds(s *layouts.Signal, b layouts.Block) Reason {
	switch c := il.layout.CutAhead(s, b); {
	case c == nil:
		return Reason{}
	case il.farEnds[c.ID].Occupied:
		return farReason(FarBlockInUse, c)
	case il.farEnds[c.ID].KeepsOut:
		return farReason(farKeepsOut, c)
	}
	return Reason{}
}

// unprovenOn returns why the neighbour's last signal cannot rely on the bolted points between a cut and the first signal here.
func (il *Interlocking) unprovenOn(c *layouts.Cut) Reason {
	for _, t := range il.farEnds[c.ID].bolted {
		if why := il.unproven(t.Points, t.Straight); why.Given() {
			return why
		}
	}
	return Reason{}
}
