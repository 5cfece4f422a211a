package panel

import (
	"errors"

	tea "github.com/charmbracelet/bubbletea"

	"tco/interlocking/material"
	"tco/panel/internal/crash"
	"tco/panel/internal/run"
)

// saveLesson stores the run so far as a lesson. That is tried out first, beside the screen.
func (m *lessonModel) saveLesson() {
	save := m.viewer.RecordLesson()
	m.status.tell(m.viewer.Say("record.trying"))
	m.later(func() tea.Msg {
		var saved run.SavedLesson
		if caught := crash.Catch(func() { saved = save() }); caught != nil { // which would otherwise end a whole class
			saved.Failure = caught
		}
		return saved
	})
}

// tellSaved says where the lesson is, and what can be done with it.
func (m *lessonModel) tellSaved(saved run.SavedLesson) {
	title := m.viewer.Say("menu.save-lesson")
	switch m.status.clear(); {
	case errors.As(saved.Failure, new(material.NoLessonError)):
		m.pages.OpenNotes(title, []string{saved.Failure.Error()})
	case saved.Failure != nil:
		m.status.saved("", saved.Failure)
	default:
		m.pages.OpenNotes(title, append([]string{m.viewer.Say("status.saved", saved.Path), m.viewer.Say("record.saved")}, saved.Notes...))
	}
}
