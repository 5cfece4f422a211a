package panel

import (
	"image"
	"strconv"
	"strings"

	"tco/interlocking"
	"tco/interlocking/lesson"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/canvas"
)

// drawHeader has the post's name at the left, and from the right the clock, its controls and the alarms.
func (s *screen) drawHeader(area image.Rectangle) {
	s.Fill(area, s.inks.bar)
	f, right := s.frame, area.Max.X
	put := func(text string, pen canvas.Pen, do func()) {
		right -= canvas.Width(text)
		s.onClick(s.Text(image.Pt(right, area.Min.Y), text, pen), do)
	}
	put(" + ", s.inks.key, s.faster)
	put(strconv.Itoa(s.pace.Speed)+"x", s.inks.strong, s.togglePause)
	put(" − ", s.inks.key, s.slower)
	put(pick(s.pace.Paused, " "+s.say("bar.paused")+" ", " ► "), pick(s.pace.Paused, s.inks.chosen, s.inks.key), s.togglePause)
	put(" "+f.Now.Clock()+" ", s.inks.heading, s.togglePause)
	if len(f.Ringing) > 0 {
		put(" c "+s.say("bar.telephone")+" ", s.inks.alarm, s.telephone)
		right--
	}
	if f.Buzzing || f.BuzzingOutside && s.board.outside {
		put(" z "+s.say("bar.buzzer")+" ", s.inks.alarm, s.silence)
	}
	if f.AutoDispatcher {
		put(" "+s.say("bar.automatic")+" ", s.inks.warning, s.toggleDispatcher)
	}
	if !f.examining() && !f.inMode(lesson.Demo) {
		put(" "+s.say("bar.score", strconv.Itoa(f.score))+" ", s.inks.quiet, s.openDebrief)
	}
	name := s.Text(area.Min, " tco ", s.inks.key)
	s.Text(image.Pt(name.Max.X, area.Min.Y), canvas.Truncate(f.Layout.Title, right-name.Max.X), s.inks.heading)
}

// gestures stand in the keuzeknoppen's place on a panel with beginknoppen: they say what the hand does next.
var gestures = map[interlocking.Choice]string{
	interlocking.Choice(layouts.NORM): "DRUK", interlocking.Choice(layouts.BS): "STIP ↓", interlocking.Choice(layouts.AUT): "STIP ↑", interlocking.Herr: "TERUG",
}

// drawDesk draws the keuzeknoppen, which stay in reach wherever the tableau is scrolled to.
func (s *screen) drawDesk(area image.Rectangle) {
	plan, selection, at := s.board.panel, s.frame.Selection, area.Min.Add(image.Pt(1, 0))
	s.Fill(area, plan.Desk())
	button := func(key, label string, pressed, suggested bool, do func()) {
		letter := s.Text(at, key+" ", plan.Desk())
		face := s.Text(image.Pt(letter.Max.X, at.Y), pick(pressed, "["+label+"]", " "+label+" "), plan.Cap(pressed, suggested))
		s.onClick(letter.Union(face), do)
		at.X = face.Max.X + 2
	}
	for _, c := range interlocking.Choices {
		label := pick(s.frame.Style.HasKnobs(), gestures[c], string(c))
		button(strings.ToLower(string(c[:1])), label, selection.Choice == c, s.hint.choice == c, func() { s.choose(c) })
	}
	if selection.Pair() != nil {
		for _, c := range []interlocking.Call{interlocking.Stop, interlocking.Door} {
			button(strings.ToLower(string(c[:1])), string(c), selection.Call == c, s.hint.target.Call == c, func() { s.exec("press " + string(c)) })
		}
	}
	if selection.Choice != "" || s.picking != nothing {
		s.onClick(s.Text(at, "Esc "+s.say("bar.drop"), plan.Desk()), s.escape)
	}
}

// drawKeyBar shows the trainer's keys, as many as fit. The menu has them all.
func (s *screen) drawKeyBar(area image.Rectangle) {
	s.Fill(area, s.inks.bar)
	type key struct {
		name  string
		label wording.Key
		lit   bool
	}
	keys := []key{{"?", "bar.help", false}, {"m", "bar.menu", false}, {"q", "bar.quit", false}}
	switch b := &s.board; {
	case s.frame.examining():
		keys = append(keys, key{"c", "bar.call", false}, key{"k", "bar.reminder", false}, key{":", "bar.command", false})
	case s.frame.watching():
		keys = append(keys, key{".", "bar.step", false}, key{"i", "bar.inspect", b.inspecting}, key{"v", "bar.outside", b.outside}, key{"o", "bar.overlay", b.overlay})
	default:
		keys = append(keys, key{":", "bar.command", false}, key{"c", "bar.call", false}, key{"i", "bar.inspect", b.inspecting},
			key{"v", "bar.outside", b.outside}, key{"o", "bar.overlay", b.overlay}, key{"f", "bar.faults", false}, key{"r", "bar.rewind", false},
			key{"k", "bar.reminder", false}, key{"l", "bar.trains", false}, key{"g", "bar.bench", false}, key{"x", "bar.mute", s.muted})
	}
	at := area.Min
	for _, k := range keys {
		label := s.say(k.label) + pick(k.lit, "•", "")
		if at.X+canvas.Width(label)+3 > area.Max.X {
			return
		}
		at.X = s.labelledKey(at, k.name, label, func() { s.shortcuts()[k.name]() }).Max.X + 1
	}
}

