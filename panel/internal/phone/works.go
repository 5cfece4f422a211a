package phone

import (
	"strconv"

	"tco/interlocking"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/source"
	"tco/panel/internal/ui"
)

// A grant can end at grantChoices round times, grantStep apart.
const (
	grantStep    = 5 * layouts.Minute
	grantChoices = 9
)

// openWorks rings the foreman about any of his tracks.
func (m *Phone) openWorks() {
	var (
		items []ui.Item
		notes []string
	)
	for _, w := range m.Viewer.Frame().Telephone.Works {
		track := interlocking.TrackRef(w.Track)
		items = append(items, m.worksReplies(track)...)
		if w.Stage == sim.WorksGranted {
			granted := interlocking.Event{Kind: sim.TrackGranted, Subject: track, Object: interlocking.Label(w.Until.HourMinute())}
			notes = append(notes, m.Viewer.Phrases().Event(granted))
		}
	}
	if items == nil && notes != nil {
		m.Console.Tell(notes...)
		return
	}
	m.Pages.OpenMenu(m.Viewer.Say("menu.foreman"), items...).Under(notes...)
}

// worksReplies offers the next step in the work on a track, if that is the dispatcher's.
func (m *Phone) worksReplies(track interlocking.Ref) []ui.Item {
	name, takeBack := m.name(track), "takeback track "+source.Quote(track.Name)
	for _, w := range m.Viewer.Frame().Telephone.Works {
		switch {
		case interlocking.TrackRef(w.Track) != track:
		case w.Stage == sim.WorksAsked:
			return []ui.Item{
				{Label: m.Viewer.Say("menu.grant", name), Do: func() { m.openGrant(w) }},
				m.item(m.Viewer.Say("menu.turn-down", name), takeBack),
			}
		case w.Stage == sim.WorksClear:
			return []ui.Item{m.item(m.Viewer.Say("menu.take-back", name), takeBack)}
		}
	}
	return nil
}

// openGrant lists times around the one that gives the foreman what he has asked for.
func (m *Phone) openGrant(w sim.Works) {
	now := m.Viewer.Frame().Now
	roundUp := func(t layouts.Tick) layouts.Tick { return (t + grantStep - 1) / grantStep * grantStep }
	asked := roundUp(now + w.Takes)
	first := max(roundUp(now+layouts.Minute), asked-grantChoices/2*grantStep)
	items := make([]ui.Item, grantChoices)
	for i := range items {
		until := first + layouts.Tick(i)*grantStep
		items[i] = ui.Item{Label: until.HourMinute(), Note: strconv.Itoa(int((until-now)/layouts.Minute)) + " min", Do: func() {
			m.speak("grant track " + source.Quote(w.Track.Name) + " until " + until.HourMinute())
		}}
	}
	title := m.Viewer.Say("menu.grant", m.name(interlocking.TrackRef(w.Track)))
	m.Pages.OpenMenu(title, items...).Select(int(max(asked-first, 0) / grantStep))
}
