package classdesk

import (
	"tco/panel/internal/class"
	"tco/panel/internal/run"
)

// rowsForBoth is the height from which a window can show the truth under the panel.
const rowsForBoth = 40

// Errand takes the instructor from the desk to a panel.
type Errand struct {
	// Railway is nil for the instructor's own, which may be Shown to all.
	Railway *run.Run
	Shown   bool
	// Trainee names the one whose post of it is shown.
	Trainee string
	// RoomForOutside is true if the window can show the truth under the panel.
	RoomForOutside bool
	Opens          Opening
}

// Opening is the menu or page with which a trainee's panel opens.
type Opening int

// The openings.
const (
	PanelOnly Opening = iota
	Faults
	Voices
	Debriefing
	Line
)

// TakeErrand returns what the desk has quit for, once. It is nil if the class has been ended.
func (m *Model) TakeErrand() *Errand {
	e := m.errand
	m.errand = nil
	return e
}

func (m *Model) leaveFor(e Errand) { m.errand, m.quits = &e, true }

func (m *Model) visit(opens Opening) func() {
	return m.withChosen(func(t class.Trainee) {
		if t.Run.Crash() != nil {
			m.message = message{text: m.phrases.Say("class.is-stopped", t.Name), bad: true}
			return
		}
		m.leaveFor(Errand{Railway: t.Run, Trainee: t.Name, RoomForOutside: m.size.Y >= rowsForBoth, Opens: opens})
	})
}
