package lesson

import (
	"slices"
	"strings"

	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/layouts/source"
)

// amountsTo reports whether an action does what a lesson's move would, however it is worded:
// a report by any name for the place, with or without its symptom, and an order in either form.
func (t *Tutor) amountsTo(action, move script.Statement) bool {
	if action.Concerns == nil || move.Concerns == nil {
		return slices.Equal(gist(action), gist(move))
	}
	both := func(f field.Fault) bool { return action.Concerns(f) && move.Concerns(f) }
	return slices.ContainsFunc(t.session.Sim.Field.Faults(), both) || !slices.ContainsFunc(t.session.Sim.Field.Faults(), move.Concerns)
}

func gist(st script.Statement) (words []string) {
	for w := source.Split(st.Text); w.More(); w.Skip() {
		words = append(words, strings.ToLower(w.Peek()))
	}
	if st.Form != nil {
		return []string{"order", words[1], strings.ToLower(string(st.Form.Order))}
	}
	return words
}
