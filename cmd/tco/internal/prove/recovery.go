package prove

import (
	"slices"

	"tco/interlocking"
	"tco/layouts"
	"tco/layouts/circuit"
	"tco/layouts/source"
)

// mostRecoveryStates bounds the search for a way back to normal working.
const mostRecoveryStates = 5_000

// jam is what keeps a railway from normal working.
type jam struct {
	rule     *layouts.Rule
	route    *layouts.Route
	crossing *layouts.Crossing
}

// jam compares a railway with a fresh one: it must have no lock, no crossing that warns,
// and no restricting rule in force that that has not.
func (w *workshop) jam(r *rig) *jam {
	logic, fresh := r.Sim.Logic, w.blank.Sim.Logic
	for _, rule := range w.Layout.Rules {
		if logic.Holds(rule.When) && !fresh.Holds(rule.When) && restrictsNow(rule, logic) {
			return &jam{rule: rule}
		}
	}
	for _, c := range w.Layout.Crossings.All {
		if logic.Out.Warning[c.ID] && !fresh.Out.Warning[c.ID] {
			return &jam{crossing: c}
		}
	}
	if locks := logic.Locks(); len(locks) > 0 {
		return &jam{route: locks[0].Route}
	}
	return nil
}

// restrictsNow leaves out a rule that only keeps controls from the positions that they have already.
func restrictsNow(rule *layouts.Rule, logic *interlocking.Interlocking) bool {
	now := *rule
	now.Bar = slices.DeleteFunc(slices.Clone(rule.Bar), func(p layouts.ControlPosition) bool { return logic.Position(p.Control) == p.Position })
	return restricts(&now)
}

// checkWayOut wants normal working to be restorable from a state of rest,
// once the fault is repaired and the trains are lifted off.
func (s *search) checkWayOut(r *rig) {
	if s.judge(r) || s.failure != nil {
		return
	}
	s.tidy(r)
	key := s.key(r)
	if s.judge(r) || s.recoverable[key] {
		return
	}
	s.waitOut(r)
	if jammed := s.jam(r); jammed != nil && !s.judge(r) && !s.recover(r) {
		s.failure = &failure{jam: jammed, lines: r.trail.script()}
	}
	s.recoverable[key] = s.failure == nil
}

// tidy does what needs no thought: repair, lift trains and vehicles off, take cranks out, free keys and points,
// and cancel all routes.
func (w *workshop) tidy(r *rig) {
	logic := r.Sim.Logic
	if r.fault > 0 {
		w.do(r, "repair all")
	}
	for _, id := range trainIDs {
		if j := r.Sim.Journey(id); j != nil && !j.Train.Gone() {
			w.do(r, "remove "+string(id))
		}
	}
	if r.vehicle != "" {
		w.do(r, "vacate "+r.vehicle)
	}
	for _, p := range w.Layout.Points.All {
		if r.Sim.Field.Cranked(p) {
			w.do(r, "crank "+source.Quote(p.Name)+" out")
		}
		if logic.Key(p) != layouts.NoLie {
			w.do(r, "key "+source.Quote(p.Name)+" free")
		}
	}
	for _, station := range w.Layout.Stations.All {
		if logic.Holds(layouts.Supplied{Station: station, State: layouts.Restored}) {
			w.do(r, freeingLines(station)...)
		}
	}
	w.cancelAll(r)
	r.progress, r.key = progress{}, 0
}

func (w *workshop) cancelAll(r *rig) {
	for _, s := range w.Layout.Signals.All {
		// A knob goes back, then a standing route, and then those that trains have entered.
		for range 3 {
			revision := r.Sim.Logic.Revision()
			live := func(l interlocking.Lock) bool { return l.Route.From == s && !l.Cancelled }
			state, _ := r.Sim.Logic.RouteFrom(s)
			if r.Sim.Logic.Dot(s) == "" && (state == interlocking.Idle || !slices.ContainsFunc(r.Sim.Logic.Locks(), live)) {
				break
			}
			if !w.do(r, "cancel "+source.Quote(s.Name)) || r.Sim.Logic.Revision() == revision {
				break
			}
		}
	}
}

// recover searches the moves of all that is out of place, and of whatever a jam hangs on, for a way to normal working.
// It goes on from the state with the fewest controls out of place.
func (s *search) recover(start *rig) bool {
	seen, open := map[uint64]bool{}, []*rig{s.copyOf(start)}
	defer func() { s.spare = append(s.spare, open...) }()
	for len(open) > 0 && len(seen) < mostRecoveryStates {
		best := slices.MinFunc(open, func(a, b *rig) int { return a.disorder - b.disorder })
		for _, m := range s.remedies(best) {
			if !m.when(best) {
				continue
			}
			r := s.copyOf(best)
			s.steps++
			s.do(r, m.lines...)
			s.waitOut(r)
			s.cancelAll(r)
			s.waitOut(r)
			key := s.key(r)
			if normal := s.jam(r) == nil; normal || seen[key] {
				s.recycle(r)
				if normal {
					return true
				}
				continue
			}
			seen[key], r.disorder, open = true, s.disorder(r), append(open, r)
		}
		open = slices.DeleteFunc(open, func(r *rig) bool { return r == best })
		s.recycle(best)
	}
	return false
}

func (s *search) disorder(r *rig) (count int) {
	for _, c := range s.Layout.Controls {
		count += int(flag(r.Sim.Logic.Position(c) != layouts.Off))
	}
	for _, p := range s.Layout.Points.All {
		count += int(flag(r.Sim.Field.Blades(p) != layouts.Plus))
	}
	return count
}

// remedies lists the slice's own controls, any other that is out of place or that the jam hangs on,
// and points that a shunter can put back.
func (s *search) remedies(r *rig) []move {
	var in circuit.Inputs
	switch jammed := s.jam(r); {
	case jammed.rule != nil:
		in.Trace(jammed.rule.When)
	case jammed.crossing != nil:
		in.Trace(jammed.crossing.When)
	}
	var back, others []layouts.ControlPosition
	for _, c := range s.Layout.Controls {
		if r.Sim.Logic.Position(c) != layouts.Off {
			back = append(back, layouts.ControlPosition{Control: c})
		}
		for position := range layouts.Position(max(len(c.Positions), 2)) {
			if position != layouts.Off && !framed(c) && (s.related(c, in.Controls) || slices.Contains(s.controls, c)) {
				others = append(others, layouts.ControlPosition{Control: c, Position: position})
			}
		}
	}
	thrown := slices.DeleteFunc(slices.Clone(s.Layout.Points.All), func(p *layouts.Points) bool { return r.Sim.Field.Blades(p) == layouts.Plus })
	return slices.Concat(throwing(thrown), s.working(back), s.working(others))
}

// related reports whether a control is in one apparatus with any of some others.
func (s *search) related(c *layouts.Control, others []*layouts.Control) bool {
	hasBoth := func(a *apparatus) bool { return slices.Contains(a.controls, c) && a.shares(others) }
	return slices.Contains(others, c) || slices.ContainsFunc(s.apparatus, hasBoth)
}
