package lesson

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/script"
	"tco/layouts"
)

// Check is a line of the checklist: a duty that the storing has called for.
type Check struct {
	Goal layouts.Text
	// Done is true once the procedures no longer ask it.
	Done bool
	// forTrain is true if it is done to or for a train.
	forTrain bool
	duty     dutyID
}

// Checklist lists the duties so far, in the order in which they came up. The list never changes afterwards.
func (t *Tutor) Checklist() []Check { return slices.Clip(t.checklist) }

// Advice returns the expert's word that Next comes from, if it does.
func (t *Tutor) Advice() (script.Advice, bool) {
	_, due := t.Next()
	return t.advice, due && t.byExpert()
}

func (t *Tutor) byExpert() bool {
	return t.at >= 0 && t.at < len(t.steps) && t.Lesson.Steps[t.at].Expert
}

// consult takes the next moves from the expert, and ticks the checklist off.
func (t *Tutor) consult() {
	all := t.session.Advice()
	t.moves = nil
	if len(all) > 0 {
		t.advice = all[0]
		t.moves = []script.Statement{all[0].Statement}
		if t.Mode == Demo {
			t.moves, _ = t.parse([]string{all[0].Statement.Text}) // it has been parsed before
		}
	}
	list := slices.Clone(t.checklist)
	for i := range list {
		list[i].Done = list[i].Done || !slices.ContainsFunc(all, func(a script.Advice) bool { return idOf(a) == list[i].duty })
	}
	for _, a := range all {
		open := func(c Check) bool { return c.duty == idOf(a) && !c.Done }
		if !a.Routine && !slices.ContainsFunc(list, open) {
			forTrain := a.Subject.Kind == interlocking.ATrain || a.Object.Kind == interlocking.ATrain
			list = append(list, Check{Goal: a.Goal, forTrain: forTrain, duty: idOf(a)})
		}
	}
	t.checklist = list
}
