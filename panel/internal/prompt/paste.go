package prompt

import (
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
)

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Failure is the line at which a paste stopped.
type Failure struct {
	// Number counts the paste's lines from 1.
	Number int
	Line   string
	Err    error
}

// Paste types text at the cursor, submits each line that it ends, and leaves the rest in the open prompt.
// If a line fails, that line and then the ones after it are the next that the history recalls.
func (p *Model) Paste(text string) *Failure {
	lines := strings.Split(lineEnds.Replace(text), "\n")
	last := len(lines) - 1
	for i, line := range lines[:last] {
		p.insert(line)
		whole := strings.TrimSpace(p.input.Value())
		err := p.submit(Pasted)
		if err != nil {
			p.keep(lines[i+1:])
			return &Failure{Number: i + 1, Line: whole, Err: err}
		}
	}
	if lines[last] != "" {
		p.insert(lines[last])
		p.complete()
	}
	return nil
}

func (p *Model) insert(text string) {
	if !p.open {
		p.open, p.back = true, 0
		p.set("")
	}
	// Marked as a paste, a word such as "left" is not taken for the key of that name.
	p.input, _ = p.input.Update(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(text), Paste: true})
}

// keep puts lines in the history, behind its newest.
func (p *Model) keep(lines []string) {
	var kept []string
	for _, line := range slices.Backward(lines) {
		if strings.TrimSpace(line) != "" {
			kept = append(kept, strings.TrimSpace(line))
		}
	}
	p.history = slices.Insert(p.history, len(p.history)-1, kept...)
}
