package panel

import (
	"fmt"
	"slices"
	"strconv"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/classdesk"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

func (m *lessonModel) openPosts() {
	var items []ui.Item
	for _, name := range layouts.BuiltIn() {
		l, err := layouts.Load(name)
		if err != nil {
			m.status.complain(m.viewer.Phrases().Problem(err))
			continue
		}
		add := func(label string, plan shift.Plan) {
			items = append(items, ui.Item{Label: l.Title + ": " + label, Do: func() {
				classdesk.SparingExam(m.viewer, m.pages, func() { m.status.explain(m.viewer.Start(plan)) })
			}})
		}
		for _, style := range l.Styles {
			add(m.viewer.Say("menu.free-play", string(style)), shift.Plan{Layout: name, Style: style})
		}
		add(m.viewer.Say("menu.shift"), shift.Plan{Layout: name, Seed: run.FreshSeed(), Delays: true})
	}
	m.pages.OpenMenu(m.viewer.Say("menu.work"), append(items, ui.Item{Label: m.viewer.Say("menu.other-day"), Do: m.openDay})...)
}

func (m *lessonModel) openCourse(mode lesson.Mode) {
	course, err := lesson.Course()
	if err != nil {
		m.status.complain(m.viewer.Phrases().Problem(err))
		return
	}
	results, err := m.viewer.Results()
	if err != nil {
		m.status.complain(m.viewer.Phrases().Problem(err))
	}
	var items []ui.Item
	own, passed, phrases := recordOf(results, m.viewer.Frame().Trainee), 0, m.viewer.Phrases()
	for i, l := range course {
		if own.best(l.Name, mode) >= 0 {
			passed++
		}
		items = append(items, ui.Item{
			Label: fmt.Sprintf("%2d. %s", i+1, l.Title.In(phrases.Language)), Note: own.progress(l.Name, phrases),
			Do: func() { m.startLesson(l, mode) },
		})
	}
	title := m.viewer.Say("menu.course", wording.Capital(m.viewer.Say(wording.Key("mode."+mode))), strconv.Itoa(passed), strconv.Itoa(len(course)))
	m.pages.OpenMenu(title, items...).Under(own.summary(course, mode, phrases)...).Select(max(own.next(course, mode), 0))
}

// startLesson makes each exam a little different.
func (m *lessonModel) startLesson(l *lesson.Lesson, mode lesson.Mode) {
	if l.IsPractical() && mode == lesson.Exam {
		m.startExam()
		return
	}
	classdesk.SparingExam(m.viewer, m.pages, func() {
		m.status.explain(m.viewer.StartLesson(l.Vary(pick(mode == lesson.Exam, run.FreshSeed(), 0)), mode))
	})
}

// startExam makes one for the present post.
func (m *lessonModel) startExam() {
	classdesk.SparingExam(m.viewer, m.pages, func() {
		exam, err := lesson.GenerateExam(pathOf(m.viewer.Frame().Layout), run.FreshSeed(), m.viewer.Phrases())
		if err == nil {
			err = m.viewer.StartLesson(exam, lesson.Exam)
		}
		m.status.explain(err)
	})
}

// pathOf returns the name by which a layout is opened.
func pathOf(l *layouts.Layout) string {
	if len(l.Files) > 0 {
		return l.Files[0]
	}
	return l.Name
}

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
	items := []ui.Item{{Label: m.viewer.Say("menu.new-trainee"), Do: func() { m.openPrompt("trainee ") }}, choice(m.viewer.Say("menu.no-trainee"), "")}
	for _, name := range slices.Compact(names) {
		items = append(items, choice(name, name))
	}
	m.pages.OpenMenu(m.viewer.Say("menu.trainee"), items...)
}
