package expert

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
	"tco/layouts/circuit"
)

// precautions is what a dispatcher has in place: halted trains, neighbours who hold theirs, and turned keys without a reminder.
type precautions struct {
	halted []*field.Train
	held   []string
	keyed  []*layouts.Points
}

func (e *Expert) precautions() (p precautions) {
	for j := range e.present() {
		if j.Train.Halted() && j.Service != nil {
			p.halted = append(p.halted, j.Train)
		}
	}
	for _, edge := range e.layout.Edges {
		if e.sim.Holding(edge.Neighbour) {
			p.held = append(p.held, edge.Neighbour)
		}
	}
	for _, points := range e.layout.Points.All {
		if e.logic.Key(points) != layouts.NoLie && e.sim.Style != layouts.AR && !slices.Contains(e.logic.Reminders(), interlocking.PointsRef(points)) {
			p.keyed = append(p.keyed, points)
		}
	}
	return p
}

// askBack notes, when the last storing is over, what has been put in place since the first began.
func (e *Expert) askBack() {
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
