package field

import (
	"slices"

	"tco/layouts"
)

// Copy makes this field the same as another of the same layout. It stays wired to its own interlocking, which must be copied too.
// The trains are new ones, in the same order.
func (f *Field) Copy(from *Field) {
	f.now, f.changed, f.batteryEnds, f.bladeSteps, f.still = from.now, from.changed, from.batteryEnds, from.bladeSteps, from.still
	f.struck, f.cranks, f.watched, f.anyBridgeOpen, f.soundUntil = from.struck, from.cranks, from.watched, from.anyBridgeOpen, from.soundUntil
	copy(f.turns, from.turns)
	copy(f.warning, from.warning)
	copy(f.onSegment, from.onSegment)
	copy(f.inSection, from.inSection)
	copy(f.machines, from.machines)
	copy(f.blades, from.blades)
	copy(f.crossings, from.crossings)
	f.faults, f.trains = append(f.faults[:0], from.faults...), f.trains[:0]
	for _, t := range from.trains {
		f.trains = append(f.trains, t.Clone())
	}
	own := func(theirs *Train) *Train {
		if at := slices.Index(from.trains, theirs); at >= 0 {
			return f.trains[at]
		}
		return theirs
	}
	for _, t := range f.trains {
		p := &t.driver.plan
		p.vehicle, p.fouler = own(p.vehicle), own(p.fouler)
	}
}

// Clone returns a train that is the same, and on no railway.
func (t *Train) Clone() *Train {
	clone := *t
	clone.path, clone.driver.calls = append(make([]*layouts.Segment, 0, len(t.path)+2), t.path...), slices.Clone(t.driver.calls)
	return &clone
}

// AtRest reports whether nothing moves, or will before the interlocking or a person does something.
func (f *Field) AtRest() bool {
	return f.still == f.logic.Revision() && f.batteryEnds == layouts.Never && !slices.ContainsFunc(f.trains, func(t *Train) bool {
		d := &t.driver
		return !t.wrecked && !t.shadow && (t.speed > 0 || !d.plan.stays || d.calling || d.plannedFor != f.logic.Revision() || d.replanAt == 0)
	})
}

// AppendState adds what the interlocking cannot see of the field: faults, cranks, barriers, and for each train its sections and what
// its driver is doing. It leaves out where exactly a train is, and its speed, but for whether it can still stop for the next signal.
func (f *Field) AppendState(state []byte) []byte {
	for id := range f.machines {
		if m := &f.machines[id]; m.cranked || m.byHand != layouts.Plus || f.blades[id] != f.detected.Points[id] {
			state = append(state, byte(id), byte(id>>8), byte(m.byHand), byte(f.blades[id]), flag(m.cranked))
		}
	}
	for id, warning := range f.controls.Warning {
		if warning {
			state = append(state, byte(id), flag(f.Protects(f.layout.Crossings.All[id])))
		}
	}
	state = append(state, byte(len(f.faults)))
	for _, t := range f.trains {
		d, head, tail := &t.driver, t.front().Section.ID, t.path[0].Section.ID
		state = append(append(state, t.ID...), byte(head), byte(head>>8), byte(tail), byte(tail>>8), byte(t.direction),
			flag(t.speed > 0 || !d.plan.stays), flag(t.wrecked), flag(d.halted), flag(d.onSight),
			flag(d.mayPass != nil), flag(d.overran != nil), flag(f.Committed(t))|flag(t.shadow)<<1)
	}
	return state
}

// Committed reports whether a train can no longer stop for its next signal by ordinary braking.
func (f *Field) Committed(t *Train) bool {
	if t.speed <= velocityOf(couplingSpeed) || t.gone || t.shadow {
		return false
	}
	s := f.NextSignal(t)
	return s != nil && s.Mirrors == nil && t.speed > t.speedBefore(0, s.Node.X)
}

func flag(set bool) byte {
	if set {
		return 1
	}
	return 0
}
