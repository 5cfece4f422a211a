package panel

import (
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
)

// menuStep stands between the items of a way through menus.
const menuStep = " › "

// callHint gives the way through the telephone's menus. Each call that is ringing takes one more c.
func (m *coach) callHint(path ...string) string {
	return m.viewer.Say("hint.call", strings.Repeat("c ", len(m.viewer.Frame().Ringing))+"c"+menuStep+strings.Join(path, menuStep))
}

// telephonePath names the items that lead to a command, or returns nil.
func (m *coach) telephonePath(st script.Statement, words []string) []string {
	say, last := m.viewer.Say, words[len(words)-1]
	switch words[0] {
	case "order":
		if last == string(field.Pass) {
			return m.driverPath(words[1], say("menu.pass"))
		}
		return m.driverPath(words[1], say("menu.order"), last, say("order.give"))
	case "halt", "drive":
		if len(words) == 2 {
			return m.driverPath(words[1], say(wording.Key("menu."+words[0])))
		}
	case "dictate":
		path := m.driverPath(words[1], say("menu.dictate"))
		for i, form := range st.Forms {
			title, _, _ := strings.Cut(say(formTitles[form.Order]), ":")
			path = slices.Concat(path, []string{title}, m.fieldPath(form), []string{say(pick[wording.Key](i == len(st.Forms)-1, "order.give", "order.another"))})
		}
		return path
	case "ask":
		return m.questionPath(words[1], words[2], last)
	case "handover":
		path := []string{say("script.hand-over")}
		for _, topic := range words[1:] {
			path = append(path, say(wording.Key("state."+topic)))
		}
		return append(path, say("menu.hand-over-now"))
	case "grant":
		return []string{say("menu.foreman"), say("menu.grant", m.thing(words[1:])), last}
	case "takeback":
		return []string{say("menu.foreman"), say("menu.take-back", m.thing(words[1:]))}
	case "call":
		return m.callPath(words[1], words[2:])
	}
	return nil
}

func (m *coach) questionPath(id, question, last string) []string {
	say := m.viewer.Say
	switch present := slices.ContainsFunc(m.viewer.Frame().Trains, func(t sim.TrainView) bool { return string(t.ID) == id }); {
	case question == "sight":
		return m.driverPath(id, say("menu.ask-driver"), say("menu.ask-sight"))
	case question == "fetch":
		return m.driverPath(id, say("menu.fetch"), m.thing([]string{"train", last}))
	case !present:
		return []string{say("menu.neighbour"), say("menu.ask-neighbour", id)}
	}
	return m.driverPath(id, say(map[string]wording.Key{"where": "menu.ask-where", "why": "menu.ask-why", "couple": "menu.couple", "reverse": "menu.reverse"}[question]))
}

func (m *coach) driverPath(id string, items ...string) []string {
	return append([]string{m.viewer.Say("menu.driver"), m.thing([]string{"train", id})}, items...)
}

// fieldPath changes what the form's draft does not have right.
func (m *coach) fieldPath(want field.Form) (path []string) {
	draft := m.viewer.Frame().Drafts[want.Order]
	if want.Signal != nil && want.Signal != draft.Signal {
		return []string{m.viewer.Say("order.signal"), want.Signal.Name}
	}
	for _, c := range want.Crossings {
		if !slices.Contains(draft.Crossings, c) {
			path = append(path, m.viewer.Say("order.add-crossing"), c.Name)
		}
	}
	if want.Speed > 0 && draft.Speed > 0 {
		if want.From != draft.From {
			path = append(path, m.viewer.Say("order.from"), sim.KmText(want.From))
		}
		if want.To != draft.To {
			path = append(path, m.viewer.Say("order.to"), sim.KmText(want.To))
		}
		if want.Inspect && !draft.Inspect {
			path = append(path, m.viewer.Say("order.inspect"))
		}
	}
	return path
}

func (m *coach) callPath(who string, rest []string) []string {
	say := m.viewer.Say
	switch {
	case who == "train":
		return m.driverPath(rest[0], say("menu.ask-driver"))
	case who == "technician":
		if at := len(rest) - 2; at > 0 && rest[at] == "symptom" {
			return []string{say("menu.report-fault"), m.suspectLabel(rest[:at]), say(wording.Key("fault." + rest[at+1]))}
		}
		return []string{say("menu.technician"), m.suspectLabel(rest)}
	case who == "neighbour" && rest[1] == "warn":
		request := pick[wording.Key](len(rest) > 4, "menu.stop-warning", "menu.warn-trains")
		return []string{say("menu.neighbour"), say(request, rest[0]), m.thing(rest[2:])}
	case who == "neighbour":
		return []string{say("menu.neighbour"), say(pick[wording.Key](rest[1] == "hold", "menu.hold-trains", "menu.send-trains"), rest[0])}
	case rest[0] == "crank" || rest[0] == "throw":
		job := say(wording.Key("menu."+rest[0]), strings.Replace(rest[2], "-", "−", 1))
		return []string{say("menu.shunter"), say("menu.points-job"), m.thing([]string{"points", rest[1]}), pick(rest[2] == "out", say("menu.crank-out"), job)}
	}
	return []string{say("menu.shunter"), m.moveLabel(rest)}
}

func (m *coach) suspectLabel(words []string) string {
	if kind := words[0]; kind == "power" || kind == "transmission" {
		station := m.viewer.Frame().Layout.Stations.All[0].Name
		return m.viewer.Phrases().Ref(interlocking.Ref{Kind: interlocking.AStaff, Name: kind}) + ": " + pick(len(words) > 1, words[len(words)-1], station)
	}
	if s, ok := m.viewer.Frame().Layout.Signals.Find(words[min(1, len(words)-1)]); ok && words[0] == "before" && s.Approach().Track != nil {
		return m.viewer.Phrases().Ref(interlocking.TrackRef(s.Approach().Track))
	}
	return m.thing(words)
}

// moveLabel returns the shunter's item for a control outside.
func (m *coach) moveLabel(words []string) string {
	c, isSwitch := m.viewer.Frame().Layout.Switches.Find(words[1])
	if words[0] != "switch" || !isSwitch {
		return m.viewer.Say("menu.press", words[1])
	}
	if position, named := map[string]layouts.Position{"on": layouts.On, "off": layouts.Off}[words[2]]; named {
		return m.viewer.Say("menu.turn", c.Name, c.Positions[position])
	}
	return m.viewer.Say("menu.turn", c.Name, words[2])
}
