package layouts

import (
	"iter"
	"slices"

	"tco/layouts/source"
)

// Node is a place on a rail where something stands or changes.
type Node struct {
	// What every walk along the rails reads comes first, to share a cache line.
	X       Distance
	next    [2]*Segment
	signals [2]*Signal
	Turnout *Turnout

	Scale *Scale
	Cell  Cell
	// Joint is true where an insulated joint parts two sections.
	Joint    bool
	Crossing *Crossing
	// Edge is set where the rail leaves the layout. A rail's end without it is a buffer stop.
	Edge *Edge
	Pos  source.Pos
}

// Km writes the node's kilometre.
func (n *Node) Km() string { return n.Scale.Km(n.X) }

// Next returns the segment straight on in a direction, or nil.
func (n *Node) Next(d Direction) *Segment { return n.next[d.side()] }

// Signal returns the signal that faces moves in a direction, or nil.
func (n *Node) Signal(d Direction) *Signal { return n.signals[d.side()] }

// Facing returns the turnout here if it gives moves in a direction a choice.
func (n *Node) Facing(d Direction) *Turnout {
	if t := n.Turnout; t != nil && t.Branch != nil && t.Opens == d {
		return t
	}
	return nil
}

// Onward returns the segment that a move takes from here, given how points lie, indexed by their ID.
// It is nil at a rail's end and at facing points that lie neither way.
func (n *Node) Onward(d Direction, lies []Lie) *Segment {
	if t := n.Facing(d); t != nil {
		return t.Leg(lies[t.Points.ID])
	}
	return n.Next(d)
}

// Straight yields the segments straight on from here.
func (n *Node) Straight(d Direction) iter.Seq[*Segment] {
	return func(yield func(*Segment) bool) {
		for s := n.Next(d); s != nil && yield(s); s = s.End(d).Next(d) {
			continue
		}
	}
}

// Segments yields the segments that meet here.
func (n *Node) Segments() iter.Seq[*Segment] {
	return func(yield func(*Segment) bool) {
		all := [3]*Segment{n.next[0], n.next[1]}
		if n.Turnout != nil {
			all[2] = n.Turnout.Branch
		}
		for _, s := range all {
			if s != nil && !yield(s) {
				return
			}
		}
	}
}

// Clearance is how near to points a vehicle on one leg fouls a move over the other.
const Clearance = 15 * Metre

// Fouling yields the segments that begin within Clearance of here, on the leg that a move from one segment to another leaves aside.
func (n *Node) Fouling(in, out *Segment) iter.Seq[*Segment] {
	return func(yield func(*Segment) bool) {
		t := n.Turnout
		if t == nil || t.Branch == nil {
			return
		}
		s, branching := t.Branch, t.Branch != in && t.Branch != out
		if !branching {
			s = n.Next(t.Opens)
		}
		for s != nil && t.Opens.Along(n.X, s.End(t.Opens.Opposite()).X) < Clearance && yield(s) {
			if far := s.End(t.Opens).Turnout; branching && far != nil && far.Branch == s {
				return // a crossover ends on the track alongside, which is clear of this one however short it is drawn
			}
			s = s.End(t.Opens).Next(t.Opens)
		}
	}
}

// Segment is plain track between two nodes.
type Segment struct {
	ends    [2]*Node
	ID      int
	Speed   Speed
	Section *Section
	// Track is nil in a throat.
	Track *Track
	// Level is true if it crosses other tracks in the picture on the level. Else it passes under them.
	Level bool
	// Cells runs through the picture from the left node to the right one, both included.
	Cells []Cell
}

// End returns the node that a move in a direction reaches.
func (s *Segment) End(d Direction) *Node { return s.ends[d.side()] }

// OnLine reports whether the segment is part of a line with a block system.
func (s *Segment) OnLine() bool { return s.Track != nil && s.Track.Block != "" }

// Length returns the distance between the ends.
func (s *Segment) Length() Distance { return s.End(Right).X - s.End(Left).X }

// CellIndex returns where in Cells a place on the segment is drawn.
func (s *Segment) CellIndex(x Distance) int {
	along := min(max(x-s.End(Left).X, 0), s.Length())
	return int((along*Distance(len(s.Cells)-1) + s.Length()/2) / s.Length())
}

