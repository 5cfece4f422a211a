package prove

import (
	"encoding/binary"
	"hash/maphash"
	"slices"

	"tco/cmd/tco/internal/explore"
	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
	"tco/layouts/circuit"
	"tco/layouts/source"
)

// sliceOn returns a slice in which a route is set in some modes, cancelled and set again.
func (w *workshop) sliceOn(kind Kind, route *layouts.Route, modes []layouts.Mode) *slice {
	from, consent := route.From, w.consents.to(route, w)
	return &slice{
		kind: kind, name: route.Name, setup: slices.Concat(consent.before, turnLine(from.Approach().Track, from.Faces)),
		moves: w.setting(route, modes, consent.after),
		beyond: func(t *field.Train) bool {
			tail := t.Path()[0]
			return from.Faces.Along(from.Node.X, t.Tail()) > 0 && t.Direction() == from.Faces && tail.OnLine() && tail.Section != route.Entry
		},
	}
}

// routeSlice searches one route with two trains in a row, and asks in every state for each route that touches it.
func (w *workshop) routeSlice(route *layouts.Route) *slice {
	from, sl := route.From, w.sliceOn(Route, route, route.Modes)
	sl.route = route
	past := func(r *rig) bool {
		t := r.train(trainIDs[0])
		return r.second == nil && r.placed == 1 && !r.ordered && (t == nil || from.Faces.Along(from.Node.X, t.Tail()) > 0)
	}
	waits := func(r *rig, signal *layouts.Signal) bool {
		state, _ := r.Sim.Logic.RouteFrom(from)
		return signal == from && state == interlocking.Set && r.fault > 0
	}
	sl.moves = slices.Concat(sl.moves, halting(), w.freeing(),
		[]move{placing(0, runUp(from), func(r *rig) bool { return r.second == nil }), following(from, past), ordering(waits)})
	sl.aim = func(r *rig) bool {
		t := r.train(trainIDs[0])
		return t != nil && t.Passed()[0].Signal == from
	}
	var points []*layouts.Points
	for _, need := range route.Points {
		points = append(points, need.Points)
	}
	sections := slices.Concat([]*layouts.Section{from.Approach().Section}, route.Sections, []*layouts.Section{route.Entry})
	var delaying []*layouts.Crossing
	for _, delay := range route.Delays {
		delaying = circuit.Add(delaying, delay.Crossings...)
	}
	faults := faultsOf(sections, points, []*layouts.Signal{from}, delaying)
	sl.faults = slices.DeleteFunc(faults, func(f field.Fault) bool { return searchedBefore(route, f) })
	if route.To.Block != "" && route.To.Block != layouts.Double {
		sl.faults = append(sl.faults, field.Fault{Kind: field.StuckLine, Line: route.To})
	}
	sl.extra = newNeighbours(w.Layout, route).try
	return sl
}

// searchedBefore reports whether an earlier route from the same signal runs alike up to a fault, and one section past it.
func searchedBefore(route *layouts.Route, f field.Fault) bool {
	need := slices.IndexFunc(route.Points, func(need layouts.RoutePoints) bool { return need.Points == f.Points })
	last := slices.Index(route.Sections, f.Section)
	switch {
	case need >= 0:
		last = route.Points[need].Until
	case last < 0 && f.Section != route.From.Approach().Section:
		return false
	}
	alike := last + 2
	return slices.ContainsFunc(route.From.Routes[:slices.Index(route.From.Routes, route)], func(other *layouts.Route) bool {
		return min(len(route.Sections), len(other.Sections)) >= alike && slices.Equal(route.Sections[:alike], other.Sections[:alike]) &&
			slices.Equal(route.Modes, other.Modes) && (need < 0 || slices.Contains(other.Points, route.Points[need]))
	})
}

// touches reports whether two routes share track or points, or one starts where the other ends.
func touches(a, b *layouts.Route) bool {
	return a.To == b.To || a.Block.Next == b.From || b.Block.Next == a.From ||
		slices.ContainsFunc(a.Block.Sections, func(s *layouts.Section) bool { return slices.Contains(b.Block.Sections, s) }) ||
		slices.ContainsFunc(a.Points, func(need layouts.RoutePoints) bool { return b.Needs(need.Points) != layouts.NoLie })
}

func touching(l *layouts.Layout, route *layouts.Route) []*layouts.Route {
	return slices.DeleteFunc(slices.Clone(l.Routes), func(other *layouts.Route) bool {
		return other == route || len(other.Modes) == 0 || !touches(route, other)
	})
}

func keysAgainst(route *layouts.Route) (lines []string) {
	for _, need := range route.Points {
		if need.Points.Working == layouts.Central {
			lines = append(lines, "key "+source.Quote(need.Points.Name)+" "+need.Lie.Other().String())
		}
	}
	return append(lines, "wait 0.2s")
}

// neighbours tries what else could take a route's track or points from it.
type neighbours struct {
	route    *layouts.Route
	touching []*layouts.Route
	keys     []string
	// compatible holds those that can be set beside the whole route. Once both trains have run on them, they need no more asking.
	compatible map[*layouts.Route]bool
	granted    map[grant]bool
	// run holds those that have had their train.
	run map[*layouts.Route]bool
}

// grant is an occasion on which another route could be set.
type grant struct {
	other  *layouts.Route
	owed   int
	placed uint8
	fault  int
}

