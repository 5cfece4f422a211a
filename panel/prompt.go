package panel

import (
	"image"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"tco/layouts/source"
	"tco/panel/internal/canvas"
)

// prompt is the `:` line.
type prompt struct {
	active bool
	input  textinput.Model
	// history runs from old to new; back counts the steps taken into it.
	history []string
	back    int
	// choices are the lines that the typed one can become. Tab is at chosen, or -1.
	choices []string
	chosen  int
}

func newPrompt() prompt {
	input := textinput.New()
	input.CharLimit = 500
	input.KeyMap.Paste.SetEnabled(false) // the terminal pastes; no clipboard program is run
	input.Focus()
	return prompt{input: input}
}

func (m *model) openPrompt() {
	m.prompt.active, m.prompt.back = true, 0
	m.prompt.set("")
	m.complete()
}

func (p *prompt) set(line string) {
	p.input.SetValue(line)
	p.input.CursorEnd()
}

func (m *model) complete() {
	p := &m.prompt
	m.do(func(l *live) { p.choices, p.chosen = l.shift.Session.Complete(p.input.Value()), -1 })
}

func (m *model) promptKey(msg tea.KeyMsg) {
	p := &m.prompt
	switch msg.String() {
	case "esc":
		p.active = false
	case "enter":
		m.submit()
	case "up":
		p.recall(1)
	case "down":
		p.recall(-1)
	case "tab", "shift+tab":
		if len(p.choices) != 1 {
			p.cycle(pick(msg.String() == "tab", 1, -1))
			return
		}
		p.set(p.choices[0] + " ")
	default:
		p.input, _ = p.input.Update(msg) // its only command makes the cursor blink
	}
	m.complete()
}

func (m *model) submit() {
	p := &m.prompt
	line := strings.TrimSpace(p.input.Value())
	if p.active = false; line == "" {
		return
	}
	p.history = append(slices.DeleteFunc(p.history, func(old string) bool { return old == line }), line)
	switch strings.ToLower(line) {
	case "q", "quit":
		m.quit()
	case "help":
		m.openHelp()
	default:
		if m.exec(line) && m.message.text == "" && len(m.dialogs) == 0 {
			m.tell(m.say("status.done", source.Printable(line)))
		}
	}
}

func (p *prompt) recall(steps int) {
	if p.back = min(max(p.back+steps, 0), len(p.history)); p.back == 0 {
		p.set("")
		return
	}
	p.set(p.history[len(p.history)-p.back])
}

func (p *prompt) cycle(step int) {
	if count := len(p.choices); count > 0 {
		p.chosen = (max(p.chosen, -max(step, 0)) + step + count) % count
		p.set(p.choices[p.chosen])
	}
}

// drawPrompt draws the line, and above it the words that can come next.
func (s *screen) drawPrompt(area image.Rectangle) {
	p, at := &s.prompt, image.Pt(area.Min.X+1, area.Max.Y-1)
	line := append([]rune(p.input.Value()), ' ')
	first := 0
	for canvas.Width(string(line[first:p.input.Position()])) > area.Dx()-4 {
		first++
	}
	at.X = s.Text(at, ":", s.inks.key).Max.X
	s.Text(at, string(line[first:]), s.inks.strong)
	s.Tint(cellArea(at.Add(image.Pt(canvas.Width(string(line[first:p.input.Position()])), 0))), s.inks.chosen)

	at = area.Min.Add(image.Pt(1, area.Dy()-2))
	if len(p.choices) > 0 {
		at.X = s.Text(at, "Tab  ", s.inks.key).Max.X
	}
	for i := max(p.chosen-3, 0); i < len(p.choices); i++ {
		if at.X+canvas.Width(lastWord(p.choices[i]))+2 > area.Max.X {
			s.Text(at, "…", s.inks.quiet)
			break
		}
		word := s.Text(at, lastWord(p.choices[i]), pick(i == p.chosen, s.inks.chosen, s.inks.quiet))
		s.onClick(word, func() {
			p.set(p.choices[i] + " ")
			s.complete()
		})
		at.X = word.Max.X + 2
	}
	enter := s.keyCap(image.Pt(area.Max.X-len(" Enter  Esc "), area.Max.Y-1), "Enter", s.submit)
	s.keyCap(image.Pt(enter.Max.X, enter.Min.Y), "Esc", func() { p.active = false })
}

func lastWord(line string) string {
	if rest, quoted := strings.CutSuffix(line, `"`); quoted {
		return line[max(strings.LastIndexByte(rest, '"'), 0):]
	}
	return line[strings.LastIndexByte(line, ' ')+1:]
}
