package expert

import (
	"slices"

	"tco/interlocking"
	"tco/layouts"
	"tco/layouts/circuit"
)

// precautions is what a dispatcher has in place: halted trains, neighbours who hold theirs, and turned keys without a reminder.
type precautions struct {
	halted []*train
	held   []string
	keyed  []*layouts.Points
}

func (e *Expert) precautions() (p precautions) {
	for _, t := range e.Present() {
		if t.Halted() && t.Plan() != nil {
			p.halted = append(p.halted, t)
		}
	}
	for _, edge := range e.Layout.Edges {
		if e.Holding(edge.Neighbour) {
			p.held = append(p.held, edge.Neighbour)
		}
	}
	for _, points := range e.Layout.Points.All {
		if e.Key(points) != layouts.NoLie && e.Style != layouts.AR && !slices.Contains(e.Reminders(), interlocking.PointsRef(points)) {
			p.keyed = append(p.keyed, points)
		}
	}
	return p
}

// notePrecautions notes, when the last storing is over, what has been put in place since the first began.
func (e *Expert) notePrecautions() {
	if len(e.troubles) > 0 || e.before == nil {
		return
	}
	before, now := e.before, e.precautions()
	e.before = nil
	for _, t := range now.halted {
		if !slices.Contains(before.halted, t) && e.escortOf(t) == nil {
			e.note(t).heldBack = true
		}
	}
	e.held = circuit.Add(e.held, without(now.held, before.held)...)
	e.keyed = circuit.Add(e.keyed, without(now.keyed, before.keyed)...)
}

func without[T comparable](all, these []T) []T {
	return slices.DeleteFunc(all, func(one T) bool { return slices.Contains(these, one) })
}
