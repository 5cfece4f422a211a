package terminal

import (
	"time"

	tea "github.com/charmbracelet/bubbletea"
)

// keyGap is shorter than any typist's pause between two keys.
const keyGap = 5 * time.Millisecond

// gatherer finds pastes among keys that come one message each, as from the Windows console.
type gatherer struct {
	tea.Model
	typist typist
	held   []tea.KeyMsg
	text   []byte
}

// pauseMsg ends a wait, and holds the length of the text when that began.
type pauseMsg int

func (g *gatherer) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case pauseMsg:
		if int(msg) < len(g.text) {
			return g, g.wait()
		}
		return g, g.pass(g.release()...)
	case tea.KeyMsg:
		if isBareModifier(msg) {
			return g, nil
		}
		if text := typedText(msg); text != "" {
			return g, g.hold(msg, text)
		}
		released := g.release()
		g.typist.note(msg)
		return g, g.pass(append(released, msg)...)
	case tea.MouseMsg:
		return g, g.pass(append(g.release(), msg)...)
	}
	return g, g.pass(msg)
}

func (g *gatherer) hold(key tea.KeyMsg, text string) tea.Cmd {
	if len(g.text) > maxPaste {
		return nil
	}
	g.held, g.text = append(g.held, key), append(g.text, text...)
	if len(g.held) > 1 {
		return nil
	}
	return g.wait()
}

func (g *gatherer) wait() tea.Cmd {
	gap, length := keyGap, len(g.text)
	if len(g.held) > 1 {
		gap = burstGap
	}
	return tea.Tick(gap, func(time.Time) tea.Msg { return pauseMsg(length) })
}

func (g *gatherer) release() (messages []tea.Msg) {
	held, text := g.held, g.text
	g.held, g.text = nil, nil
	if g.typist.pasted(text) {
		return []tea.Msg{g.typist.paste(text)}
	}
	for _, key := range held {
		g.typist.note(key)
		messages = append(messages, key)
	}
	return messages
}

func (g *gatherer) pass(messages ...tea.Msg) tea.Cmd {
	commands := make([]tea.Cmd, len(messages))
	for i, message := range messages {
		g.Model, commands[i] = g.Model.Update(message)
	}
	return tea.Batch(commands...)
}

// isBareModifier spots Alt, Ctrl, Caps Lock and the like, which the console reports as a key without a character.
func isBareModifier(key tea.KeyMsg) bool {
	return key.Type == tea.KeyRunes && len(key.Runes) == 1 && key.Runes[0] == 0
}

// typedText is empty for a key that text cannot contain.
func typedText(key tea.KeyMsg) string {
	switch key.Type {
	case tea.KeyRunes:
		return string(key.Runes)
	case tea.KeySpace:
		return " "
	case tea.KeyEnter, tea.KeyCtrlJ, tea.KeyTab:
		return string(rune(key.Type))
	}
	return ""
}
