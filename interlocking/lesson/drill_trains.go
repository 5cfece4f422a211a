package lesson

import (
	"math/rand/v2"
	"slices"

	"tco/interlocking/field"
	"tco/layouts"
	"tco/layouts/source"
)

// A drill makes its own trains for a fault that the timetable never meets: one before the fault strikes, and one after.
const (
	firstTrain, secondTrain = "9001", "9003"
	// runsTried bounds the routes that are rehearsed for one fault.
	runsTried = 8
)

// ownStagings sends trains over the routes that lead past a fault.
func (g *stager) ownStagings(fault field.Fault, text string) (all []staging) {
	var routes []*layouts.Route
	for _, r := range g.opened.Routes {
		if r.Preferred && exitOf(r) != nil && leadsPast(r, fault) {
			routes = append(routes, r)
		}
	}
	rand.New(rand.NewPCG(uint64(g.seed), 1)).Shuffle(len(routes), func(i, j int) { routes[i], routes[j] = routes[j], routes[i] })
	for _, second := range routes[:min(len(routes), runsTried)] {
		// Points and directions show their fault only when they have to change.
		first := second
		if at := slices.IndexFunc(routes, func(r *layouts.Route) bool {
			return fault.Points != nil && r.Needs(fault.Points) != second.Needs(fault.Points) || fault.Line != nil && r.From.Faces != second.From.Faces
		}); at >= 0 {
			first = routes[at]
		}
		all = append(all, staging{fault: text, before: sending(firstTrain, first), with: sending(secondTrain, second)})
	}
	return all
}

// leadsPast reports whether a train meets a fault on a route, or on the tracks before and after it.
func leadsPast(r *layouts.Route, f field.Fault) bool {
	d, sections := r.From.Faces, slices.Concat(r.Sections, r.To.Sections)
	if enters(r) {
		sections = append(sections, r.From.Approach().Track.Sections...)
	}
	passes := func(n *layouts.Node) bool { return n.Next(d) != nil && slices.Contains(sections, n.Next(d).Section) }
	switch {
	case f.Points != nil:
		return r.Needs(f.Points) != layouts.NoLie
	case f.Signal != nil:
		return f.Signal.Faces == d && (passes(f.Signal.Node) || f.Signal == r.To.End(d).Signal(d))
	case f.Crossing != nil:
		return slices.ContainsFunc(f.Crossing.Nodes, passes)
	case f.Line != nil:
		return r.To == f.Line || enters(r) && r.From.Approach().Track == f.Line
	}
	return slices.Contains(sections, f.Section)
}

// enters reports whether a neighbour's train comes straight to a route's signal.
func enters(r *layouts.Route) bool {
	return layouts.EdgeBehind(r.From) != nil && r.From.Approach().Track.End(r.From.Faces.Opposite()).Edge != nil
}

// exitOf returns the nearest edge by which a train can leave after a route, or nil.
func exitOf(r *layouts.Route) *layouts.Edge {
	d := r.From.Faces
	for tracks, i := []*layouts.Track{r.To}, 0; i < len(tracks); i++ {
		end := tracks[i].End(d)
		if end.Edge != nil {
			return end.Edge
		}
		if s := end.Signal(d); s != nil {
			for _, next := range s.Routes {
				if !slices.Contains(tracks, next.To) {
					tracks = append(tracks, next.To)
				}
			}
		}
	}
	return nil
}

func sending(id string, r *layouts.Route) []string {
	return []string{
		"train " + id + choose(enters(r), " toward ", " before ") + source.Quote(r.From.Name) + " length 100 for " + source.Quote(exitOf(r).Neighbour),
		"plan " + id + " track " + source.Quote(r.To.Name),
	}
}
