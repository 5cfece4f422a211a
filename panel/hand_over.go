package panel

import (
	"slices"

	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/panel/internal/ui"
)

// openHandOver has a box to tick for each thing that the relief must be told of.
func (m *telephone) openHandOver(told []script.Topic) *ui.Menu {
	var items []ui.Item
	line := "handover"
	for i, topic := range script.Topics {
		has := slices.Contains(told, topic)
		line += pick(has, " "+string(topic), "")
		items = append(items, ui.Item{Label: pick(has, "[x] ", "[ ] ") + m.viewer.Say(wording.Key("state."+topic)), Do: func() {
			m.pages.Close()
			others := slices.DeleteFunc(slices.Clone(told), func(t script.Topic) bool { return t == topic })
			m.openHandOver(pick(has, others, append(others, topic))).Select(i)
		}})
	}
	items = append(items, m.commands.item("", m.viewer.Say("menu.hand-over-now"), line))
	return m.pages.OpenMenu(m.viewer.Say("script.hand-over"), items...).Under(m.viewer.Say("menu.hand-over-help"))
}
