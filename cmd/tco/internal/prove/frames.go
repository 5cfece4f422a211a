package prove

import (
	"cmp"
	"slices"
	"strings"

	"tco/layouts"
	"tco/layouts/circuit"
)

// movement holds the positions to which the levers and krukjes of a frame are thrown for one signal, in order.
type movement []layouts.ControlPosition

func framed(c *layouts.Control) bool { return c.Kind == layouts.Lever || c.Kind == layouts.Krukje }

// movementsOf returns each way in which the locking table lets a lever be thrown, but for those that only add to another.
func movementsOf(l *layouts.Layout, lever *layouts.Control) (least []movement) {
	all := complete(l, movement{{Control: lever, Position: layouts.On}}, 0)
	slices.SortStableFunc(all, func(a, b movement) int { return len(a) - len(b) })
	for _, m := range all {
		if !slices.ContainsFunc(least, m.includes) {
			slices.Reverse(m)
			// Points come first, as the krukjes lock them.
			slices.SortStableFunc(m, func(a, b layouts.ControlPosition) int {
				return cmp.Compare(min(len(b.Control.Points), 1), min(len(a.Control.Points), 1))
			})
			least = append(least, m)
		}
	}
	return least
}

func (m movement) includes(other movement) bool {
	return !slices.ContainsFunc(other, func(p layouts.ControlPosition) bool { return !slices.Contains(m, p) })
}

// complete adds what the locking table wants for each position, in all ways. The first so many have had their turn.
func complete(l *layouts.Layout, thrown movement, done int) (all []movement) {
	if done == len(thrown) {
		return []movement{thrown}
	}
	thrown = slices.Clone(thrown)
	isThrown := func(p layouts.ControlPosition) bool { return slices.Contains(thrown, p) }
	for _, row := range l.Lockings {
		if row.ControlPosition != thrown[done] {
			continue
		}
		for _, needed := range row.All {
			if needed.Position != layouts.Off {
				thrown = circuit.Add(thrown, needed)
			}
		}
		if row.OneOf != nil && !slices.ContainsFunc(row.OneOf, isThrown) {
			for _, choice := range row.OneOf {
				all = append(all, complete(l, append(slices.Clip(thrown), choice), done)...)
			}
			return all
		}
	}
	return complete(l, thrown, done+1)
}

// frameApparatus adds to a movement the buttons that its electric locks need.
func frameApparatus(parts []*apparatus, m movement, lever *layouts.Control) *apparatus {
	var controls, buttons []*layouts.Control
	names := []string{lever.Name}
	for _, p := range m {
		controls = circuit.Add(controls, p.Control)
		if p.Control.Kind == layouts.Krukje {
			names = append(names, p.Control.Name)
		}
	}
	for _, part := range parts {
		if slices.ContainsFunc(part.barred, func(p layouts.ControlPosition) bool { return slices.Contains(m, p) }) {
			noButton := func(c *layouts.Control) bool { return c.Kind != layouts.Button || c.Spoken }
			buttons = circuit.Add(buttons, slices.DeleteFunc(slices.Clone(part.controls), noButton)...)
		}
	}
	a := gather(parts, append(controls, buttons...))
	a.name, a.movement, a.signals = strings.Join(names, ", "), m, lever.Signals
	return a
}

// throwingFrame throws the next lever, or puts the last back. To move one out of turn counts as much as a fault.
func (w *workshop) throwingFrame(m movement) []move {
	var back movement
	for _, p := range slices.Backward(m) {
		back = append(back, layouts.ControlPosition{Control: p.Control})
	}
	outOfTurn := w.working(slices.Concat(m, back))
	for i := range outOfTurn {
		outOfTurn[i].cost = faultsUpset
	}
	return slices.Concat(inTurn(w.working(m)), inTurn(w.working(back)), outOfTurn)
}

// inTurn allows only the first of some moves that can be made.
func inTurn(moves []move) []move {
	limited := slices.Clone(moves)
	for i := range limited {
		limited[i].cost = 0
		limited[i].when = func(r *rig) bool {
			return moves[i].when(r) && !slices.ContainsFunc(moves[:i], func(earlier move) bool { return earlier.when(r) })
		}
	}
	return limited
}

// frameWays lists the ways to the signals of a movement.
func (a *apparatus) frameWays() (ways []way) {
	for _, s := range a.signals {
		if s.Kind != layouts.Controlled {
			ways = append(ways, way{signal: s})
		} else if at := slices.IndexFunc(s.Routes, func(r *layouts.Route) bool { return len(r.Modes) > 0 }); at >= 0 {
			ways = append(ways, way{route: s.Routes[at]})
		}
	}
	return ways
}
