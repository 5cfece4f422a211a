// Package walk follows the track. Who follows it says how the points lie: the blades, the relays or a dispatcher's notes.
package walk

import (
	"iter"

	"tco/layouts"
)

// Lies tells how a turnout lies. One that lies neither way counts as straight.
type Lies func(*layouts.Turnout) layouts.Lie

// Next returns the segment after a node, or nil where the rails or the layout end.
func (lies Lies) Next(n *layouts.Node, d layouts.Direction) *layouts.Segment {
	if t := n.Facing(d); t != nil {
		if lie := lies(t); lie != layouts.NoLie {
			return t.Leg(lie)
		}
	}
	return n.Next(d)
}

// From yields a segment, and all after it.
func (lies Lies) From(first *layouts.Segment, d layouts.Direction) iter.Seq[*layouts.Segment] {
	return func(yield func(*layouts.Segment) bool) {
		for s := first; s != nil && yield(s); {
			s = lies.Next(s.End(d), d)
		}
	}
}

// Append adds the segments from one up to the so-manyth main signal.
func (lies Lies) Append(way []*layouts.Segment, first *layouts.Segment, d layouts.Direction, signals int) []*layouts.Segment {
	for s := first; s != nil && signals > 0; s = lies.Next(s.End(d), d) {
		if way = append(way, s); s.End(d).Signal(d).Main() {
			signals--
		}
	}
	return way
}

// Signal returns the first main signal at the end of a segment or after it, or nil.
func (lies Lies) Signal(first *layouts.Segment, d layouts.Direction) *layouts.Signal {
	for s := first; s != nil; s = lies.Next(s.End(d), d) {
		if signal := s.End(d).Signal(d); signal.Main() {
			return signal
		}
	}
	return nil
}
