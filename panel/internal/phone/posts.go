package phone

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
	"tco/panel/internal/ui"
)

// postItems are the calls that only make sense to another post of a railway.
func (m *Phone) postItems() []ui.Item {
	l := m.Viewer.Frame().Layout
	if l.Cuts == nil {
		return nil
	}
	items := []ui.Item{m.opens("s", "menu.about-track", m.openLines)}
	if slices.ContainsFunc(l.Crossings.All, isOthers) {
		items = append(items, m.opens("o", "menu.others-crossing", m.openOthersCrossings))
	}
	return items
}

func isOthers(c *layouts.Crossing) bool { return c.Watched && c.Keeper() != nil }

func (m *Phone) openLines() {
	var items []ui.Item
	for _, c := range m.Viewer.Frame().Layout.Cuts {
		items = append(items, ui.Item{Label: m.name(interlocking.TrackRef(c.Track())), Note: c.Edge.Neighbour, Do: func() { m.openLine(c) }})
	}
	m.Pages.OpenMenu(m.Viewer.Say("menu.about-track"), items...)
}

func (m *Phone) openLine(c *layouts.Cut) {
	call, line := "call neighbour "+source.Quote(c.Edge.Neighbour), "track "+source.Quote(c.Track().Name)
	forTrain := func(label wording.Key, ending string) ui.Item {
		return m.opens("", label, func() {
			m.openTrains(func(id field.TrainID) { m.exec(call + " " + line + " for " + trainWord(id) + ending) })
		})
	}
	m.about = interlocking.TrackRef(c.Track())
	m.Pages.OpenMenu(c.Edge.Neighbour+": "+m.name(m.about), forTrain("menu.ask-track", ""), forTrain("menu.return-track", " off"),
		m.item(m.Viewer.Say("menu.tell-blocked"), call+" blocked "+line), m.item(m.Viewer.Say("menu.tell-unblocked"), call+" blocked "+line+" off"))
}

func (m *Phone) openOthersCrossings() {
	var items []ui.Item
	for _, c := range m.Viewer.Frame().Layout.Crossings.All {
		if isOthers(c) {
			items = append(items, ui.Item{Label: c.Name, Note: c.Keeper().Place(), Do: func() { m.Pages.OpenMenu(c.Name, m.keeperItems(c)...) }})
		}
	}
	m.Pages.OpenList(m.Viewer.Say("menu.others-crossing"), items...)
}

// keeperItems tell the post that answers for a crossing what the storingsmelder shows of it.
func (m *Phone) keeperItems(c *layouts.Crossing) []ui.Item {
	if c.Keeper() == nil {
		return nil
	}
	keeper := c.Keeper().Place()
	call := "call post " + source.Quote(keeper) + " crossing " + source.Quote(c.Name)
	return []ui.Item{m.item(m.Viewer.Say("menu.tell-faulty", keeper), call), m.item(m.Viewer.Say("menu.tell-sound", keeper), call+" sound")}
}

// sightingItems has one for each section of the lines to a post of the railway.
func (m *Phone) sightingItems(neighbour string, warn func(interlocking.Ref) string) (items []ui.Item) {
	for _, c := range m.Viewer.Frame().Layout.Cuts {
		for _, s := range c.Track().Sections {
			if c.Edge.Neighbour == neighbour {
				items = append(items, m.item(m.Viewer.Say("menu.sighting-at", m.name(interlocking.SectionRef(s))), warn(interlocking.SectionRef(s))))
			}
		}
	}
	return items
}

// postPath names the items that lead to such a call, or returns nil.
func (m Guide) postPath(who string, rest []string) []string {
	say, off := m.Viewer.Say, rest[len(rest)-1] == "off"
	switch {
	case who == "post":
		label := ui.If[wording.Key](rest[len(rest)-1] == "sound", "menu.tell-sound", "menu.tell-faulty")
		return []string{say("menu.neighbour"), say("menu.others-crossing"), rest[2], say(label, rest[0])}
	case who != "neighbour":
	case rest[1] == "blocked":
		label := ui.If[wording.Key](off, "menu.tell-unblocked", "menu.tell-blocked")
		return []string{say("menu.neighbour"), say("menu.about-track"), m.Thing(rest[2:]), say(label)}
	case rest[1] == "track":
		label := ui.If[wording.Key](off, "menu.return-track", "menu.ask-track")
		return []string{say("menu.neighbour"), say("menu.about-track"), m.Thing(rest[1:]), say(label), m.Thing([]string{"train", rest[4]})}
	}
	return nil
}

// danger words what a neighbour is asked to warn of.
func (m Guide) danger(words []string, ending bool) string {
	l := m.Viewer.Frame().Layout
	for _, s := range l.Sections {
		if ref := interlocking.SectionRef(s); words[0] == "sighting" && slices.Equal(WordsOf(script.DangerText(l, ref)), words) {
			return ui.If(ending, m.Viewer.Phrases().Ref(ref), m.Viewer.Say("menu.sighting-at", m.Viewer.Phrases().Ref(ref)))
		}
	}
	return m.Thing(words)
}
