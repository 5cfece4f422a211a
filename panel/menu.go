package panel

import (
	"strings"

	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// mainMenu leads to all that the viewer may do, and has the help.
type mainMenu struct {
	viewer    *run.Viewer
	pages     *ui.Pages
	inks      *ui.Inks
	shortcuts keymap
	// note, unless empty, stands above the items.
	note string

	// These have no key of their own.
	openPosts, openDebrief, openLog, takeOver, toggleDispatcher, toggleStaff func()
	startExam, openTrainees, openDrills, handOver, openDay, replan           func()
	exec                                                                     func(line string)
	openCourse                                                               func(lesson.Mode)
}

func (m *mainMenu) keys() keymap {
	return keymap{"m": m.openMain, "?": m.openHelp, "f1": m.openHelp, "y": func() { m.exec("hint") }}
}

func (m *mainMenu) openMain() {
	key := func(name string, label wording.Key) ui.Item {
		return ui.Item{Key: name, Label: m.viewer.Say(label), Do: m.shortcuts[name]}
	}
	items := []ui.Item{
		{Key: "1", Label: m.viewer.Say("menu.posts"), Do: m.openPosts},
		{Key: "2", Label: m.viewer.Say("menu.lessons"), Do: func() { m.openCourse(lesson.Guided) }},
		{Key: "3", Label: m.viewer.Say("menu.demos"), Do: func() { m.openCourse(lesson.Demo) }},
		{Key: "4", Label: m.viewer.Say("menu.exams"), Do: func() { m.openCourse(lesson.Exam) }},
		{Key: "5", Label: m.viewer.Say("menu.drills"), Do: m.openDrills},
		{Key: "6", Label: m.viewer.Say("menu.practical"), Do: m.startExam},
		{Key: "7", Label: m.viewer.Say("menu.day"), Do: m.openDay},
		{Key: "n", Label: m.viewer.Say("menu.trainee"), Note: m.viewer.Frame().Trainee, Do: m.openTrainees},
		{Key: "d", Label: m.viewer.Say("menu.debrief"), Do: m.openDebrief},
	}
	aids := []ui.Item{key("i", "pane.inspector"), key("v", "menu.outside"), key("o", "menu.overlay"), key("=", "menu.tracks")}
	if f := m.viewer.Frame(); f.InMode(lesson.Demo) && f.Lesson.ByExpert() && !f.Replay && f.May(run.ChooseShift) {
		items = append(items, ui.Item{Key: "t", Label: m.viewer.Say(pick[wording.Key](f.Lesson.HandedOver, "menu.take-keyboard", "menu.hand-over")), Do: m.handOver})
	}
	switch f := m.viewer.Frame(); {
	case f.Confined():
		items = pick(f.May(run.UseAids), append(items[len(items)-1:], aids...), nil)
		items = append(items, key("c", "menu.telephone"), key("k", "menu.reminders"))
	case !f.May(run.UseAids):
		items = append(items[:6], key("c", "menu.telephone"), key("k", "menu.reminders"))
	case f.Replay:
		items = append(append(items, ui.Item{Key: "t", Label: m.viewer.Say("menu.take-over"), Do: m.takeOver}, key("r", "menu.rewind")), aids...)
	case !f.May(run.Work):
		items = append(items, aids...)
	default:
		items = append(append(items,
			ui.Item{Key: "a", Label: m.viewer.Say(pick[wording.Key](f.AutoDispatcher, "menu.manual", "menu.automatic")), Do: m.toggleDispatcher},
			ui.Item{Key: "p", Label: m.viewer.Say("menu.expert"), Do: func() { m.exec("dispatcher expert") }},
			ui.Item{Key: "y", Label: m.viewer.Say("menu.hints"), Do: m.openHints},
			ui.Item{Key: "s", Label: m.viewer.Say(pick[wording.Key](f.AutoStaff, "menu.staff-manual", "menu.staff-auto")), Do: m.toggleStaff},
			ui.Item{Key: "b", Label: m.viewer.Say("menu.replan"), Do: m.replan},
			key("g", "menu.bench"), key("f", "menu.faults"), key("c", "menu.telephone"), key("k", "menu.reminders"), key("r", "menu.rewind")), aids...)
	}
	menu := m.pages.OpenMenu(wording.Capital(m.viewer.Say("bar.menu")), append(items,
		key("/", "menu.find"), ui.Item{Key: "w", Label: m.viewer.Say("menu.map"), Do: m.shortcuts["e"]},
		key(".", "menu.step"), key("l", "menu.trains"), ui.Item{Key: "e", Label: m.viewer.Say("pane.events"), Do: m.openLog},
		key("x", "menu.mute"), key(":", "menu.command"), key("?", "help.title"), key("q", "menu.quit"))...)
	if m.note != "" {
		menu.Under(m.note)
	}
}

func (m *mainMenu) openHints() {
	var items []ui.Item
	for _, level := range script.HintLevels {
		items = append(items, ui.Item{Label: wording.Capital(m.viewer.Say(wording.Key("hints." + level))), Do: func() { m.exec("hints " + level) }})
	}
	m.pages.OpenMenu(m.viewer.Say("menu.hints"), items...).Select(int(m.viewer.Frame().Help.Level))
}

func (m *mainMenu) openHelp() {
	const keyColumn = 18
	var content []ui.Paragraph
	style := m.viewer.Frame().Style
	text := m.viewer.Say(pick(style.HasKnobs(), pick[wording.Key](style == layouts.AR, "help.ar", "help.nx"), "help.keuzeknoppen"))
	if len(m.viewer.Frame().Layout.Levers.All) > 0 {
		text += "\n" + m.viewer.Say("help.frame")
	}
	for line := range strings.SplitSeq(text+"\n"+m.viewer.Say("help.text"), "\n") {
		keys, text, isKey := strings.Cut(line, " :: ")
		switch heading, isHeading := strings.CutPrefix(line, "# "); {
		case isHeading:
			content = append(content, ui.Paragraph{}, ui.Paragraph{Text: heading, Pen: m.inks.Heading})
		case isKey:
			content = append(content, ui.Led(keys, text, m.inks.Text, keyColumn))
		default:
			content = append(content, ui.Paragraph{Text: line, Pen: m.inks.Text})
		}
	}
	m.pages.OpenPage(m.viewer.Say("help.title"), content[1:])
}
