package panel

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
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
}

func (m *telephone) keys() keymap { return keymap{"c": m.pickUp} }

// pickUp answers a call that is waiting, and otherwise asks whom to ring.
func (m *telephone) pickUp() {
	if len(m.viewer.Frame().Ringing) > 0 && m.viewer.Frame().May(run.Work) {
		m.commands.exec("answer")
		return
	}
	items := []ui.Item{
		{Label: m.viewer.Say("menu.driver"), Do: func() { m.openTrains(m.openTrainCall) }},
		{Label: m.viewer.Say("menu.shunter"), Do: m.openShunter},
		{Label: m.viewer.Say("menu.technician"), Do: m.openTechnician},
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
	name := source.Quote(string(id))
	m.pages.OpenMenu(wording.Capital(m.viewer.Phrases().Ref(id.Ref())),
		m.commands.item("", m.viewer.Say("menu.ask-driver"), "call train "+name),
		ui.Item{Label: m.viewer.Say("menu.order"), Do: func() { m.openOrderForm(id, nil) }},
		m.commands.item("", m.viewer.Say("menu.pass"), "order "+name+" PASS"),
		m.commands.item("", m.viewer.Say("menu.halt"), "halt "+name),
		m.commands.item("", m.viewer.Say("menu.drive"), "drive "+name))
}

// openOrderForm is the lastgeving: boxes to tick, and then the driver is read all that is ticked.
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
			m.commands.exec("order " + source.Quote(string(id)) + " " + string(order))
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

// openTechnician lists all that can be reported as faulty.
func (m *telephone) openTechnician() {
	var items []ui.Item
	report := func(label, what string) { items = append(items, m.commands.item("", label, "call technician "+what)) }
	thing := func(ref interlocking.Ref) {
		report(m.viewer.Phrases().Ref(ref), string(ref.Kind)+" "+source.Quote(ref.Name))
	}
	l := m.viewer.Frame().Layout
	for _, s := range l.Stations.All {
		report(m.viewer.Say("staff.power")+": "+s.Name, "power "+source.Quote(s.Name))
		if !s.Post {
			report(m.viewer.Say("staff.transmission")+": "+s.Name, "transmission "+source.Quote(s.Name))
		}
	}
	for _, t := range m.viewer.Frame().Trains {
		if t.ID != "" {
			thing(t.ID.Ref())
		}
	}
	for _, p := range l.Points.All {
		thing(interlocking.PointsRef(p))
	}
	for _, t := range l.Tracks.All {
		thing(interlocking.TrackRef(t))
	}
	for _, s := range l.Signals.All {
		thing(interlocking.SignalRef(s))
	}
	for _, c := range l.Crossings.All {
		thing(interlocking.CrossingRef(c))
	}
	for _, melder := range l.Storingsmelders.All {
		thing(interlocking.Ref{Kind: interlocking.AMelder, Name: melder.Name})
	}
	for _, f := range l.Faults.All {
		report(f.Name, source.Quote(f.Name))
	}
	m.pages.OpenMenu(m.viewer.Say("menu.technician"), items...)
}

func (m *telephone) openNeighbours() {
	var items []ui.Item
	for _, e := range m.viewer.Frame().Layout.Edges {
		hold := m.commands.item("", m.viewer.Say("menu.hold-trains", e.Neighbour), "call neighbour "+source.Quote(e.Neighbour)+" hold")
		if !slices.ContainsFunc(items, func(it ui.Item) bool { return it.Label == hold.Label }) {
			items = append(items, hold, m.commands.item("", m.viewer.Say("menu.send-trains", e.Neighbour), "call neighbour "+source.Quote(e.Neighbour)+" send"))
		}
	}
	m.pages.OpenMenu(m.viewer.Say("menu.neighbour"), items...)
}
