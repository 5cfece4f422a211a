package panel

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"tco/interlocking/lesson"
	"tco/interlocking/material"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
	"tco/panel/internal/classdesk"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

func (m *lessonModel) openCourse(mode lesson.Mode) {
	course, err := material.LoadCourse(cmp.Or(m.courseName, material.Standard))
	if err != nil {
		m.status.complain(m.viewer.Phrases().Problem(err))
		return
	}
	results, err := m.viewer.Results()
	if err != nil {
		m.status.complain(m.viewer.Phrases().Problem(err))
	}
	var items []ui.Item
	own, passed, phrases, parts := recordOf(results, m.viewer.Frame().Trainee), 0, m.viewer.Phrases(), course.Parts
	for i, part := range parts {
		if own.best(part, part.TakenAs(mode)) >= 0 {
			passed++
		}
		items = append(items, ui.Item{
			Label: fmt.Sprintf("%2d. %s", i+1, part.Title(phrases)), Also: part.Name(), Note: own.progress(part, phrases),
			Do: func() { m.startPart(part, mode) },
		})
	}
	name := ui.If(m.courseName == "", wording.Capital(m.viewer.Say(wording.Key("mode."+mode))), course.Title.In(phrases.Language))
	title := m.viewer.Say("menu.course", name, strconv.Itoa(passed), strconv.Itoa(len(parts)))
	m.pages.OpenMenu(title, items...).Under(own.summary(parts, mode, phrases)...).Select(max(own.next(parts, mode), 0))
}

func (m *lessonModel) startPart(part material.Part, mode lesson.Mode) {
	if part.Kind == material.ALesson && part.Seed == 0 {
		m.chooseSeat(part.Lesson, part.TakenAs(mode))
		return
	}
	classdesk.SparingExam(m.viewer, m.pages, func() {
		s, err := part.Start(mode, run.FreshSeed(), m.viewer.Phrases())
		if err == nil {
			err = m.viewer.Begin(s)
		}
		m.status.explain(err)
	})
}

// chooseSeat asks for one only if a lesson has several.
func (m *lessonModel) chooseSeat(l *lesson.Lesson, mode lesson.Mode) {
	if len(l.Seats()) == 1 {
		m.startLesson(l, mode)
		return
	}
	var items []ui.Item
	for _, seat := range l.Seats() {
		items = append(items, ui.Item{Label: source.Printable(seat.Post), Do: func() { m.startLesson(seat, mode) }})
	}
	m.pages.OpenMenu(m.viewer.Say("line.which-post", l.Title.In(m.viewer.Phrases().Language)), items...)
}

// startLesson makes each exam a little different.
func (m *lessonModel) startLesson(l *lesson.Lesson, mode lesson.Mode) {
	if l.IsPractical() && mode == lesson.Exam {
		m.startExam()
		return
	}
	classdesk.SparingExam(m.viewer, m.pages, func() {
		m.status.explain(m.viewer.StartLesson(l.Vary(ui.If(mode == lesson.Exam, run.FreshSeed(), 0)), mode))
	})
}

// startExam makes one for the present post.
func (m *lessonModel) startExam() {
	classdesk.SparingExam(m.viewer, m.pages, func() {
		exam, err := lesson.GenerateExam(nameToOpen(m.viewer.Frame().Layout), run.FreshSeed(), m.viewer.Phrases())
		if err == nil {
			err = m.viewer.StartLesson(exam, lesson.Exam)
		}
		m.status.explain(err)
	})
}

// nameToOpen returns the name by which a layout is opened.
func nameToOpen(l *layouts.Layout) string { return material.PostOf(l).Name }

// openTrainees offers the names that have results, and the prompt for another.
func (m *lessonModel) openTrainees() {
	results, err := m.viewer.Results()
	m.status.explain(err)
	var names []string
	for _, r := range results {
		if shift.CheckName(r.Trainee) == nil {
			names = append(names, r.Trainee)
		}
	}
	slices.Sort(names)
	choice := func(label, name string) ui.Item {
		return ui.Item{Label: label, Do: func() { m.status.explain(m.viewer.SetTrainee(name)) }}
	}
	items := []ui.Item{
		{Label: m.viewer.Say("menu.new-trainee"), Do: func() { m.openPrompt("trainee ") }},
		choice(m.viewer.Say("menu.no-trainee"), ""),
	}
	for _, name := range slices.Compact(names) {
		items = append(items, choice(name, name))
	}
	m.pages.OpenMenu(m.viewer.Say("menu.trainee"), items...)
}
