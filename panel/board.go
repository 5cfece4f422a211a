package panel

import (
	"image"
	"slices"
	"time"

	"tco/interlocking"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/panel/internal/tableau"
	"tco/panel/internal/ui"
)

const (
	maxScroll = 1 << 20
	// revealMargin keeps what is revealed this far from the window's sides.
	revealMargin = 12
	// The view stays this long on what was revealed, and where the user has scrolled it.
	lookTime, scrolledTime = 3 * time.Second, time.Minute
)

var noTarget tableau.Target

// board is the tableau on screen: which pictures, where they are scrolled to, and the cursor on them.
type board struct {
	layout         *layouts.Layout
	panel, outdoor *tableau.Plan

	overlay, outside, inspecting bool
	// outsideAlone gives the outside view the panel's room too.
	outsideAlone    bool
	cursor, pressed tableau.Target
	pressedAt       time.Time
	// suggested is the button that the hint last pointed at.
	suggested tableau.Target
	// scroll is the picture's cell in the window's top left corner; wanted must come into view first.
	scroll image.Point
	wanted tableau.Target
	// From followAt the view is free to follow a train.
	followAt time.Time

	// ports is what the last screen showed where.
	ports []port
	// folded is true if that was the whole post.
	folded bool
}

// port is a window on a picture.
type port struct {
	screen  image.Rectangle
	origin  image.Point
	picture *tableau.Picture
	outside bool
}

func newBoard(s *sim.Snapshot) board {
	b := board{overlay: true, scroll: image.Pt(0, maxScroll)}
	b.rebind(s)
	b.followTrain(s)
	return b
}

// followTrain brings the head of the first train into view.
func (b *board) followTrain(s *sim.Snapshot) {
	if at := slices.IndexFunc(s.Trains, func(t sim.TrainView) bool { return t.ID != "" }); at >= 0 {
		t := s.Trains[at]
		front := t.Path[len(t.Path)-1]
		head := front.Cells[front.CellIndex(t.Head)]
		b.wanted = tableau.Target{Area: ui.CellArea(image.Pt(head.Col, head.Row)).Inset(-1)}
	}
}

// rebind makes the plans for a layout that has been loaded anew.
func (b *board) rebind(s *sim.Snapshot) {
	b.layout, b.panel, b.outdoor = s.Layout, tableau.NewPlan(s.Layout, s.Style, false), nil
	b.cursor, b.suggested, b.ports = noTarget, noTarget, nil
	b.showOutside(b.outside)
}

func (b *board) showOutside(on bool) {
	b.outside, b.cursor = on, noTarget
	if on && b.outdoor == nil {
		b.outdoor = tableau.NewPlan(b.layout, b.layout.Styles[0], true)
	}
}

func (b *board) press(t tableau.Target) { b.pressed, b.pressedAt = t, time.Now() }

func (b *board) reveal(t tableau.Target) { b.wanted, b.followAt = t, time.Now().Add(lookTime) }

func (b *board) scrollBy(by image.Point) {
	b.scroll, b.wanted, b.followAt = b.scroll.Add(by), noTarget, time.Now().Add(scrolledTime)
}

func (b *board) scrollsDown() bool {
	return !b.folded && slices.ContainsFunc(b.ports, func(p port) bool { return p.screen.Dy() < p.picture.Cells.Bounds().Dy() })
}

// foldedSize returns the room that the strips take, one under the other with a row between.
func (b *board) foldedSize() (size image.Point) {
	for _, strip := range b.panel.Strips() {
		size = image.Pt(max(size.X, strip.Dx()), size.Y+strip.Dy()+1)
	}
	return size.Sub(image.Pt(0, 1))
}

// fold shows the whole picture as strips in an area.
func (b *board) fold(area image.Rectangle, picture *tableau.Picture) {
	at := area.Min.Add(area.Size().Sub(b.foldedSize()).Div(2))
	for _, strip := range b.panel.Strips() {
		b.ports = append(b.ports, port{image.Rectangle{Min: at, Max: at.Add(strip.Size())}, strip.Min, picture, false})
		at.Y += strip.Dy() + 1
	}
}

