package prove

import (
	"slices"

	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/layouts"
	"tco/layouts/source"
)

// cranking is a set of points in a lie, and the direction of a route that needs them so.
type cranking struct {
	layouts.Setting
	layouts.Direction
}

// crankable lists the motored points of a route, but for those that have been searched alike with another. It adds them to those.
func crankable(route *layouts.Route, searched map[cranking]bool) (settings []layouts.Setting) {
	for _, need := range route.Points {
		c := cranking{layouts.Setting{Points: need.Points, Lie: need.Lie}, route.From.Faces}
		if need.Points.Working == layouts.Central && !searched[c] {
			settings, searched[c] = append(settings, c.Setting), true
		}
	}
	return settings
}

// crankSlice searches a route and its train while one set of points is cranked, either way and at any moment.
// They may be stuck from the start, which is what a crank is for.
func (w *workshop) crankSlice(route *layouts.Route, need layouts.Setting) *slice {
	p, name := need.Points, source.Quote(need.Points.Name)
	sl := w.sliceOn(Crank, route, route.Modes[:1])
	sl.name = p.Name + ", " + route.Name
	cranked := func(r *rig) bool { return r.Sim.Field.Cranked(p) }
	for _, lie := range []layouts.Lie{need.Lie, need.Lie.Other()} {
		sl.moves = append(sl.moves, move{lines: []string{"crank " + name + " " + lie.String()}, cost: upset, when: func(r *rig) bool {
			return r.placed == 0 || stillToPass(r.train(trainIDs[0]), p)
		}})
	}
	stuck := []string{
		"key " + name + " " + need.Lie.Other().String(), "wait " + (w.Layout.PointsTime + 1).String(),
		"fault " + script.FaultText(field.Fault{Kind: field.StuckPoints, Points: p}), "key " + name + " free",
	}
	sl.moves = append(sl.moves,
		move{
			lines: stuck, cost: upset,
			when: func(r *rig) bool { return !r.struck && !r.routed && r.placed == 0 && !cranked(r) },
			then: func(p *progress) { p.fault, p.struck = 1, true },
		},
		move{lines: []string{"crank " + name + " out"}, when: cranked},
		move{
			lines: []string{"key " + name + " " + need.Lie.String()},
			when:  func(r *rig) bool { return r.fault > 0 && cranked(r) && r.Sim.Logic.Key(p) != need.Lie },
		},
		placing(0, "before "+source.Quote(route.From.Name), nil),
		ordering(func(r *rig, s *layouts.Signal) bool { return s == route.From && cranked(r) }))
	// A train that a signal has let go, and that the crank leads off its route, is as good as derailed:
	// nothing protects it there.
	sl.ends = func(r *rig) bool {
		t := r.train(trainIDs[0])
		return t != nil && t.Passed()[0].Signal == route.From && r.Sim.Field.Blades(p) == need.Lie.Other() && facesAhead(t, route, p)
	}
	sl.aim = func(r *rig) bool {
		t := r.train(trainIDs[0])
		return r.struck && cranked(r) && t != nil && r.beyond(route.From)
	}
	return sl
}

// facesAhead reports whether a train on a route has yet to reach a set of points that gives it a choice.
func facesAhead(t *field.Train, route *layouts.Route, p *layouts.Points) bool {
	d := route.From.Faces
	return slices.ContainsFunc(route.Segments, func(s *layouts.Segment) bool {
		turnout := s.End(d).Facing(d)
		return turnout != nil && turnout.Points == p && d.Along(t.Head(), turnout.Node.X) >= 0
	})
}

// stillToPass reports whether some of a train has yet to get past a set of points.
func stillToPass(t *field.Train, p *layouts.Points) bool {
	return t != nil && slices.ContainsFunc(p.Turnouts, func(turnout *layouts.Turnout) bool {
		return t.Path()[0].Section == turnout.Section() || t.Direction().Along(t.Tail(), turnout.Node.X) > 0
	})
}
