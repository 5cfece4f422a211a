package panel

import (
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// openDrills offers any storing on the present post, to do or to watch.
func (m *lessonModel) openDrills() {
	choose := func(label wording.Key, mode lesson.Mode) ui.Item {
		return ui.Item{Label: m.viewer.Say(label), Do: func() { m.openDrillFaults(mode) }}
	}
	m.pages.OpenMenu(m.viewer.Say("menu.drills"), choose("menu.drill-guided", lesson.Guided), choose("menu.drill-demo", lesson.Demo))
}

func (m *lessonModel) openDrillFaults(mode lesson.Mode) {
	item := func(label, fault string) ui.Item {
		return ui.Item{Label: label, Do: func() { m.startDrill(fault, mode) }}
	}
	items := []ui.Item{item(m.viewer.Say("menu.drill-random"), "")}
	for _, f := range m.viewer.PossibleFaults() {
		label := m.viewer.Phrases().Reason(f.Describe())
		if f.Colour != "" {
			label += " (" + m.viewer.Say(wording.Key("aspect."+f.Colour)) + ")"
		}
		items = append(items, item(label, script.FaultText(f)))
	}
	m.pages.OpenMenu(m.viewer.Say("menu.drills"), items...)
}

func (m *lessonModel) startDrill(fault string, mode lesson.Mode) {
	drill, err := lesson.Drill(pathOf(m.viewer.Frame().Layout), fault, run.FreshSeed(), m.viewer.Phrases())
	if err != nil {
		m.status.explain(err)
		return
	}
	m.startLesson(drill, mode)
}

// checklist returns the duties so far. Those that are still to do show only while the hints may name them.
func (m *lessonModel) checklist() (lines []ui.Paragraph) {
	f := m.viewer.Frame()
	for _, check := range f.Lesson.Checklist {
		if check.Done || f.Help.Shown() <= script.HintGoal {
			lines = append(lines, ui.Led(pick(check.Done, "[x]", "[ ]"), check.Goal.In(m.viewer.Phrases().Language), pick(check.Done, m.inks.Quiet, m.inks.Warning), len("[x] ")))
		}
	}
	return lines
}
