package ui

import (
	"image"
	"strings"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"

	"tco/panel/internal/canvas"
)

// NoBreak is a space at which a line is not broken.
const NoBreak = "\u00a0"

// Paragraph is a block of text. Its lead, if any, stands in a column of its own at the left.
type Paragraph struct {
	Lead, Text string
	Pen        canvas.Pen
	// Indent is the width of the lead's column.
	Indent int
}

// Led returns a paragraph with a lead.
func Led(lead, text string, pen canvas.Pen, indent int) Paragraph {
	return Paragraph{lead, text, pen, indent}
}

// TextLine is a paragraph's share of one line.
type TextLine Paragraph

// wrap breaks text into lines. A line that fits is left as it is, spaces and all.
func wrap(text string, width int) []string {
	if canvas.Width(text) <= width {
		return []string{text}
	}
	return strings.Split(ansi.Wrap(text, max(width, 1), ""), "\n")
}

// LayOut breaks paragraphs into lines.
func LayOut(paragraphs []Paragraph, width int) (lines []TextLine) {
	for _, p := range paragraphs {
		for _, text := range wrap(p.Text, width-p.Indent) {
			lines = append(lines, TextLine{p.Lead, strings.ReplaceAll(text, NoBreak, " "), p.Pen, p.Indent})
			p.Lead = ""
		}
	}
	return lines
}

// DrawLines draws as many lines as fit.
func (s *Screen) DrawLines(area image.Rectangle, lines []TextLine) {
	for i, line := range lines[:min(len(lines), max(area.Dy(), 0))] {
		at := RowOf(area, i).Min
		s.Text(at, line.Lead, s.Inks.Key)
		s.Text(at.Add(image.Pt(line.Indent, 0)), line.Text, line.Pen)
	}
}

// DropLastRune is what Backspace does to a text.
func DropLastRune(text string) string {
	_, size := utf8.DecodeLastRuneInString(text)
	return text[:len(text)-size]
}

// If returns one of two values.
func If[T any](when bool, then, otherwise T) T {
	if when {
		return then
	}
	return otherwise
}
