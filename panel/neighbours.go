package panel

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/sim"
	"tco/layouts/source"
	"tco/panel/internal/ui"
)

// openNeighbours offers holding and sending first, then the warnings, and then a question about each train that is overdue.
func (m *telephone) openNeighbours() {
	var names []string
	for _, e := range m.viewer.Frame().Layout.Edges {
		if !slices.Contains(names, e.Neighbour) {
			names = append(names, e.Neighbour)
		}
	}
	var holds, warnings, questions []ui.Item
	for _, name := range names {
		call := "call neighbour " + source.Quote(name)
		holds = append(holds,
			m.commands.item("", m.viewer.Say("menu.hold-trains", name), call+" hold"),
			m.commands.item("", m.viewer.Say("menu.send-trains", name), call+" send"))
		warnings = append(warnings, m.dangersItem(m.viewer.Say("menu.warn-trains", name), call, ""), m.dangersItem(m.viewer.Say("menu.stop-warning", name), call, " off"))
	}
	for _, e := range m.viewer.Frame().Expected {
		present := slices.ContainsFunc(m.viewer.Frame().Trains, func(t sim.TrainView) bool { return t.ID == e.ID })
		if e.Doing.Given() && !present {
			questions = append(questions, ui.Item{Label: m.viewer.Say("menu.ask-neighbour", string(e.ID)), Do: func() { m.speak("ask " + trainWord(e.ID) + " why") }})
		}
	}
	m.pages.OpenMenu(m.viewer.Say("menu.neighbour"), slices.Concat(holds, warnings, questions)...)
}

// dangersItem opens the crossings and signals that a neighbour can warn of.
func (m *telephone) dangersItem(label, call, off string) ui.Item {
	return ui.Item{Label: label, Do: func() {
		var items []ui.Item
		add := func(ref interlocking.Ref) {
			items = append(items, m.commands.item("", m.viewer.Phrases().Ref(ref), call+" warn "+string(ref.Kind)+" "+source.Quote(ref.Name)+off))
		}
		l := m.viewer.Frame().Layout
		for _, c := range l.Crossings.All {
			if c.Kind.Public() {
				add(interlocking.CrossingRef(c))
			}
		}
		for _, s := range l.Signals.All {
			add(interlocking.SignalRef(s))
		}
		m.pages.OpenMenu(label, items...)
	}}
}
