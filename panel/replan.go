package panel

import (
	"cmp"
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
	"tco/panel/internal/run"
	"tco/panel/internal/sheet"
	"tco/panel/internal/ui"
)

// replanner changes a train's planned track.
type replanner struct {
	viewer   *run.Viewer
	pages    *ui.Pages
	commands *commander
}

func (m *replanner) openTrains() {
	var items []ui.Item
	for _, e := range m.viewer.Frame().Expected {
		if e.Service != nil {
			label := e.Enter.HourMinute() + "  " + string(e.ID) + " → " + e.To.Neighbour
			items = append(items, ui.Item{Label: label, Note: sheet.TracksOf(e), Do: func() { m.openTrain(e.ID) }})
		}
	}
	m.pages.OpenMenu(m.viewer.Say("menu.replan"), items...)
}

// openTrain offers the tracks beside the one where a train stops. For one that does not, it is the one with the most beside it.
func (m *replanner) openTrain(id field.TrainID) {
	tracks, stays := m.viewer.Options(id)
	best, most := sim.Stay{Train: id}, 0
	for _, stay := range stays {
		if stay.Train != id {
			continue
		}
		if worth := len(besides(stay.Track, tracks)) * ui.If(stay.Stops, len(tracks), 1); worth > most {
			best, most = stay, worth
		}
	}
	m.offer(best, tracks, stays)
}

func (m *replanner) openStay(stay sim.Stay) {
	tracks, stays := m.viewer.Options(stay.Train)
	m.offer(stay, tracks, stays)
}

func (m *replanner) offer(stay sim.Stay, tracks []*layouts.Track, stays []sim.Stay) {
	var items []ui.Item
	for _, track := range besides(stay.Track, tracks) {
		item := m.commands.item("", m.describe(track, stay), "plan "+source.Quote(string(stay.Train))+" track "+source.Quote(track.Name))
		if m.viewer.Frame().May(run.UseAids) {
			others := m.whoIsOn(track, stay, stays)
			item.Label += ui.If(others == "", "", m.viewer.Say("menu.track-taken", others))
			item.Note = ui.If(others == "", m.viewer.Say("menu.track-free"), "")
		}
		items = append(items, item)
	}
	if items == nil {
		m.commands.status.tell(m.viewer.Say("status.no-other-track", string(stay.Train)))
		return
	}
	m.pages.OpenMenu(m.viewer.Say("menu.instead-of", string(stay.Train), stay.Track.Name), items...)
}

func (m *replanner) describe(track *layouts.Track, stay sim.Stay) string {
	f, name := m.viewer.Frame(), wording.Capital(m.viewer.Phrases().Ref(interlocking.TrackRef(track)))
	hasPlatform := func(t *layouts.Track) bool { return field.Call{Platforms: f.Layout.Platforms}.Serves(t) }
	if stay.Stops && hasPlatform(stay.Track) && !hasPlatform(track) {
		return m.viewer.Say("menu.no-platform", name)
	}
	return name
}

func (m *replanner) whoIsOn(track *layouts.Track, stay sim.Stay, stays []sim.Stay) string {
	var others []string
	stay.Track = track
	for _, other := range stays {
		if stay.Meets(other) {
			others = append(others, cmp.Or(string(other.Train), m.viewer.Say("pane.works")))
		}
	}
	return strings.Join(others, ", ")
}

// besides returns those of some tracks that lie beside one, which may be nil.
func besides(track *layouts.Track, tracks []*layouts.Track) []*layouts.Track {
	beside := slices.DeleteFunc(slices.Clone(tracks), func(t *layouts.Track) bool {
		return track == nil || t == track || t.Normal != 0 ||
			t.End(layouts.Left).X >= track.End(layouts.Right).X || track.End(layouts.Left).X >= t.End(layouts.Right).X
	})
	slices.SortFunc(beside, func(a, b *layouts.Track) int { return byName(a.Name, b.Name) })
	return beside
}
