package panel

import (
	"slices"
	"strconv"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// telephone answers a call that is waiting, and otherwise asks whom to ring.
func (m *model) telephone() {
	if len(m.frame.Ringing) > 0 && !m.frame.watching() {
		m.exec("answer")
		return
	}
	items := []item{
		{label: m.say("menu.driver"), do: func() { m.openTrains(m.openTrainCall) }},
		{label: m.say("menu.shunter"), do: m.openShunter},
		{label: m.say("menu.technician"), do: m.openTechnician},
		{label: m.say("menu.neighbour"), do: m.openNeighbours},
	}
	var requests []item
	for _, c := range m.frame.Layout.Buttons.All {
		if c.Spoken {
			requests = append(requests, m.moveItems(c, "")...)
		}
	}
	if requests != nil {
		items = append(items, item{label: m.say("menu.requests"), do: func() { m.openMenu(m.say("menu.requests"), requests...) }})
	}
	m.openMenu(m.say("menu.telephone"), items...)
}

func (m *model) openTrains(then func(field.TrainID)) {
	var items []item
	for _, t := range m.frame.Trains {
		if t.ID != "" {
			items = append(items, item{label: m.phrases.Ref(t.ID.Ref()), do: func() { then(t.ID) }})
		}
	}
	m.openMenu(m.say("menu.driver"), items...)
}

func (m *model) openTrainCall(id field.TrainID) {
	name := source.Quote(string(id))
	m.openMenu(wording.Capital(m.phrases.Ref(id.Ref())),
		m.command("", m.say("menu.ask-driver"), "call train "+name),
		item{label: m.say("menu.order"), do: func() { m.openOrderForm(id, nil) }},
		m.command("", m.say("menu.pass"), "order "+name+" PASS"),
		m.command("", m.say("menu.halt"), "halt "+name),
		m.command("", m.say("menu.drive"), "drive "+name))
}

// openOrderForm is the lastgeving: boxes to tick, and then the driver is read all that is ticked.
func (m *model) openOrderForm(id field.TrainID, ticked []field.Order) *menu {
	var (
		items  []item
		signal = "–"
	)
	m.do(func(l *live) {
		s := l.shift.Sim()
		if next := s.Field.NextSignal(s.Journey(id).Train); next != nil {
			signal = next.Name
		}
	})
	for i, order := range []field.Order{field.STS, field.OVW, field.VR} {
		has := slices.Contains(ticked, order)
		items = append(items, item{label: pick(has, "[x] ", "[ ] ") + m.say(wording.Key("order."+order), signal), do: func() {
			m.closeDialog()
			others := slices.DeleteFunc(slices.Clone(ticked), func(o field.Order) bool { return o == order })
			m.openOrderForm(id, pick(has, others, append(others, order))).at = i
		}})
	}
	items = append(items, item{label: m.say("order.give"), do: func() {
		for _, order := range ticked {
			m.exec("order " + source.Quote(string(id)) + " " + string(order))
		}
	}})
	return m.openMenu(m.say("order.title", string(id)), items...)
}

func (m *model) openShunter() {
	items := []item{{label: m.say("menu.points-job"), do: func() {
		var points []item
		for _, p := range m.frame.Layout.Points.All {
			points = append(points, item{label: m.phrases.Ref(interlocking.PointsRef(p)), do: func() { m.openPointsJobs(p, "call shunter ") }})
		}
		m.openMenu(m.say("menu.points-job"), points...)
	}}}
	for _, c := range m.frame.Layout.Controls {
		if c.Outside {
			items = append(items, m.moveItems(c, "call shunter ")...)
		}
	}
	m.openMenu(m.say("menu.shunter"), items...)
}

func (m *model) openLever(p *layouts.Points) { m.openPointsJobs(p, "") }

// openPointsJobs offers what can be done at a set of points. The prefix says who does it.
func (m *model) openPointsJobs(p *layouts.Points, prefix string) {
	name := source.Quote(p.Name)
	items := []item{
		m.command("+", m.say("menu.throw", "+"), prefix+"throw "+name+" +"), m.command("-", m.say("menu.throw", "−"), prefix+"throw "+name+" -"),
	}
	if p.Working == layouts.Central {
		items = append(items, m.command("", m.say("menu.crank", "+"), prefix+"crank "+name+" +"),
			m.command("", m.say("menu.crank", "−"), prefix+"crank "+name+" -"), m.command("", m.say("menu.crank-out"), prefix+"crank "+name+" out"))
	}
	m.openMenu(wording.Capital(m.phrases.Ref(interlocking.PointsRef(p))), items...)
}

// openTechnician lists all that can be reported as faulty.
func (m *model) openTechnician() {
	var items []item
	report := func(label, what string) { items = append(items, m.command("", label, "call technician "+what)) }
	thing := func(ref interlocking.Ref) { report(m.phrases.Ref(ref), string(ref.Kind)+" "+source.Quote(ref.Name)) }
	l := m.frame.Layout
	for _, s := range l.Stations.All {
		if report(m.say("staff.power")+": "+s.Name, "power "+source.Quote(s.Name)); !s.Post {
			report(m.say("staff.transmission")+": "+s.Name, "transmission "+source.Quote(s.Name))
		}
	}
	for _, t := range m.frame.Trains {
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
	m.openMenu(m.say("menu.technician"), items...)
}

func (m *model) openNeighbours() {
	var items []item
	for _, e := range m.frame.Layout.Edges {
		hold := m.command("", m.say("menu.hold-trains", e.Neighbour), "call neighbour "+source.Quote(e.Neighbour)+" hold")
		if !slices.ContainsFunc(items, func(it item) bool { return it.label == hold.label }) {
			items = append(items, hold, m.command("", m.say("menu.send-trains", e.Neighbour), "call neighbour "+source.Quote(e.Neighbour)+" send"))
		}
	}
	m.openMenu(m.say("menu.neighbour"), items...)
}

// openDriver puts the user in the cab.
func (m *model) openDriver(id field.TrainID) {
	name := source.Quote(string(id))
	m.openMenu(wording.Capital(m.phrases.Ref(id.Ref())),
		m.command("", m.say("menu.drive"), "drive "+name),
		item{label: m.say("menu.drive-to"), do: func() {
			var tracks []item
			for _, t := range m.frame.Layout.Tracks.All {
				tracks = append(tracks, m.command("", m.phrases.Ref(interlocking.TrackRef(t)), "drive "+name+" to track "+source.Quote(t.Name)))
			}
			m.openMenu(m.say("menu.drive-to"), tracks...)
		}},
		m.command("", m.say("menu.halt"), "halt "+name),
		m.command("", m.say("menu.reverse"), "reverse "+name),
		m.command("", m.say("menu.couple"), "couple "+name),
		item{label: m.say("menu.uncouple"), do: func() { m.openUncouple(id) }},
		m.command("", m.say("menu.remove"), "remove "+name))
}

func (m *model) openUncouple(id field.TrainID) {
	const wagon = 20 * layouts.Metre
	var items []item
	if at := slices.IndexFunc(m.frame.Trains, func(t sim.TrainView) bool { return t.ID == id }); at >= 0 {
		train, rear := m.frame.Trains[at], m.freeTrainNumber()
		for length := (train.Head - train.Tail).Abs() - wagon; length >= wagon/2; length -= wagon {
			metres := strconv.Itoa(int(length / layouts.Metre))
			items = append(items, m.command("", m.say("menu.leave-behind", metres), "uncouple "+source.Quote(string(id))+" "+metres+" as "+rear))
		}
	}
	m.openMenu(m.say("menu.uncouple"), items...)
}

func (m *model) freeTrainNumber() string {
	for n := 1; ; n++ {
		if id := field.TrainID(strconv.Itoa(n)); !slices.ContainsFunc(m.frame.Expected, func(e sim.Expected) bool { return e.ID == id }) {
			return string(id)
		}
	}
}
