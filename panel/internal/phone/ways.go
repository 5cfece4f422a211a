package phone

import (
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// MenuStep stands between the items of a way through menus.
const MenuStep = " › "

// Guide tells a pupil the way through the telephone's menus.
type Guide struct{ Viewer *run.Viewer }

// Hint gives the way through the telephone's menus. Each call that is ringing takes one more c.
func (m Guide) Hint(path ...string) string {
	return m.Viewer.Say("hint.call", strings.Repeat("c ", len(m.Viewer.Frame().Ringing))+"c"+MenuStep+strings.Join(path, MenuStep))
}

// Path names the items that lead to a command, or returns nil.
func (m Guide) Path(st script.Statement, words []string) []string {
	say, last := m.Viewer.Say, words[len(words)-1]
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
		return slices.Concat(m.driverPath(words[1], say("menu.dictate")), m.formPath(st.Forms), []string{say("order.give")})
	case "ask":
		return m.questionPath(words[1], words[2], last)
	case "handover":
		path := []string{say("script.hand-over")}
		for _, topic := range script.Topics {
			if slices.Contains(words, string(topic)) && !slices.Contains(onTheSheet(m.Viewer.Frame()), topic) {
				path = append(path, say(wording.Key("state."+topic)))
			}
		}
		return append(path, say("menu.hand-over-now"))
	case "grant":
		return []string{say("menu.foreman"), say("menu.grant", m.Thing(words[1:])), last}
	case "takeback":
		return []string{say("menu.foreman"), say("menu.take-back", m.Thing(words[1:]))}
	case "call":
		if path := m.postPath(words[1], words[2:]); path != nil {
			return path
		}
		return m.callPath(words[1], words[2:])
	}
	return nil
}

var questionLabels = map[string]wording.Key{
	"where": "menu.ask-where", "why": "menu.ask-why", "couple": "menu.couple", "reverse": "menu.reverse",
}

func (m Guide) questionPath(id, question, last string) []string {
	say := m.Viewer.Say
	switch {
	case question == "sight":
		return m.driverPath(id, say("menu.ask-driver"), say("menu.ask-sight"))
	case question == "fetch":
		return m.driverPath(id, say("menu.fetch"), m.Thing([]string{"train", last}))
	case !isPresent(m.Viewer.Frame(), field.TrainID(id)):
		return []string{say("menu.neighbour"), say("menu.ask-overdue"), m.Thing([]string{"train", id})}
	}
	return m.driverPath(id, say(questionLabels[question]))
}

func (m Guide) driverPath(id string, items ...string) []string {
	return append([]string{m.Viewer.Say("menu.driver"), m.Thing([]string{"train", id})}, items...)
}

// formPath ticks each order's row, and adds those that the form does not offer.
func (m Guide) formPath(forms []field.Form) (path []string) {
	say, rows := m.Viewer.Say, offeredRows(m.Viewer.Frame().Offered)
	tick := func(fits func(field.Form) bool, otherwise ...string) {
		if at := slices.IndexFunc(rows, fits); at >= 0 {
			otherwise = []string{rowLabel(m.Viewer.Phrases(), rows[at])}
		}
		path = append(path, otherwise...)
	}
	for _, want := range forms {
		for _, c := range want.Crossings {
			tick(func(row field.Form) bool { return slices.Contains(row.Crossings, c) }, say("order.other-crossing"), c.Name)
		}
		switch {
		case want.Signal != nil:
			tick(func(row field.Form) bool { return row.Starts() && row.Signal == want.Signal }, say("order.other-signal"), want.Signal.Name)
		case want.Speed > 0:
			byHand := []string{say(stretchRows[want.Order]), say("order.to"), sim.KmText(want.To)} // it begins where the train is
			if want.Inspect {
				byHand = append(byHand, say("order.inspect"))
			}
			tick(func(row field.Form) bool {
				return row.Order == want.Order && row.To == want.To && row.Inspect == want.Inspect
			}, append(byHand, say("order.put-on"))...)
		}
	}
	return path
}

