package panel

import (
	"cmp"
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
	"tco/panel/internal/choice"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// instructor has the menus that set the scene.
type instructor struct {
	viewer   *run.Viewer
	status   *statusLine
	pages    *ui.Pages
	commands *commander

	openPrompt func(text string)
}

func (m *instructor) keys() keymap { return keymap{"f": m.status.staging(m.openFaults)} }

// openFaults is the instructor's menu of storingen.
func (m *instructor) openFaults() {
	m.pages.OpenMenu(m.viewer.Say("menu.faults"),
		ui.Item{Label: m.viewer.Say("menu.choose-fault"), Do: m.openFaultKinds},
		ui.Item{Label: m.viewer.Say("menu.random-fault"), Do: func() { m.openWhen("random") }},
		m.commands.item("", m.viewer.Say("menu.faults-every"), "faults every 20m"),
		m.commands.item("", m.viewer.Say("menu.faults-off"), "faults off"),
		m.commands.item("", m.viewer.Say("menu.frost"), "weather frost"),
		m.commands.item("", m.viewer.Say("menu.mild"), "weather mild"),
		ui.Item{Label: m.viewer.Say("menu.repair"), Do: m.openRepairs},
		ui.Item{Label: m.viewer.Say("menu.calls"), Do: m.openCalls},
		ui.Item{Label: m.viewer.Say("menu.voices"), Do: m.openVoices})
}

// openVoices lets the instructor ring the dispatcher as somebody else, with words of their own.
func (m *instructor) openVoices() {
	var items []ui.Item
	add := func(label, who string) {
		if !slices.ContainsFunc(items, func(it ui.Item) bool { return it.Label == label }) {
			items = append(items, ui.Item{Label: label, Do: func() { m.openPrompt("ring " + who + ` ""`) }})
		}
	}
	add(m.viewer.Say("menu.technician"), "technician")
	add(m.viewer.Say("menu.shunter"), "shunter")
	for _, t := range m.viewer.Frame().Trains {
		if t.ID != "" {
			add(wording.Capital(m.viewer.Phrases().Ref(t.ID.Ref())), "train "+source.Quote(string(t.ID)))
		}
	}
	for _, e := range m.viewer.Frame().Layout.Edges {
		add(e.Neighbour, source.Quote(e.Neighbour))
	}
	m.pages.OpenMenu(m.viewer.Say("menu.voices"), items...)
}

// openCalls has what makes the telephone ring, and its settings.
func (m *instructor) openCalls() {
	line := m.viewer.Frame().Telephone
	onTrack := func(label wording.Key, command, rest string) ui.Item {
		return ui.Item{Label: m.viewer.Say(label), Do: func() {
			m.pages.OpenMenu(m.viewer.Say(label), m.commands.trackItems(command, rest)...)
		}}
	}
	m.pages.OpenMenu(m.viewer.Say("menu.calls"),
		onTrack("menu.sighting", "sighting", " for 20m"),
		onTrack("menu.works", "works", ""),
		m.commands.item("", ui.If(line.Mishearing, "[x] ", "[ ] ")+m.viewer.Say("menu.mishearing"),
			"mishearing "+ui.If(line.Mishearing, "off", "on")),
		m.commands.item("", ui.If(line.VariedRepairs, "[x] ", "[ ] ")+m.viewer.Say("menu.varied-repairs"),
			"repairs "+ui.If(line.VariedRepairs, "fixed", "varied")))
}

func faultMenus(viewer *run.Viewer, pages *ui.Pages) choice.Faults {
	return choice.Faults{Pages: pages, Phrases: viewer.Phrases()}
}

func (m *instructor) openFaultKinds() {
	faultMenus(m.viewer, m.pages).OpenKinds(m.viewer.PossibleFaults(), func(_, what string) { m.openWhen(what) })
}

func (m *instructor) openWhen(what string) {
	faultMenus(m.viewer, m.pages).OpenWhen(m.viewer.Frame().Now, func(when string) { m.commands.exec("fault " + what + when) })
}

func (m *instructor) openRepairs() {
	var items []ui.Item
	for _, f := range m.viewer.Frame().Faults {
		items = append(items, m.commands.item("", faultMenus(m.viewer, m.pages).Label(f), "repair "+script.FaultText(f)))
	}
	m.pages.OpenMenu(m.viewer.Say("menu.repair"), items...)
}

// openNewTrain puts a short train before a signal, to shunt or to try things with.
func (m *instructor) openNewTrain() {
	var items []ui.Item
	for _, s := range m.viewer.Frame().Layout.Signals.All {
		if s.Kind == layouts.Controlled {
			line := "train " + freeTrainNumber(m.viewer.Frame()) + " before " + source.Quote(s.Name)
			items = append(items, m.commands.item("", m.viewer.Phrases().Ref(interlocking.SignalRef(s)), line))
		}
	}
	slices.SortFunc(items, func(a, b ui.Item) int { return cmp.Or(len(a.Label)-len(b.Label), strings.Compare(a.Label, b.Label)) })
	m.pages.OpenMenu(m.viewer.Say("menu.new-train"), items...)
}
