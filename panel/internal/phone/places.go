package phone

import (
	"slices"
	"strconv"

	"tco/interlocking"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

func (m *Phone) openPoints(title wording.Key, then func(*layouts.Points)) {
	var items []ui.Item
	for _, p := range m.Viewer.Frame().Layout.Points.All {
		items = append(items, ui.Item{Label: m.name(interlocking.PointsRef(p)), Do: func() { then(p) }})
	}
	m.Pages.OpenList(m.Viewer.Say(title), items...)
}

// CallAboutPoints offers the calls about some points. It stays open, since a failure takes several.
func (m *Phone) CallAboutPoints(p *layouts.Points) { m.openAboutPoints(p) }

func (m *Phone) openAboutPoints(p *layouts.Points, heard ...string) {
	m.lift()
	m.about = interlocking.PointsRef(p)
	call := func(key, label, line string) ui.Item {
		return ui.Item{Key: key, Label: label, Do: func() {
			if m.Console.Try(line) == nil {
				m.Pages.CloseAll()
				m.openAboutPoints(p, m.quoted(m.Viewer.Frame().Telephone.Said))
			}
		}}
	}
	items, name := []ui.Item{m.hangUp()}, source.Quote(p.Name)
	for i, kind := range pointsSymptoms {
		label := m.Viewer.Say("menu.report-as", m.Viewer.Say(wording.Key("fault."+kind)))
		items = append(items, call(strconv.Itoa(i+1), label, "call technician points "+name+" symptom "+string(kind)))
	}
	if p.Working == layouts.Central {
		m.atPoints = p
		items = append(items,
			call("+", m.Viewer.Say("menu.have-cranked", "+"), "call shunter crank "+name+" +"),
			call("-", m.Viewer.Say("menu.have-cranked", "−"), "call shunter crank "+name+" -"),
			call("x", m.Viewer.Say("menu.have-crank-out"), "call shunter crank "+name+" out"))
	}
	m.Pages.OpenMenu(wording.Capital(m.name(m.about)), slices.Concat(items, m.routeItems(p), []ui.Item{m.nextCall()})...).Under(heard...).Yielding()
}

// routeItems are for the route that stands over some points, which may be nil: its keys, and the train that waits for it.
func (m *Phone) routeItems(p *layouts.Points) []ui.Item {
	f := m.Viewer.Frame()
	at := slices.IndexFunc(f.Locks, func(l interlocking.Lock) bool {
		return !l.Entered && !l.Cancelled && p != nil && l.Route.Needs(p) != layouts.NoLie
	})
	if at < 0 {
		return nil
	}
	route := f.Locks[at].Route
	items := []ui.Item{{Key: "k", Label: m.Viewer.Say("menu.key-route", m.name(interlocking.RouteRef(route))), Do: func() {
		for _, need := range route.Points {
			if need.Points.Working == layouts.Central {
				m.exec("key " + source.Quote(need.Points.Name) + " " + need.Lie.String())
			}
		}
		m.Pages.CloseAll()
		m.openAboutPoints(p)
	}}}
	for _, e := range f.Expected {
		if where := e.Sheet.Where; where.Cause == sim.NotedAtSignal && where.Obstacle.Name == route.From.Name {
			return append(items, ui.Item{Key: "l", Label: m.Viewer.Say("order.title", string(e.ID)), Do: func() { m.openOrderForm(e.ID) }})
		}
	}
	return items
}

// CallAboutCrossing offers a report, an order for a train, and a word to the neighbours.
func (m *Phone) CallAboutCrossing(c *layouts.Crossing) {
	m.lift()
	m.about = interlocking.CrossingRef(c)
	place := "crossing " + source.Quote(c.Name)
	items := []ui.Item{
		m.opens("", "menu.ask-about", func() { m.exec("why " + place) }),
		m.opens("", "menu.report-fault", func() { m.openSymptoms(m.crossingSuspect(c)) }),
		m.opens("", "menu.dictate", func() { m.openTrains(m.openOrderForm) }),
	}
	if !m.Viewer.Frame().May(run.UseAids) {
		items = items[1:]
	}
	items = append(items, m.keeperItems(c)...)
	for _, name := range m.neighbours() {
		items = append(items, m.item(m.Viewer.Say("menu.warn-trains", name)+" "+c.Name, "call neighbour "+source.Quote(name)+" warn "+place))
	}
	m.Pages.OpenMenu(wording.Capital(m.name(m.about)), items...)
}