func newNeighbours(l *layouts.Layout, route *layouts.Route) *neighbours {
	return &neighbours{route, touching(l, route), keysAgainst(route), map[*layouts.Route]bool{}, map[grant]bool{}, map[*layouts.Route]bool{}}
}

func (n *neighbours) try(s *search, r *rig) {
	if r.second != nil {
		return // its own slice cancels the other route
	}
	owed := n.owed(r)
	if len(owed) == 0 || !s.once(n.situation(s, r, owed)) {
		return
	}
	s.probe(r, n.keys)
	state, _ := r.Sim.Logic.RouteFrom(n.route.From)
	for _, other := range n.touching {
		grant := grant{other, len(owed), r.placed, r.fault}
		if n.compatible[other] || n.granted[grant] || !settable(r, other, other.Modes[0]) || !n.meets(other, owed, r) {
			continue
		}
		n.granted[grant], n.compatible[other] = true, state == interlocking.Set && r.placed == 1 && s.level == 0
		n.setBeside(s, r, other)
	}
}

// owed returns the part of the route that a train is on or may still come onto. It goes by the trains, and by what is locked.
func (n *neighbours) owed(r *rig) []*layouts.Section {
	sections := n.route.Block.Sections
	first := len(sections)
	for _, l := range r.Sim.Logic.Locks() {
		if l.Route == n.route {
			first = min(first, len(n.route.Sections)-len(l.Sections))
		}
	}
	for _, t := range r.Sim.Field.Trains() {
		if r.Sim.Field.Committed(t) && r.Sim.Field.NextSignal(t) == n.route.From {
			first = 0
		}
		for _, segment := range t.Path() {
			if at := slices.Index(sections, segment.Section); at >= 0 {
				first = min(first, at)
			}
		}
	}
	return sections[first:]
}

// situation tells apart the states in which another route or a key could fare differently:
// by what is owed, locked, occupied and detected.
func (n *neighbours) situation(s *search, r *rig, owed []*layouts.Section) uint64 {
	logic := r.Sim.Logic
	state := binary.AppendUvarint(s.state[:0], uint64(len(owed)))
	for _, l := range logic.Locks() {
		state = append(state, byte(len(l.Sections)), flag(l.Entered), flag(l.Cancelled))
	}
	for _, section := range n.route.Block.Sections {
		state = append(state, flag(logic.Occupied(section)))
	}
	for _, need := range n.route.Points {
		state = append(state, flag(logic.Locked(need.Points)))
	}
	state = append(state, byte(logic.Direction(n.route.To)), flag(r.struck), r.placed)
	s.state = state
	return maphash.Bytes(s.seed, s.state)
}

func flag(set bool) byte {
	if set {
		return 1
	}
	return 0
}

// meets reports whether another route has anything to do with what is owed. If not, its own slice says all of it.
func (n *neighbours) meets(other *layouts.Route, owed []*layouts.Section, r *rig) bool {
	shared := func(s *layouts.Section) bool { return slices.Contains(other.Block.Sections, s) }
	state, _ := r.Sim.Logic.RouteFrom(n.route.From)
	whole := len(owed) == len(n.route.Block.Sections)
	inThroat := len(owed) > len(n.route.Block.Sections)-len(n.route.Sections)
	switch {
	case inThroat && slices.ContainsFunc(owed, shared), inThroat && other.To == n.route.To:
		return true
	case inThroat && slices.ContainsFunc(n.route.Points, func(need layouts.RoutePoints) bool {
		return other.Needs(need.Points) != layouts.NoLie && slices.Contains(owed, n.route.Sections[need.Until])
	}):
		return true
	case r.struck:
		return false
	case whole && state == interlocking.Set:
		return n.route.Block.Next == other.From || other.Block.Next == n.route.From
	}
	// A train that has arrived is the same from whichever route, so the first onto that track stands for all.
	return other.To == n.route.To && !inThroat && firstOnto(r.Sim.Layout, n.route)
}

func firstOnto(l *layouts.Layout, route *layouts.Route) bool {
	return route == l.Routes[slices.IndexFunc(l.Routes, func(r *layouts.Route) bool { return r.To == route.To && r.From.Faces == route.From.Faces })]
}

// setBeside sets another route in each mode, for the monitor to judge.
// The first time that a train is about, a second train runs on it.
func (n *neighbours) setBeside(s *search, r *rig, other *layouts.Route) {
	run := !n.run[other] && !r.struck && r.placed == 1 && other.From != n.route.Block.Next && other.Block.Next != n.route.From
	n.run[other] = n.run[other] || run
	for _, mode := range other.Modes {
		if mode == layouts.AUT && len(other.Modes) > 1 {
			continue // until a train has passed, it is NORM
		}
		lines := slices.Concat(turnLine(other.To, other.From.Faces), explore.PathLines(s.Layout, s.style, other, mode, interlocking.Door))
		if !run {
			s.probe(r, append(lines, "wait "+(s.Layout.PointsTime+1).String()))
			continue
		}
		lines = append(lines, "train 2 before "+source.Quote(other.From.Name)+stock)
		s.try(r, move{lines: lines, then: func(p *progress) { p.second, p.placed = other, p.placed|2 }})
	}
}

// probe does something that must be safe, and searches no further from there.
func (s *search) probe(from *rig, lines []string) {
	r := s.copyOf(from)
	s.steps++
	s.do(r, lines...)
	s.judge(r)
	s.recycle(r)
}
