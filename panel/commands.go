package panel

import (
	"tco/interlocking"
	"tco/layouts/source"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// commander is the one way from keys, clicks and the prompt to the railway.
type commander struct {
	viewer *run.Viewer
	status *statusLine
}

// try carries out a line of script, and shows its answer or why it was refused.
func (m *commander) try(line string) error {
	m.status.clear()
	before := lastOf(m.viewer.Frame().Acknowledged)
	answer, err := m.viewer.Exec(line)
	if said := lastOf(m.viewer.Frame().Acknowledged); said != before && said != nil {
		answer = append(answer, m.viewer.Phrases().Event(*said))
	}
	switch {
	case err != nil:
		m.status.explain(err)
	case answer != nil && m.status.text() == "": // a mistake matters more
		m.status.tell(answer...)
	}
	return err
}

func lastOf(events []interlocking.Event) *interlocking.Event {
	if len(events) == 0 {
		return nil
	}
	return &events[len(events)-1]
}

// Try, Tell and Complain make it the telephone's console.
func (m *commander) Try(line string) error { return m.try(line) }

func (m *commander) Tell(lines ...string) { m.status.tell(lines...) }

func (m *commander) Complain(text string) { m.status.complain(text) }

// exec is try for a command on which nothing else depends.
func (m *commander) exec(line string) { _ = m.try(line) } // the status line has the refusal

// item makes a menu's item that runs a line of script.
func (m *commander) item(key, label, line string) ui.Item {
	return ui.Item{Key: key, Label: label, Do: func() { m.exec(line) }}
}

// trackItems has an item for each track, which runs a line with that track between two parts.
func (m *commander) trackItems(before, after string) (items []ui.Item) {
	for _, t := range m.viewer.Frame().Layout.Tracks.All {
		items = append(items, m.item("", m.viewer.Phrases().Ref(interlocking.TrackRef(t)), before+" track "+source.Quote(t.Name)+after))
	}
	return items
}

func (m *commander) toggleDispatcher() {
	m.exec("dispatcher " + ui.If(m.viewer.Frame().AutoDispatcher, "manual", "auto"))
}

func (m *commander) toggleStaff() {
	m.exec("staff " + ui.If(m.viewer.Frame().AutoStaff, "manual", "auto"))
}
