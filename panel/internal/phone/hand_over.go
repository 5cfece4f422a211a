package phone

import (
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// topicOf says under which heading the relief is told of each thing on the worksheet.
var topicOf = map[interlocking.EventKind]script.Topic{
	sim.NotedReport: "faults", sim.NotedCall: "faults", sim.NotedDoubt: "faults", sim.NotedWorks: "works",
	sim.NotedHalt: "orders", sim.NotedHold: "orders", sim.NotedWarning: "orders",
	sim.NotedKeys: "blocked", sim.NotedReminder: "blocked",
}

func onTheSheet(f *run.Frame) (topics []script.Topic) {
	for _, e := range f.InForce {
		if topic := topicOf[e.Kind]; topic != "" && !slices.Contains(topics, topic) {
			topics = append(topics, topic)
		}
	}
	return topics
}

// openHandOver reads the worksheet out to the relief. The dispatcher can add to that, or leave out.
func (m *Phone) openHandOver() { m.openTopics(onTheSheet(m.Viewer.Frame())).Select(len(script.Topics)) }

func (m *Phone) openTopics(told []script.Topic) *ui.Menu {
	var items []ui.Item
	line, text := "handover", []string{m.Viewer.Say("menu.hand-over-help")}
	for i, topic := range script.Topics {
		has := slices.Contains(told, topic)
		line += ui.If(has, " "+string(topic), "")
		items = append(items, ui.Item{Label: box(has) + m.Viewer.Say(wording.Key("state."+topic)), Do: func() {
			m.Pages.Close()
			m.openTopics(toggled(told, topic)).Select(i)
		}})
	}
	var entries []string
	for _, e := range m.Viewer.Frame().InForce {
		entries = append(entries, m.Viewer.Phrases().Event(e))
	}
	if entries != nil {
		text = append(text, "", strings.Join(entries, ". ")+".")
	}
	items = append(items, m.item(m.Viewer.Say("menu.hand-over-now"), line))
	return m.Pages.OpenMenu(m.Viewer.Say("script.hand-over"), items...).Under(text...)
}
