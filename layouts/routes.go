package layouts

import (
	"cmp"
	"slices"
)

const maxRoutes = 20000

// findRoutes follows every path from each controlled signal to the first track on it.
func (l *loader) findRoutes() {
	if len(l.problems) > 0 && !l.graphIsWhole() {
		return
	}
	for _, s := range l.Signals.All {
		if s.Kind != Controlled {
			s.Ahead = blockFrom(s.Node, s.Faces, nil)
			if s.Kind == Automatic && !s.Beyond().OnLine() {
				l.problems.Addf(s.Pos, "automatic signal %s must stand on a track with a block system", s.Name)
			}
			continue
		}
		l.paths++
		if l.explore(s, nil, s.Beyond()); len(s.Routes) == 0 && l.paths < maxRoutes {
			l.problems.Addf(s.Pos, "no route leads from signal %s to a track", s.Name)
		}
		slices.SortStableFunc(s.Routes, func(a, b *Route) int { return cmp.Or(cmp.Compare(a.To.ID, b.To.ID), comparePaths(a, b)) })
	}
}

// graphIsWhole reports whether routes can be followed despite the mistakes so far.
func (l *loader) graphIsWhole() bool {
	return !slices.ContainsFunc(l.Segments, func(s *Segment) bool { return s.Length() <= 0 }) &&
		!slices.ContainsFunc(l.Nodes, func(n *Node) bool {
			equipped := n.Turnout != nil || n.signals != [2]*Signal{}
			return equipped && (n.Next(Left) == nil || n.Next(Right) == nil) || n.next == [2]*Segment{}
		})
}

func (l *loader) explore(from *Signal, path []*Segment, next *Segment) {
	d := from.Faces
	switch {
	case next == nil:
		return
	case l.paths >= maxRoutes:
		l.files[0].Failf("the layout has more than %d routes", maxRoutes)
		return
	case next.Track != nil:
		if t := next.Track; !t.Yard && (t.Block != Double || t.Normal == d) {
			l.addRoute(from, slices.Clone(path), next)
		}
		return
	}
	path = append(path, next)
	n := next.End(d)
	if s := n.Signal(d); s.Main() {
		l.problems.Addf(s.Pos, "the stretch before signal %s needs a track item, so that routes from %s can end on it", s.Name, from.Name)
		return
	}
	l.explore(from, path, n.Next(d))
	if t := n.Facing(d); t != nil && t.Points.Working == Central {
		l.paths++
		l.explore(from, path, t.Branch)
	}
}

func (l *loader) addRoute(from *Signal, throat []*Segment, entry *Segment) {
	d := from.Faces
	r := &Route{
		ID: len(l.Routes), Name: from.Name + "→" + entry.Track.Name, From: from, To: entry.Track,
		Segments: throat, Sections: sectionsOf(throat), Entry: entry.Section, Modes: []Mode{NORM, BS},
		Block: blockFrom(entry.End(d.Opposite()), d, throat),
	}
	path := slices.Clone(throat)
	for s := range entry.End(d.Opposite()).Straight(d) {
		if s.Track != r.To {
			break
		}
		path = append(path, s)
	}
	for i, s := range path[:len(path)-1] {
		n := s.End(d)
		if n.Crossing != nil {
			r.Crossings = append(r.Crossings, n.Crossing)
		}
		inBlock := r.Block.Next == nil || d.Along(n.X, r.Block.Next.Node.X) > 0
		if n.Turnout != nil && inBlock && !r.pass(n.Turnout, s, path[i+1]) {
			return
		}
	}
	from.Routes = append(from.Routes, r)
	l.Routes = append(l.Routes, r)
}

// pass notes what a turnout asks of the route. It reports false if the points would have to lie both ways.
func (r *Route) pass(t *Turnout, in, out *Segment) bool {
	lie := t.LieFor(in, out)
	if lie != t.Straight && t.Branch != nil {
		r.Turnout = min(cmp.Or(r.Turnout, t.Branch.Speed), t.Branch.Speed)
	}
	if t.Points.Working == Hand {
		return true
	}
	// A path over two crossovers can come through one section twice; the last time counts.
	until := max(len(r.Sections)-1, 0)
	for i, s := range r.Sections {
		if s == in.Section {
			until = i
		}
	}
	return r.require(Setting{t.Points, lie}, until)
}

func (r *Route) require(s Setting, until int) bool {
	for i, need := range r.Points {
		if need.Points == s.Points {
			r.Points[i].Until = max(need.Until, until)
			return need.Lie == s.Lie
		}
	}
	r.Points = append(r.Points, RoutePoints{s.Points, s.Lie, until})
	return true
}

// blockFrom extends a path straight on from a node to the next main signal.
func blockFrom(start *Node, d Direction, path []*Segment) Block {
	path = slices.Clone(path)
	var b Block
	for s := range start.Straight(d) {
		path = append(path, s)
		b.Open = s.End(d).Edge != nil
		if t := s.End(d).Turnout; t != nil {
			b.Turnouts = append(b.Turnouts, t)
		}
		if next := s.End(d).Signal(d); next.Main() {
			b.Next = next
			break
		}
	}
	for _, s := range path {
		b.Length += s.Length()
	}
	b.Sections = sectionsOf(path)
	for i := 1; i < len(path); i++ {
		n := path[i-1].End(d)
		for s := range n.Fouling(path[i-1], path[i]) {
			if !slices.Contains(b.Sections, s.Section) {
				b.Fouling = append(b.Fouling, Foul{s, n.Turnout.Opens})
			}
		}
	}
	return b
}

// comparePaths orders two paths between the same ends. The last trailing
// points at which they meet decide: the path through + comes first.
func comparePaths(a, b *Route) int {
	for i, j := len(a.Points)-1, len(b.Points)-1; i >= 0 && j >= 0; i, j = i-1, j-1 {
		if order := cmp.Compare(a.Points[i].Lie, b.Points[j].Lie); order != 0 {
			return order
		}
	}
	return 0
}
