package panel

import (
	"image"
	"slices"

	"tco/panel/internal/coach"
	"tco/panel/internal/ui"
)

// presents reports whether the lectern has the screen. It gives way to the whole panel, and to each view that is opened on that.
func (m *model) presents() bool {
	doing := m.tableau.activity()
	return m.viewer.Frame().Telling != nil && !m.wholePanel && !doing.mapped && !doing.outside && !doing.inspecting &&
		doing.typing == noEntry && !m.viewer.Foreseeing()
}

// looksAround lists the keys that move over the whole panel, and so bring that up.
var looksAround = []string{"left", "right", "up", "down", "pgup", "pgdown", "home", "end", "shift+left", "shift+right", "shift+up", "shift+down", "/"}

// storyKey reports whether a key belongs to a story that is being told.
func (m *model) storyKey(name string) bool {
	switch b := &m.tableau.board; {
	case m.viewer.Frame().Telling == nil:
		return false
	case name == "tab" && !b.outside:
		m.wholePanel, b.mapped, b.cursor = m.presents(), false, noTarget
		return true
	case !m.presents():
		enterIsFree := b.cursor == noTarget && m.tableau.entry.kind == noEntry && !b.mapped
		return (name == "<" || name == ">" || name == "enter" && enterIsFree) && m.lectern.Key(name)
	}
	m.wholePanel = slices.Contains(looksAround, name)
	return m.lectern.Key(name)
}

func (m *model) drawLectern(s *ui.Screen, area image.Rectangle) {
	m.lectern.DrawKeys(s, ui.CutBottom(&area, 1), m.shortcut)
	m.tableau.board.suit(m.size.X, m.renderer.Glyphs())
	spare := m.lectern.Draw(s, area, m.renderer.Glyphs(), m.tableau.options(s.Now, coach.Hint{}))
	if m.prompt.IsOpen() {
		m.prompt.Draw(s, ui.CutBottom(&area, 2))
	} else {
		m.status.drawMessage(s, spare)
	}
	m.pages.Draw(s, image.Rectangle{}, s.Size().Y-1)
}