// window shows as much of a picture as fits in an area, from the scroll position.
func (b *board) window(area image.Rectangle, picture *tableau.Picture, outside bool) {
	size := picture.Cells.Bounds().Size()
	view := image.Pt(min(area.Dx(), size.X), min(area.Dy(), size.Y))
	t, found := find(picture, b.wanted)
	if !found {
		t = b.wanted // a bare area, or nothing
	}
	if !t.Area.Empty() {
		b.scroll.X = follow(b.scroll.X, view.X, t.Area.Min.X-revealMargin, t.Area.Max.X+revealMargin)
		b.scroll.Y = min(max(b.scroll.Y, t.Area.Max.Y+1-view.Y), t.Area.Min.Y-1)
		b.wanted = noTarget
	}
	b.scroll = image.Pt(min(max(b.scroll.X, 0), size.X-view.X), min(max(b.scroll.Y, 0), size.Y-view.Y))
	at := area.Min.Add(area.Size().Sub(view).Div(2))
	b.ports = append(b.ports, port{image.Rectangle{Min: at, Max: at.Add(view)}, b.scroll, picture, outside})
}

// follow scrolls no more than it must to show from..to, but centres what was far away.
func follow(scroll, width, from, to int) int {
	if to < scroll || from > scroll+width {
		return (from + to - width) / 2
	}
	return min(max(scroll, to-width), from)
}

func find(picture *tableau.Picture, t tableau.Target) (tableau.Target, bool) {
	if at := slices.IndexFunc(picture.Targets, t.Is); at >= 0 {
		return picture.Targets[at], true
	}
	return noTarget, false
}

// targetAt returns what is at a place on the screen. With anything, plain track and the blades count too.
func (b *board) targetAt(at image.Point, anything bool) (t tableau.Target, outside, ok bool) {
	for _, p := range b.ports {
		if !at.In(p.screen) {
			continue
		}
		cell := at.Sub(p.screen.Min).Add(p.origin)
		if i := slices.IndexFunc(p.picture.Targets, func(t tableau.Target) bool { return cell.In(t.Area) }); i >= 0 {
			return p.picture.Targets[i], p.outside, true
		}
		t, ok = b.railAt(layouts.Cell{Col: cell.X, Row: cell.Y})
		return t, p.outside, ok && (anything || t.Points != nil)
	}
	return noTarget, false, false
}

func (b *board) railAt(cell layouts.Cell) (tableau.Target, bool) {
	for _, t := range b.layout.Turnouts.All {
		if t.Node.Cell == cell {
			return tableau.Target{Points: t.Points}, true
		}
	}
	for _, s := range b.layout.Segments {
		if slices.Contains(s.Cells, cell) {
			return tableau.Target{Section: s.Section}, true
		}
	}
	return noTarget, false
}

// neighbour returns the target that an arrow key leads to. Without a cursor it is the suggested one, or one in view.
func (b *board) neighbour(direction image.Point, eligible func(tableau.Target) bool) tableau.Target {
	if len(b.ports) == 0 {
		return noTarget
	}
	p := b.ports[len(b.ports)-1]
	from, placed := find(p.picture, b.cursor)
	if !placed {
		if suggested, ok := find(p.picture, b.suggested); ok {
			return suggested
		}
		from.Area = ui.CellArea(p.origin.Add(p.screen.Size().Div(2)))
	}
	best, least := from, -1
	for _, t := range p.picture.Targets {
		// In half cells across and quarter cells down, which are about equal on screen.
		d := t.Area.Min.Add(t.Area.Max).Sub(from.Area.Min.Add(from.Area.Max))
		d.Y *= 2
		along, across := d.X*direction.X+d.Y*direction.Y, abs(d.X*direction.Y+d.Y*direction.X)
		if !eligible(t) || placed && along <= 0 {
			continue
		}
		cost := abs(along) + across*pick(direction.X != 0, 8, 1)
		if least < 0 || cost < least {
			best, least = t, cost
		}
	}
	return best
}

func abs(n int) int { return max(n, -n) }

// targetOf returns the button that a statement works.
func targetOf(about script.About, selection interlocking.Selection) tableau.Target {
	if about.Call != interlocking.NoCall {
		return tableau.Target{Pair: selection.Pair(), Call: about.Call}
	}
	return tableau.Target{Signal: about.Signal, Track: about.Track, Points: about.Points, Control: about.Control, Announcement: about.Announcement}
}