func (m Guide) callPath(who string, rest []string) []string {
	say := m.Viewer.Say
	switch {
	case who == "train":
		return m.driverPath(rest[0], say("menu.ask-driver"))
	case who == "technician":
		if at := len(rest) - 2; at > 0 && rest[at] == "symptom" {
			return []string{say("menu.report-fault"), m.suspectLabel(rest[:at]), say(wording.Key("fault." + rest[at+1]))}
		}
		return []string{say("menu.technician"), m.suspectLabel(rest)}
	case who == "neighbour" && rest[1] == "warn":
		if rest[len(rest)-1] == "off" {
			label := say("menu.stop-warning", rest[0]) + " " + m.danger(rest[2:len(rest)-1], true)
			return []string{say("menu.neighbour"), say("menu.warnings"), label}
		}
		return []string{say("menu.neighbour"), say("menu.warnings"), say("menu.warn-trains", rest[0]), m.danger(rest[2:], false)}
	case who == "neighbour":
		return []string{say("menu.neighbour"), say(ui.If[wording.Key](rest[1] == "hold", "menu.hold-trains", "menu.send-trains"), rest[0])}
	case rest[0] == "crank" || rest[0] == "throw":
		job := say(wording.Key("menu."+rest[0]), strings.Replace(rest[2], "-", "−", 1))
		if rest[2] == "out" {
			job = say("menu.crank-out")
		}
		return []string{say("menu.shunter"), say("menu.points-job"), m.Thing([]string{"points", rest[1]}), job}
	}
	return []string{say("menu.shunter"), m.moveLabel(rest)}
}

func (m Guide) suspectLabel(words []string) string {
	if kind := words[0]; kind == "power" || kind == "transmission" {
		station := m.Viewer.Frame().Layout.Stations.All[0].Name
		supply := m.Viewer.Phrases().Ref(interlocking.Ref{Kind: interlocking.AStaff, Name: kind})
		return supply + ": " + ui.If(len(words) > 1, words[len(words)-1], station)
	}
	if s, ok := m.Viewer.Frame().Layout.Signals.Find(words[min(1, len(words)-1)]); ok && words[0] == "before" && s.Approach().Track != nil {
		return m.Viewer.Phrases().Ref(interlocking.TrackRef(s.Approach().Track))
	}
	return m.Thing(words)
}

// moveLabel returns the shunter's item for a control outside.
func (m Guide) moveLabel(words []string) string {
	c, isSwitch := m.Viewer.Frame().Layout.Switches.Find(words[1])
	if words[0] != "switch" || !isSwitch {
		return m.Viewer.Say("menu.press", words[1])
	}
	if position, named := map[string]layouts.Position{"on": layouts.On, "off": layouts.Off}[words[2]]; named {
		return m.Viewer.Say("menu.turn", c.Name, c.Positions[position])
	}
	return m.Viewer.Say("menu.turn", c.Name, words[2])
}

// kindsWithNoun are those of the things that a menu calls by more than their name.
var kindsWithNoun = []interlocking.RefKind{
	interlocking.ASignal, interlocking.APoints, interlocking.ATrack, interlocking.ATrain, interlocking.AMelder,
}

// Thing words what a command names by a noun and a name.
func (m Guide) Thing(words []string) string {
	switch kind := interlocking.RefKind(words[0]); {
	case len(words) == 1:
		return words[0]
	case slices.Contains(kindsWithNoun, kind):
		return m.Viewer.Phrases().Ref(interlocking.Ref{Kind: kind, Name: words[1]})
	}
	return words[1]
}

// WordsOf takes a command apart.
func WordsOf(command string) (words []string) {
	for w := source.Split(command); w.More(); w.Skip() {
		words = append(words, w.Peek())
	}
	return words
}
