package panel

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/ui"
)

func (m *lessonModel) openPosts() {
	var items []ui.Item
	for _, name := range layouts.BuiltIn() {
		l, err := layouts.Load(name)
		if err != nil {
			m.status.complain(err.Error())
			continue
		}
		add := func(label string, plan shift.Plan) {
			items = append(items, ui.Item{Label: l.Title + ": " + label, Do: func() { m.status.explain(m.viewer.Start(plan)) }})
		}
		for _, style := range l.Styles {
			add(m.viewer.Say("menu.free-play", string(style)), shift.Plan{Layout: name, Style: style})
		}
		add(m.viewer.Say("menu.shift"), shift.Plan{Layout: name, Seed: rand.IntN(1_000_000), Delays: true})
	}
	m.pages.OpenMenu(m.viewer.Say("menu.posts"), items...)
}

func (m *lessonModel) openCourse(mode lesson.Mode) {
	course, err := lesson.Course()
	if err != nil {
		m.status.complain(err.Error())
		return
	}
	results, err := m.viewer.Results()
	if err != nil {
		m.status.complain(err.Error())
	}
	var (
		items  []ui.Item
		passed int
		next   = -1
	)
	for i, l := range course {
		if bestScore(results, l.Name, mode) >= 0 {
			passed++
		} else if next < 0 {
			next = i
		}
		items = append(items, ui.Item{
			Label: fmt.Sprintf("%2d. %s", i+1, l.Title.In(m.viewer.Phrases().Language)), Note: m.progress(results, l.Name),
			Do: func() { m.startLesson(l, mode) },
		})
	}
	title := m.viewer.Say("menu.course", wording.Capital(m.viewer.Say(wording.Key("mode."+mode))), strconv.Itoa(passed), strconv.Itoa(len(course)))
	m.pages.OpenMenu(title, items...).Select(max(next, 0))
}

// bestScore returns the best score with which a lesson was passed in a mode, or -1.
func bestScore(results []shift.Result, name string, mode lesson.Mode) int {
	best := -1
	for _, r := range results {
		if r.Lesson == name && r.Mode == mode && r.Outcome == lesson.Passed {
			best = max(best, r.Score)
		}
	}
	return best
}

// progress names the furthest that the user has come with a lesson.
func (m *lessonModel) progress(results []shift.Result, name string) string {
	for _, mode := range slices.Backward(lesson.Modes) {
		if best := bestScore(results, name, mode); best >= 0 {
			return m.viewer.Say(wording.Key("progress."+mode), strconv.Itoa(best))
		}
	}
	return ""
}

func (m *lessonModel) startLesson(l *lesson.Lesson, mode lesson.Mode) {
	m.status.explain(m.viewer.StartLesson(l, mode))
}
