package panel

import (
	"image"
	"slices"
	"strings"

	"tco/layouts"
	"tco/panel/internal/tableau"
	"tco/panel/internal/ui"
)

// stripRun is the strips of a folded picture that are in view: from one index up to another.
type stripRun struct{ from, to int }

func (r stripRun) rows(strips []image.Rectangle) int {
	rows := -1
	for _, strip := range strips[r.from:r.to] {
		rows += strip.Dy() + 1
	}
	return rows
}

// stationStrip returns the strip that has the whole of the main station's platforms, or -1.
func stationStrip(plan *tableau.Plan) int { return slices.IndexFunc(plan.Strips, plan.Station().In) }

// runAround returns as many strips as fit in some rows, around one.
// It leaves room for most of a strip that matters more than one that fits.
func runAround(plan *tableau.Plan, strip, rows int) stripRun {
	run := stripRun{strip, strip + 1}
	for run.to-run.from < len(plan.Strips) {
		best, other := stripRun{run.from, run.to + 1}, stripRun{run.from - 1, run.to}
		next := columnsBeside(plan, run.columns(plan), plan.Strips[0].Dx())
		if next.Min.X < plan.Strips[run.from].Min.X {
			best, other = other, best
		}
		left, lack := rows-run.rows(plan.Strips)-1, best.rows(plan.Strips)-rows
		switch {
		case lack <= 0:
			run = best
		case left >= max(leastPart, lack), other.from < 0, other.to > len(plan.Strips), other.rows(plan.Strips) > rows:
			return run
		default:
			run = other
		}
	}
	return run
}

func (r stripRun) columns(plan *tableau.Plan) image.Rectangle {
	return image.Rect(plan.Strips[r.from].Min.X, 0, plan.Strips[r.to-1].Max.X, plan.Size.Y)
}

// columnsBeside returns what to show next to a view: the side of the station, or from there the side with more to work.
func columnsBeside(plan *tableau.Plan, view image.Rectangle, width int) image.Rectangle {
	all, station := image.Rectangle{Max: plan.Size}, plan.Station()
	before := image.Rect(view.Min.X-width, 0, view.Min.X, plan.Size.Y).Intersect(all)
	after := image.Rect(view.Max.X, 0, view.Max.X+width, plan.Size.Y).Intersect(all)
	switch {
	case before.Empty(), !after.Empty() && station.Max.X > view.Max.X:
		return after
	case after.Empty(), station.Min.X < view.Min.X:
		return before
	}
	balance := 0
	for _, t := range plan.Fixtures() {
		if t.Area.Min.In(before) && t.Workable() {
			balance--
		} else if t.Area.Min.In(after) && t.Workable() {
			balance++
		}
	}
	return ui.If(balance < 0, before, after)
}

// leastPart is the fewest rows that are worth showing of a strip that does not fit.
const leastPart = 6

// foldedRows returns how many of some rows a picture can use in strips, or 0 if a window would show as much.
// Those are the station's strip and others, of which the last may show only in part.
func foldedRows(plan *tableau.Plan, rows int) int {
	station := stationStrip(plan)
	if station < 0 || slices.ContainsFunc(plan.Strips, func(strip image.Rectangle) bool { return strip.Dy() > rows }) {
		return 0
	}
	run := runAround(plan, station, rows)
	if used := run.rows(plan.Strips); rows-used <= leastPart {
		return ui.If(run.to-run.from > 1, used, 0)
	}
	return rows
}

// fold shows as many strips of a picture as fit in an area, one under the other.
// It returns a port that stands for the whole ones.
func (b *board) fold(area image.Rectangle, plan *tableau.Plan, picture *tableau.Picture) port {
	last := len(plan.Strips) - 1
	if !b.moved {
		b.strip = max(stationStrip(plan), 0)
	}
	run := runAround(plan, min(b.strip, last), area.Dy())
	if b.turn != 0 {
		b.strip = min(max(ui.If(b.turn > 0, run.to, run.from-1), 0), last)
	}
	inView := run.columns(plan)
	if t, found := find(picture, workedBy(b.wanted)); found && (t.Area.Min.X < inView.Min.X || t.Area.Min.X >= inView.Max.X) {
		b.strip, b.moved = t.Area.Min.X/b.width, true
	}
	run = runAround(plan, min(b.strip, last), area.Dy())
	whole := run.columns(plan)
	part := partBeside(plan, whole, b.width, area.Dy()-run.rows(plan.Strips)-1)
	b.stack(area, plan, picture, plan.Strips[run.from:run.to], part)
	return port{screen: whole.Sub(whole.Min), origin: whole.Min, picture: picture, plan: plan}
}

// windowAndMore is window, but fills the rows that the track leaves empty with what comes next. A dashed line parts the two.
func (b *board) windowAndMore(s *ui.Screen, area image.Rectangle, plan *tableau.Plan, picture *tableau.Picture) port {
	window := b.window(area, plan, picture, false)
	used, rows := window.view(), plan.Rows(window.view())
	used.Min.Y, used.Max.Y = max(rows.Min.Y-1, 0), min(rows.Max.Y+1, plan.Size.Y) // trains' numbers need a row beside the track
	if part := partBeside(plan, used, b.width, area.Dy()-used.Dy()-1); !part.Empty() {
		b.ports = nil
		b.stack(area, plan, picture, []image.Rectangle{used}, part)
		row := max(b.ports[0].screen.Min.Y, b.ports[1].screen.Min.Y) - 1
		s.Text(image.Pt(area.Min.X, row), strings.Repeat("╌", area.Dx()), plan.Backdrop())
	}
	return window
}

// partBeside returns the best rows of what comes next to a view, or nothing if the rows are too few.
func partBeside(plan *tableau.Plan, view image.Rectangle, width, rows int) image.Rectangle {
	if rows < leastPart || view.Dx() == plan.Size.X {
		return image.Rectangle{}
	}
	return plan.Busiest(columnsBeside(plan, view, width), rows)
}

// stack spreads views of a picture over an area in reading order, with a part before or after them.
func (b *board) stack(area image.Rectangle, plan *tableau.Plan, picture *tableau.Picture, views []image.Rectangle, part image.Rectangle) {
	if !part.Empty() {
		views = slices.Insert(slices.Clone(views), ui.If(part.Min.X < views[0].Min.X, 0, len(views)), part)
	}
	spare := (area.Dy() - stripRun{0, len(views)}.rows(views)) / (len(views) + 1)
	y := area.Min.Y + spare
	for i, view := range views {
		at := image.Pt(ui.If(i == 0, area.Max.X-view.Dx(), area.Min.X), y)
		b.ports = append(b.ports, port{screen: view.Sub(view.Min).Add(at), origin: view.Min, picture: picture, plan: plan, extra: view == part})
		y += view.Dy() + 1 + spare
	}
	// The first port is the one that the user scrolls.
	slices.SortStableFunc(b.ports, func(x, y port) int { return ui.If(x.extra, 1, 0) - ui.If(y.extra, 1, 0) })
}

// showsAsExtra reports whether a thing, and each end button that can be chosen, is in the part that fills spare rows.
// The view then stays, so that nothing moves from under the mouse.
func (b *board) showsAsExtra(t tableau.Target) bool {
	return slices.ContainsFunc(b.ports, func(p port) bool {
		found, ok := find(p.picture, t)
		return ok && p.extra && found.Area.In(p.view())
	}) && !slices.ContainsFunc(b.choices, func(r *layouts.Route) bool { return b.onScreen(tableau.Target{Track: r.To}).Empty() })
}
