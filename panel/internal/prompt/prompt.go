// Package prompt is the `:` line, with completion, history and pasting.
package prompt

import (
	"image"
	"slices"
	"sort"
	"strings"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"tco/panel/internal/canvas"
	"tco/panel/internal/ui"
)

// Origin says how a line came to the prompt.
type Origin int

// The origins. A line is Pasted if its end was.
const (
	Typed Origin = iota
	Pasted
)

// Shell is what gives the lines a meaning.
type Shell interface {
	// Complete returns the lines that a half-typed one can become.
	Complete(line string) []string
	// Submit carries a line out, and tells the user how that went.
	Submit(line string, origin Origin) error
}

// Model is the prompt.
type Model struct {
	shell Shell
	open  bool
	input textinput.Model
	// history runs from old to new; back counts the steps taken into it.
	history []string
	back    int
	// choices are the lines that the typed one can become. Tab is at chosen, or -1.
	choices []string
	chosen  int
}

// New returns a closed prompt.
func New(shell Shell) *Model {
	input := textinput.New()
	input.CharLimit = 0                  // a line that is too long is refused with a reason; cut short, it would be another command
	input.KeyMap.Paste.SetEnabled(false) // the terminal pastes; no clipboard program is run
	input.Focus()
	return &Model{shell: shell, input: input}
}

// IsOpen reports whether a line is being typed.
func (p *Model) IsOpen() bool { return p.open }

// Open starts a line with some text. If that ends in empty quotes, the cursor stands between them.
func (p *Model) Open(text string) {
	p.open, p.back = true, 0
	if p.set(text); strings.HasSuffix(text, `""`) {
		p.input.SetCursor(p.input.Position() - 1)
	}
	p.complete()
}

// Close gives the line up.
func (p *Model) Close() { p.open = false }

func (p *Model) set(line string) {
	p.input.SetValue(line)
	p.input.CursorEnd()
}

func (p *Model) complete() { p.choices, p.chosen = p.shell.Complete(p.input.Value()), -1 }

// Key takes a key while the prompt is open.
func (p *Model) Key(msg tea.KeyMsg) {
	switch msg.String() {
	case "esc":
		p.Close()
	case "enter":
		p.enter()
	case "up":
		p.recall(1)
	case "down":
		p.recall(-1)
	case "tab":
		p.cycle(1)
		return
	case "shift+tab":
		p.cycle(-1)
		return
	default:
		p.input, _ = p.input.Update(msg) // its only command makes the cursor blink
	}
	p.complete()
}

func (p *Model) enter() { _ = p.submit(Typed) } // the shell has told the user

func (p *Model) submit(origin Origin) error {
	line := strings.TrimSpace(p.input.Value())
	p.Close()
	if line == "" {
		return nil
	}
	// Only one copy goes, since what is left of a paste may need the line again.
	if at := slices.Index(p.history, line); at >= 0 {
		p.history = slices.Delete(p.history, at, at+1)
	}
	p.history = append(p.history, line)
	return p.shell.Submit(line, origin)
}

func (p *Model) recall(steps int) {
	p.back = min(max(p.back+steps, 0), len(p.history))
	if p.back == 0 {
		p.set("")
		return
	}
	p.set(p.history[len(p.history)-p.back])
}

// cycle goes to another choice, or accepts the only one.
func (p *Model) cycle(step int) {
	switch count := len(p.choices); {
	case count == 1:
		p.accept(p.choices[0])
	case count > 1:
		p.chosen = (max(p.chosen, -max(step, 0)) + step + count) % count
		p.set(p.choices[p.chosen])
	}
}

func (p *Model) accept(choice string) {
	p.set(choice + " ")
	p.complete()
}

// Draw draws the line, and above it the words that can come next.
func (p *Model) Draw(s *ui.Screen, area image.Rectangle) {
	const buttons = " Enter  Esc "
	s.Fill(area, s.Inks.Bar)
	line, cursor := append([]rune(p.input.Value()), ' '), p.input.Position()
	room := area.Dx() - 4 - len(buttons)
	first := sort.Search(cursor, func(i int) bool { return canvas.Width(string(line[i:cursor])) <= room })
	at := image.Pt(area.Min.X+1, area.Max.Y-1)
	at.X = s.Text(at, ":", s.Inks.Key).Max.X
	s.Text(at, canvas.Truncate(string(line[first:]), room+2), s.Inks.Strong)
	s.Tint(ui.CellArea(at.Add(image.Pt(canvas.Width(string(line[first:cursor])), 0))), s.Inks.Chosen)
	p.drawChoices(s, ui.RowOf(area, area.Dy()-2))
	enter := s.KeyCap(image.Pt(area.Max.X-len(buttons), area.Max.Y-1), "Enter", p.enter)
	s.KeyCap(image.Pt(enter.Max.X, enter.Min.Y), "Esc", p.Close)
}

func (p *Model) drawChoices(s *ui.Screen, row image.Rectangle) {
	at := row.Min.Add(image.Pt(1, 0))
	if len(p.choices) > 0 {
		at.X = s.Text(at, "Tab  ", s.Inks.Key).Max.X
	}
	for i := max(p.chosen-3, 0); i < len(p.choices); i++ {
		choice, pen := p.choices[i], s.Inks.Quiet
		if at.X+canvas.Width(lastWord(choice))+2 > row.Max.X {
			s.Text(at, "…", pen)
			break
		}
		if i == p.chosen {
			pen = s.Inks.Chosen
		}
		word := s.Text(at, lastWord(choice), pen)
		s.OnClick(word, func() { p.accept(choice) })
		at.X = word.Max.X + 2
	}
}

func lastWord(line string) string {
	if rest, quoted := strings.CutSuffix(line, `"`); quoted {
		return line[max(strings.LastIndexByte(rest, '"'), 0):]
	}
	return line[strings.LastIndexByte(line, ' ')+1:]
}
