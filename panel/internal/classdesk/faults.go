package classdesk

import (
	"slices"
	"strconv"
	"strings"

	"tco/panel/internal/choice"
	"tco/panel/internal/class"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

func (m *Model) faultMenus() choice.Faults { return choice.Faults{Pages: m.pages, Phrases: m.phrases} }

// openFaults goes to one trainee's panel. For all, it stays at the desk, and offers the storingen of the post at the cursor.
func (m *Model) openFaults(t class.Trainee) {
	if !m.all || t.Run.Crash() != nil {
		m.visit(Faults)()
		return
	}
	say, viewer, menus := m.phrases.Say, m.viewers[seatOf(t)], m.faultMenus()
	when := func(_, what string) {
		menus.OpenWhen(viewer.Frame().Now, func(when string) { m.spring("fault " + what + when) })
	}
	m.pages.OpenMenu(say("class.faults-for-all"),
		ui.Item{Label: say("menu.choose-fault"), Note: viewer.Frame().Layout.Title, Do: func() { menus.OpenKinds(viewer.PossibleFaults(), when) }},
		ui.Item{Label: say("menu.random-fault"), Do: func() { when("", "random") }},
		ui.Item{Label: say("menu.faults-every"), Do: func() { m.spring("faults every 20m") }},
		ui.Item{Label: say("menu.faults-off"), Do: func() { m.spring("faults off") }},
		ui.Item{Label: say("menu.frost"), Do: func() { m.spring("weather frost") }},
		ui.Item{Label: say("menu.mild"), Do: func() { m.spring("weather mild") }},
		ui.Item{Label: say("class.repair-all"), Do: func() { m.spring("repair all") }})
}

// spring gives a command at all railways. The answer does not name it, since the desk may be on a projector.
func (m *Model) spring(command string) {
	to := m.chosen()
	m.startJob(to, func(*job) message {
		var missed, causes []string
		for i, err := range m.room.Command(to, command) {
			if err == nil {
				continue
			}
			if missed = append(missed, to[i].Name); !slices.Contains(causes, run.Explain(m.phrases, err)) {
				causes = append(causes, run.Explain(m.phrases, err))
			}
		}
		done := m.phrases.Say("class.sprung", strconv.Itoa(len(to)-len(missed)), strconv.Itoa(len(to)))
		if missed == nil {
			return message{text: done}
		}
		return message{text: done + " " + m.phrases.Say("class.not-sprung", strings.Join(missed, ", "), strings.Join(causes, " ")), bad: true}
	})
}
