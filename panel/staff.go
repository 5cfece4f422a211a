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
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// staff has the menus of the work outside: at the points and in the cab.
type staff struct {
	viewer   *run.Viewer
	pages    *ui.Pages
	commands *commander
}

func (m *staff) openLever(p *layouts.Points) { m.openPointsJobs(p, "") }

// openPointsJobs offers what can be done at a set of points. The prefix says who does it.
func (m *staff) openPointsJobs(p *layouts.Points, prefix string) {
	name := source.Quote(p.Name)
	items := []ui.Item{
		m.commands.item("+", m.viewer.Say("menu.throw", "+"), prefix+"throw "+name+" +"),
		m.commands.item("-", m.viewer.Say("menu.throw", "−"), prefix+"throw "+name+" -"),
	}
	if p.Working == layouts.Central {
		items = append(items, m.commands.item("", m.viewer.Say("menu.crank", "+"), prefix+"crank "+name+" +"),
			m.commands.item("", m.viewer.Say("menu.crank", "−"), prefix+"crank "+name+" -"),
			m.commands.item("", m.viewer.Say("menu.crank-out"), prefix+"crank "+name+" out"))
	}
	m.pages.OpenMenu(wording.Capital(m.viewer.Phrases().Ref(interlocking.PointsRef(p))), items...)
}

// openDriver puts the user in the cab.
func (m *staff) openDriver(id field.TrainID) {
	name := source.Quote(string(id))
	m.pages.OpenMenu(wording.Capital(m.viewer.Phrases().Ref(id.Ref())),
		m.commands.item("", m.viewer.Say("menu.drive"), "drive "+name),
		ui.Item{Label: m.viewer.Say("menu.drive-to"), Do: func() {
			m.pages.OpenMenu(m.viewer.Say("menu.drive-to"), m.commands.trackItems("drive "+name+" to", "")...)
		}},
		m.commands.item("", m.viewer.Say("menu.halt"), "halt "+name),
		m.commands.item("", m.viewer.Say("menu.reverse"), "reverse "+name),
		m.commands.item("", m.viewer.Say("menu.couple"), "couple "+name),
		ui.Item{Label: m.viewer.Say("menu.uncouple"), Do: func() { m.openUncouple(id) }},
		m.commands.item("", m.viewer.Say("menu.remove"), "remove "+name))
}

func (m *staff) openUncouple(id field.TrainID) {
	const wagon = 20 * layouts.Metre
	var items []ui.Item
	if at := slices.IndexFunc(m.viewer.Frame().Trains, func(t sim.TrainView) bool { return t.ID == id }); at >= 0 {
		train, rear := m.viewer.Frame().Trains[at], freeTrainNumber(m.viewer.Frame())
		for length := (train.Head - train.Tail).Abs() - wagon; length >= wagon/2; length -= wagon {
			metres := strconv.Itoa(int(length / layouts.Metre))
			line := "uncouple " + source.Quote(string(id)) + " " + metres + " as " + rear
			items = append(items, m.commands.item("", m.viewer.Say("menu.leave-behind", metres), line))
		}
	}
	m.pages.OpenMenu(m.viewer.Say("menu.uncouple"), items...)
}

func freeTrainNumber(f *run.Frame) string {
	for n := 1; ; n++ {
		if id := field.TrainID(strconv.Itoa(n)); !slices.ContainsFunc(f.Expected, func(e sim.Expected) bool { return e.ID == id }) {
			return string(id)
		}
	}
}
