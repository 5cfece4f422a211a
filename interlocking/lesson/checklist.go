package lesson

import (
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/script"
	"tco/layouts"
)

// Check is a line of the checklist: a duty that the storing has called for.
type Check struct {
	Goal layouts.Text
	// Done is true once the dispatcher has done it, and Lapsed if the procedures have ceased to ask it without that.
	Done   bool
	Lapsed bool `json:",omitempty"`
	// forTrain is true if it is done to or for a train.
	forTrain bool
	duty     dutyID
}

// takesEffect is how long after an action a duty may end, and still count as done by it.
const takesEffect = 2 * layouts.Second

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
	t.asked = all
	list := slices.Clone(t.checklist)
	for i, c := range list {
		if !c.Done && !slices.ContainsFunc(all, func(a script.Advice) bool { return idOf(a) == c.duty }) {
			at, worked := t.workedAt[c.duty]
			list[i].Done = worked && t.session.Sim.Now()-at <= takesEffect
			list[i].Lapsed = !list[i].Done
		}
	}
	for _, a := range all {
		switch at := slices.IndexFunc(list, func(c Check) bool { return c.duty == idOf(a) && !c.Done }); {
		case at >= 0:
			list[at].Lapsed = false
		case !a.Routine:
			forTrain := a.Subject.Kind == interlocking.ATrain || a.Object.Kind == interlocking.ATrain
			list = append(list, Check{Goal: a.Goal, forTrain: forTrain, duty: idOf(a)})
		}
	}
	t.checklist = list
}

// noteWork remembers the duties that an action may have done.
func (t *Tutor) noteWork(action script.Statement) {
	for _, a := range t.asked {
		if !a.Routine && serves(action, a.Statement) {
			t.workedAt[idOf(a)] = t.session.Sim.Now()
		}
	}
}

// serves reports whether an action is of the kind that a duty asks for, or is the last part of that.
func serves(action, way script.Statement) bool {
	switch {
	case strings.EqualFold(action.Text, way.Text):
		return true
	case way.Concerns != nil:
		return action.Concerns != nil
	case way.Order != "":
		return action.Order != "" && strings.EqualFold(string(action.Train), string(way.Train)) || action.Verb == "confirm"
	case way.Role == script.AtPanel && way.Points != nil:
		return action.Points == way.Points
	case way.Role == script.AtPanel:
		return action.Role == script.AtPanel
	case way.Verb == "call": // which may be done on the spot, or holds once it has been read back
		return action.Role == script.Outside || action.Verb == "confirm"
	}
	return action.Verb == way.Verb && strings.EqualFold(string(action.Train), string(way.Train))
}
