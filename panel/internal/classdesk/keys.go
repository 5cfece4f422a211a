package classdesk

import (
	"slices"
	"strings"

	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/panel/internal/class"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

const longestSeed = 9

type key struct {
	name  string
	label wording.Key
	do    func()
}

func (m *Model) keys() []key {
	keys := []key{
		{"Enter", "class.watch", m.visit(PanelOnly)},
		{"a", "class.all", func() { m.all = !m.all }},
		{"g", "class.give", m.withChosen(func(class.Trainee) { m.openGifts() })},
		{"y", "class.hints", m.withChosen(func(class.Trainee) { m.openHints() })},
		{"Space", "class.pause", m.withChosen(m.togglePause)},
		{"r", "bar.rewind", m.withChosen(func(class.Trainee) { m.rewind() })},
		{"f", "bar.faults", m.withChosen(m.openFaults)},
		{"c", "class.speak", m.visit(Voices)},
		{"d", "page.debrief", m.visit(Debriefing)},
		{"t", "class.seating", m.withChosen(m.openSeating)},
		{"o", "class.own", func() { m.leaveFor(Errand{}) }},
		{"s", "class.show", func() { m.leaveFor(Errand{Shown: true}) }},
		{"q", "bar.quit", m.askToEnd},
	}
	if slices.ContainsFunc(m.trainees, func(t class.Trainee) bool { return t.Run.Seats() > 1 }) {
		keys = slices.Insert(keys, 1, key{"l", "line.key", m.visit(Line)})
	}
	return keys
}

func (m *Model) key(name string) {
	at := slices.IndexFunc(m.keys(), func(k key) bool { return strings.ToLower(k.name) == ui.If(name == " ", "space", name) })
	switch {
	case name == "ctrl+c":
		m.askToEnd()
	case m.pages.IsOpen():
		m.pages.Key(name)
	case at >= 0:
		m.keys()[at].do()
	case name == "up", name == "down":
		m.at = max(min(m.at+ui.If(name == "up", -1, 1), len(m.trainees)-1), 0)
	case name == "backspace":
		m.seed = m.seed[:max(len(m.seed)-1, 0)]
	case len(name) == 1 && name >= "0" && name <= "9" && len(m.seed) < longestSeed:
		m.seed += name
	}
}

func (m *Model) withChosen(do func(class.Trainee)) func() {
	return func() {
		if len(m.trainees) == 0 {
			m.message = message{text: m.phrases.Say("class.empty"), bad: true}
			return
		}
		do(m.trainees[m.at])
	}
}

// chosen lists those whom a key acts on, with one trainee for each railway.
func (m *Model) chosen() (chosen []class.Trainee) {
	for i, t := range m.trainees {
		if (m.all || i == m.at) && !slices.ContainsFunc(chosen, func(other class.Trainee) bool { return other.Run == t.Run }) {
			chosen = append(chosen, t)
		}
	}
	return chosen
}

func (m *Model) askToEnd() {
	if m.pages.CloseAll(); len(m.trainees) == 0 {
		m.quits = true
		return
	}
	m.pages.OpenMenu(m.phrases.Say("bar.quit"), ui.Item{Key: "q", Label: m.phrases.Say("class.end"), Do: func() { m.quits = true }})
}

func (m *Model) togglePause(t class.Trainee) {
	pause := !m.viewers[seatOf(t)].Frame().HaltedBy(run.ByInstructor)
	for _, t := range m.chosen() {
		t.Run.Halt(run.ByInstructor, pause)
	}
}

func (m *Model) rewind() {
	for _, t := range m.chosen() {
		v := m.viewers[seatOf(t)]
		m.explain(v.Seek(v.Frame().Now - run.RewindStep))
	}
}

func (m *Model) openHints() {
	var items []ui.Item
	for _, level := range script.HintLevels {
		label := wording.Capital(m.phrases.Say(wording.Key("hints." + level)))
		items = append(items, ui.Item{Label: label, Do: func() {
			m.message = message{text: m.phrases.Say("status.done", label)}
			for i, t := range m.trainees {
				if m.all || i == m.at {
					m.explain(m.room.SetHints(t, level))
				}
			}
		}})
	}
	m.pages.OpenMenu(m.phrases.Say("menu.hints"), items...)
}

func (m *Model) openSeating(t class.Trainee) {
	say := m.phrases.Say
	m.pages.OpenMenu(t.Name,
		ui.Item{Label: say("class.share"), Do: func() {
			var hosts []ui.Item
			for _, host := range m.trainees {
				if host.With == "" && host.Name != t.Name {
					hosts = append(hosts, ui.Item{Label: host.Name, Do: func() { m.room.Seat(t.Name, host.Name) }})
				}
			}
			m.pages.OpenMenu(say("class.share"), hosts...)
		}},
		ui.Item{Label: say("class.unshare"), Do: func() { m.room.Seat(t.Name, t.Name) }},
		ui.Item{Label: say("class.reopen"), Do: func() { m.room.Reopen(t.Name) }},
		ui.Item{Label: say("class.remove"), Do: func() { m.room.Remove(t.Name) }},
		ui.Item{Label: say("class.carry-on"), Do: m.carryOn},
		ui.Item{Label: say("class.place"), Do: func() { m.openPlaces(t) }})
}

func (m *Model) openPlaces(t class.Trainee) {
	l := m.viewers[seatOf(t)].Frame().Layout
	if l.Railway != nil {
		var posts []ui.Item
		for _, post := range l.Railway.Posts.All {
			posts = append(posts, ui.Item{Label: post.Place(), Do: func() { m.room.SetPlace(t.Name, post.Name) }})
		}
		m.pages.OpenMenu(t.Name, posts...)
		return
	}
	if len(l.Workplaces.All) == 0 {
		m.message = message{text: m.phrases.Say("class.one-place", l.Title), bad: true}
		return
	}
	var items []ui.Item
	for _, name := range l.Workplaces.List() {
		items = append(items, ui.Item{Label: m.phrases.Say("place.own", name), Do: func() { m.room.SetPlace(t.Name, name) }})
	}
	m.pages.OpenMenu(t.Name, items...)
}
