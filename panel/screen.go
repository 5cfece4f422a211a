package panel

import (
	"image"
	"strconv"
	"time"

	"tco/interlocking/wording"
	"tco/panel/internal/canvas"
	"tco/panel/internal/tableau"
)

var minSize = image.Pt(80, 24)

const (
	// From this width there is room for two panes side by side, and for a hint on one line.
	wide = 120
	// The panes under the tableau have at least and at most this many rows, their titles included.
	minPane, maxPane = 4, 16
	minTableau       = 9
)

// inks holds the pens of the trainer's own parts of the screen.
type inks struct {
	ground, bar, box, chosen, alarm, window               canvas.Pen
	text, strong, heading, quiet, key, good, warning, bad canvas.Pen
}

func loadInks() inks {
	t := canvas.LoadTheme("frame")
	fg := func(name string) canvas.Pen { return canvas.Pen{Fg: t.Ink(name)} }
	bold := func(name string) canvas.Pen { return canvas.Pen{Fg: t.Ink(name), Bold: true} }
	bg := func(name string) canvas.Pen { return canvas.Pen{Fg: t.Ink("strong"), Bg: t.Ink(name)} }
	return inks{
		ground: bg("ground"), bar: bg("bar"), box: bg("box"), chosen: bg("chosen"), alarm: bg("alarm"), window: bg("window"),
		text: fg("text"), strong: fg("strong"), heading: bold("strong"), quiet: fg("quiet"), key: bold("key"),
		good: fg("good"), warning: fg("warning"), bad: bold("bad"),
	}
}

// screen is one screen while it is drawn.
type screen struct {
	*model
	*canvas.Canvas
	now  time.Time
	hint hint
	hits []hit
	// flashing is true if the screen differs between the halves of a flash.
	flashing bool
}

func (m *model) tooSmall() bool { return m.size.X < minSize.X || m.size.Y < minSize.Y }

func (m *model) draw(now time.Time) *screen {
	s := &screen{model: m, Canvas: canvas.New(m.size.X, m.size.Y), now: now}
	if m.tooSmall() {
		text := m.say("ui.too-small", strconv.Itoa(m.size.X), strconv.Itoa(m.size.Y), strconv.Itoa(minSize.X), strconv.Itoa(minSize.Y))
		s.drawLines(s.Bounds(), layOut([]paragraph{{text: text}}, m.size.X))
		return s
	}
	s.Fill(s.Bounds(), s.inks.ground)
	s.hint = m.coach()
	rest := s.Bounds()
	s.drawHeader(cutTop(&rest, 1))
	s.drawKeyBar(cutBottom(&rest, 1))
	if m.frame.replay {
		s.drawTimeline(cutBottom(&rest, 1))
	}
	status := cutBottom(&rest, pick(m.size.X < wide, 3, 2))
	folded, height := s.fitTableau(rest.Size().Sub(image.Pt(0, 1+minPane)))
	notes := s.notes(rest.Dx(), rest.Dy()-height-2)
	if !folded {
		height = max(min(height, rest.Dy()-len(notes.lines)-2), minTableau)
	}
	s.drawTableau(cutTop(&rest, max(height, rest.Dy()-1-maxPane)), folded)
	s.drawDesk(cutTop(&rest, 1))
	s.drawPanes(rest, notes)
	s.drawStatus(status)
	if len(m.dialogs) > 0 {
		m.dialogs[len(m.dialogs)-1].draw(s)
	}
	return s
}

// fitTableau chooses between the whole post in strips and a window that scrolls, and returns the rows it takes.
func (s *screen) fitTableau(room image.Point) (folded bool, height int) {
	b := &s.board
	whole, strips := b.panel.Size(), b.foldedSize()
	switch {
	case b.outside:
		return false, min(room.Y, whole.Y+b.outdoor.Size().Y+2)
	case whole.X <= room.X && whole.Y <= room.Y && len(b.panel.Strips()) == 1, whole.X > room.X && strips.X <= room.X && strips.Y <= room.Y:
		return true, strips.Y
	}
	return false, min(room.Y, whole.Y+1)
}

func (s *screen) blink() bool { return s.now.UnixNano()/int64(flashHalf)%2 == 1 }

