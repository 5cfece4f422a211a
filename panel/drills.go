package panel

import (
	"slices"
	"strconv"

	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// drillChoice is what has been chosen so far in the drill's menus.
type drillChoice struct {
	mode lesson.Mode
	// routine leaves the routes of normal traffic to the computer.
	routine bool
	// faults are worded for the `fault` command, and labels for people.
	faults, labels []string
}

// openDrills offers any storing on the present post, to do or to watch.
func (m *lessonModel) openDrills() {
	item := func(label wording.Key, choice drillChoice) ui.Item {
		return ui.Item{Label: m.viewer.Say(label), Do: func() { m.openDrillFaults(choice) }}
	}
	m.pages.OpenMenu(m.viewer.Say("menu.drills"), item("menu.drill-guided", drillChoice{mode: lesson.Guided}),
		item("menu.drill-demo", drillChoice{mode: lesson.Demo}), item("menu.drill-routine", drillChoice{mode: lesson.Guided, routine: true}))
}

func (m *lessonModel) openDrillFaults(choice drillChoice) {
	m.pages.OpenMenu(m.viewer.Say("menu.drills"), append([]ui.Item{
		{Label: m.viewer.Say("menu.drill-random"), Do: func() { m.startDrill(choice) }},
		{Label: m.viewer.Say("menu.drill-combine"), Do: func() { m.openCombination(choice) }},
	}, m.drillFaults(choice, m.startDrill)...)...)
}

// openCombination adds one fault after another, until the user starts the drill.
func (m *lessonModel) openCombination(choice drillChoice) {
	items := m.drillFaults(choice, m.openCombination)
	if len(choice.faults) > 1 {
		label := m.viewer.Say("menu.drill-start", strconv.Itoa(len(choice.faults)))
		items = slices.Insert(items, 0, ui.Item{Label: label, Do: func() { m.startDrill(choice) }})
	}
	m.pages.OpenMenu(m.viewer.Say("menu.drill-add", strconv.Itoa(len(choice.faults)+1)), items...).Under(choice.labels...)
}

// drillFaults has an item for each fault that has not been chosen yet.
func (m *lessonModel) drillFaults(choice drillChoice, then func(drillChoice)) (items []ui.Item) {
	for _, f := range m.viewer.PossibleFaults() {
		label, fault := faultMenus(m.viewer, m.pages).Label(f), script.FaultText(f)
		if !slices.Contains(choice.faults, fault) {
			items = append(items, ui.Item{Label: label, Do: func() {
				more := choice
				more.faults, more.labels = append(slices.Clip(choice.faults), fault), append(slices.Clip(choice.labels), label)
				then(more)
			}})
		}
	}
	return items
}

func (m *lessonModel) startDrill(choice drillChoice) {
	drill, err := lesson.DrillOf(nameToOpen(m.viewer.Frame().Layout), choice.faults, run.FreshSeed(), m.viewer.Phrases())
	if err != nil {
		m.status.explain(err)
		return
	}
	m.startLesson(drill, choice.mode)
	if l := m.viewer.Frame().Lesson; choice.routine && l != nil && l.Lesson == drill {
		_, err = m.viewer.Exec("autoroutes on")
		m.status.explain(err)
	}
}

// drillNotes names only the storingen that may be named. While one is withheld, nothing tells whether it has struck:
// not the step, and not the checklist.
func (m *lessonModel) drillNotes(l *run.Progress, step lesson.Step) notes {
	language := m.viewer.Phrases().Language
	n := notes{title: m.stepTitle(l), checks: m.checklist()}
	text := step.Say.In(language)
	if l.Withheld {
		n, text = notes{title: l.Title.In(language)}, m.viewer.Say("drill.notice")
	}
	for _, s := range l.Storingen {
		causes := ui.If(len(l.Storingen) == 1, s.Causes.In(language), "")
		storing := m.viewer.Say("drill.storing", s.Title.In(language), s.Symptom.In(language), causes)
		n.content = append(n.content, ui.Paragraph{Text: storing, Pen: m.inks.Strong})
	}
	if n.content == nil {
		n.content = []ui.Paragraph{{Text: text, Pen: m.inks.Strong}}
	}
	return n
}

// storyNotes is the narration, for a screen that shows the whole panel.
func (m *lessonModel) storyNotes(t *run.Telling) notes {
	scene, language := t.Scene(), m.viewer.Phrases().Language
	return notes{title: scene.Part.Name(m.viewer.Phrases()) + ": " + scene.Headline.In(language), content: []ui.Paragraph{
		{Text: scene.Text.In(language), Pen: m.inks.Strong}, {Text: scene.Said.In(language), Pen: m.inks.Warning},
	}}
}

// checklist returns the duties so far. Those that are still to do show only while the hints may name them.
func (m *lessonModel) checklist() (lines []ui.Paragraph) {
	f := m.viewer.Frame()
	for _, check := range f.Lesson.Checklist {
		switch goal := check.Goal.In(m.viewer.Phrases().Language); {
		case check.Done:
			lines = append(lines, ui.Led("[x]", goal, m.inks.Quiet, len("[x] ")))
		case f.Help.Shown() > script.HintGoal:
		case check.Lapsed:
			lines = append(lines, ui.Led("[-]", m.viewer.Say("drill.lapsed", goal), m.inks.Quiet, len("[x] ")))
		default:
			lines = append(lines, ui.Led("[ ]", goal, m.inks.Warning, len("[x] ")))
		}
	}
	return lines
}
