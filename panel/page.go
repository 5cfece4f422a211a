package panel

import (
	"image"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/canvas"
)

const (
	pageWidth = 100
	// noBreak is a space at which wrap does not break.
	noBreak = "\u00a0"
)

// paragraph is a block of text. Its lead, if any, stands in a column of its own at the left.
type paragraph struct {
	lead, text string
	pen        canvas.Pen
	// indent is the width of the lead's column.
	indent int
}

// textLine is a paragraph's share of one line.
type textLine struct {
	paragraph
	text string
}

// wrap breaks text into lines. A line that fits is left as it is, spaces and all.
func wrap(text string, width int) []string {
	if canvas.Width(text) <= width {
		return []string{text}
	}
	return strings.Split(ansi.Wrap(text, max(width, 1), ""), "\n")
}

func layOut(paragraphs []paragraph, width int) (lines []textLine) {
	for _, p := range paragraphs {
		for _, text := range wrap(p.text, width-p.indent) {
			lines = append(lines, textLine{p, strings.ReplaceAll(text, noBreak, " ")})
			p.lead = ""
		}
	}
	return lines
}

func (s *screen) drawLines(area image.Rectangle, lines []textLine) {
	for i, line := range lines[:min(len(lines), max(area.Dy(), 0))] {
		at := rowOf(area, i).Min
		s.Text(at, line.lead, s.inks.key)
		s.Text(at.Add(image.Pt(line.indent, 0)), line.text, line.pen)
	}
}

// page is text to read. The clock stands still while one is open.
type page struct {
	title string
	// content is asked for each screen, since it may depend on the width.
	content func(width int) []paragraph

	buttons []item
	width   int
	top     int
}

func (m *model) openPage(title string, content []paragraph, buttons ...item) {
	p := &page{title: title, content: func(int) []paragraph { return content }, buttons: buttons, width: pageWidth}
	m.dialogs = append(m.dialogs, p)
}

func (m *model) openNotes(title string, lines []string) {
	content, width := make([]paragraph, len(lines)), 60
	for i, line := range lines {
		content[i], width = paragraph{text: line, pen: m.inks.text}, max(width, canvas.Width(line))
	}
	m.dialogs = append(m.dialogs, &page{title: title, content: func(int) []paragraph { return content }, width: width})
}

func (m *model) openHelp() {
	const keyColumn = 18
	var content []paragraph
	style := m.frame.Style
	text := m.say(pick(style.HasKnobs(), pick[wording.Key](style == layouts.AR, "help.ar", "help.nx"), "help.keuzeknoppen"))
	if len(m.frame.Layout.Levers.All) > 0 {
		text += "\n" + m.say("help.frame")
	}
	for line := range strings.SplitSeq(text+"\n"+m.say("help.text"), "\n") {
		keys, text, isKey := strings.Cut(line, " :: ")
		switch heading, isHeading := strings.CutPrefix(line, "# "); {
		case isHeading:
			content = append(content, paragraph{}, paragraph{text: heading, pen: m.inks.heading})
		case isKey:
			content = append(content, paragraph{keys, text, m.inks.text, keyColumn})
		default:
			content = append(content, paragraph{text: line, pen: m.inks.text})
		}
	}
	m.openPage(m.say("help.title"), content[1:])
}

func (p *page) press(m *model, button item) {
	m.closeDialog()
	button.do()
}

func (p *page) key(m *model, name string) {
	switch hot := slices.IndexFunc(p.buttons, func(it item) bool { return strings.ToLower(it.key) == name }); {
	case hot >= 0:
		p.press(m, p.buttons[hot])
	case name == "esc", name == "enter", name == "?":
		m.closeDialog()
	case name == "q":
		m.quit()
	case name == " ":
		p.top += 10
	default:
		p.top = max(p.top+scrollSteps(name, maxScroll), 0)
	}
}

func (p *page) draw(s *screen) {
	width := min(p.width, s.size.X-6)
	lines, footer := layOut(p.content(width), width), pick(len(p.buttons) > 0, 2, 0)
	inner := s.box(p.title, image.Pt(width, len(lines)+footer))
	at := rowOf(inner, inner.Dy()-1).Min
	for _, button := range p.buttons {
		at.X = s.labelledKey(at, button.key, button.label, func() { p.press(s.model, button) }).Max.X + 1
	}
	inner.Max.Y -= footer
	p.top = min(p.top, max(len(lines)-inner.Dy(), 0))
	s.drawLines(inner, lines[p.top:])
	s.scrollArrows(inner, p, p.top > 0, p.top+inner.Dy() < len(lines))
}
