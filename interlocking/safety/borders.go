package safety

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/layouts"
)

// A post's own track ends at its edges, so the way of a signal that leads onto a linked track is followed at the neighbour's too.

// notShared is about a train that lies over a cut, and is not one train at both posts.
const notShared interlocking.EventKind = "unsafe-not-shared"

// border is the monitor of one linked track, for the trains that leave by it.
type border struct {
	*layouts.Cut
	far *sim.Sim
	// signals lists the post's own that can lead a train along the track towards the cut,
	// and opposing those of the neighbour that lead onto it.
	signals, opposing []*layouts.Signal
	// revisions holds those of the two logics at the last look.
	revisions [2]int
}

func bordersOf(s *sim.Sim) (borders []border) {
	if s.Network() == nil { // a post that is opened only to read commands has no neighbours
		return nil
	}
	for _, c := range s.Layout.Cuts {
		opposing := slices.DeleteFunc(signalsTowards(c.Far), func(s *layouts.Signal) bool { return s.Kind != layouts.Controlled })
		borders = append(borders, border{Cut: c, far: s.Network().Post(c.Far.Post), signals: signalsTowards(c), opposing: opposing})
	}
	return borders
}

func signalsTowards(c *layouts.Cut) (signals []*layouts.Signal) {
	d := c.Edge.Inward.Opposite()
	var back func(s *layouts.Segment)
	back = func(s *layouts.Segment) {
		n := s.End(d.Opposite())
		signal := n.Signal(d)
		if signal.Main() && c.Depth(n.X) > 0 && !slices.Contains(signals, signal) {
			signals = append(signals, signal)
		}
		for behind := range n.Segments() {
			if behind.End(d) == n && (behind.Track == c.Track() || !signal.Main()) {
				back(behind)
			}
		}
	}
	back(c.Segment)
	return signals
}

// cutIn returns the cut that a way leads over, or nil.
func cutIn(way []*layouts.Segment) *layouts.Cut {
	if line := way[len(way)-1].Track; line != nil && line.Cut != nil && slices.Contains(way, line.Cut.Segment) {
		return line.Cut
	}
	return nil
}

func (m *Monitor) lookOverBorders(due bool) {
	for i := range m.borders {
		b := &m.borders[i]
		if now := [2]int{m.sim.Logic.Revision(), b.far.Logic.Revision()}; due || now != b.revisions {
			b.revisions = now
			m.judgeBorder(b)
		}
	}
}

func (m *Monitor) judgeBorder(b *border) {
	judged := false
	for _, s := range b.signals {
		if !authorises(m.sim.Logic.Out.Aspects[s.ID]) || !authorises(m.sim.Field.Aspect(s)) {
			continue
		}
		way := m.wayFrom(s)
		if way[len(way)-1].Track != b.Track() {
			continue
		}
		if !judged || b.Track().Block == layouts.Single { // it comes to the same for each
			m.judgeOncoming(b, s)
			judged = true
		}
		if aspect := m.sim.Field.Aspect(s); aspect.Is(layouts.Proceed) && slices.Contains(way, b.Segment) {
			m.judgeFarBlock(b, s, aspect)
		}
	}
	if m.sim.Field.Count(b.Segment) == 0 {
		return
	}
	for _, t := range m.sim.Field.Trains() {
		if !t.Shadow() && b.Depth(t.Tail()) < 0 && slices.Contains(t.Path(), b.Segment) && !b.sharedWithFar(t) {
			m.violate(notShared, t.ID.Ref(), interlocking.TrackRef(b.Track()))
		}
	}
}

func (b *border) sharedWithFar(t *field.Train) bool {
	return slices.ContainsFunc(b.far.Field.Trains(), func(other *field.Train) bool {
		return other.Shadow() && other.ID == t.ID && other.Length == t.Length && other.Head() == b.Across(t.Head())
	})
}

// judgeOncoming wants no train under way from the other post on a signal's word, and none of that post's signals clear for one.
func (m *Monitor) judgeOncoming(b *border, s *layouts.Signal) {
	line, outward := b.Far.Track(), b.Far.Edge.Inward.Opposite()
	for _, t := range b.far.Field.Trains() {
		onLine := func(segment *layouts.Segment) bool { return segment.Track == line }
		if t.ID != "" && !t.Shadow() && t.Direction() == outward && slices.ContainsFunc(t.Path(), onLine) && signalled(b.far, t) {
			m.violate(IntoOtherMove, interlocking.SignalRef(s), t.ID.Ref())
		}
	}
	if line.Block == layouts.Single && s.Kind == layouts.Automatic {
		return // at rest, these are clear both ways
	}
	for _, other := range b.opposing {
		if !authorises(b.far.Logic.Out.Aspects[other.ID]) || !authorises(b.far.Field.Aspect(other)) {
			continue
		}
		if m.farWay = b.far.Field.AppendWay(m.farWay[:0], other); m.farWay[len(m.farWay)-1].Track == line {
			m.violate(IntoOtherMove, interlocking.SignalRef(s), b.named(interlocking.SignalRef(other)))
		}
	}
}

// judgeFarBlock wants the rest of a signal's block clear, its points straight and locked, and a warning of a stop at its end.
func (m *Monitor) judgeFarBlock(b *border, s *layouts.Signal, aspect interlocking.Aspect) {
	far, ref, d := b.far, interlocking.SignalRef(s), b.Far.Edge.Inward
	for _, t := range far.Field.Trains() {
		head, tail, end := b.Far.Depth(t.Head()), b.Far.Depth(t.Tail()), b.Far.Depth(b.Far.Way[len(b.Far.Way)-1].End(d).X)
		inWay := func(segment *layouts.Segment) bool { return slices.Contains(b.Far.Way, segment) }
		if max(head, tail) > 0 && min(head, tail) <= end && slices.ContainsFunc(t.Path(), inWay) {
			m.violate(OntoOccupied, ref, t.ID.Ref())
		}
	}
	for _, segment := range b.Far.Way {
		switch t := segment.End(d).Turnout; {
		case t == nil || t.Points.Working == layouts.Hand:
		case far.Field.Blades(t.Points) != t.Straight:
			m.violate(OverWrongPoints, ref, b.named(interlocking.PointsRef(t.Points)))
		case !far.Logic.Locked(t.Points):
			m.violate(OverFreePoints, ref, b.named(interlocking.PointsRef(t.Points)))
		}
	}
	next := b.Far.First
	if next.Main() && !far.Logic.Out.Aspects[next.ID].Is(layouts.Proceed) && aspect != (interlocking.Aspect{Beam: interlocking.Yellow}) {
		m.violate(NoWarning, ref, b.named(interlocking.SignalRef(next)))
	}
}

// named says whose a thing is.
func (b *border) named(thing interlocking.Ref) interlocking.Ref {
	thing.Name += " (" + b.Edge.Neighbour + ")"
	return thing
}
