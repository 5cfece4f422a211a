package panel

import (
	"slices"

	"tco/interlocking/material"
	"tco/interlocking/shift"
	"tco/layouts"
	"tco/panel/internal/choice"
	"tco/panel/internal/classdesk"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// openPosts offers free play at each post, in each of its styles, and on each railway.
func (m *lessonModel) openPosts() {
	const inSight = 11 // the lines after which two more still show in the smallest window
	var items []ui.Item
	for _, name := range layouts.BuiltIn() {
		l, err := layouts.Load(name)
		if err != nil {
			m.status.complain(m.viewer.Phrases().Problem(err))
			continue
		}
		add := func(label string, plan shift.Plan) {
			items = append(items, ui.Item{Label: l.Title + ": " + label, Do: func() { m.startFreePlay(plan) }})
		}
		for _, style := range l.Styles {
			add(m.viewer.Say("menu.free-play", string(style)), shift.Plan{Layout: name, Style: style})
		}
		add(m.viewer.Say("menu.shift"), shift.Plan{Layout: name, Seed: run.FreshSeed(), Delays: true})
	}
	items = slices.Insert(items, min(len(items), inSight), ui.Item{Label: m.viewer.Say("menu.other-day"), Do: m.openDay})
	for _, name := range layouts.BuiltInRailways() {
		take := func(post material.Post) { m.startFreePlay(shift.Plan{Layout: post.Name, Seed: run.FreshSeed()}) }
		item := choice.RailwayItem(m.pages, m.viewer.Phrases(), m.status.explain, name, take)
		items = slices.Insert(items, min(len(items), inSight+1), item)
	}
	m.pages.OpenMenu(m.viewer.Say("menu.work"), items...)
}

// openDay chooses post, day, starting time and difficulty.
func (m *lessonModel) openDay() {
	form := &choice.Day{Pages: m.pages, Phrases: m.viewer.Phrases(), Explain: m.status.explain, Own: &material.Folder{}}
	begin := func() {
		plan := form.Plan(run.FreshSeed())
		if f := m.viewer.Frame(); f.Layout.Name == form.Post.Layout.Name {
			plan.Style = f.Style
		}
		m.startFreePlay(plan)
	}
	form.Rest = func() []ui.Item { return []ui.Item{{Label: m.viewer.Say("day.begin"), Do: begin}} }
	form.Open(material.PostOf(m.viewer.Frame().Layout))
}

func (m *lessonModel) startFreePlay(plan shift.Plan) {
	classdesk.SparingExam(m.viewer, m.pages, func() { m.status.explain(m.viewer.Start(plan)) })
}
