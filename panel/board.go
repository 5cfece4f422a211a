package panel

import (
	"image"
	"slices"
	"time"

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
	layout *layouts.Layout
	drawings

	overlay, outside, inspecting bool
	// outsideAlone gives the outside view the panel's room too, and mapped shows the map in the tableau's place.
	outsideAlone, mapped bool
	// placed is true while the viewer has a workplace outside.
	placed          bool
	cursor, pressed tableau.Target
	pressedAt       time.Time
	// suggested is the button that the hint last pointed at, and subject the one whose menu is open.
	suggested, subject tableau.Target
	// spoken is what the hint last spoke of, and ledOutside is true while a demonstration has opened the view outside.
	spoken     tableau.Target
	ledOutside bool
	// scroll is the picture's cell in the window's top left corner; wanted must come into view first.
	scroll image.Point
	wanted tableau.Target
	// choices are the ways that the route being chosen could go. Their end buttons come into view with its signal.
	choices []*layouts.Route
	// moved is false while the view is still where it opened.
	moved bool
	// strip is the one that stays in view while the picture is folded, and turn the way that the user has just scrolled.
	strip, turn int
	// The first line of each desk that is in view.
	deskPage, outsidePage int
	// deskAlarms are those that the desk has turned to already.
	deskAlarms []tableau.Mark
	// From followAt the view is free to follow a train.
	followAt time.Time

	// ports is what the last screen showed where.
	ports []port
}

// port is a window on a picture.
type port struct {
	screen  image.Rectangle
	origin  image.Point
	picture *tableau.Picture
	// plan is nil for a desk.
	plan    *tableau.Plan
	outside bool
	// extra is true if it only fills rows that were left over.
	extra bool
}

func (p port) view() image.Rectangle { return p.screen.Sub(p.screen.Min).Add(p.origin) }

func (p port) onScreen(area image.Rectangle) image.Rectangle {
	return area.Sub(p.origin).Add(p.screen.Min)
}

func newBoard(s *sim.Snapshot) board {
	b := board{overlay: true}
	b.rebind(s)
	return b
}

// followTrain brings the head of the first train into view. It goes by the track, since an exam shows no trains.
func (b *board) followTrain(s *sim.Snapshot) {
	if at := slices.IndexFunc(s.Trains, func(t sim.TrainView) bool { return t.ID != "" }); at >= 0 {
		b.wanted = tableau.Target{Section: s.Trains[at].Path[len(s.Trains[at].Path)-1].Section}
	}
}

// rebind starts on the plans of a layout that has been loaded anew.
func (b *board) rebind(s *sim.Snapshot) {
	b.layout, b.drawings = s.Layout, newDrawings(s.Layout, s.Style)
	b.cursor, b.suggested, b.spoken, b.ports = noTarget, noTarget, noTarget, nil
}

func (b *board) showOutside(on bool) {
	b.outside, b.cursor, b.mapped, b.ledOutside = on, noTarget, false, false
}

func (b *board) press(t tableau.Target) { b.pressed, b.pressedAt = t, time.Now() }

func (b *board) reveal(t tableau.Target) {
	b.wanted, b.followAt, b.mapped = t, time.Now().Add(lookTime), false
}

func (b *board) scrollBy(by image.Point) {
	b.scroll, b.wanted, b.followAt, b.moved = b.scroll.Add(by), noTarget, time.Now().Add(scrolledTime), true
	b.turn = by.X + by.Y
}

func (b *board) scrollsDown() bool {
	return slices.ContainsFunc(b.ports, func(p port) bool {
		return p.plan != nil && !p.extra && len(p.plan.Strips) == 1 && p.screen.Dy() < p.plan.Rows(p.view()).Dy()
	})
}

// aim scrolls a view of some size to what is wanted, and keeps it on the track.
func (b *board) aim(size image.Point, plan *tableau.Plan, picture *tableau.Picture) image.Rectangle {
	size = image.Pt(min(size.X, plan.Size.X), min(size.Y, plan.Size.Y))
	if !b.moved {
		station := plan.Opening(size.X)
		b.scroll = station.Min.Add(station.Max).Sub(size).Div(2)
	}
	if t, found := find(picture, workedBy(b.wanted)); found {
		from, to := t.Area.Min.X-revealMargin, t.Area.Max.X+revealMargin
		for _, r := range b.choices {
			if end, ok := find(picture, tableau.Target{Track: r.To}); ok && t.Signal == r.From {
				from, to = max(min(from, end.Area.Min.X-1), to-size.X), min(max(to, end.Area.Max.X+1), from+size.X)
			}
		}
		b.scroll.X = follow(b.scroll.X, size.X, from, to)
		b.scroll.Y = follow(b.scroll.Y, size.Y, t.Area.Min.Y-1, t.Area.Max.Y+1)
		b.moved = true
	}
	b.scroll.X = min(max(b.scroll.X, 0), plan.Size.X-size.X)
	rows := plan.Rows(image.Rectangle{Min: b.scroll, Max: b.scroll.Add(size)})
	b.scroll.Y = min(max(b.scroll.Y, min(rows.Min.Y, rows.Max.Y-size.Y), 0), max(rows.Min.Y, rows.Max.Y-size.Y), plan.Size.Y-size.Y)
	return image.Rectangle{Min: b.scroll, Max: b.scroll.Add(size)}
}

