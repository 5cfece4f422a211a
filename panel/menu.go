package panel

import (
	"slices"

	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// mainMenu leads to all that the viewer may do.
type mainMenu struct {
	viewer     *run.Viewer
	status     *statusLine
	pages      *ui.Pages
	inks       *ui.Inks
	shortcuts  keymap
	course     *pupilsCourse
	saveLesson func()
	// note, unless empty, stands above the items.
	note string

	// These have no key of their own.
	openPosts, openDebrief, openLog, takeOver, toggleDispatcher, toggleStaff func()
	startExam, openTrainees, openDrills, handOver, openDay, openLine, replan func()
	exec                                                                     func(line string)
	openCourse                                                               func(lesson.Mode)
}

func (m *mainMenu) keys() keymap {
	return keymap{"m": m.openMain, "?": m.openHelp, "f1": m.openHelp, "y": func() { m.exec("hint") }}
}

// option is an item of the menu, with what it takes.
type option struct {
	ui.Item
	needs run.Permissions
	// barred keeps it from a viewer whose permissions would do.
	barred bool
}

func (m *mainMenu) option(key string, label wording.Key, needs run.Permissions, do func()) option {
	return option{Item: ui.Item{Key: key, Label: m.viewer.Say(label), Do: do}, needs: needs}
}

// shortcut is an option that has the same key on the panel.
func (m *mainMenu) shortcut(key string, label wording.Key) option {
	return m.option(key, label, needsOf(m.viewer.Frame(), key), m.shortcuts[key])
}

func (m *mainMenu) offered(o option) bool { return !o.barred && m.viewer.Frame().Offers(o.needs) }

// listed returns the items that are on offer.
func (m *mainMenu) listed(options []option) (items []ui.Item) {
	for _, o := range options {
		if m.offered(o) {
			items = append(items, o.Item)
		}
	}
	return items
}

// openMain lists what people come for, and then the rest in groups. The key of any option works here, without its group.
func (m *mainMenu) openMain() {
	purposes := m.purposes()
	items := append(m.course.nextPartButton("0"), m.listed(purposes)...)
	unlisted := slices.Concat(purposes, []option{m.option("7", "menu.day", run.ChooseShift, m.openDay), m.shortcut("?", "help.title")})
	for _, group := range []struct {
		key     string
		title   wording.Key
		options []option
	}{{"h", "menu.assistance", m.assistance()}, {"z", "menu.views", m.views()}, {"u", "menu.more", m.more()}} {
		title, inside := m.viewer.Say(group.title), m.listed(group.options)
		if unlisted = append(unlisted, group.options...); inside != nil {
			items = append(items, ui.Item{Key: group.key, Label: title + "…", Do: func() { m.pages.OpenMenu(title, inside...) }})
		}
	}
	menu := m.pages.OpenMenu(wording.Capital(m.viewer.Say("bar.menu")), items...)
	for _, o := range unlisted {
		menu.Unlisted(o.Key, ui.If(m.offered(o), o.Do, func() { m.refuse(o) }))
	}
	if m.note != "" {
		menu.Under(m.note)
	}
}

// refuse tells somebody who knows a key by heart why it does nothing now.
func (m *mainMenu) refuse(o option) {
	m.status.complain(m.viewer.Say("status.not-permitted"))
	m.status.explain(m.viewer.Check(o.needs))
}

func (m *mainMenu) purposes() []option {
	course := func(key string, label wording.Key, mode lesson.Mode) option {
		return m.option(key, label, run.ChooseShift, func() { m.openCourse(mode) })
	}
	options := []option{
		m.option("1", "menu.work", run.ChooseShift, m.openPosts),
		course("2", "menu.learn", lesson.Guided),
		course("3", "menu.watch", lesson.Demo),
		course("4", "menu.lesson-exam", lesson.Exam),
		m.option("5", "menu.drill", run.ChooseShift, m.openDrills),
		m.option("6", "menu.practical", run.ChooseShift, m.startExam),
		m.option("d", "menu.debrief", run.UseAids, m.openDebrief),
	}
	if m.viewer.Frame().Layout.Railway != nil {
		options = append(options, m.option("9", "line.menu", run.UseAids, m.openLine))
	}
	switch f := m.viewer.Frame(); {
	case f.Replay:
		return append(options, m.option("t", "menu.take-over", run.ChooseShift, m.takeOver))
	case f.InMode(lesson.Demo) && f.Lesson.ByExpert():
		label := ui.If[wording.Key](f.Lesson.HandedOver, "menu.take-keyboard", "menu.hand-over")
		return append(options, m.option("t", label, run.ChooseShift, m.handOver))
	}
	return options
}

func (m *mainMenu) assistance() []option {
	f := m.viewer.Frame()
	hints := m.option("y", "menu.hints", run.Work|run.UseAids, m.openHints)
	hints.barred = f.Confined() // in a class they are the instructor's to set
	delegated := f.Lesson != nil && f.Lesson.Routine.Delegated
	routine := m.option("j", ui.If[wording.Key](delegated, "menu.routine-manual", "menu.routine-auto"), run.Work|run.UseAids, func() {
		m.exec("autoroutes " + ui.If(delegated, "off", "on"))
	})
	routine.barred = f.Lesson == nil || !f.Lesson.IsDrill()
	return []option{
		hints, routine,
		m.option("a", ui.If[wording.Key](f.AutoDispatcher, "menu.manual", "menu.automatic"), run.Instruct, m.toggleDispatcher),
		m.option("p", "menu.expert", run.Instruct, func() { m.exec("dispatcher expert") }),
		m.option("s", ui.If[wording.Key](f.AutoStaff, "menu.staff-manual", "menu.staff-auto"), run.Instruct, m.toggleStaff),
	}
}

func (m *mainMenu) views() []option {
	return []option{
		m.option("w", "menu.map", 0, m.shortcuts["e"]), m.shortcut("/", "menu.find"),
		m.shortcut("l", "menu.trains"), m.shortcut("=", "menu.tracks"), m.option("e", "pane.events", 0, m.openLog),
		m.shortcut("i", "pane.inspector"), m.shortcut("v", "menu.outside"), m.shortcut("o", "menu.overlay"),
	}
}

func (m *mainMenu) more() []option {
	trainee := m.option("n", "menu.trainee", run.ChooseShift|run.UseAids, m.openTrainees)
	trainee.Note = m.viewer.Frame().Trainee
	save := m.option("8", "menu.save-lesson", run.UseAids, m.saveLesson)
	save.barred = m.viewer.Frame().Confined() || m.viewer.Frame().Layout.Railway != nil
	return []option{
		m.shortcut("c", "menu.telephone"), m.shortcut("k", "menu.reminders"), m.option("b", "menu.replan", run.Work, m.replan),
		m.shortcut("r", "menu.rewind"), m.shortcut(".", "menu.step"), m.shortcut("f", "menu.faults"), m.shortcut("g", "menu.bench"),
		save, trainee, m.shortcut("x", "menu.mute"), m.shortcut(":", "menu.command"), m.shortcut("q", "menu.quit"),
	}
}

func (m *mainMenu) openHints() {
	var items []ui.Item
	for _, level := range script.HintLevels {
		items = append(items, ui.Item{Label: wording.Capital(m.viewer.Say(wording.Key("hints." + level))), Do: func() { m.exec("hints " + level) }})
	}
	m.pages.OpenMenu(m.viewer.Say("menu.hints"), items...).Select(int(m.viewer.Frame().Help.Level))
}
