package lesson

import (
	"slices"
	"strings"

	"tco/interlocking/field"
	"tco/interlocking/script"
)

// amountsTo reports whether an action does what a lesson's move would, however it is worded:
// a report by any name for the place, with or without its symptom, and an order in either form.
func (t *Tutor) amountsTo(action, move script.Statement) bool {
	if action.Order != "" {
		return action.Order == move.Order && strings.EqualFold(string(action.Train), string(move.Train))
	}
	if action.Concerns == nil || move.Concerns == nil {
		return strings.EqualFold(action.Text, move.Text)
	}
	both := func(f field.Fault) bool { return action.Concerns(f) && move.Concerns(f) }
	return slices.ContainsFunc(t.session.Sim.Field.Faults(), both) || !slices.ContainsFunc(t.session.Sim.Field.Faults(), move.Concerns)
}

// isOwn reports whether an action is one of the lesson's own, in whichever step: a pupil may work ahead.
func (t *Tutor) isOwn(action script.Statement) bool {
	same := func(move script.Statement) bool { return t.amountsTo(action, move) }
	return t.cueing || slices.ContainsFunc(t.steps, func(s step) bool { return slices.ContainsFunc(s.do, same) })
}

// waitsFor reports whether the present step cannot end without a duty.
func (t *Tutor) waitsFor(duty script.Advice) bool {
	switch {
	case t.session.ReliefWaits():
		return duty.Duty == handOverDuty
	case t.byExpert():
		return !duty.Routine
	}
	return slices.ContainsFunc(t.moves, func(move script.Statement) bool { return t.amountsTo(duty.Statement, move) })
}
