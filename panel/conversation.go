package panel

import (
	"strconv"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts/source"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// lift notes that the telephone is in use, for as long as its menus are open.
func (m *telephone) lift() {
	m.lifted = true
	m.viewer.Hold(run.OnTheTelephone)
}

// inUse reports whether it still is. Closing the last menu hangs up on a read-back that this viewer has asked for.
func (m *telephone) inUse() bool {
	if m.lifted && !m.pages.IsOpen() {
		if f := m.viewer.Frame(); m.dictated && f.Telephone.Dictated.Given() && f.May(run.Work) && m.commands.try("hangup") == nil {
			m.commands.status.complain(m.viewer.Say("status.not-confirmed"))
		}
		m.lifted, m.dictated = false, false
	}
	return m.lifted
}

// speak carries out a command that is answered, and goes on with the conversation.
func (m *telephone) speak(line string) {
	if m.commands.try(line) == nil && m.viewer.Frame().Telephone.Said.Given() && !m.pages.IsReading() {
		m.openReplies()
	}
}

func (m *telephone) question(label wording.Key, line string) ui.Item {
	return ui.Item{Label: m.viewer.Say(label), Do: func() { m.speak(line) }}
}

// openCall puts a menu in the place of all others, under what has just been said.
func (m *telephone) openCall(items ...ui.Item) *ui.Menu {
	line, phrases := m.viewer.Frame().Telephone, m.viewer.Phrases()
	var words []string
	if line.Where.Given() && line.Said.Cause != sim.IsBefore && line.Said.Cause != sim.IsAt && !line.Dictated.Given() {
		words = append(words, "“"+phrases.Reason(line.Where)+"”")
	}
	words = append(words, "“"+phrases.Reason(line.Said)+"”")
	if line.Dictated.Given() {
		words = []string{m.viewer.Say("order.you-said", phrases.Reason(line.Dictated)), "", m.viewer.Say("order.read-back", phrases.Reason(line.Said))}
	}
	m.pages.CloseAll()
	return m.pages.OpenMenu(m.viewer.Say("menu.on-the-line", phrases.Ref(line.With)), items...).Under(words...)
}

// openReplies offers what fits the call.
func (m *telephone) openReplies() {
	f := m.viewer.Frame()
	line := f.Telephone
	if line.Dictated.Given() {
		m.dictated = true
		m.openCall(m.commands.item("", m.viewer.Say("order.right"), "confirm"), m.question("order.correct", "correct"))
		return
	}
	// Enter is the first item, which must do no harm.
	items := []ui.Item{{Key: "0", Label: m.viewer.Say("menu.hang-up"), Do: func() {}}}
	var replies []ui.Item
	if line.Where.Given() {
		replies = m.driverReplies(field.TrainID(line.With.Name), line.Said)
	}
	if line.With == sim.Foreman {
		replies = m.worksReplies(line.Said.Subject)
	}
	if blamed, ok := m.blamedIn(line.Said); ok {
		replies = append(replies, ui.Item{Label: m.viewer.Say("menu.report-it", blamed.label), Do: func() { m.openSymptoms(blamed) }})
	}
	for i, reply := range replies {
		reply.Key = strconv.Itoa(i + 1)
		items = append(items, reply)
	}
	next := pick[wording.Key](len(f.Ringing) > 0, "menu.next-call", "menu.other-call")
	m.openCall(append(items, ui.Item{Key: "c", Label: m.viewer.Say(next), Do: func() { m.pages.CloseAll(); m.pickUp() }})...).Yielding()
}

func (m *telephone) driverReplies(id field.TrainID, said interlocking.Reason) []ui.Item {
	name := trainWord(id)
	items := []ui.Item{m.question("menu.ask-where", "ask "+name+" where"), m.question("menu.ask-sight", "ask "+name+" sight")}
	if said.Cause == field.Stranded {
		return items
	}
	items = append(items,
		m.commands.item("", m.viewer.Say("menu.wait-there"), "halt "+name),
		m.commands.item("", m.viewer.Say("menu.drive"), "drive "+name),
		ui.Item{Label: m.viewer.Say("menu.dictate"), Do: func() { m.openForms(id) }})
	if said.Cause == field.BehindVehicle || said.Cause == sim.SeesVehicle {
		items = append(items, m.question("menu.couple", "ask "+name+" couple"))
	}
	if said.Cause == sim.HasCoupled || said.Cause == field.Halted || said.Cause == field.AtBuffer {
		items = append(items, m.question("menu.reverse", "ask "+name+" reverse"))
	}
	return items
}

func trainWord(id field.TrainID) string { return source.Quote(string(id)) }
