package interlocking

import "tco/layouts"

// dutyState is what a duty's condition was at a revision.
type dutyState struct {
	called bool
	asked  int
}

// Calls reports whether the condition of one of the layout's duties holds. It is wired like a rule, but evaluated only when asked for.
func (il *Interlocking) Calls(d *layouts.Duty) bool {
	state := &il.duties[d.ID]
	if state.asked != il.revision {
		state.asked = il.revision
		c := il.wires.duties.first + circuit(d.ID)
		if il.sleepless {
			il.wake(readers{c})
		}
		for range il.woken(circuits{c, c + 1}) {
			state.called = il.Holds(d.When)
		}
	}
	return state.called
}
