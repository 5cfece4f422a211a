package phone

import (
	"strconv"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts/source"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// lift notes that the telephone is in use, for as long as its menus are open.
func (m *Phone) lift() {
	m.lifted = true
	m.Viewer.Hold(run.OnTheTelephone)
}

// InUse reports whether it still is. Closing the last menu hangs up on a read-back that this viewer has asked for.
func (m *Phone) InUse() bool {
	if m.lifted && !m.Pages.IsOpen() {
		if f := m.Viewer.Frame(); m.dictated && f.Telephone.Dictated.Given() && f.May(run.Work) && m.Console.Try("hangup") == nil {
			m.Console.Complain(m.Viewer.Say("status.not-confirmed"))
		}
		if asks, _ := sim.IsQuestion(m.Viewer.Frame().Telephone.Said); asks && m.asked && m.Viewer.Frame().May(run.Work) {
			m.exec("hangup") // which the neighbour takes for a no, and does not wait on
		}
		m.lifted, m.dictated, m.asked = false, false, false
	}
	return m.lifted
}

// speak carries out a command that is answered, and goes on with the conversation.
func (m *Phone) speak(line string) {
	if m.Console.Try(line) == nil && m.Viewer.Frame().Telephone.Said.Given() && !m.Pages.IsReading() {
		m.openReplies()
	}
}

func (m *Phone) question(label wording.Key, line string) ui.Item {
	return ui.Item{Label: m.Viewer.Say(label), Do: func() { m.speak(line) }}
}

// openCall puts a menu in the place of all others, under what has just been said.
func (m *Phone) openCall(items ...ui.Item) *ui.Menu {
	line, phrases := m.Viewer.Frame().Telephone, m.Viewer.Phrases()
	var words []string
	if line.Where.Given() && line.Said.Cause != sim.IsBefore && line.Said.Cause != sim.IsAt && !line.Dictated.Given() {
		words = append(words, m.quoted(line.Where))
	}
	words = append(words, m.quoted(line.Said))
	if line.Dictated.Given() {
		words = []string{
			m.Viewer.Say("order.you-said", phrases.Reason(line.Dictated)),
			"",
			m.Viewer.Say("order.read-back", phrases.Reason(line.Said)),
		}
	}
	m.Pages.CloseAll()
	return m.Pages.OpenMenu(m.Viewer.Say("menu.on-the-line", phrases.Ref(line.With)), items...).Under(words...)
}

// openReplies offers what fits the call.
func (m *Phone) openReplies() {
	f := m.Viewer.Frame()
	line := f.Telephone
	if line.Dictated.Given() {
		m.dictated = true
		m.openCall(m.item(m.Viewer.Say("order.right"), "confirm"), m.question("order.correct", "correct"))
		return
	}
	items := []ui.Item{m.hangUp()}
	var replies []ui.Item
	if d := script.Question(f.Layout, line.Said); d != nil {
		replies = []ui.Item{m.item(m.Viewer.Say("menu.yes", d.Yes.Control.Name), "reply yes"), m.item(m.Viewer.Say("menu.no"), "reply no")}
	}
	if asks, mayRefuse := sim.IsQuestion(line.Said); asks {
		m.asked, replies = true, []ui.Item{m.item(m.Viewer.Say("menu.agree"), "reply yes")}
		replies = append(replies, ui.If(mayRefuse, []ui.Item{m.item(m.Viewer.Say("menu.decline"), "reply no")}, nil)...)
	}
	if f.ReliefWaits && line.With.Name == "colleague" {
		replies = []ui.Item{m.opens("", "script.hand-over", m.openHandOver)}
	}
	if line.Where.Given() {
		replies = m.driverReplies(field.TrainID(line.With.Name), line.Said)
	}
	if line.With == sim.Foreman {
		replies = m.worksReplies(line.Said.Subject)
	}
	if blamed, ok := m.blamedIn(line.Said); ok {
		replies = append(replies, ui.Item{Label: m.Viewer.Say("menu.report-it", blamed.label), Do: func() { m.openSymptoms(blamed) }})
	}
	for i, reply := range replies {
		reply.Key = strconv.Itoa(i + 1)
		items = append(items, reply)
	}
	if line.With.Name == "shunter" {
		items = append(items, m.routeItems(m.atPoints)...)
	}
	m.openCall(append(items, m.nextCall())...).Yielding()
}

// hangUp comes first in a call, since Enter must do no harm.
func (m *Phone) hangUp() ui.Item { return m.opens("0", "menu.hang-up", func() {}) }

func (m *Phone) nextCall() ui.Item {
	return m.opens("c", ui.If[wording.Key](len(m.Viewer.Frame().Ringing) > 0, "menu.next-call", "menu.other-call"), func() {
		m.Pages.CloseAll()
		m.PickUp()
	})
}

func (m *Phone) quoted(said interlocking.Reason) string {
	return "“" + m.Viewer.Phrases().Reason(said) + "”"
}

func (m *Phone) driverReplies(id field.TrainID, said interlocking.Reason) []ui.Item {
	name := trainWord(id)
	items := []ui.Item{m.question("menu.ask-where", "ask "+name+" where"), m.question("menu.ask-sight", "ask "+name+" sight")}
	if said.Cause == field.Stranded {
		return items
	}
	items = append(items,
		m.item(m.Viewer.Say("menu.wait-there"), "halt "+name),
		m.item(m.Viewer.Say("menu.drive"), "drive "+name),
		ui.Item{Label: m.Viewer.Say("menu.dictate"), Do: func() { m.openOrderForm(id) }})
	if said.Cause == field.BehindVehicle || said.Cause == sim.SeesVehicle {
		items = append(items, m.question("menu.couple", "ask "+name+" couple"))
	}
	if said.Cause == sim.HasCoupled || said.Cause == field.Halted || said.Cause == field.AtBuffer {
		items = append(items, m.question("menu.reverse", "ask "+name+" reverse"))
	}
	return items
}

func trainWord(id field.TrainID) string { return source.Quote(string(id)) }
