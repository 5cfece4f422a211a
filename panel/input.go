package panel

import (
	"image"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"tco/layouts/source"
	"tco/panel/internal/canvas"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// keymap holds what each key does while nothing else has the keyboard.
type keymap map[string]func()

// quotedWidth is as much of a pasted line as a message repeats.
const quotedWidth = 30

// keys takes a message apart: fast typing brings several keys in one, and Esc just before a key reads as Alt.
func (m *model) keys(msg tea.KeyMsg) {
	if msg.Paste {
		m.paste(string(msg.Runes))
		return
	}
	if msg.Alt && !m.prompt.IsOpen() {
		m.key(tea.KeyMsg{Type: tea.KeyEsc})
		msg.Alt = false
	}
	if msg.Type != tea.KeyRunes || msg.Alt {
		m.key(msg)
		return
	}
	for _, r := range msg.Runes {
		m.key(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}})
	}
}

// paste gives text to the prompt, whatever had the keyboard.
func (m *model) paste(text string) {
	if text == "" {
		return
	}
	m.pages.CloseAll()
	m.tableau.dropEntry()
	failure := m.prompt.Paste(text)
	if failure != nil {
		line := "`" + canvas.Truncate(source.Printable(failure.Line), quotedWidth) + "`"
		why := strings.TrimSuffix(run.Explain(m.viewer.Phrases(), failure.Err), ".")
		m.status.complain(m.viewer.Say("status.paste-stopped", strconv.Itoa(failure.Number), line, why))
	}
}

func (m *model) key(msg tea.KeyMsg) {
	switch msg.Type {
	case tea.KeyCtrlJ:
		msg.Type = tea.KeyEnter
	case tea.KeyCtrlH:
		msg.Type = tea.KeyBackspace
	}
	name := strings.ToLower(msg.String())
	if m.pages.Yield(name) {
		m.holdClock() // so that the key works on the clock as it is after the call
	}
	switch {
	case name == "ctrl+c":
		m.quit()
	case name == "q" && m.tooSmall():
		m.askToQuit()
	case name == "ctrl+z" && !m.viewer.Frame().Confined(): // which would stop the whole class
		m.effect = tea.Suspend
	case m.tooSmall() && m.size != image.Point{}:
	case m.pages.IsOpen():
		m.pages.Key(name)
	case m.prompt.IsOpen():
		m.prompt.Key(msg)
	default:
		m.shortcut(name)
	}
}

// shortcut works a key while no page or prompt has the keyboard.
func (m *model) shortcut(name string) {
	taken := m.storyKey(name) || m.tableau.mapKey(name) || m.tableau.entryKey(name)
	if do := m.shortcuts[name]; !taken && do != nil {
		do()
	}
}

func (m *model) mouse(e tea.MouseEvent) {
	at := image.Pt(e.X, e.Y)
	back := e.Button == tea.MouseButtonWheelUp || e.Button == tea.MouseButtonWheelLeft
	switch {
	case e.Action != tea.MouseActionPress || m.tooSmall():
	case e.IsWheel() && m.pages.IsOpen():
		m.pages.Key(ui.If(back, "up", "down"))
	case e.IsWheel():
		m.tableau.wheel(ui.If(back, -1, 1), e.Shift || e.Button == tea.MouseButtonWheelLeft || e.Button == tea.MouseButtonWheelRight)
	case e.Button == tea.MouseButtonRight && !m.pages.IsOpen():
		m.tableau.inspectAt(at)
	case e.Button == tea.MouseButtonLeft:
		m.screen.Click(at)
	}
}
