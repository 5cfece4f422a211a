package coach

import (
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/panel/internal/ui"
)

// outsideHint is for somebody who works a place outside: a lesson's own move if that is theirs, and else their task.
func (m *coach) outsideHint() Hint {
	f := m.viewer.Frame()
	lessons := f.Lesson != nil && f.Lesson.HasNext && f.Layout.WorkplaceOf(f.Lesson.Next.Control) == f.Staffing.Own
	switch {
	case lessons && !m.givesKeys():
		return Hint{Text: m.viewer.Say("hint.step-goal")}
	case lessons:
		return m.wayTo(f.Lesson.Next)
	case f.Staffing.Moves == nil:
		key := ui.If[wording.Key](f.Pace.Paused, "hint.paused", "place.quiet")
		return Hint{Text: m.viewer.Say(key, f.Staffing.Own.Name, f.Layout.Workplaces.All[0].Name)}
	}
	next := f.Staffing.Moves[0]
	why := next.Why.In(m.viewer.Phrases().Language) + ". "
	if !m.givesKeys() {
		return Hint{Text: why + m.viewer.Say("hint.fuller")}
	}
	h := m.wayTo(next.Statement)
	h.Text = why + h.Text
	return h
}

// othersHint is for a move that belongs to somebody else's workplace.
func (m *coach) othersHint(st script.Statement) (Hint, bool) {
	place := m.viewer.Frame().Others(st)
	if place == nil {
		return Hint{}, false
	}
	return Hint{Text: m.viewer.Say("place.theirs", place.Name)}, true
}
