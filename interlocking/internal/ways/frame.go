package ways

import (
	"maps"
	"slices"

	"tco/interlocking"
	"tco/layouts"
)

// FrameMoves returns the levers and krukjes that set a hop's way and clear its signals, in an order that the locking allows; or nil.
// They go back in the opposite order. It finds them from the locking table, and tries them on an interlocking at rest.
func (m *Map) FrameMoves(h *Hop) []layouts.ControlPosition {
	if !h.Foreign || h.Arranged {
		return nil
	}
	f, d := &frameSearch{layout: m.layout}, h.Direction
	var needs [][]layouts.ControlPosition
	way := slices.Concat(h.From.Segments, h.Segments, h.To.Segments)
	if d == layouts.Left {
		way = slices.Concat(h.From.Segments[:1], h.Segments, h.To.Segments[len(h.To.Segments)-1:])
	}
	for i, s := range way[:len(way)-1] {
		n := s.End(d)
		if t := n.Turnout; t != nil && t.Points.Lever != nil && (!t.Trailable || t.Opens == d) {
			position := layouts.Position(t.LieFor(s, way[i+1]) - layouts.Plus)
			needs = append(needs, []layouts.ControlPosition{{Control: t.Points.Lever, Position: position}})
		}
		if signal := n.Signal(d); signal != nil {
			f.signals = append(f.signals, signal)
		}
	}
	for _, signal := range f.signals {
		if signal.Kind == layouts.Worked {
			needs = append(needs, f.leversOf(signal))
		}
	}
	return f.choose(setting{}, needs)
}

// setting holds where the controls stand that have been decided on.
type setting map[*layouts.Control]layouts.Position

type frameSearch struct {
	layout  *layouts.Layout
	signals []*layouts.Signal
}

func (f *frameSearch) leversOf(s *layouts.Signal) (levers []layouts.ControlPosition) {
	for _, c := range f.layout.Levers.All {
		if slices.Contains(c.Signals, s) {
			levers = append(levers, layouts.ControlPosition{Control: c, Position: layouts.On})
		}
	}
	return levers
}

// choose meets each need with one of its positions, and whatever the locking table asks for that.
func (f *frameSearch) choose(set setting, needs [][]layouts.ControlPosition) []layouts.ControlPosition {
	if len(needs) == 0 {
		return f.try(set)
	}
	if slices.ContainsFunc(needs[0], func(p layouts.ControlPosition) bool {
		at, decided := set[p.Control]
		return decided && at == p.Position
	}) {
		return f.choose(set, needs[1:])
	}
	for _, p := range needs[0] {
		if _, decided := set[p.Control]; decided {
			continue
		}
		with := maps.Clone(set)
		with[p.Control] = p.Position
		if moves := f.choose(with, append(f.needsOf(p), needs[1:]...)); moves != nil {
			return moves
		}
	}
	return nil
}

func (f *frameSearch) needsOf(p layouts.ControlPosition) (needs [][]layouts.ControlPosition) {
	for _, row := range f.layout.Lockings {
		if row.ControlPosition != p {
			continue
		}
		for _, each := range row.All {
			needs = slices.Insert(needs, 0, []layouts.ControlPosition{each})
		}
		if row.OneOf != nil {
			needs = append(needs, row.OneOf)
		}
	}
	return needs
}

func (f *frameSearch) try(set setting) (moves []layouts.ControlPosition) {
	il := interlocking.New(f.layout, f.layout.Styles[0], layouts.Day, &interlocking.Log{})
	left := slices.DeleteFunc(slices.Clone(f.layout.Controls), func(c *layouts.Control) bool { return set[c] == layouts.Off })
	// Points go first, since a krukje would hold them.
	left = slices.Concat(slices.DeleteFunc(slices.Clone(left), func(c *layouts.Control) bool { return c.Points == nil }),
		slices.DeleteFunc(left, func(c *layouts.Control) bool { return c.Points != nil }))
	for len(left) > 0 {
		at := slices.IndexFunc(left, func(c *layouts.Control) bool {
			return !il.Barred(layouts.ControlPosition{Control: c, Position: set[c]}).Given()
		})
		if at < 0 {
			return nil
		}
		il.Work(left[at], set[left[at]])
		moves, left = append(moves, layouts.ControlPosition{Control: left[at], Position: set[left[at]]}), slices.Delete(left, at, at+1)
	}
	copy(il.In.Points, il.Out.Points)
	il.Update(layouts.Day)
	if slices.ContainsFunc(f.signals, func(s *layouts.Signal) bool { return !il.Out.Aspects[s.ID].Passable() }) {
		return nil
	}
	return moves
}
