package terminal

import (
	"bytes"
	"regexp"
	"strings"
	"time"
	"unicode"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
)

const (
	// maxPaste is in bytes. A longer paste keeps the whole lines that fit.
	maxPaste = 1 << 20
	// burstGap is the silence that ends a paste without brackets.
	burstGap = 50 * time.Millisecond
)

// sentence matches a comment, or a word with another after it. A colon before that would be the key for the prompt.
var sentence = regexp.MustCompile(`^\s*(#.|[^:\x00-\x1f]*\pL{3},? +[\pL\d"])`)

// typist tells a burst of keys from a paste that the terminal did not put in brackets.
type typist struct {
	// atPrompt is set between a colon and Enter, where words are typed too.
	atPrompt bool
}

func (t *typist) note(key tea.KeyMsg) {
	switch key.String() {
	case ":", "alt+:":
		t.atPrompt = true
	case "enter", "ctrl+j", "esc":
		t.atPrompt = false
	}
}

func (t *typist) pasted(burst []byte) bool {
	if !t.atPrompt {
		return sentence.Match(burst)
	}
	end := bytes.IndexAny(burst, "\r\n\x1b")
	return end >= 0 && sentence.Match(burst[end:])
}

// paste makes the message for pasted bytes: printable text, with tabs and newlines.
func (t *typist) paste(raw []byte) tea.KeyMsg {
	if len(raw) > maxPaste {
		raw = raw[:bytes.LastIndexAny(raw[:maxPaste], "\r\n")+1]
	}
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.ToValidUTF8(string(raw), ""))
	text = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return -1
		}
		return r
	}, ansi.Strip(text))
	t.atPrompt = !strings.HasSuffix(text, "\n")
	return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(text), Paste: true}
}
