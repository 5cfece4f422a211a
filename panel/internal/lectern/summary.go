package lectern

import (
	"image"
	"strconv"

	"tco/interlocking/lesson/story"
	"tco/panel/internal/canvas"
	"tco/panel/internal/ui"
)

// summaryStyle is how much room the summary takes.
type summaryStyle struct {
	// large has the parts' names in large letters, and airy an empty line after each part.
	large, airy bool
}

// drawSummary takes the whole area, in the most generous style that fits.
func (l *Lectern) drawSummary(s *ui.Screen, area image.Rectangle) {
	s.Fill(area, ui.If(l.glyphs == canvas.Mono, canvas.Pen{}, l.inks.card))
	area.Min.X, area.Max.X = area.Min.X+margin, area.Max.X-margin
	var (
		style summaryStyle
		lines []ui.TextLine
	)
	for _, style = range []summaryStyle{{true, true}, {true, false}, {false, true}, {false, false}} {
		if style.large && (l.glyphs != canvas.Coloured || s.Size().Y < roomy) {
			continue
		}
		if lines = l.summary(area.Dx(), style); len(lines) <= area.Dy() {
			break
		}
	}
	lines = lines[max(len(lines)-area.Dy(), 0):] // the clauses come last, and matter more than the opening words
	ui.CutTop(&area, (area.Dy()-len(lines))/2)
	for i, line := range lines {
		at := ui.RowOf(area, i).Min
		if large := largeLines(line.Lead, area.Dx(), 1); style.large && large != nil {
			drawLarge(s.Canvas, at, large[0], l.inks.voice.Fg, l.inks.card.Bg)
		} else {
			s.Text(at, line.Lead, l.inks.voice)
		}
		s.Text(at.Add(image.Pt(line.Indent, 0)), line.Text, line.Pen)
	}
}

func (l *Lectern) summary(width int, style summaryStyle) []ui.TextLine {
	t, plain := l.telling(), canvas.Pen{Fg: l.inks.print.Fg, Bold: style.large}
	var (
		leads  []string
		indent int
	)
	for part := range story.Summary {
		lead := strconv.Itoa(int(part)+1) + " " + part.Name(l.Viewer.Phrases())
		leads, indent = append(leads, lead), max(indent, ui.If(style.large, largeWidth(capitals(lead)), canvas.Width(lead))+margin)
	}
	lines := ui.LayOut([]ui.Paragraph{{Text: l.in(t.Scene().Text), Pen: l.inks.print}, {}}, width)
	for part, recap := range t.Recap {
		block := ui.LayOut([]ui.Paragraph{ui.Led(leads[part], l.in(recap), plain, indent)}, width)
		if style.large && len(block) < largeRows { // beside the middle of its name
			block = append([]ui.TextLine{{Lead: leads[part]}}, block...)
			block[1].Lead = ""
			block = append(block, make([]ui.TextLine, largeRows-len(block))...)
		}
		if lines = append(lines, block...); style.airy {
			lines = append(lines, ui.TextLine{})
		}
	}
	return append(lines, ui.LayOut([]ui.Paragraph{{Text: l.in(t.Clauses), Pen: l.inks.voice}}, width)...)
}
