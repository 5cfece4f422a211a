package layouts

import (
	"slices"
)

// Cut is the place on a linked track where one post of a railway ends, as that post has it.
// The post works all on its own side. What its layout has beyond the cut only mirrors the neighbour's track.
type Cut struct {
	// ID is its index among the layout's Cuts.
	ID   int
	Post *Layout
	Edge *Edge
	// Far is the same place at the neighbour's.
	Far     *Cut
	Segment *Segment
	X       Distance
	// Rail runs straight on from the edge. Way is the part of it from Segment up to Main.
	Rail, Way []*Segment
	// First is the first signal that a train meets after the cut, and Main the first that can stop it.
	First, Main *Signal
	// Unseen lists the neighbour's crossings on this track that the layout does not have.
	Unseen []CrossingAt
}

// CrossingAt is a crossing and its place.
type CrossingAt struct {
	*Crossing
	X Distance
}

// Track returns the linked track.
func (c *Cut) Track() *Track { return c.Edge.Track() }

// Depth returns how far a place lies on the post's own side. It is negative beyond the cut.
func (c *Cut) Depth(x Distance) Distance { return c.Edge.Inward.Along(c.X, x) }

// Across converts a place to the neighbour's layout.
func (c *Cut) Across(x Distance) Distance { return c.Far.Edge.Inward.Advance(c.Far.X, -c.Depth(x)) }

// Turn converts a direction to the neighbour's layout.
func (c *Cut) Turn(d Direction) Direction {
	switch d {
	case c.Edge.Inward:
		return c.Far.Edge.Inward.Opposite()
	case c.Edge.Inward.Opposite():
		return c.Far.Edge.Inward
	}
	return d
}

// Behind returns a stand-in for a signal of the neighbour that a train has passed on its way here. It is none of the layout's Signals.
func (c *Cut) Behind(s *Signal) *Signal {
	if s == nil {
		return nil
	}
	n := &Node{X: c.Far.Across(s.Node.X), Scale: c.Edge.Node.Scale, next: [2]*Segment{c.Segment, c.Segment}}
	return &Signal{ID: -1, Name: c.Far.Post.qualify(s.Name), Kind: Automatic, Node: n, Faces: c.Far.Turn(s.Faces), Mirrors: c}
}

// qualify names a thing of this post for another.
func (l *Layout) qualify(name string) string { return name + " (" + l.Place() + ")" }

// CutTo returns one of the cuts towards a neighbour, or nil if that is no post of the railway.
func (l *Layout) CutTo(neighbour string) *Cut {
	for _, c := range l.Cuts {
		if c.Edge.Neighbour == neighbour {
			return c
		}
	}
	return nil
}

// CutAhead returns the cut that the block of one of the post's own signals reaches over, or nil.
func (l *Layout) CutAhead(s *Signal, b Block) *Cut {
	for _, c := range l.Cuts {
		if s.Faces != c.Edge.Inward && slices.Contains(b.Sections, c.Segment.Section) {
			return c
		}
	}
	return nil
}

// Mirrors reports whether all of a section lies beyond a cut.
func (s *Section) Mirrors() bool {
	if s.Track == nil || s.Track.Cut == nil {
		return false
	}
	c := s.Track.Cut
	return !slices.ContainsFunc(s.Segments, func(g *Segment) bool { return c.Depth(g.End(c.Edge.Inward).X) > 0 })
}

// SharedCrossing is a crossing that several posts of a railway know of.
type SharedCrossing struct {
	// Names holds it as each of them has it. The first is its keeper, who warns the trains of it and calls the technician.
	Names []PostsCrossing
}

// PostsCrossing is a crossing in one layout.
type PostsCrossing struct {
	Post *Layout
	*Crossing
}

// share notes that another post has one of this post's crossings too.
func (l *Layout) share(own *Crossing, other *Layout, theirs *Crossing) {
	if own.Shared == nil {
		own.Shared = &SharedCrossing{[]PostsCrossing{{l, own}}}
	}
	if theirs.Shared == nil {
		theirs.Shared, own.Shared.Names = own.Shared, append(own.Shared.Names, PostsCrossing{other, theirs})
	}
}

// Is reports whether two crossings, perhaps of different posts, are the same one.
func (c *Crossing) Is(other *Crossing) bool {
	return c == other || other != nil && c.Shared != nil && c.Shared == other.Shared
}

// Keeper returns the other post that answers for a crossing, or nil if this post does.
func (c *Crossing) Keeper() *Layout {
	if c.Shared == nil || c.Shared.Names[0].Crossing == c {
		return nil
	}
	return c.Shared.Names[0].Post
}

// Watcher returns another post whose storingsmelder shows a crossing, or nil.
func (c *Crossing) Watcher() *Layout {
	if c.Shared != nil {
		for _, name := range c.Shared.Names {
			if name.Watched && name.Crossing != c {
				return name.Post
			}
		}
	}
	return nil
}

// At returns a crossing as another post has it, or nil.
func (c *Crossing) At(post *Layout) *Crossing {
	if c.Shared != nil {
		for _, name := range c.Shared.Names {
			if name.Post == post {
				return name.Crossing
			}
		}
	}
	return nil
}

// noteOthersCrossings gives the layout a name for each crossing on its linked tracks that only the neighbour has,
// so that its dispatcher can pass on an order for it.
func (l *Layout) noteOthersCrossings() {
	for _, c := range l.Cuts {
		for _, s := range c.Far.Track().Segments {
			n := s.End(c.Far.Edge.Inward)
			if n.Crossing == nil || !n.Crossing.Kind.Public() {
				continue
			}
			own := n.Crossing.At(l)
			if own == nil {
				own = &Crossing{ID: len(l.Crossings.All), Name: c.Far.Post.qualify(n.Crossing.Name), Kind: n.Crossing.Kind}
				l.Crossings.Add(own.Name, own)
				c.Far.Post.share(n.Crossing, l, own)
			}
			if len(own.Nodes) == 0 {
				c.Unseen = append(c.Unseen, CrossingAt{own, c.Far.Across(n.X)})
			}
		}
	}
}
