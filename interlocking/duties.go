package interlocking

import "tco/layouts"

// dutyCalls is what the conditions of the duties were at the revision asked. One last changed at the revision changed.
type dutyCalls struct {
	called         []bool
	asked, changed int
}

// Calls reports whether the condition of one of the layout's duties holds. These are wired like rules, but evaluated only when asked for.
func (il *Interlocking) Calls(d *layouts.Duty) bool {
	il.CallsRevision()
	return il.duties.called[d.ID]
}

// CallsRevision stays the same for as long as Calls does, for every duty.
func (il *Interlocking) CallsRevision() int {
	if il.duties.asked != il.revision {
		il.askAboutDuties()
	}
	return il.duties.changed
}

func (il *Interlocking) askAboutDuties() {
	il.duties.asked = il.revision
	for id := range il.woken(il.wires.duties) {
		if called := il.Holds(il.layout.Duties[id].When); called != il.duties.called[id] {
			il.duties.called[id], il.duties.changed = called, il.revision
		}
	}
}
