package ways

import (
	"slices"

	"tco/layouts"
)

// What makes one course worse than another.
const (
	perHop      = 10
	perTurnout  = 12
	perOnSight  = 30
	perReversal = 60
	perForeign  = 80
)

// Course is a way over several tracks. Where a hop goes the other way than the train faces, it changes ends first.
type Course struct {
	Start, End Place
	Hops       []*Hop
	Cost       int
}

// Misses returns those of some tracks that the course does not take.
func (c Course) Misses(tracks []*layouts.Track) []*layouts.Track {
	return slices.DeleteFunc(slices.Clone(tracks), func(t *layouts.Track) bool {
		return c.Start.Track == t || slices.ContainsFunc(c.Hops, func(h *Hop) bool { return h.To == t })
	})
}

// Finder finds courses for one train.
type Finder struct {
	Map    *Map
	Length layouts.Distance
	// Via are tracks that cost nothing, even the left track of a line.
	Via []*layouts.Track
	// Forwards keeps a train from changing ends before it has moved.
	Forwards bool
	// workable remembers the hops that a lever frame can set.
	workable map[*Hop]bool
}

// For returns a finder for another train, which shares what this one has learnt of the layout.
func (f *Finder) For(length layouts.Distance, via []*layouts.Track) *Finder {
	if f.workable == nil {
		f.workable = map[*Hop]bool{}
	}
	return &Finder{Map: f.Map, Length: length, Via: via, workable: f.workable}
}

// From returns the best course from any of some starts to each place that can be reached, with and without the Via tracks,
// the cheapest first.
// A train that shunts may change ends on any station track that holds it.
func (f *Finder) From(starts []Course, shunts bool) (found []Course) {
	type state struct {
		Place
		missed int
	}
	open, done := slices.Clone(starts), map[state]bool{}
	for len(open) > 0 {
		best := 0
		for i := range open {
			if open[i].Cost < open[best].Cost {
				best = i
			}
		}
		c := open[best]
		reached := state{c.End, len(c.Misses(f.Via))}
		if open = slices.Delete(open, best, best+1); done[reached] {
			continue
		}
		done[reached], found = true, append(found, c)
		open = f.extend(open, c, c.End.Direction, 0)
		if t := c.End.Track; shunts && (len(c.Hops) > 0 || !f.Forwards) && t.Block == "" && Fits(f.Length, t) && t.End(c.End.Direction).Edge == nil {
			open = f.extend(open, c, c.End.Direction.Opposite(), perReversal)
		}
	}
	return found
}

func (f *Finder) extend(open []Course, c Course, d layouts.Direction, extra int) []Course {
	for _, h := range f.Map.Hops(c.End.Track, d) {
		if cost, ok := f.price(h); ok {
			open = append(open, Course{c.Start, Place{Track: h.To, Direction: d}, append(slices.Clip(c.Hops), h), c.Cost + extra + cost})
		}
	}
	return open
}

func (f *Finder) price(h *Hop) (cost int, ok bool) {
	switch {
	case h.Foreign && !h.Arranged && !f.frameSets(h):
		return 0, false
	case slices.Contains(f.Via, h.To):
		return 0, true
	case h.Against():
		return 0, false
	case h.Foreign:
		return perForeign, true
	case h.Route == nil:
		return 0, true
	case h.Route.Modes[0] == layouts.BS:
		return perOnSight, true
	case h.Route.Turnout > 0:
		return perHop + perTurnout*int(slow)/int(h.Route.Turnout), true
	}
	return perHop, true
}

// frameSets is asked only for a train that is to be in the frame's yard, since it takes a while.
func (f *Finder) frameSets(h *Hop) bool {
	if !slices.Contains(f.Via, h.From) && !slices.Contains(f.Via, h.To) {
		return false
	}
	can, known := f.workable[h]
	if !known {
		can = f.Map.FrameMoves(h) != nil
		f.workable[h] = can
	}
	return can
}