// workedBy returns what a lever moves, since that is what the track picture has of it.
func workedBy(t tableau.Target) tableau.Target {
	switch c := t.Control; {
	case c != nil && len(c.Points) > 0:
		return tableau.Target{Points: c.Points[0]}
	case c != nil && len(c.Signals) > 0:
		return tableau.Target{Signal: c.Signals[0]}
	}
	return t
}

// window shows as much of a picture as fits in an area.
func (b *board) window(area image.Rectangle, plan *tableau.Plan, picture *tableau.Picture, outside bool) port {
	view := b.aim(area.Size(), plan, picture)
	at := area.Min.Add(area.Size().Sub(view.Size()).Div(2))
	b.ports = append(b.ports, port{image.Rectangle{Min: at, Max: at.Add(view.Size())}, view.Min, picture, plan, outside, false})
	return b.ports[len(b.ports)-1]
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

// onScreen returns where a thing is on the screen, or nothing.
func (b *board) onScreen(t tableau.Target) (area image.Rectangle) {
	for _, p := range b.ports {
		if found, ok := find(p.picture, t); ok && area.Empty() {
			area = p.onScreen(found.Area).Intersect(p.screen)
		}
	}
	return area
}

// targetAt returns what is at a place on the screen. With anything, plain track counts too.
func (b *board) targetAt(at image.Point, anything bool) (t tableau.Target, outside, ok bool) {
	for _, p := range b.ports {
		if !at.In(p.screen) {
			continue
		}
		cell := at.Sub(p.screen.Min).Add(p.origin)
		if i := slices.IndexFunc(p.picture.Targets, func(t tableau.Target) bool { return cell.In(t.Area) }); i >= 0 {
			t, ok = p.picture.Targets[i], true
		}
		if p.plan != nil && !ok {
			t, ok = p.plan.RailAt(cell)
			ok = ok && (anything || t.Points != nil)
		}
		return t, p.outside, ok
	}
	return noTarget, false, false
}

// reachable lists what the arrow keys move over: the track picture, and under its present window the desk.
func (b *board) reachable() (targets []tableau.Target, centre image.Point) {
	var last *tableau.Picture
	var desk image.Point
	for _, p := range b.ports {
		if p.outside != b.outside || p.picture == last {
			continue
		}
		last = p.picture
		if p.plan != nil {
			targets, centre, desk = slices.Clone(p.picture.Targets), p.origin.Add(p.screen.Size().Div(2)), image.Pt(p.origin.X, p.plan.Size.Y+1)
			continue
		}
		for _, t := range p.picture.Targets {
			if t.Area = t.Area.Add(desk); t.Points == nil { // a key in a row is reached at its points
				targets = append(targets, t)
			}
		}
	}
	return targets, centre
}

// neighbour returns the target that an arrow key leads to. Without a cursor it is the suggested one, or one in view.
func (b *board) neighbour(direction image.Point, eligible func(tableau.Target) bool) tableau.Target {
	targets, centre := b.reachable()
	all := &tableau.Picture{Targets: targets}
	from, placed := find(all, b.cursor)
	if !placed {
		if suggested, ok := find(all, b.suggested); ok {
			return suggested
		}
		from.Area = ui.CellArea(centre)
	}
	best, least := from, -1
	for _, t := range targets {
		// In half cells across and quarter cells down, which are about equal on screen.
		d := t.Area.Min.Add(t.Area.Max).Sub(from.Area.Min.Add(from.Area.Max))
		d.Y *= 2
		along, across := d.X*direction.X+d.Y*direction.Y, abs(d.X*direction.Y+d.Y*direction.X)
		if !eligible(t) || placed && along <= 0 {
			continue
		}
		cost := abs(along)*ui.If(direction.X != 0, 1, 16) + across*ui.If(direction.X != 0, 8, 1)
		if direction.X != 0 && across > 0 {
			cost += revealMargin * revealMargin // so that each row can be walked from end to end
		}
		if least < 0 || cost < least {
			best, least = t, cost
		}
	}
	return best
}

func abs(n int) int { return max(n, -n) }
