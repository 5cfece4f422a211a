package phone

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/source"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

func (m *Phone) neighbours() (names []string) {
	for _, e := range m.Viewer.Frame().Layout.Edges {
		if !slices.Contains(names, e.Neighbour) {
			names = append(names, e.Neighbour)
		}
	}
	return names
}

func (m *Phone) openNeighbours() {
	var items []ui.Item
	for _, name := range m.neighbours() {
		call := "call neighbour " + source.Quote(name)
		items = append(items,
			m.item(m.Viewer.Say("menu.hold-trains", name), call+" hold"),
			m.item(m.Viewer.Say("menu.send-trains", name), call+" send"))
	}
	items = append(items, m.opens("w", "menu.warnings", m.openWarnings), m.opens("t", "menu.ask-overdue", m.openOverdue))
	m.Pages.OpenMenu(m.Viewer.Say("menu.neighbour"), append(items, m.postItems()...)...)
}

// openWarnings offers to end each warning that is in force, and to begin another.
func (m *Phone) openWarnings() {
	var items []ui.Item
	warn := func(neighbour string, danger interlocking.Ref) string {
		return "call neighbour " + source.Quote(neighbour) + " warn " + script.DangerText(m.Viewer.Frame().Layout, danger)
	}
	for _, e := range m.Viewer.Frame().InForce {
		if e.Kind == sim.NotedWarning {
			label := m.Viewer.Say("menu.stop-warning", e.Subject.Name) + " " + m.name(e.Object)
			items = append(items, m.item(label, warn(e.Subject.Name, e.Object)+" off"))
		}
	}
	for _, name := range m.neighbours() {
		label := m.Viewer.Say("menu.warn-trains", name)
		items = append(items, ui.Item{Label: label, Do: func() {
			var dangers []ui.Item
			for _, c := range m.publicCrossings() {
				dangers = append(dangers, m.item(m.name(interlocking.CrossingRef(c)), warn(name, interlocking.CrossingRef(c))))
			}
			for _, s := range m.Viewer.Frame().Layout.Signals.All {
				dangers = append(dangers, m.item(m.name(interlocking.SignalRef(s)), warn(name, interlocking.SignalRef(s))))
			}
			dangers = append(dangers, m.sightingItems(name, func(danger interlocking.Ref) string { return warn(name, danger) })...)
			m.Pages.OpenList(label, dangers...)
		}})
	}
	m.Pages.OpenMenu(m.Viewer.Say("menu.warnings"), items...)
}

func (m *Phone) publicCrossings() []*layouts.Crossing {
	return slices.DeleteFunc(slices.Clone(m.Viewer.Frame().Layout.Crossings.All), func(c *layouts.Crossing) bool { return !c.Kind.Public() })
}

func (m *Phone) openOverdue() {
	var items []ui.Item
	for _, e := range m.Viewer.Frame().Expected {
		if e.Doing.Given() && !isPresent(m.Viewer.Frame(), e.ID) {
			items = append(items, ui.Item{Label: m.name(e.ID.Ref()), Do: func() { m.speak("ask " + trainWord(e.ID) + " why") }})
		}
	}
	m.Pages.OpenList(m.Viewer.Say("menu.ask-overdue"), items...)
}

func isPresent(f *run.Frame, id field.TrainID) bool {
	return slices.ContainsFunc(f.Trains, func(t sim.TrainView) bool { return t.ID == id })
}
