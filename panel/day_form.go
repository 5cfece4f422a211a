package panel

import (
	"slices"
	"strconv"

	"tco/interlocking/shift"
	"tco/interlocking/timetable"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/classdesk"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// dayForm chooses post, day, starting time and difficulty.
type dayForm struct {
	viewer *run.Viewer
	status *statusLine
	pages  *ui.Pages

	layout     *layouts.Layout
	day        *timetable.Timetable
	start      layouts.Tick
	difficulty shift.Difficulty
}

func (m *dayForm) open() {
	m.layout, m.day, m.difficulty = m.viewer.Frame().Layout, nil, shift.Easy
	m.choosePost(m.layout)
}

// choosePost keeps the day, if that post has it too.
func (m *dayForm) choosePost(l *layouts.Layout) {
	name := l.Timetable
	if m.day != nil && slices.Contains(timetable.BuiltIn(l), m.day.Name) {
		name = m.day.Name
	}
	m.layout, m.day, m.start = l, nil, 8*layouts.Hour
	if day, err := timetable.Load(name, l); err == nil { // without one, the user is asked for a post
		m.day, m.start = day, day.Start
	}
	m.show()
}

func (m *dayForm) show() {
	field := func(label wording.Key, value string, choices func() []ui.Item) ui.Item {
		return ui.Item{Label: m.viewer.Say(label), Note: value, Do: func() {
			items := choices()
			m.pages.OpenMenu(m.viewer.Say(label), items...).Select(max(slices.IndexFunc(items, func(it ui.Item) bool { return it.Label == value }), 0))
		}}
	}
	title := ""
	if m.day != nil {
		title = m.titleOf(m.day)
	}
	m.pages.CloseAll()
	m.pages.OpenMenu(m.viewer.Say("menu.day"),
		field("day.post", m.layout.Title, m.posts), field("day.day", title, m.days), field("day.start", m.start.HourMinute(), m.hours),
		field("day.difficulty", m.viewer.Say(wording.Key("day."+m.difficulty)), m.difficulties),
		ui.Item{Label: m.viewer.Say("day.begin"), Do: m.begin},
	).Select(4)
}

func (m *dayForm) titleOf(day *timetable.Timetable) string {
	return day.Title.In(m.viewer.Phrases().Language)
}

func (m *dayForm) posts() (items []ui.Item) {
	for _, name := range layouts.BuiltIn() {
		if l, err := layouts.Load(name); err != nil {
			m.status.explain(err)
		} else {
			items = append(items, ui.Item{Label: l.Title, Do: func() { m.choosePost(l) }})
		}
	}
	return items
}

func (m *dayForm) days() (items []ui.Item) {
	for _, name := range timetable.BuiltIn(m.layout) {
		if day, err := timetable.Load(name, m.layout); err != nil {
			m.status.explain(err)
		} else {
			items = append(items, ui.Item{Label: m.titleOf(day), Do: func() { m.day, m.start = day, day.Start; m.show() }})
		}
	}
	return items
}

// hours lists those in which trains run, from the day's own start.
func (m *dayForm) hours() (items []ui.Item) {
	for i := 0; i < 24 && m.day != nil; i++ {
		hour, trains := (m.day.Start/layouts.Hour+layouts.Tick(i))%24*layouts.Hour, 0
		for cursor := m.day.From(hour); cursor.Due() < hour+layouts.Hour; cursor.Take() {
			trains++
		}
		if trains > 0 {
			items = append(items, ui.Item{Label: hour.HourMinute(), Note: m.viewer.Say("day.trains", strconv.Itoa(trains)), Do: func() { m.start = hour; m.show() }})
		}
	}
	return items
}

func (m *dayForm) difficulties() (items []ui.Item) {
	for _, d := range shift.Difficulties {
		items = append(items, ui.Item{Label: m.viewer.Say(wording.Key("day." + d)), Do: func() { m.difficulty = d; m.show() }})
	}
	return items
}

func (m *dayForm) begin() {
	plan := shift.Plan{Layout: pathOf(m.layout), Seed: run.FreshSeed(), Start: m.start.Clock(), Difficulty: m.difficulty}
	if f := m.viewer.Frame(); f.Layout.Name == m.layout.Name {
		plan.Style = f.Style
	}
	if m.day != nil && m.day.Name != m.layout.Timetable && slices.Contains(timetable.BuiltIn(m.layout), m.day.Name) {
		plan.Timetable = m.day.Name
	}
	classdesk.SparingExam(m.viewer, m.pages, func() { m.status.explain(m.viewer.Start(plan)) })
}