func (s *screen) drawTableau(area image.Rectangle, folded bool) {
	b := &s.board
	options := tableau.Options{Overlay: b.overlay && !s.frame.examining(), Blink: s.blink(), Cursor: b.cursor, Suggested: s.hint.target}
	if typed, ok := s.typedTarget(); ok {
		options.Cursor = typed
	}
	if s.now.Sub(b.pressedAt) < pressTime {
		options.Pressed = b.pressed
	}
	if !options.Overlay && s.frame.lesson == nil {
		options.Suggested = noTarget
	}
	// The view goes to a new suggestion, once the user has seen what the last action did.
	ready := s.now.After(b.followAt) || s.frame.Selection.From != nil || s.frame.watching()
	if t := s.hint.target; t != b.suggested && ready && s.entry.kind == noEntry {
		if b.suggested = t; b.cursor == noTarget && t != noTarget {
			b.reveal(t)
		}
	}
	idle := b.cursor == noTarget && s.entry.kind == noEntry && s.frame.Selection.Choice == "" && !b.outside
	if options.Overlay && idle && s.hint.target == noTarget && s.now.After(b.followAt) {
		b.followTrain(s.frame.Snapshot)
	}
	picture := b.panel.Paint(s.frame.Snapshot, options)
	b.ports, b.folded = nil, folded
	if folded {
		s.Fill(area, b.panel.Backdrop())
		b.fold(area, picture)
		b.wanted = noTarget
		s.drawContinuations()
	} else {
		s.drawWindows(area, picture, options)
	}
	for _, p := range b.ports {
		s.Copy(p.screen.Min, p.picture.Cells, p.screen.Sub(p.screen.Min).Add(p.origin))
		s.flashing = s.flashing || p.picture.Flashing
		s.hits = append(s.hits, hit{p.screen, func(at image.Point) {
			if target, outside, ok := b.targetAt(at, b.inspecting || s.picking == placeForVehicle); ok {
				s.activate(target, outside)
			}
		}})
	}
}

// drawContinuations names the tracks in the margin where the picture folds.
func (s *screen) drawContinuations() {
	for i, strip := range s.board.panel.Strips() {
		at := s.board.ports[i].screen
		for row, name := range s.board.panel.Continuations(strip) {
			if at.Max.X+canvas.Width(name) <= s.size.X {
				s.Text(image.Pt(at.Max.X, at.Min.Y+row-strip.Min.Y), name, s.board.panel.Backdrop())
			}
		}
	}
}

// drawWindows places the panel, and under it the same stretch as it is outside.
func (s *screen) drawWindows(area image.Rectangle, picture *tableau.Picture, options tableau.Options) {
	b, overview := &s.board, cutTop(&area, 1)
	if !b.outside {
		s.Fill(area, b.panel.Backdrop())
		b.window(area, picture, false)
		s.drawOverview(overview, b.ports[0])
		return
	}
	lower := cutBottom(&area, pick(b.outsideAlone, area.Dy()-1, area.Dy()/2))
	title := cutBottom(&area, 1)
	s.drawTitle(title, s.say(pick[wording.Key](b.outsideAlone, "pane.outside-alone", "pane.outside")))
	s.onClick(title, s.toggleFullOutside)
	s.Fill(area, b.panel.Backdrop())
	s.Fill(lower, b.outdoor.Backdrop())
	// Outside decides the scrolling, since the cursor is there; the panel follows it.
	b.window(lower, b.outdoor.Paint(s.frame.Snapshot, options), true)
	scroll := b.scroll
	b.window(area, picture, false)
	b.scroll, b.ports[0], b.ports[1] = scroll, b.ports[1], b.ports[0]
	s.drawOverview(overview, b.ports[1])
}

func (s *screen) onClick(area image.Rectangle, do func()) {
	s.hits = append(s.hits, hit{area, func(image.Point) { do() }})
}

// keyCap draws a key that can also be clicked.
func (s *screen) keyCap(at image.Point, key string, do func()) image.Rectangle {
	area := s.Text(at, " "+key+" ", s.inks.key)
	s.onClick(area, do)
	return area
}

func (s *screen) labelledKey(at image.Point, key, label string, do func()) image.Rectangle {
	area := s.Text(at, " "+key+" ", s.inks.key)
	area = area.Union(s.Text(image.Pt(area.Max.X, at.Y), label, s.inks.text))
	s.onClick(area, do)
	return area
}

func cutTop(area *image.Rectangle, rows int) image.Rectangle {
	top := *area
	area.Min.Y += rows
	top.Max.Y = area.Min.Y
	return top
}

func cutBottom(area *image.Rectangle, rows int) image.Rectangle {
	bottom := *area
	area.Max.Y -= rows
	bottom.Min.Y = area.Max.Y
	return bottom
}

func rowOf(area image.Rectangle, i int) image.Rectangle {
	return image.Rect(area.Min.X, area.Min.Y+i, area.Max.X, area.Min.Y+i+1)
}

func cellArea(at image.Point) image.Rectangle {
	return image.Rectangle{Min: at, Max: at.Add(image.Pt(1, 1))}
}
