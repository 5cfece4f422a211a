package layouts

import (
	"cmp"
	"fmt"
	"slices"

	"tco/layouts/source"
)

const (
	// A driver must not be able to see the neighbour's first signal before the cut, and needs some track beyond it to stop on.
	cutSight   = 400 * Metre
	cutOverlap = 50 * Metre
	// samePlace is how far two layouts may differ about where a crossing or a signal stands.
	samePlace = 30 * Metre
)

func (r *Railway) readLink(t *source.Table) {
	first, second := pairOf(t.Need("posts"), `["lage-zwaluwe", "zevenbergen"]`)
	near, far := source.Lookup(first, WantPost, &r.Posts), source.Lookup(second, WantPost, &r.Posts)
	km, pairs := t.Need("km"), t.Need("tracks").List()
	at := kmOf(km)
	if clauseOf(t); near == nil || far == nil || km == nil || at == -maxKm*Kilometre { // which a km out of range reads as
		return
	}
	if len(pairs) == 0 {
		t.Failf("a link needs at least one pair of tracks")
		return
	}
	if near == far {
		t.Failf("a link needs two different posts")
		return
	}
	var link []*Cut
	for _, pair := range pairs {
		here, there := pairOf(pair, `["Rsd-RS", "Lzw-LS"]`)
		a, b := near.cutIn(here, at), far.cutIn(there, at)
		if a == nil || b == nil {
			continue
		}
		a.Far, b.Far = b, a
		if misfit := a.misfit(); misfit != nil {
			pair.Failf("%v", misfit)
			continue
		}
		a.join()
		b.join()
		link = append(link, a)
	}
	if len(link) > 0 && len(link) == len(pairs) {
		link[0].nameNeighbour(t)
		link[0].Far.nameNeighbour(t)
		r.Links = append(r.Links, link)
	}
}

// cutIn finds a kilometre on a line of the layout, or reports why no cut can be there.
func (l *Layout) cutIn(name *source.Value, km Distance) *Cut {
	track := source.Lookup(name, WantTrack, &l.Tracks)
	if track == nil {
		return nil
	}
	if track.Cut != nil {
		name.Failf("track %s of %s is linked twice", track.Name, l.Place())
		return nil
	}
	edges := slices.DeleteFunc(slices.Clone(l.Edges), func(e *Edge) bool { return e.Track() != track })
	if len(edges) == 0 || track.Block == "" {
		name.Failf("track %s of %s is no line with a block system that ends at an edge", track.Name, l.Place())
		return nil
	}
	away := func(e *Edge) Distance { return (e.Node.X - e.Node.Scale.Place(km)).Abs() }
	edge := slices.MinFunc(edges, func(a, b *Edge) int { return cmp.Compare(away(a), away(b)) })
	c := &Cut{Post: l, Edge: edge, X: edge.Node.Scale.Place(km), Rail: slices.Collect(edge.Node.Straight(edge.Inward))}
	from, to := edge.Node, track.End(edge.Inward)
	if c.Depth(from.X) > -cutOverlap || c.Depth(to.X) <= 0 {
		name.Failf("track %s of %s runs from km %s to km %s; the cut at km %s must lie on it, at least %d m from the edge",
			track.Name, l.Place(), from.Km(), to.Km(), formatKm(km), cutOverlap/Metre)
		return nil
	}
	c.findWay()
	return c
}

func (c *Cut) findWay() {
	d := c.Edge.Inward
	for _, s := range c.Rail {
		if c.Depth(s.End(d).X) <= 0 {
			continue
		}
		c.Way = append(c.Way, s)
		signal := s.End(d).Signal(d)
		if c.First == nil {
			c.First = signal
		}
		if signal.Main() {
			c.Main = signal
			break
		}
	}
	c.Segment = c.Way[0]
}

// misfit says why two sides of a cut are not one track, or is nil.
func (c *Cut) misfit() error {
	own, theirs := c.Track(), c.Far.Track()
	oneWay := func(a, b *Track) bool { return a.Block == Double && b.Block != Single }
	switch {
	case own.Block != theirs.Block && !oneWay(own, theirs) && !oneWay(theirs, own):
		return fmt.Errorf("track %s of %s has the block system %s, and track %s of %s has %s",
			own.Name, c.Post.Place(), own.Block, theirs.Name, c.Far.Post.Place(), theirs.Block)
	case c.Turn(own.Normal) != theirs.Normal:
		return fmt.Errorf("trains normally run towards %s on track %s of %s, and towards %s on track %s of %s",
			c.normalEnd(), own.Name, c.Post.Place(), c.Far.normalEnd(), theirs.Name, c.Far.Post.Place())
	case c.rises() == c.Far.rises():
		return fmt.Errorf("%s and %s lie on the same side of the cut: track %s runs from km %s to km %s, and track %s from km %s to km %s",
			c.Post.Place(), c.Far.Post.Place(), own.Name, c.Edge.Node.Km(), own.End(c.Edge.Inward).Km(),
			theirs.Name, c.Far.Edge.Node.Km(), theirs.End(c.Far.Edge.Inward).Km())
	}
	if misfit := c.unfit(); misfit != nil {
		return misfit
	}
	return c.Far.unfit()
}

