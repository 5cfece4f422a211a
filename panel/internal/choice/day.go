// Package choice has the menus by which a day or a storing is chosen, at a panel and at the instructor's desk.
package choice

import (
	"cmp"
	"slices"
	"strconv"

	"tco/interlocking/material"
	"tco/interlocking/shift"
	"tco/interlocking/timetable"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/ui"
)

// Day is the form that chooses post, day, starting time and difficulty.
type Day struct {
	Pages   *ui.Pages
	Phrases *wording.Phrases
	Explain func(error)
	// Own adds posts and days to the built-in ones.
	Own *material.Folder
	// Rest returns the form's last lines, and Text stands above it.
	Rest func() []ui.Item
	Text []string

	Post material.Post
	// day is nil for a post without one.
	day        *timetable.Timetable
	dayName    string
	Start      layouts.Tick
	difficulty shift.Difficulty
}

// Open starts on a post's usual day.
func (m *Day) Open(post material.Post) {
	m.dayName, m.difficulty = "", shift.Easy
	m.choosePost(post)
}

// Plan returns free play as it has been chosen.
func (m *Day) Plan(seed int) shift.Plan {
	plan := shift.Plan{Layout: m.Post.Name, Seed: seed, Start: m.Start.Clock(), Difficulty: m.difficulty}
	if m.dayName != m.Post.Layout.Timetable {
		plan.Timetable = m.dayName
	}
	return plan
}

// choosePost keeps the day, if that post has it too.
func (m *Day) choosePost(post material.Post) {
	if m.Post = post; !slices.Contains(m.Own.Days(post), m.dayName) {
		m.dayName = post.Layout.Timetable
	}
	m.day, m.Start = nil, 8*layouts.Hour
	if day, err := timetable.Load(m.dayName, post.Layout); err == nil { // without one, the user is asked for a post
		m.day, m.Start = day, day.Start
	}
	m.Show()
}

// Show comes back to the form.
func (m *Day) Show() {
	say := m.Phrases.Say
	field := func(label wording.Key, value string, choices func() []ui.Item) ui.Item {
		return ui.Item{Label: say(label), Note: value, Do: func() {
			items := choices()
			m.Pages.OpenMenu(say(label), items...).Select(max(slices.IndexFunc(items, func(it ui.Item) bool { return it.Label == value }), 0))
		}}
	}
	title := ""
	if m.day != nil {
		title = m.titleOf(m.day)
	}
	fields := []ui.Item{
		field("day.post", m.Post.Layout.Title, m.posts), field("day.day", title, m.days), field("day.start", m.Start.HourMinute(), m.hours),
		field("day.difficulty", say(wording.Key("day."+m.difficulty)), m.difficulties),
	}
	m.Pages.CloseAll()
	m.Pages.OpenMenu(say("menu.day"), append(fields, m.Rest()...)...).Under(m.Text...).Select(len(fields))
}

func (m *Day) titleOf(day *timetable.Timetable) string {
	return cmp.Or(day.Title.In(m.Phrases.Language), day.Name)
}

func (m *Day) posts() (items []ui.Item) {
	for _, post := range m.Own.AllPosts() {
		items = append(items, ui.Item{Label: post.Layout.Title, Note: post.OwnName(), Do: func() { m.choosePost(post) }})
	}
	return items
}

func (m *Day) days() (items []ui.Item) {
	for _, name := range m.Own.Days(m.Post) {
		if day, err := timetable.Load(name, m.Post.Layout); err != nil {
			m.Explain(err)
		} else {
			items = append(items, ui.Item{Label: m.titleOf(day), Do: func() { m.day, m.dayName, m.Start = day, name, day.Start; m.Show() }})
		}
	}
	return items
}

// hours lists those in which trains run, from the day's own start.
func (m *Day) hours() (items []ui.Item) {
	for i := 0; i < 24 && m.day != nil; i++ {
		hour, trains := (m.day.Start/layouts.Hour+layouts.Tick(i))%24*layouts.Hour, 0
		for cursor := m.day.From(hour); cursor.Due() < hour+layouts.Hour; cursor.Take() {
			trains++
		}
		if trains > 0 {
			items = append(items, ui.Item{
				Label: hour.HourMinute(), Note: m.Phrases.Say("day.trains", strconv.Itoa(trains)),
				Do: func() { m.Start = hour; m.Show() },
			})
		}
	}
	return items
}

func (m *Day) difficulties() (items []ui.Item) {
	for _, d := range shift.Difficulties {
		items = append(items, ui.Item{Label: m.Phrases.Say(wording.Key("day." + d)), Do: func() { m.difficulty = d; m.Show() }})
	}
	return items
}
