package prove

import (
	"slices"

	"tco/interlocking"
	"tco/layouts"
	"tco/layouts/source"
)

// spot is a place for a vehicle. If it is on a leg of central points, lay says how those must lie first.
type spot struct {
	address string
	lay     layouts.Setting
}

// vehicleSlice searches a route with a vehicle left in it or beside it, and with a movement that goes in and backs out.
func (w *workshop) vehicleSlice(route *layouts.Route) *slice {
	sl := w.sliceOn(Vehicle, route, route.Modes)
	for _, at := range spotsAlong(route) {
		sl.moves = append(sl.moves, w.leaving(at)...)
	}
	if first := route.From.Beyond().Section.Address(); first != "" {
		sl.moves = append(sl.moves, move{
			lines: []string{"occupy " + first, "vacate " + first},
			when: func(r *rig) bool {
				waits := func(l interlocking.Lock) bool { return !l.Entered }
				return !r.turned && !r.Sim.Logic.Occupied(route.From.Beyond().Section) && slices.ContainsFunc(r.Sim.Logic.Locks(), waits)
			},
			then: func(p *progress) { p.turned = true },
		})
	}
	sl.aim = func(r *rig) bool { return r.vehicle != "" && len(r.Sim.Logic.Locks()) > 0 }
	return sl
}

// leaving returns the moves that put a vehicle on a spot, and take it away.
func (w *workshop) leaving(at spot) []move {
	lines := []string{"occupy " + at.address}
	if p := at.lay.Points; p != nil {
		key := "key " + source.Quote(p.Name)
		lines = slices.Concat([]string{key + " " + at.lay.Lie.String(), "wait " + (w.Layout.PointsTime + 1).String()}, lines, []string{key + " free"})
	}
	return []move{
		{lines: lines, cost: upset, when: func(r *rig) bool { return r.vehicle == "" }, then: func(p *progress) { p.vehicle = at.address }},
		{
			lines: []string{"vacate " + at.address},
			when:  func(r *rig) bool { return r.vehicle == at.address },
			then:  func(p *progress) { p.vehicle = "" },
		},
	}
}

// spotsAlong follows the rails from a route's signal to the next.
// It lists a spot in each section, and each that is foul of the way.
func spotsAlong(route *layouts.Route) (spots []spot) {
	add := func(at spot) {
		if at.address != "" && !slices.Contains(spots, at) {
			spots = append(spots, at)
		}
	}
	d, way := route.From.Faces, railsOf(route)
	for i, s := range way {
		if !s.Section.Undetected {
			add(spot{address: s.Section.Address()})
		}
		if i == 0 {
			continue
		}
		n := way[i-1].End(d)
		for foul := range n.Fouling(way[i-1], s) {
			if foul.Section != s.Section && !foul.Section.Undetected {
				add(nearEnd(foul, n.Turnout))
			}
		}
	}
	return spots
}

// railsOf lists the segments from a route's signal to the next main one.
func railsOf(route *layouts.Route) []*layouts.Segment {
	d, way, end := route.From.Faces, slices.Clone(route.Segments), route.From.Node
	if len(way) > 0 {
		end = way[len(way)-1].End(d)
	}
	for s := range end.Straight(d) {
		if way = append(way, s); s.End(d).Signal(d).Main() {
			break
		}
	}
	return way
}

// nearEnd returns the spot on a segment that is nearest to the turnout that it leads away from.
func nearEnd(s *layouts.Segment, from *layouts.Turnout) spot {
	const halfAVehicle = 7 * layouts.Metre / 2
	away := from.Opens
	km := " km " + s.End(layouts.Right).Scale.Km(away.Advance(s.End(away.Opposite()).X, min(halfAVehicle, s.Length()/2)))
	switch t := s.End(away).Turnout; {
	case t != nil && t.Opens != away && t.Points.Working == layouts.Central:
		return spot{"points " + source.Quote(t.Name) + km, layouts.Setting{Points: t.Points, Lie: t.LieFor(s, s)}}
	case t != nil:
		return spot{address: "points " + source.Quote(t.Name) + km}
	case s.Track != nil:
		return spot{address: "track " + source.Quote(s.Track.Name) + km}
	case len(s.Section.Turnouts) == 0:
		return spot{address: "points " + source.Quote(from.Name) + km}
	}
	return spot{address: s.Section.Address()}
}
