package lectern

import (
	"image"
	"strconv"
	"time"

	"tco/interlocking/lesson/story"
	"tco/panel/internal/canvas"
	"tco/panel/internal/ui"
)

const (
	// From roomy rows a screen has large letters for every headline, and from lofty some air round them.
	roomy, lofty = 30, 40
	margin       = 2
	// longestLine keeps the text from running across a whole wall.
	longestLine = 116
)

// card is a scene's narration, laid out.
type card struct {
	// large is the headline in large letters, if it fits. Otherwise it is the first of the lines.
	large []string
	lines []ui.TextLine
	// rows is the same for all scenes that fit, so that the picture above stays where it is.
	rows int
}

func (l *Lectern) narration(width, height int) (c card) {
	scene, width := l.telling().Scene(), width-2*margin
	var text []ui.Paragraph
	if l.glyphs == canvas.Coloured && (height >= roomy || scene.Kind == story.Question) {
		c.large = largeLines(l.in(scene.Headline), width, 2)
	}
	if c.large == nil {
		text = append(text, ui.Paragraph{Text: l.in(scene.Headline), Pen: l.inks.print})
	}
	// Beside a plain headline only its weight sets it apart.
	plain := canvas.Pen{Fg: l.inks.print.Fg, Bold: c.large != nil}
	for _, p := range []ui.Paragraph{{Text: l.in(scene.Text), Pen: plain}, {Text: l.in(scene.Said), Pen: l.inks.voice}} {
		if p.Text != "" {
			text = append(text, p)
		}
	}
	c.lines = ui.LayOut(text, min(width, longestLine))
	usual := 6
	switch {
	case l.glyphs != canvas.Coloured:
	case height >= lofty:
		usual = 13
	case height >= roomy:
		usual = 10
	}
	c.rows = max(usual, c.height()+1)
	return c
}

func (c card) height() int { return len(c.large)*largeRows + len(c.lines) }

func (l *Lectern) drawCard(s *ui.Screen, area image.Rectangle, c card) {
	t := l.telling()
	paper := ui.If(t.Scene().Kind == story.Question, l.inks.question, l.inks.card)
	if l.glyphs == canvas.Mono { // which has no paper
		paper = canvas.Pen{}
	}
	s.Fill(area, paper)
	s.OnClick(area, func() { l.Key("enter") })
	area.Min.X, area.Max.X = area.Min.X+margin, area.Max.X-margin
	foot := ui.CutBottom(&area, 1)
	spare := area.Dy() - c.height()
	gap := ui.If(c.large != nil, min(spare, 1), 0)
	ui.CutTop(&area, (spare-gap+1)/2)
	for _, line := range c.large {
		drawLarge(s.Canvas, ui.CutTop(&area, largeRows).Min, line, l.inks.print.Fg, paper.Bg)
	}
	ui.CutTop(&area, gap)
	s.DrawLines(area, c.lines)
	note := l.footnote()
	s.Text(image.Pt(foot.Max.X-canvas.Width(note), foot.Min.Y), note, l.inks.smallPrint)
}

// footnote says how the story goes on, or else what a deed rests on.
func (l *Lectern) footnote() string {
	t, paused := l.telling(), l.Viewer.Frame().Pace.Paused
	asks := t.Scene().Kind == story.Question
	switch {
	case t.Hold == 0 && !paused && t.Scenes[t.At+1].At > t.Scene().At:
		return "►► " + l.Viewer.Say("lectern.skipping")
	case asks && (t.WaitsForKey || paused):
		return l.Viewer.Say("lectern.goes-on-at-key")
	case asks:
		return l.Viewer.Say("lectern.goes-on-in", strconv.Itoa(max(int((t.Hold.Duration()+time.Second-1)/time.Second), 1)))
	case t.Scene().Kind == story.Deed:
		return l.Viewer.Say("lectern.basis", l.in(t.Scene().Basis))
	}
	return ""
}