// drawOverview shows the whole post in one row: the part in view, the trains and the alarms.
func (s *screen) drawOverview(area image.Rectangle, p port) {
	b, size := &s.board, p.picture.Cells.Bounds().Size()
	scroll := func(at image.Point, arrow string, by image.Point) {
		s.keyCap(at, arrow, func() { b.scrollBy(by) })
	}
	scroll(area.Min, "◄", image.Pt(-p.screen.Dx()/2, 0))
	bar := image.Rect(area.Min.X+3, area.Min.Y, area.Max.X-3, area.Max.Y)
	if b.scrollsDown() {
		bar.Max.X -= 6
		scroll(image.Pt(area.Max.X-6, area.Min.Y), "▲", image.Pt(0, -3))
		scroll(image.Pt(area.Max.X-3, area.Min.Y), "▼", image.Pt(0, 3))
	}
	scroll(image.Pt(bar.Max.X, area.Min.Y), "►", image.Pt(p.screen.Dx()/2, 0))
	cell := func(column int) image.Point { return bar.Min.Add(image.Pt(column*bar.Dx()/size.X, 0)) }
	s.Text(bar.Min, strings.Repeat("─", bar.Dx()), s.inks.quiet)
	s.Tint(image.Rectangle{Min: cell(p.origin.X), Max: cell(p.origin.X + p.screen.Dx()).Add(image.Pt(0, 1))}, s.inks.window)
	for _, station := range b.layout.Stations.All {
		var span image.Rectangle
		for _, signal := range b.layout.Signals.All {
			if signal.Station == station {
				span = span.Union(cellArea(cell(signal.Cell.Col)))
			}
		}
		if !span.Empty() {
			s.Text(image.Pt(max(span.Min.X+(span.Dx()-canvas.Width(station.Name))/2, bar.Min.X), bar.Min.Y), station.Name, s.inks.text)
		}
	}
	for _, train := range p.picture.Trains {
		s.Text(cell(train.At.X), pick(train.Direction == layouts.Left, "◄", "►"), s.inks.chosen)
	}
	for _, alarm := range p.picture.Alarms {
		s.Text(cell(alarm.X), "!", s.inks.alarm)
	}
	s.hits = append(s.hits, hit{bar, func(at image.Point) {
		b.scrollBy(image.Pt((at.X-bar.Min.X)*size.X/bar.Dx()-p.screen.Dx()/2-b.scroll.X, 0))
	}})
}

// drawTimeline is a replay's bar, on which a click seeks.
func (s *screen) drawTimeline(area image.Rectangle) {
	f := s.frame
	left := s.labelledKey(area.Min, "[", f.began.Clock()+" ", s.rewind)
	right := s.labelledKey(image.Pt(area.Max.X-len(" ] 00:00:00 "), area.Min.Y), "]", f.end.Clock(), s.skipAhead)
	bar, length := image.Rect(left.Max.X, area.Min.Y, right.Min.X, area.Max.Y), max(f.end-f.began, 1)
	played := int(layouts.Tick(bar.Dx()-1) * (f.Now - f.began) / length)
	s.Text(bar.Min, strings.Repeat("─", bar.Dx()), s.inks.quiet)
	s.Text(bar.Min, strings.Repeat("━", played)+"●", s.inks.key)
	s.hits = append(s.hits, hit{bar, func(at image.Point) {
		s.seek(f.began + length*layouts.Tick(at.X-bar.Min.X)/layouts.Tick(bar.Dx()-1))
	}})
}

// drawStatus has the answer to the last action, and under it the hint. If they need more rows, it takes those of the panes.
func (s *screen) drawStatus(area image.Rectangle) {
	s.Fill(area, s.inks.bar)
	if s.prompt.active {
		s.drawPrompt(area)
		return
	}
	var content []paragraph
	if m := s.message; m.text != "" && s.now.Sub(m.at) < messageTime {
		content = append(content, paragraph{pick(m.bad, "!", "·"), m.text, pick(m.bad, s.inks.bad, s.inks.good), 2})
	} else if w := s.frame.Waiting; w != nil && !s.frame.examining() {
		why := s.phrases.Reason(w.Why)
		if w.Why.Cause == interlocking.ByRule { // which names the signal again
			_, why, _ = strings.Cut(why, ": ")
		}
		content = append(content, paragraph{"·", s.say("status.at-stop", w.Signal.Name, wording.Capital(why)), s.inks.text, 2})
	}
	if s.hint.text != "" {
		content = append(content, paragraph{"›", s.hint.text, s.inks.warning, 2})
	}
	lines := layOut(content, area.Dx()-2)
	if len(lines) > area.Dy()+minPane-1 && len(content) > 1 {
		// Half a hint is worse than none, so one of the two gives way.
		lines = layOut(pick(s.entry.kind != noEntry || !s.message.bad, content[1:], content[:1]), area.Dx()-2)
	}
	area.Min.Y -= min(max(len(lines)-area.Dy(), 0), minPane-1)
	s.Fill(area, s.inks.bar)
	s.drawLines(margins(area), lines)
}
