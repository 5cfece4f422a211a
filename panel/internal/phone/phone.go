// Package phone is the dispatcher's telephone: answering, the menus of those who can be rung, and the order form.
package phone

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/run"
	"tco/panel/internal/sheet"
	"tco/panel/internal/ui"
)

// Console carries commands out, and shows what comes of them.
type Console interface {
	// Try shows the answer to a line of script, or why it was refused.
	Try(line string) error
	Tell(lines ...string)
	Complain(text string)
}

// Phone is one viewer's.
type Phone struct {
	Viewer  *run.Viewer
	Pages   *ui.Pages
	Console Console
	// These offer the work that is asked of somebody else. The prefix says of whom.
	MoveItems      func(c *layouts.Control, prefix string) []ui.Item
	OpenPointsJobs func(p *layouts.Points, prefix string)

	// lifted is true while its menus are open; dictated once they have shown a read-back, and asked a neighbour's question.
	lifted, dictated, asked bool
	// about is what is being rung about, and atPoints where the shunter was last sent.
	about    interlocking.Ref
	atPoints *layouts.Points
}

// Subjects lists what the open menu may be talking about, the likeliest first.
func (m *Phone) Subjects() []interlocking.Ref {
	if !m.Pages.IsOpen() {
		m.about = interlocking.Ref{}
	}
	if line := m.Viewer.Frame().Telephone; m.lifted {
		return []interlocking.Ref{m.about, line.With, line.Said.Subject}
	}
	return []interlocking.Ref{m.about}
}

// PickUp answers a call that is waiting, or shows a read-back that is, and otherwise asks whom to ring.
func (m *Phone) PickUp() {
	m.lift()
	f := m.Viewer.Frame()
	switch {
	case !f.Offers(run.Work):
		m.exec("answer") // which says why not
		return
	case len(f.Ringing) > 0:
		m.speak("answer")
		return
	case f.Telephone.Dictated.Given():
		m.openReplies()
		return
	}
	items := []ui.Item{
		m.opens("1", "menu.driver", func() { m.openTrains(m.CallTrain) }),
		m.opens("2", "menu.shunter", m.openShunter),
		m.opens("3", "menu.technician", func() { m.openSuspects(m.callTechnician) }),
		m.opens("4", "menu.neighbour", m.openNeighbours),
	}
	var requests []ui.Item
	for _, c := range f.Layout.Buttons.All {
		if c.Spoken {
			requests = append(requests, m.MoveItems(c, "")...)
		}
	}
	if requests != nil {
		items = append(items, m.opens("5", "menu.requests", func() { m.Pages.OpenMenu(m.Viewer.Say("menu.requests"), requests...) }))
	}
	items = append(items, m.opens("6", "menu.report-fault", func() { m.openSuspects(m.openSymptoms) }))
	if len(f.Telephone.Works) > 0 {
		items = append(items, m.opens("7", "menu.foreman", m.openWorks))
	}
	if f.ReliefWaits {
		items = append(items, m.opens("8", "script.hand-over", m.openHandOver))
	}
	items = append(items, m.opens("w", "menu.about-points", func() { m.openPoints("menu.about-points", m.CallAboutPoints) }))
	m.Pages.OpenMenu(m.Viewer.Say("menu.telephone"), items...)
}

func (m *Phone) opens(key string, label wording.Key, open func()) ui.Item {
	return ui.Item{Key: key, Label: m.Viewer.Say(label), Do: open}
}

// item makes one that runs a line of script, and hangs up.
func (m *Phone) item(label, line string) ui.Item {
	return ui.Item{Label: label, Do: func() { m.exec(line) }}
}

func (m *Phone) exec(line string) { _ = m.Console.Try(line) } // the console shows a refusal

func (m *Phone) name(ref interlocking.Ref) string { return m.Viewer.Phrases().Ref(ref) }

func (m *Phone) openTrains(then func(field.TrainID)) {
	var items []ui.Item
	for _, t := range m.Viewer.Frame().Trains {
		if t.ID != "" {
			items = append(items, ui.Item{Label: m.name(t.ID.Ref()), Note: m.whereIs(t.ID), Do: func() { then(t.ID) }})
		}
	}
	m.Pages.OpenList(m.Viewer.Say("menu.driver"), items...)
}

func (m *Phone) whereIs(id field.TrainID) string {
	for _, e := range m.Viewer.Frame().Expected {
		if e.ID == id && e.Sheet.Where.Given() {
			return sheet.Place(m.Viewer.Phrases(), e.Sheet)
		}
	}
	return ""
}

// CallTrain offers all that can be said to a driver.
func (m *Phone) CallTrain(id field.TrainID) {
	m.lift()
	m.about = id.Ref()
	name := trainWord(id)
	m.Pages.OpenMenu(wording.Capital(m.name(id.Ref())),
		m.question("menu.ask-driver", "call train "+name),
		m.opens("", "menu.order", func() { m.openShortForm(id, nil) }),
		m.item(m.Viewer.Say("menu.pass"), "order "+name+" PASS"),
		m.item(m.Viewer.Say("menu.halt"), "halt "+name),
		m.item(m.Viewer.Say("menu.drive"), "drive "+name),
		m.opens("", "menu.dictate", func() { m.openOrderForm(id) }),
		m.question("menu.ask-where", "ask "+name+" where"),
		m.question("menu.couple", "ask "+name+" couple"),
		m.question("menu.reverse", "ask "+name+" reverse"),
		m.opens("w", "menu.ask-why", func() { m.speak("ask " + name + " why") }),
		m.opens("f", "menu.fetch", func() {
			m.openTrains(func(stranded field.TrainID) { m.speak("ask " + name + " fetch " + trainWord(stranded)) })
		}))
}

// openShortForm has boxes to tick, and all that is ticked holds at once.
func (m *Phone) openShortForm(id field.TrainID, ticked []field.Order) *ui.Menu {
	var items []ui.Item
	signal := blank
	if next := m.Viewer.NextSignal(id); next != nil {
		signal = next.Name
	}
	for i, order := range []field.Order{field.STS, field.OVW, field.VR} {
		items = append(items, ui.Item{Label: box(slices.Contains(ticked, order)) + m.Viewer.Say(wording.Key("order."+order), signal), Do: func() {
			m.Pages.Close()
			m.openShortForm(id, toggled(ticked, order)).Select(i)
		}})
	}
	items = append(items, m.opens("", "order.give", func() {
		for _, order := range ticked {
			m.exec("order " + trainWord(id) + " " + string(order))
		}
	}))
	return m.Pages.OpenMenu(m.Viewer.Say("order.title", string(id)), items...)
}

func box(ticked bool) string { return ui.If(ticked, "[x] ", "[ ] ") }

func toggled[T comparable](ticked []T, one T) []T {
	if at := slices.Index(ticked, one); at >= 0 {
		return slices.Delete(slices.Clone(ticked), at, at+1)
	}
	return append(slices.Clip(ticked), one)
}

func (m *Phone) openShunter() {
	items := []ui.Item{m.opens("", "menu.points-job", func() {
		m.openPoints("menu.points-job", func(p *layouts.Points) {
			m.atPoints = p
			m.OpenPointsJobs(p, "call shunter ")
		})
	})}
	for _, c := range m.Viewer.Frame().Layout.Controls {
		if c.Outside {
			items = append(items, m.MoveItems(c, "call shunter ")...)
		}
	}
	m.Pages.OpenMenu(m.Viewer.Say("menu.shunter"), items...)
}
