// Package lectern shows the story of a drill to a room: the chapter bar, the place on the panel with the truth outside
// beside it, and the narration.
package lectern

import (
	"image"
	"strconv"

	"tco/interlocking"
	"tco/interlocking/lesson/story"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/run"
	"tco/panel/internal/tableau"
	"tco/panel/internal/ui"
)

// Lectern is one viewer's. It draws the frames that have a Telling.
type Lectern struct {
	Viewer *run.Viewer
	// Explain says why something did not go through, if it did not.
	Explain func(error)
	// Find returns the thing that a scene names.
	Find func(*layouts.Layout, interlocking.Ref) tableau.Target
	// Finish is what follows the summary.
	Finish func()

	inks   *inks
	stage  stage
	glyphs canvas.Glyphs
}

type inks struct {
	card, question, broken, sound canvas.Pen
	print, voice, smallPrint      canvas.Pen
	mark                          canvas.Ink
}

func loadInks() *inks {
	t, white := canvas.LoadTheme("lectern"), canvas.LoadTheme("frame").Ink("strong")
	return &inks{
		card: canvas.Pen{Fg: t.Ink("print"), Bg: t.Ink("card")}, question: canvas.Pen{Fg: t.Ink("print"), Bg: t.Ink("question")},
		broken: canvas.Pen{Fg: white, Bg: t.Ink("broken"), Bold: true}, sound: canvas.Pen{Fg: white, Bg: t.Ink("sound")},
		print: canvas.Pen{Fg: t.Ink("print"), Bold: true}, voice: canvas.Pen{Fg: t.Ink("voice"), Bold: true},
		smallPrint: canvas.Pen{Fg: t.Ink("small_print")}, mark: t.Ink("mark"),
	}
}

func (l *Lectern) telling() *run.Telling { return l.Viewer.Frame().Telling }

func (l *Lectern) in(text layouts.Text) string { return text.In(l.Viewer.Phrases().Language) }

// Key works one of the lectern's own keys, and reports whether it is one.
func (l *Lectern) Key(name string) bool {
	t := l.telling()
	number, _ := strconv.Atoi(name)
	switch part := t.Scene().Part; {
	case name == "enter" && t.Over():
		l.Finish()
	case name == "enter":
		l.Explain(l.Viewer.GoOn())
	case name == "w":
		l.Explain(l.Viewer.SetWaitsForKey(!t.WaitsForKey))
	case name == "<":
		l.goTo(part - 1)
	case name == ">":
		l.goTo(ui.If(t.At < t.Chapter(story.Notice), story.Notice, part+1))
	case number >= 1 && story.Part(number-1) <= story.Summary:
		l.goTo(story.Part(number - 1))
	default:
		return false
	}
	return true
}

func (l *Lectern) goTo(part story.Part) { l.Explain(l.Viewer.GoToChapter(part)) }

// Draw fills an area. It returns the row over which a message may be written.
func (l *Lectern) Draw(s *ui.Screen, area image.Rectangle, glyphs canvas.Glyphs, options tableau.Options) (spare image.Rectangle) {
	if l.glyphs = glyphs; l.inks == nil {
		l.inks = loadInks()
	}
	l.drawChapters(s, ui.CutTop(&area, 1))
	if l.telling().Over() {
		l.drawSummary(s, area)
		return ui.RowOf(area, area.Dy()-1)
	}
	card := l.narration(area.Dx(), s.Size().Y)
	l.drawCard(s, ui.CutBottom(&area, card.rows), card)
	l.drawStage(s, area, options)
	return ui.RowOf(area, area.Dy()-1)
}

// drawChapters gives each part an equal share of the bar, and the summary what is left.
func (l *Lectern) drawChapters(s *ui.Screen, bar image.Rectangle) {
	s.Fill(bar, s.Inks.Bar)
	present, width := l.telling().Scene().Part, bar.Dx()/int(story.Summary+1)
	for part := story.Notice; part <= story.Summary; part++ {
		tab := image.Rect(bar.Min.X+int(part)*width, bar.Min.Y, ui.If(part == story.Summary, bar.Max.X, bar.Min.X+int(part+1)*width), bar.Max.Y)
		label, pen := strconv.Itoa(int(part)+1)+" "+part.Name(l.Viewer.Phrases()), ui.If(part < present, s.Inks.Good, s.Inks.Quiet)
		if part == present {
			s.Fill(tab, l.inks.question)
			pen = l.inks.print
		}
		label = canvas.Truncate(label, tab.Dx())
		s.Text(image.Pt(tab.Min.X+(tab.Dx()-canvas.Width(label))/2, tab.Min.Y), label, pen)
		s.OnClick(tab, func() { l.goTo(part) })
	}
}

// DrawKeys is the key bar. Press works any key, for a click.
func (l *Lectern) DrawKeys(s *ui.Screen, bar image.Rectangle, press func(name string)) {
	s.Fill(bar, s.Inks.Bar)
	f, at := l.Viewer.Frame(), bar.Min
	for _, k := range []struct {
		cap, name string
		label     wording.Key
		needs     run.Permissions
	}{
		{"Enter", "enter", ui.If[wording.Key](f.Telling.Over(), "lectern.end", "lectern.next"), run.ControlClock},
		{"Space", " ", "lectern.pause", run.ControlClock},
		{"<", "<", "", run.Rewind}, {">", ">", "lectern.chapter", run.Rewind},
		{"w", "w", "lectern.wait", run.ControlClock},
		{"m", "m", "bar.menu", 0}, {"q", "q", "bar.quit", 0}, {"Tab", "tab", "lectern.whole", 0},
		{".", ".", "bar.step", run.ControlClock}, {"r", "r", "bar.rewind", run.Rewind}, {"?", "?", "bar.help", 0},
	} {
		label := l.Viewer.Say(k.label) + ui.If(k.name == "w" && f.Telling.WaitsForKey, "•", "")
		if f.Offers(k.needs) && at.X+len(k.cap)+canvas.Width(label)+2 <= bar.Max.X {
			at.X = s.LabelledKey(at, k.cap, label, func() { press(k.name) }).Max.X + ui.If(label == "", -1, 1)
		}
	}
}
