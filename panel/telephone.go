package panel

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// telephone answers calls, and has the menus of those who can be rung.
type telephone struct {
	viewer   *run.Viewer
	pages    *ui.Pages
	commands *commander
	// These offer the work that is asked of somebody else. The prefix says of whom.
	moveItems      func(c *layouts.Control, prefix string) []ui.Item
	openPointsJobs func(p *layouts.Points, prefix string)

	// lifted is true while its menus are open, and dictated once they have shown a read-back.
	lifted, dictated bool
	// about is the train that is being rung.
	about interlocking.Ref
}

func (m *telephone) keys() keymap { return keymap{"c": m.pickUp} }

// pickUp answers a call that is waiting, or shows a read-back that is, and otherwise asks whom to ring.
func (m *telephone) pickUp() {
	m.lift()
	switch f := m.viewer.Frame(); {
	case !f.May(run.Work):
	case len(f.Ringing) > 0:
		m.speak("answer")
		return
	case f.Telephone.Dictated.Given():
		m.openReplies()
		return
	}
	items := []ui.Item{
		{Label: m.viewer.Say("menu.driver"), Do: func() { m.openTrains(m.openTrainCall) }},
		{Label: m.viewer.Say("menu.shunter"), Do: m.openShunter},
		{Label: m.viewer.Say("menu.technician"), Do: func() { m.openSuspects(m.callTechnician) }},
		{Label: m.viewer.Say("menu.neighbour"), Do: m.openNeighbours},
	}
	var requests []ui.Item
	for _, c := range m.viewer.Frame().Layout.Buttons.All {
		if c.Spoken {
			requests = append(requests, m.moveItems(c, "")...)
		}
	}
	if requests != nil {
		items = append(items, ui.Item{Label: m.viewer.Say("menu.requests"), Do: func() { m.pages.OpenMenu(m.viewer.Say("menu.requests"), requests...) }})
	}
	// These have their own keys, since not every post has a fifth item.
	items = append(items, ui.Item{Key: "6", Label: m.viewer.Say("menu.report-fault"), Do: func() { m.openSuspects(m.openSymptoms) }})
	if len(m.viewer.Frame().Telephone.Works) > 0 {
		items = append(items, ui.Item{Key: "7", Label: m.viewer.Say("menu.foreman"), Do: m.openWorks})
	}
	if m.viewer.Frame().ReliefWaits {
		items = append(items, ui.Item{Key: "8", Label: m.viewer.Say("script.hand-over"), Do: func() { m.openHandOver(nil) }})
	}
	m.pages.OpenMenu(m.viewer.Say("menu.telephone"), items...)
}

func (m *telephone) openTrains(then func(field.TrainID)) {
	var items []ui.Item
	for _, t := range m.viewer.Frame().Trains {
		if t.ID != "" {
			items = append(items, ui.Item{Label: m.viewer.Phrases().Ref(t.ID.Ref()), Do: func() { then(t.ID) }})
		}
	}
	m.pages.OpenMenu(m.viewer.Say("menu.driver"), items...)
}

func (m *telephone) openTrainCall(id field.TrainID) {
	m.lift()
	m.about = id.Ref()
	name := trainWord(id)
	m.pages.OpenMenu(wording.Capital(m.viewer.Phrases().Ref(id.Ref())),
		m.question("menu.ask-driver", "call train "+name),
		ui.Item{Label: m.viewer.Say("menu.order"), Do: func() { m.openOrderForm(id, nil) }},
		m.commands.item("", m.viewer.Say("menu.pass"), "order "+name+" PASS"),
		m.commands.item("", m.viewer.Say("menu.halt"), "halt "+name),
		m.commands.item("", m.viewer.Say("menu.drive"), "drive "+name),
		ui.Item{Label: m.viewer.Say("menu.dictate"), Do: func() { m.openForms(id) }},
		m.question("menu.ask-where", "ask "+name+" where"),
		m.question("menu.couple", "ask "+name+" couple"),
		m.question("menu.reverse", "ask "+name+" reverse"),
		ui.Item{Key: "w", Label: m.viewer.Say("menu.ask-why"), Do: func() { m.speak("ask " + name + " why") }},
		ui.Item{Key: "f", Label: m.viewer.Say("menu.fetch"), Do: func() {
			m.openTrains(func(stranded field.TrainID) { m.speak("ask " + name + " fetch " + trainWord(stranded)) })
		}})
}

// openOrderForm is the short lastgeving: boxes to tick, and all that is ticked holds at once.
func (m *telephone) openOrderForm(id field.TrainID, ticked []field.Order) *ui.Menu {
	var items []ui.Item
	signal := "–"
	if next := m.viewer.NextSignal(id); next != nil {
		signal = next.Name
	}
	for i, order := range []field.Order{field.STS, field.OVW, field.VR} {
		has := slices.Contains(ticked, order)
		items = append(items, ui.Item{Label: pick(has, "[x] ", "[ ] ") + m.viewer.Say(wording.Key("order."+order), signal), Do: func() {
			m.pages.Close()
			others := slices.DeleteFunc(slices.Clone(ticked), func(o field.Order) bool { return o == order })
			m.openOrderForm(id, pick(has, others, append(others, order))).Select(i)
		}})
	}
	items = append(items, ui.Item{Label: m.viewer.Say("order.give"), Do: func() {
		for _, order := range ticked {
			m.commands.exec("order " + trainWord(id) + " " + string(order))
		}
	}})
	return m.pages.OpenMenu(m.viewer.Say("order.title", string(id)), items...)
}

func (m *telephone) openShunter() {
	items := []ui.Item{{Label: m.viewer.Say("menu.points-job"), Do: func() {
		var points []ui.Item
		for _, p := range m.viewer.Frame().Layout.Points.All {
			points = append(points, ui.Item{Label: m.viewer.Phrases().Ref(interlocking.PointsRef(p)), Do: func() { m.openPointsJobs(p, "call shunter ") }})
		}
		m.pages.OpenMenu(m.viewer.Say("menu.points-job"), points...)
	}}}
	for _, c := range m.viewer.Frame().Layout.Controls {
		if c.Outside {
			items = append(items, m.moveItems(c, "call shunter ")...)
		}
	}
	m.pages.OpenMenu(m.viewer.Say("menu.shunter"), items...)
}