// rises reports whether the kilometres go up from the cut towards the post.
func (c *Cut) rises() bool { return c.Edge.Node.Scale.rises == c.Edge.Inward }

func (c *Cut) normalEnd() string {
	if c.Track().Normal == c.Edge.Inward {
		return c.Post.Place()
	}
	return c.Far.Post.Place()
}

// carries reports whether trains can come to the post over the cut.
func (c *Cut) carries() bool {
	return c.Track().Normal == c.Edge.Inward || c.Track().Block != Double && c.Far.Track().Block != Double
}

// unfit says what is wrong with one side of a cut, or is nil.
func (c *Cut) unfit() error {
	track, post, km := c.Track().Name, c.Post.Place(), c.Edge.Node.Scale.Km(c.X)
	for _, s := range c.Rail[:slices.Index(c.Rail, c.Segment)] {
		if t := s.End(c.Edge.Inward).Turnout; t != nil {
			return fmt.Errorf("points %s of %s lie at km %s, on the side of %s of the cut at km %s",
				t.Name, post, t.Node.Km(), c.Far.Post.Place(), km)
		}
	}
	end := c.Track().End(c.Edge.Inward)
	switch {
	case c.Depth(c.Far.Across(c.Far.Edge.Node.X)) > c.Depth(end.X):
		return fmt.Errorf("track %s of %s runs on to km %s, past the end of track %s of %s at km %s",
			c.Far.Track().Name, c.Far.Post.Place(), c.Far.Edge.Node.Km(), track, post, end.Km())
	case !c.carries():
	case c.Main == nil:
		return fmt.Errorf("%s has no signal for the trains that %s sends over track %s", post, c.Far.Post.Place(), track)
	case c.Depth(c.First.Node.X) <= cutSight:
		return fmt.Errorf("signal %s of %s stands at km %s, so a driver from %s sees it before the cut at km %s; leave more than %d m",
			c.First.Name, post, c.First.Node.Km(), c.Far.Post.Place(), km, cutSight/Metre)
	}
	return nil
}

// join tells the layout of its cut, and of what lies beyond it.
func (c *Cut) join() {
	l, track, d := c.Post, c.Track(), c.Edge.Inward
	c.ID, track.Cut, l.Cuts = len(l.Cuts), c, append(l.Cuts, c)
	if c.Far.Track().Block == Double {
		track.Block, track.Clause = Double, c.Far.Track().Clause
	}
	for _, s := range c.Rail[:slices.Index(c.Rail, c.Segment)] {
		n := s.End(d)
		for _, signal := range n.signals {
			if signal != nil {
				signal.Mirrors = c
			}
		}
		for _, far := range c.Far.nodesAt(c.Across(n.X)) {
			if n.Crossing != nil && far.Crossing != nil {
				c.Far.Post.share(far.Crossing, l, n.Crossing)
			}
		}
	}
}

func (c *Cut) nodesAt(x Distance) (nodes []*Node) {
	for _, s := range c.Rail {
		if n := s.End(c.Edge.Inward); (n.X - x).Abs() <= samePlace {
			nodes = append(nodes, n)
		}
	}
	return nodes
}

// Twin returns the neighbour's signal that stands where one on this cut's rail does, or nil.
func (c *Cut) Twin(s *Signal) *Signal {
	if !slices.Contains(c.Rail, s.Approach()) {
		return nil
	}
	for _, n := range c.Far.nodesAt(c.Across(s.Node.X)) {
		if twin := n.Signal(c.Turn(s.Faces)); twin != nil {
			return twin
		}
	}
	return nil
}

// nameNeighbour calls the edges of a link after the post that is really there.
func (c *Cut) nameNeighbour(link *source.Table) {
	written, far := c.Edge.Neighbour, c.Far.Post
	for _, e := range c.Post.Edges {
		switch cut := e.Track().Cut; {
		case cut != nil && cut.Far.Post == far:
			if e.Written == "" {
				e.Written, e.Neighbour = e.Neighbour, far.Place()
			}
		case e.Neighbour == written:
			link.Failf("%s also has track %s to %s; the link must have all tracks of that line", c.Post.Place(), e.Track().Name, written)
		}
	}
}
