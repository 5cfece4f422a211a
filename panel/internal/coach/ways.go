package coach

import (
	"cmp"
	"strings"

	"tco/interlocking"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/phone"
	"tco/panel/internal/ui"
)

// wayTo turns a command into the keys, buttons and menus by which a person does it.
func (m *coach) wayTo(st script.Statement) Hint {
	if h, theirs := m.othersHint(st); theirs {
		return h
	}
	selection := m.viewer.Frame().Selection
	h := Hint{Choice: st.Choice, Target: TargetOf(st.About, selection), Command: st.Text}
	words := phone.WordsOf(st.Text)
	switch verb, last := words[0], words[len(words)-1]; {
	case st.Request != nil:
		if route, ok := m.routeHint(*st.Request); ok {
			route.Text = wording.Capital(route.Text)
			return route
		}
		return Hint{Text: m.viewer.Say("hint.start-again")}
	case st.Cancels():
		h.Choice = ui.If(selection.Choice == interlocking.Herr, "", interlocking.Herr)
		h.Text = m.viewer.Say("hint.cancel", st.Signal.Name)
	case verb == "key" && strings.ContainsAny(last, "+-"):
		h.Text = m.pressHint("w " + st.Points.Name + last)
	case verb == "key":
		h.Text = m.viewer.Say("hint.key", st.Points.Name, m.viewer.Say(ui.If[wording.Key](last == "free", "hint.middle", wording.Key(last))))
	case st.Signal != nil && m.viewer.Frame().Style.HasKnobs() && (verb == "press" || verb == "turn"):
		h.Choice = cmp.Or(st.Choice, interlocking.Choice(layouts.NORM))
		h.Text = m.pressHint(strings.ToLower(string(h.Choice[:1])), st.Signal.Name+" Enter")
	case verb == "press" && st.Control == nil && st.Announcement == nil:
		h.Text = m.pressHint(pressKeys(st.About))
	case verb == "lever":
		h.Text = m.viewer.Say("hint.frame", st.Control.Name, m.pressHint("j "+st.Control.Label+" Enter"))
	case verb == "krukje":
		h.Text = m.viewer.Say("hint.frame", st.Control.Name, m.pressHint("u "+m.krukjeName(st)+" Enter"))
	case st.Announcement != nil:
		h.Text = m.viewer.Say("hint.silence")
	case st.Control != nil && verb != "remind":
		h.Text = m.controlHint(st.Control)
	default:
		h.Text = m.deskHint(st, words)
	}
	return h
}

// pressKeys returns what to type for one of the presses that make up a route.
func pressKeys(about script.About) string {
	switch {
	case about.Signal != nil:
		return about.Signal.Name + " Enter"
	case about.Track != nil:
		return "t " + about.Track.Name + " Enter"
	}
	return strings.ToLower(cmp.Or(string(about.Choice), string(about.Call))[:1])
}

// deskHint is for what has no button on the tableau.
func (m *coach) deskHint(st script.Statement, words []string) string {
	switch verb := words[0]; {
	case verb == "answer":
		return m.viewer.Say("hint.answer")
	case verb == "reply":
		return m.viewer.Say("hint.reply", m.viewer.Say(ui.If[wording.Key](words[1] == "yes", "menu.agree", "menu.decline")))
	case verb == "confirm" || verb == "correct":
		return m.viewer.Say("hint.read-back", m.viewer.Say(ui.If[wording.Key](verb == "confirm", "order.right", "order.correct")))
	case verb == "remind":
		return m.viewer.Say("hint.remind", m.guide().Thing(words[1:]))
	case verb == "test" || verb == "replace":
		return m.viewer.Say("hint.lamp", m.guide().Thing(words[2:]))
	case st.Role == script.Outside:
		return m.viewer.Say(ui.If[wording.Key](m.outside, "hint.click-outside", "hint.go-outside"), m.outsideThing(words))
	}
	if path := m.guide().Path(st, words); path != nil {
		return m.guide().Hint(path...)
	}
	if words[0] == "drive" {
		path := []string{m.guide().Thing([]string{"train", words[1]}), m.viewer.Say("menu.drive-to"), m.guide().Thing(words[3:])}
		return m.viewer.Say(ui.If[wording.Key](m.outside, "hint.click-outside", "hint.go-outside"), strings.Join(path, phone.MenuStep))
	}
	return m.viewer.Say("hint.command", st.Text)
}

func (m *coach) outsideThing(words []string) string {
	if words[0] == "throw" || words[0] == "crank" {
		return m.guide().Thing([]string{"points", words[1]}) + " (" + strings.Replace(words[2], "out", m.viewer.Say("hint.crank-out"), 1) + ")"
	}
	return m.guide().Thing([]string{"train", words[1]}) + " (" + m.viewer.Say(wording.Key("hint."+words[0])) + ")"
}

func (m *coach) controlHint(c *layouts.Control) string {
	switch {
	case c.Spoken:
		return m.guide().Hint(m.viewer.Say("menu.requests"), c.Name)
	case c.Outside && !m.outside:
		return m.viewer.Say("hint.go-outside", c.Name)
	case c.Shortcut != "" && len(ShortcutControls(m.viewer.Frame(), c.Shortcut)) == 1:
		return m.viewer.Say("hint.shortcut", c.Name, m.pressHint(c.Shortcut))
	}
	return m.viewer.Say("hint.control", c.Name)
}

func (m *coach) guide() phone.Guide { return phone.Guide{Viewer: m.viewer} }