// Section is the track between insulated joints: one track circuit.
type Section struct {
	ID int
	// Name is that of the points in it, of the track that it fills, or its kilometres.
	Name     string
	Segments []*Segment
	Turnouts []*Turnout
	// Track is nil in a throat.
	Track *Track
	// Undetected sections have no track circuit, and always read as clear.
	Undetected bool
	Station    *Station
	Lamp       *Lamp
	Bridge     *Bridge
}

// Ends returns where a move in a direction comes into the section at the earliest, and leaves it at the latest.
func (s *Section) Ends(d Direction) (from, to Distance) {
	from, to = s.Segments[0].End(d.Opposite()).X, s.Segments[0].End(d).X
	for _, g := range s.Segments {
		if x := g.End(d.Opposite()).X; d.Along(x, from) > 0 {
			from = x
		}
		if x := g.End(d).X; d.Along(to, x) > 0 {
			to = x
		}
	}
	return from, to
}

// Address returns a place in the section as scripts write it.
func (s *Section) Address() string {
	if len(s.Turnouts) > 0 && s.Track == nil {
		return "points " + source.Quote(s.Turnouts[0].Name)
	}
	segment := s.Segments[max(slices.IndexFunc(s.Segments, func(g *Segment) bool { return g.Track == s.Track }), 0)]
	km := " km " + segment.End(Right).Scale.Km(segment.End(Left).X+segment.Length()/2)
	if s.Track != nil {
		return "track " + source.Quote(s.Track.Name) + km
	}
	for _, d := range Directions {
		for n := segment.End(d); ; n = n.Next(d).End(d) {
			if signal := n.Signal(d); signal != nil {
				return "before " + source.Quote(signal.Name) + km
			} else if n.Turnout != nil {
				return "points " + source.Quote(n.Turnout.Name) + km
			} else if n.Next(d) == nil {
				break
			}
		}
	}
	return ""
}

// BlockSystem says how a track's direction is kept.
type BlockSystem string

// The block systems. A station track has none.
const (
	// DoubleSingle is dubbel/enkelspoor: the first route takes the direction, which then stays.
	DoubleSingle BlockSystem = "double-single"
	// Double is dubbelspoor: the direction never changes.
	Double BlockSystem = "double"
	// Single is enkelspoor: at rest it has no direction, and signals are clear both ways.
	Single BlockSystem = "single"
	// ProtectedLeft is beveiligd linkerspoor: the sending post reverses the direction by hand.
	ProtectedLeft BlockSystem = "protected-left"
)

// Track is a named stretch where a route can end: a station track, or an open line.
type Track struct {
	ID   int
	Name string
	// Label is the node that carries its end button.
	Label *Node
	// Segments and Sections run from left to right.
	Segments []*Segment
	Sections []*Section
	Block    BlockSystem
	// Normal is the direction of right-hand running.
	Normal Direction
	// Reverser is the switch with which this post reverses a ProtectedLeft line.
	Reverser *Control
	// BlockIncludes is a track that a train from this line must have left too, before the layout's rules let another onto the line.
	BlockIncludes *Track
	// Yard tracks have no track circuit, and no route leads to them.
	Yard bool
	// EndButton is its colour on an NX panel, unless it is black.
	EndButton Colour
	Lamps     []*Lamp
	Clause    Clause
	// Cut is set for a line to another post of a railway.
	Cut *Cut
}

// End returns the node where a move in a direction leaves the track.
func (t *Track) End(d Direction) *Node {
	if d == Left {
		return t.Segments[0].End(Left)
	}
	return t.Segments[len(t.Segments)-1].End(Right)
}

// Edge is where a rail leaves the layout for a neighbouring post.
type Edge struct {
	Neighbour string
	Node      *Node
	// Inward is the direction of arriving trains.
	Inward Direction
	// Written is the layout's own name for the neighbour, where a railway has given the edge that of the post which is linked there.
	Written string
}

// Track returns the track on which trains arrive.
func (e *Edge) Track() *Track { return e.Node.Next(e.Inward).Track }

// Working says who moves a set of points.
type Working string

// The ways of working.
const (
	// Central points follow routes and their wisselsleutel.
	Central Working = "panel"
	// Bolted points are worked on the spot, while a rule frees them.
	Bolted Working = "bolted"
	// ByLever points follow a lever in a frame.
	ByLever Working = "lever"
	// Hand points are worked on the spot at any time, and can be trailed.
	Hand Working = "hand"
)

