package panel

import (
	"slices"
	"strings"
	"unicode/utf8"

	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
	"tco/panel/internal/tableau"
	"tco/panel/internal/ui"
)

// entryKind says what is being typed. Its value is the key of its wording.
type entryKind wording.Key

const (
	noEntry     entryKind = ""
	signalEntry entryKind = "entry.signal"
	trackEntry  entryKind = "entry.track"
	pointsEntry entryKind = "entry.points"
	leverEntry  entryKind = "entry.lever"
	krukjeEntry entryKind = "entry.krukje"
)

const longestName = 24

// entry is the name of a button, while it is being typed.
type entry struct {
	kind entryKind
	text string
	// committing is true while the typed button is being worked.
	committing bool
}

// entryKey takes a key if it belongs to a name, and reports whether it did.
func (m *tableauModel) entryKey(key string) bool {
	e, letter := &m.entry, utf8.RuneCountInString(key) == 1
	digit := letter && key >= "0" && key <= "9"
	switch {
	case e.kind == noEntry && !digit && (key != "p" || !m.board.inspecting): // there P starts a signal's name
		return false
	case e.kind == noEntry:
		*e = entry{kind: signalEntry, text: key}
	case key == "enter":
		m.commitEntry()
	case key == "backspace" && e.text != "":
		e.text = ui.DropLastRune(e.text)
	case key == "backspace":
		*e = entry{}
	case key == "tab":
		if matches := m.entryMatches(e.text); len(matches) > 0 {
			e.text = matches[0].name
		}
	case e.kind == pointsEntry && (key == "+" || key == "-") && e.text != "":
		m.turnTypedKey(key)
	case digit, letter && (e.kind == trackEntry || len(m.entryMatches(e.text+key)) > 0):
		if len(e.text) < longestName {
			e.text += key
		}
	case key == "esc":
		return false
	default:
		*e = entry{} // any other key is a command, and gives the name up
		return false
	}
	if target, ok := m.typedTarget(); ok {
		m.board.reveal(target)
	}
	return true
}

type match struct {
	name   string
	target tableau.Target
}

// namesOf lists the first few matches.
func namesOf(matches []match) string {
	const few = 12
	var names []string
	for _, match := range matches[:min(len(matches), few)] {
		names = append(names, match.name)
	}
	return strings.Join(names, " ")
}

// entryMatches lists the buttons whose name starts with some text, an exact match first.
func (m *tableauModel) entryMatches(text string) (matches []match) {
	add := func(name string, target tableau.Target) {
		if strings.EqualFold(name, text) {
			at := slices.IndexFunc(matches, func(m match) bool { return !strings.EqualFold(m.name, text) })
			matches = slices.Insert(matches, ui.If(at < 0, len(matches), at), match{name, target})
		} else if strings.HasPrefix(strings.ToLower(name), strings.ToLower(text)) {
			matches = append(matches, match{name, target})
		}
	}
	switch l := m.viewer.Frame().Layout; m.entry.kind {
	case signalEntry:
		for _, s := range l.Signals.All {
			add(s.Name, tableau.Target{Signal: s})
		}
		if m.board.inspecting {
			for _, s := range l.Signals.All {
				if number, automatic := strings.CutPrefix(s.Name, "P"); automatic {
					add(number, tableau.Target{Signal: s})
				}
			}
			for _, t := range m.viewer.Frame().Trains {
				add(string(t.ID), tableau.Target{Train: t.ID})
			}
			for _, p := range l.Points.All {
				add(p.Name, tableau.Target{Points: p})
			}
		}
	case trackEntry:
		for _, t := range l.Tracks.All {
			add(t.Name, tableau.Target{Track: t})
		}
	case leverEntry:
		for _, c := range l.Levers.All {
			add(c.Label, tableau.Target{Control: c})
		}
	case krukjeEntry:
		for i, krukje := range l.Krukjes.All {
			add(l.Krukjes.List()[i], tableau.Target{Control: krukje.Control})
		}
	case pointsEntry:
		for _, p := range l.Points.All {
			add(p.Name, tableau.Target{Points: p})
		}
	}
	return matches
}

// typedTarget returns the button that the view follows while a name is typed.
func (m *tableauModel) typedTarget() (tableau.Target, bool) {
	if matches := m.entryMatches(m.entry.text); m.entry.text != "" && len(matches) > 0 {
		return matches[0].target, true
	}
	return noTarget, false
}

// takeEntry ends the entry, and returns the button of exactly that name.
func (m *tableauModel) takeEntry() (tableau.Target, bool) {
	e, matches := m.entry, m.entryMatches(m.entry.text)
	m.entry = entry{}
	if len(matches) > 0 && strings.EqualFold(matches[0].name, e.text) {
		return matches[0].target, true
	}
	if e.text != "" {
		text := m.viewer.Say("status.no-such", m.viewer.Say(wording.Key(e.kind)), source.Printable(e.text))
		if len(matches) > 0 {
			text += " " + m.viewer.Say("status.did-you-mean", namesOf(matches))
		}
		m.status.complain(text)
	}
	return noTarget, false
}

func (m *tableauModel) commitEntry() {
	e := m.entry
	target, ok := m.takeEntry()
	if !ok {
		return
	}
	m.board.reveal(target)
	f := m.viewer.Frame()
	krukje, _ := f.Layout.Krukjes.Find(e.text)
	if e.kind == krukjeEntry && f.Positions[krukje.Control.ID] == layouts.Off && !m.board.inspecting {
		m.makeMove(krukje, "")
		return
	}
	m.entry.committing = true
	m.activate(target, target.Points != nil && target.Points.Working != layouts.Central && m.board.outside)
	m.entry.committing = false
}

// typeInFrame starts the number of a lever or a krukje, and goes outside to show the frame under its tracks.
func (m *tableauModel) typeInFrame(kind entryKind) {
	levers := m.viewer.Frame().Layout.Levers.All
	if len(levers) == 0 {
		return
	}
	if !m.board.outside {
		m.board.reveal(workedBy(tableau.Target{Control: levers[len(levers)/2]}))
	}
	m.entry = entry{kind: kind}
	m.board.showOutside(true)
}

func (m *tableauModel) turnTypedKey(lie string) {
	target, ok := m.takeEntry()
	if ok {
		m.commands.exec("key " + source.Quote(target.Points.Name) + " " + lie)
	}
}
