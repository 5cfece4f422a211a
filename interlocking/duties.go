package interlocking

import "tco/layouts"

// dutyState is what a duty's condition was at a revision.
type dutyState struct {
	called bool
	asked  int
}

// Calls reports whether the condition of one of the layout's duties holds. It is wired like a rule, but evaluated only when asked for.
func (il *Interlocking) Calls(d *layouts.Duty) bool {
	if il.duties[d.ID].asked != il.revision {
		il.askAbout(d)
	}
	return il.duties[d.ID].called
}

func (il *Interlocking) askAbout(d *layouts.Duty) {
	state, c := &il.duties[d.ID], il.wires.duties.first+circuit(d.ID)
	if state.asked = il.revision; il.sleepless || il.isAwake(c) {
		il.beginCircuit(c)
		state.called = il.Holds(d.When)
		il.endCircuit(c)
	}
}
