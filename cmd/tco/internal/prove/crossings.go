package prove

import (
	"slices"

	"tco/interlocking/field"
	"tco/layouts"
)

// crossingSlice has a train come by a way while a crossing is dead or stuck closed, with and without the order for that.
func (w *workshop) crossingSlice(c *layouts.Crossing, by way) *slice {
	sl := w.waySlice(Crossing, c.Name, by)
	if by.route != nil {
		name := sl.name
		sl = w.sliceOn(Crossing, by.route, by.route.Modes[:1])
		sl.name, sl.moves = name, append(sl.moves, placing(0, by.start(), nil))
	}
	if !slices.Contains(sl.setup, staffAuto) {
		sl.setup = append(sl.setup, staffAuto) // other posts let the train come, and its driver works the boxes
	}
	sl.faults = faultsOf(nil, nil, nil, []*layouts.Crossing{c})
	sl.moves = append(sl.moves, move{
		lines: []string{"order 1 OVW"},
		when:  func(r *rig) bool { return r.fault > 0 && !r.ordered && r.train(trainIDs[0]) != nil },
		then:  func(p *progress) { p.ordered = true },
	})
	sl.beyond = crossingPart(c).leftBehind(by)
	sl.aim = func(r *rig) bool {
		t := r.train(trainIDs[0])
		return t != nil && r.Sim.Field.Has(field.Fault{Kind: field.DeadCrossing, Crossing: c}) &&
			slices.ContainsFunc(t.Path()[1:], func(s *layouts.Segment) bool { return s.End(t.Direction().Opposite()).Crossing == c })
	}
	return sl
}

// waysOver lists a way over each rail of a public crossing in each direction, and one from each signal that it delays.
func waysOver(l *layouts.Layout, c *layouts.Crossing) (ways []way) {
	if !c.Kind.Public() {
		return nil
	}
	for _, n := range c.Nodes {
		for _, d := range layouts.Directions {
			if by, found := wayOver(l, n, d); found && !slices.Contains(ways, by) {
				ways = append(ways, by)
			}
		}
	}
	for _, r := range l.RouteTable() {
		delayed := slices.ContainsFunc(r.Delays, func(delay *layouts.Delay) bool { return slices.Contains(delay.Crossings, c) })
		known := slices.ContainsFunc(ways, func(by way) bool { return by.route != nil && by.route.From == r.From })
		if delayed && !known && len(r.Modes) > 0 {
			ways = append(ways, way{route: r})
		}
	}
	return ways
}

// wayOver returns a way over a node: the one onto its line, or else the first route.
func wayOver(l *layouts.Layout, n *layouts.Node, d layouts.Direction) (way, bool) {
	before := n.Next(d.Opposite())
	if before.OnLine() {
		ways := waysOnto(l, before.Track)
		if at := slices.IndexFunc(ways, func(by way) bool { return by.direction() == d }); at >= 0 {
			return ways[at], true
		}
	}
	for _, r := range l.RouteTable() {
		if r.From.Faces == d && len(r.Modes) > 0 && slices.Contains(railsOf(r), before) {
			return way{route: r}, true
		}
	}
	return way{}, false
}