// Points is one set of points, the two ends of a crossover, or a derailer.
type Points struct {
	ID       int
	Name     string
	Turnouts []*Turnout
	Working  Working
	Station  *Station
	Lever    *Control
	// Lamps holds the lamp of each lie; only Central points have them.
	Lamps [3]*Lamp
}

// Remote reports whether the points are moved from a distance, by motor or by wire.
func (p *Points) Remote() bool { return p.Working == Central || p.Working == ByLever }

// Derailer reports whether this is a derailer, which is on the rail in Plus.
func (p *Points) Derailer() bool { return p.Turnouts[0].derailer }

// Turnout is one pair of blades.
type Turnout struct {
	Name   string
	Points *Points
	Node   *Node
	// Branch is the leg that leaves the rail; it is nil for a derailer.
	Branch *Segment
	// Opens is the direction in which the legs part.
	Opens Direction
	// Straight is the lie that keeps a move on the rail.
	Straight Lie
	// LeftLeading is the lie called LL.
	LeftLeading Lie
	// Trailable blades give way to a move from either leg, and spring back.
	Trailable bool
	section   *Section
	speed     Speed
	derailer  bool
}

// Leg returns the segment that a lie leads to, or nil for NoLie.
func (t *Turnout) Leg(lie Lie) *Segment {
	switch lie {
	case NoLie:
		return nil
	case t.Straight:
		return t.Node.Next(t.Opens)
	}
	return t.Branch
}

// LieFor returns the lie that joins two segments which meet at the turnout.
func (t *Turnout) LieFor(a, b *Segment) Lie {
	if t.derailer || a == t.Branch || b == t.Branch {
		return t.Straight.Other()
	}
	return t.Straight
}

// Section returns the track circuit that covers the blades.
func (t *Turnout) Section() *Section { return t.section }

// SignalKind says what works a signal.
type SignalKind string

// The kinds of signal.
const (
	// Controlled signals have a button and start routes.
	Controlled SignalKind = "controlled"
	// Automatic signals (P-signals) follow the block.
	Automatic SignalKind = "automatic"
	// Worked signals belong to another post, and clear while a rule or a lever says so.
	Worked SignalKind = "worked"
	// Distant signals announce the next signal and never show stop.
	Distant SignalKind = "distant"
	// Board is a stop board, passed on sight unless a rule holds it.
	Board SignalKind = "board"
)

// Signal is a signal beside the track.
type Signal struct {
	ID     int
	Name   string
	Kind   SignalKind
	Node   *Node
	Faces  Direction
	Cell   Cell
	Routes []*Route
	// Ahead is the block that a signal without routes guards.
	Ahead   Block
	Station *Station
	Lamp    *Lamp
	Cancel  Cancelling
	// Through is set where two routes can be set as one, over this signal.
	Through *Through
	// Mirrors is the cut beyond which it stands, or nil. No driver reads such a signal: that track has the neighbour's.
	Mirrors *Cut
	Clause  Clause
	Pos     source.Pos
}

// Approach returns the segment in front of the signal.
func (s *Signal) Approach() *Segment { return s.Node.Next(s.Faces.Opposite()) }

// Beyond returns the segment behind the signal.
func (s *Signal) Beyond() *Segment { return s.Node.Next(s.Faces) }

// Main reports whether the signal starts a block.
func (s *Signal) Main() bool { return s != nil && s.Kind != Distant && s.Kind != Board }

// Block is the track from one main signal to the next.
type Block struct {
	Sections []*Section
	// Turnouts holds those that the block runs straight over, beyond any throat.
	Turnouts []*Turnout
	// Fouling holds the track beside the way, in other sections, on which a vehicle would foul it.
	Fouling []Foul
	// Next is nil where the block ends at a buffer stop or at the layout's edge.
	Next *Signal
	// Open is true if the block ends at the layout's edge.
	Open   bool
	Length Distance
}

// Foul is a segment that begins within Clearance of points, and leads away from them.
type Foul struct {
	Segment *Segment
	Away    Direction
}

// Platform is where passenger trains call.
type Platform struct {
	Name   string
	Tracks []*Track
	// From is the left end, To the right one.
	From, To Distance
	Row      int
	Pos      source.Pos
}
