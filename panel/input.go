package panel

import (
	"image"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"tco/interlocking"
	"tco/layouts"
)

// shortcuts holds what each key does while nothing else has the keyboard.
func (m *model) shortcuts() map[string]func() {
	choice := func(c interlocking.Choice) func() { return func() { m.choose(c) } }
	command := func(line string) func() { return func() { m.exec(line) } }
	move := func(x, y int) func() { return func() { m.moveCursor(image.Pt(x, y)) } }
	scroll := func(x, y int) func() { return func() { m.board.scrollBy(image.Pt(x, y)) } }
	return map[string]func(){
		"n": choice(interlocking.Choice(layouts.NORM)), "b": choice(interlocking.Choice(layouts.BS)),
		"a": choice(interlocking.Choice(layouts.AUT)), "h": choice(interlocking.Herr),
		"s": command("press STOP"), "d": command("press DOOR"),
		"t": func() { m.entry = entry{kind: trackEntry} }, "w": func() { m.entry = entry{kind: pointsEntry} },
		"j": func() { m.typeInFrame(leverEntry) }, "u": func() { m.typeInFrame(krukjeEntry) }, "tab": m.toggleFullOutside,
		"p": func() { m.openShortcut("p") }, "z": m.silence, "k": m.openReminders,
		"left": move(-1, 0), "right": move(1, 0), "up": move(0, -1), "down": move(0, 1),
		"enter": func() { m.activate(m.board.cursor, m.board.outside) }, "esc": m.escape,
		"pgup": scroll(-m.size.X/2, 0), "pgdown": scroll(m.size.X/2, 0), "home": scroll(-maxScroll, 0), "end": scroll(maxScroll, 0),
		"shift+up": scroll(0, -2), "shift+down": scroll(0, 2), "shift+left": scroll(-8, 0), "shift+right": scroll(8, 0),
		" ": m.togglePause, "+": m.faster, "=": m.faster, "-": m.slower, ".": m.step,
		"r": m.rewind, "[": m.rewind, "]": m.skipAhead,
		"o": m.toggleOverlay, "v": m.toggleOutside, "i": m.toggleInspector, "x": m.toggleMute,
		"c": m.telephone, "f": m.openFaults, "m": m.openMain, "l": m.openTrainList, "g": m.openBench,
		":": m.openPrompt, "?": m.openHelp, "f1": m.openHelp, "q": m.quit,
	}
}

func (m *model) quit() { m.effect = tea.Quit }

// keys takes a message apart: fast typing and pasting bring several keys in one, and Esc just before a key reads as Alt.
func (m *model) keys(msg tea.KeyMsg) {
	if msg.Alt && !m.prompt.active {
		m.key(tea.KeyMsg{Type: tea.KeyEsc})
		msg.Alt = false
	}
	if msg.Type != tea.KeyRunes || msg.Alt || msg.Paste && m.prompt.active {
		m.key(msg)
		return
	}
	for _, r := range msg.Runes {
		m.key(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}})
	}
}

func (m *model) key(msg tea.KeyMsg) {
	if msg.Type == tea.KeyCtrlJ {
		msg.Type = tea.KeyEnter
	}
	switch name := strings.ToLower(msg.String()); {
	case name == "ctrl+c", name == "q" && m.tooSmall():
		m.quit()
	case name == "ctrl+z":
		m.effect = tea.Suspend
	case m.tooSmall() && m.size != image.Point{}:
	case len(m.dialogs) > 0:
		m.dialogs[len(m.dialogs)-1].key(m, name)
	case m.prompt.active:
		m.promptKey(msg)
	case m.entryKey(name):
	default:
		if do := m.shortcuts()[name]; do != nil {
			do()
		}
	}
}

func (m *model) mouse(e tea.MouseEvent) {
	at := image.Pt(e.X, e.Y)
	switch {
	case e.Action != tea.MouseActionPress || m.tooSmall():
	case e.IsWheel():
		m.wheel(e)
	case e.Button == tea.MouseButtonRight && len(m.dialogs) == 0:
		if target, _, ok := m.board.targetAt(at, true); ok && m.outsideExam() {
			m.board.inspecting = true
			m.inspect(target)
		}
	case e.Button == tea.MouseButtonLeft:
		for _, h := range slices.Backward(m.hits) {
			if at.In(h.area) {
				h.click(at)
				return
			}
		}
	}
}

func (m *model) wheel(e tea.MouseEvent) {
	step := 1
	if e.Button == tea.MouseButtonWheelUp || e.Button == tea.MouseButtonWheelLeft {
		step = -1
	}
	sideways := e.Shift || e.Button == tea.MouseButtonWheelLeft || e.Button == tea.MouseButtonWheelRight
	switch {
	case len(m.dialogs) > 0:
		m.dialogs[len(m.dialogs)-1].key(m, pick(step < 0, "up", "down"))
	case sideways || !m.board.scrollsDown():
		m.board.scrollBy(image.Pt(8*step, 0))
	default:
		m.board.scrollBy(image.Pt(0, step))
	}
}
