package panel_test

import (
	"cmp"
	"slices"
	"strings"

	"tco/layouts"
)

// What the pupil knows of the post's plan. He names things as the screen does.

func trackName(t *layouts.Track) string {
	if t == nil {
		return ""
	}
	return strings.ToLower("track " + t.Name)
}

func pointsName(p *layouts.Points) string { return strings.ToLower("points " + p.Name) }
func signalName(s *layouts.Signal) string { return strings.ToLower("signal " + s.Name) }

func crossingName(c *layouts.Crossing) string {
	if c.Kind == layouts.Manned {
		return strings.ToLower("the " + c.Name + " crossing")
	}
	return strings.ToLower(c.Name)
}

// placesOf lists the points and the track whose lamps a train lights on a route.
func placesOf(r *layouts.Route) (places []string) {
	for _, s := range r.Block.Sections {
		switch {
		case s.Track != nil:
			places = append(places, trackName(s.Track))
		case len(s.Turnouts) > 0:
			places = append(places, pointsName(s.Turnouts[0].Points))
		default:
			places = append(places, strings.ToLower("section "+s.Name))
		}
	}
	return places
}

// guardsBridge reports whether there is one behind a signal, which may have a route.
func guardsBridge(s *layouts.Signal, r *layouts.Route) bool {
	block := s.Ahead
	if r != nil {
		block = r.Block
	}
	return slices.ContainsFunc(block.Sections, func(section *layouts.Section) bool { return section.Bridge != nil })
}

// signalsAhead lists a train's next few, up to one from which it has no route.
func (p *pupil) signalsAhead(t *train) (ahead []*layouts.Signal) {
	const few = 4
	for s := t.signal; s != nil && len(ahead) < few; {
		ahead = append(ahead, s)
		switch r := t.routes[s]; {
		case r != nil:
			s = r.Block.Next
		case !s.Beyond().OnLine() || s.Kind == layouts.Controlled:
			return ahead
		default:
			s = s.Ahead.Next
		}
	}
	return ahead
}

// What he holds against a way.
const (
	unplanned, noPlatform, storing = 10, 40, 25
	impossible                     = 1000
)

type position struct {
	track   *layouts.Track
	heading layouts.Direction
}

type way struct {
	route *layouts.Route
	cost  int
}

// waysFrom lists a route to each track by which a train can get from a signal to its destination, the best first.
// It is empty for a train that should change ends there.
func (p *pupil) waysFrom(s *layouts.Signal, t *train) (ways []way) {
	onward := p.costsOnward(t)
	for _, r := range s.Routes {
		cost, reaches := onward[position{r.To, s.Faces}]
		if cost += p.costOf(r, t); reaches && cost < impossible && r.Preferred {
			ways = append(ways, way{r, cost})
		}
	}
	slices.SortStableFunc(ways, func(a, b way) int { return cmp.Compare(a.cost, b.cost) })
	if back, reaches := onward[position{s.Approach().Track, s.Faces.Opposite()}]; reaches && ways != nil && back < ways[0].cost && !t.waits() {
		return nil
	}
	return ways
}

// costsOnward says how good each track is to go on from, either way. One that leads nowhere is left out.
func (p *pupil) costsOnward(t *train) map[position]int {
	costs, changed := map[position]int{}, true
	offer := func(from, to position, step int) {
		rest, reaches := costs[to]
		if old, known := costs[from]; reaches && (!known || rest+step < old) {
			costs[from], changed = rest+step, true
		}
	}
	for _, edge := range p.post.Edges {
		if edge.Neighbour == t.destination {
			costs[position{edge.Track(), edge.Inward.Opposite()}] = 0
		}
	}
	steps := make([]int, len(p.post.Routes))
	for _, r := range p.post.Routes {
		steps[r.ID] = p.costOf(r, t)
	}
	for changed {
		changed = false
		for _, r := range p.post.Routes {
			offer(position{r.From.Approach().Track, r.From.Faces}, position{r.To, r.From.Faces}, steps[r.ID])
		}
		for _, d := range layouts.Directions {
			for _, track := range p.post.Tracks.All {
				if p.callsOn(t, track) {
					offer(position{track, d}, position{track, d.Opposite()}, 1)
				}
			}
			for i := 1; i < len(t.plan); i++ { // another post's moves are as the plan has them
				if s := t.plan[i-1].End(d).Signal(d); s != nil && s.Kind == layouts.Worked {
					offer(position{t.plan[i-1], d}, position{t.plan[i], d}, 0)
				}
			}
		}
	}
	return costs
}

func (p *pupil) costOf(r *layouts.Route, t *train) (cost int) {
	switch to := r.To; {
	case slices.Contains(p.works, trackName(to)), to.Normal == r.From.Faces.Opposite():
		return impossible
	case to.Normal != 0, slices.Contains(t.plan, to):
	case t.calls != nil && !p.callsOn(t, to):
		cost = noPlatform
	default:
		cost = unplanned
	}
	if len(p.reported) > 0 && p.storingIn(r) {
		cost += storing
	}
	return cost
}

// callsOn reports whether a train will stop on a track: its own, or another with a platform.
func (p *pupil) callsOn(t *train, track *layouts.Track) bool {
	hasPlatform := slices.ContainsFunc(p.post.Platforms, func(pl *layouts.Platform) bool { return slices.Contains(pl.Tracks, track) })
	return slices.Contains(t.calls, track) || t.calls != nil && hasPlatform && track.Block == "" && !slices.Contains(t.plan, track)
}

// storingIn reports whether something on a route has been reported.
func (p *pupil) storingIn(r *layouts.Route) bool {
	places := placesOf(r)
	for _, need := range r.Points {
		places = append(places, pointsName(need.Points))
	}
	return slices.ContainsFunc(places, p.isReported)
}

func (p *pupil) isReported(thing string) bool { return slices.Contains(p.reported, thing) }

// neighboursNear lists those whose trains come to a crossing or a signal too soon to be rung.
func (p *pupil) neighboursNear(danger string) (near []string) {
	const tooNear = 3 * layouts.Kilometre
	if neighbour := p.beyond[danger]; neighbour != "" {
		return []string{neighbour}
	}
	for _, edge := range p.post.Edges {
		for segment := range edge.Node.Straight(edge.Inward) {
			n := segment.End(edge.Inward)
			if edge.Inward.Along(edge.Node.X, n.X) > tooNear || edge.Track().Normal == edge.Inward.Opposite() {
				break
			}
			if s := n.Signal(edge.Inward); s.Main() && signalName(s) == danger || n.Crossing != nil && crossingName(n.Crossing) == danger {
				near = append(near, strings.ToLower(edge.Neighbour))
			}
		}
	}
	return slices.Compact(near)
}
