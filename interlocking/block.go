package interlocking

import (
	"cmp"
	"slices"

	"tco/layouts"
)

type lineState struct {
	direction layouts.Direction
	// taken locks the direction, from a route or an offer until the line is clear again.
	taken bool
	// arriving is true between a neighbour's offer and its train.
	arriving bool
}

func newLines(l *layouts.Layout) []lineState {
	lines := make([]lineState, len(l.Tracks.All))
	for _, t := range l.Tracks.All {
		lines[t.ID].direction = t.Normal
	}
	return lines
}

// Direction returns the way that a track with a block system is set, or 0.
func (il *Interlocking) Direction(t *layouts.Track) layouts.Direction {
	return il.lines[t.ID].direction
}

// Admit takes a line's direction for a train that comes from outside the
// layout, if the line can have it and arrive puts the train there. The
// neighbour who sends it also reverses a protected left track.
func (il *Interlocking) Admit(t *layouts.Track, d layouts.Direction, arrive func() Reason) Reason {
	if h := il.locks.tracks[t.ID]; h != nil && h.route.From.Faces != d {
		return il.lockReason(OpposingRoute, TrackRef(t), h)
	}
	why := il.lineRefuses(t, d, true)
	if why.Given() {
		return why
	}
	// The signals must have turned before the driver reads them.
	before := il.lines[t.ID]
	il.takeLine(t, d)
	il.lines[t.ID].arriving = true
	il.settle()
	why = arrive()
	if why.Given() {
		il.setLine(t, before)
	}
	il.lines[t.ID].arriving = false
	il.wake(il.wires.ofTrack[t.ID])
	il.settle()
	return why
}

// lineRefuses returns why a track's direction cannot be had.
func (il *Interlocking) lineRefuses(t *layouts.Track, d layouts.Direction, byNeighbour bool) Reason {
	line := il.lines[t.ID]
	switch {
	case t.Block == "" || line.direction == d:
		return Reason{}
	case t.Block == layouts.Double:
		return Reason{Cause: LineOneWay, Obstacle: TrackRef(t), Clause: t.Clause}
	case t.Block != layouts.ProtectedLeft || line.taken:
	case t.Reverser != nil:
		return Reason{Cause: LineByHand, Subject: Label(t.Reverser.Name), Obstacle: TrackRef(t), Clause: t.Clause}
	case !byNeighbour:
		return Reason{Cause: LineNotOurs, Obstacle: TrackRef(t), Clause: t.Clause}
	}
	return il.cannotTurn(t)
}

func (il *Interlocking) cannotTurn(t *layouts.Track) Reason {
	line := il.lines[t.ID]
	if h := il.locks.tracks[t.ID]; h != nil {
		return il.lockReason(OpposingRoute, TrackRef(t), h)
	}
	switch {
	case il.In.StuckLines[t.ID]:
		return Reason{Cause: LineStuck, Obstacle: TrackRef(t)}
	case line.direction == 0:
		return Reason{}
	case line.taken || il.Occupied(t.Sections...):
		return Reason{Cause: LineInUse, Subject: directionRef(line.direction), Obstacle: TrackRef(t)}
	}
	return cmp.Or(il.routelessBeside(t), il.farEndKeepsDirection(t.Cut))
}

// routelessBeside returns that a station at an end of a line has lost its routes. It may have a train on its way out.
func (il *Interlocking) routelessBeside(t *layouts.Track) Reason {
	for _, d := range layouts.Directions {
		if beyond := t.End(d).Next(d); beyond != nil && !il.inService(beyond.Section.Station) {
			return il.outOfService(beyond.Section.Station)
		}
	}
	return Reason{}
}

func (il *Interlocking) takeLine(t *layouts.Track, d layouts.Direction) {
	if t.Block != "" {
		il.turnLine(t, d)
		il.setLine(t, lineState{d, true, il.lines[t.ID].arriving})
	}
}

func (il *Interlocking) turnLine(t *layouts.Track, d layouts.Direction) {
	line := il.lines[t.ID]
	if line.direction != d && t.Block != layouts.Single {
		il.report(LineTurned, TrackRef(t), directionRef(d))
	}
	il.setLine(t, lineState{d, line.taken, line.arriving})
}

func (il *Interlocking) updateLines() {
	for id := range il.woken(il.wires.lines) {
		t := il.layout.Tracks.All[id]
		if t.Block == "" {
			continue
		}
		line := &il.lines[t.ID]
		if heldFar := t.Cut != nil && il.followFarEnd(t.Cut); line.taken && !heldFar && !il.inUse(t) {
			il.setLine(t, lineState{direction: line.direction})
		}
		if line.taken || il.In.StuckLines[t.ID] {
			continue
		}
		if rest := il.restDirection(t); rest != line.direction && !il.cannotTurn(t).Given() {
			il.turnLine(t, rest)
		}
	}
}

// inUse reports whether this post has a route onto a line, or anything on it.
func (il *Interlocking) inUse(t *layouts.Track) bool {
	return il.lines[t.ID].arriving || il.locks.tracks[t.ID] != nil || il.Occupied(t.Sections...)
}

func (il *Interlocking) reversed(t *layouts.Track) bool {
	return t.Reverser != nil && il.controls[t.Reverser.ID].received != layouts.Off
}

// restDirection returns the direction that a line has while nobody uses it.
func (il *Interlocking) restDirection(t *layouts.Track) layouts.Direction {
	switch {
	case t.Block == layouts.DoubleSingle:
		return il.lines[t.ID].direction
	case t.Block != layouts.Double && (il.reversed(t) || t.Cut != nil && il.farEnds[t.Cut.ID].Reversed):
		return t.Normal.Opposite()
	}
	return t.Normal
}

// reverserRefuses keeps the switch of a protected left track from turning while the line cannot follow.
func (il *Interlocking) reverserRefuses(c *layouts.Control) Reason {
	for _, t := range il.layout.Tracks.All {
		if t.Reverser == c {
			return il.cannotTurn(t)
		}
	}
	return Reason{}
}

// Opposed returns that a line is set, or even in use, against a direction.
func (il *Interlocking) Opposed(t *layouts.Track, d layouts.Direction) Reason {
	line := il.lines[t.ID]
	why := Reason{Cause: LineOpposed, Subject: directionRef(line.direction), Obstacle: TrackRef(t)}
	switch {
	case line.direction != d.Opposite():
		return Reason{}
	case line.taken:
		why.Cause = LineInUse
	}
	return why
}

// KeepsOut returns what stops the neighbour from sending a train onto a line: a rule, or points that his signal cannot prove.
func (il *Interlocking) KeepsOut(t *layouts.Track) Reason {
	why := il.ruleInForce(TrackRef(t), func(r *layouts.Rule) bool { return slices.Contains(r.KeepOut, t) })
	if t.Cut != nil {
		return cmp.Or(why, il.unprovenOn(t.Cut))
	}
	for _, d := range layouts.Directions {
		if edge := t.End(d).Edge; edge != nil && !why.Given() {
			why = il.firstBlockUnproven(edge)
		}
	}
	return why
}

func (il *Interlocking) firstBlockUnproven(edge *layouts.Edge) Reason {
	for s := range edge.Node.Straight(edge.Inward) {
		n := s.End(edge.Inward)
		if n.Signal(edge.Inward).Main() {
			break
		}
		if t := n.Turnout; t != nil && t.Points.Working == layouts.Bolted {
			if why := il.unproven(t.Points, t.Straight); why.Given() {
				return why
			}
		}
	}
	return Reason{}
}
