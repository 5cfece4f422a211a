package panel

import (
	"strconv"

	tea "github.com/charmbracelet/bubbletea"

	"tco/interlocking/wording"
	"tco/panel/internal/class"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// wentOnMsg says why the next part of a course could not be started, if it could not.
type wentOnMsg struct{ failure error }

// pupilsCourse lets a trainee in a class go through a course unaided.
type pupilsCourse struct {
	viewer *run.Viewer
	status *statusLine
	// visit is nil for anybody else.
	visit *class.Visit
	// later does something beside the screen.
	later func(tea.Cmd)
}

func (m *pupilsCourse) enrolment() *class.Enrolment {
	if m.visit == nil {
		return nil
	}
	return m.visit.Course()
}

// position is for the top bar, and empty without a course.
func (m *pupilsCourse) position() string {
	e := m.enrolment()
	if e == nil {
		return ""
	}
	return strconv.Itoa(e.At+1) + "/" + strconv.Itoa(len(e.Course.Parts)) + " " + e.Course.Title.In(m.viewer.Phrases().Language)
}

// nextPartButton returns the one that goes on with the course, if there is one now.
func (m *pupilsCourse) nextPartButton(key string) []ui.Item {
	e := m.enrolment()
	next := e.After(m.viewer.Frame())
	if next == nil {
		return nil
	}
	phrase := ui.If[wording.Key](next.At == e.At, "course.again", "course.next")
	label := m.viewer.Say(phrase, strconv.Itoa(next.At+1), strconv.Itoa(len(e.Course.Parts)))
	return []ui.Item{{Key: key, Label: label, Do: func() {
		m.status.tell(m.viewer.Say("course.preparing"))
		m.later(func() tea.Msg { return wentOnMsg{m.visit.GoOn()} })
	}}}
}

// hint is empty while a part is under way.
func (m *pupilsCourse) hint() string {
	if e := m.enrolment(); e != nil && e.FinishedIn(m.viewer.Frame()) {
		return m.viewer.Say("course.finished")
	}
	if items := m.nextPartButton(""); items != nil {
		return m.viewer.Say("course.hint", items[0].Label)
	}
	return ""
}
