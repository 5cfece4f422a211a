package panel

import (
	"image"
	"slices"

	"tco/panel/internal/tableau"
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

// runAround returns as many strips as fit in some rows, around one. It grows towards the station first.
func runAround(plan *tableau.Plan, strip, rows int) stripRun {
	run, station := stripRun{strip, strip + 1}, stationStrip(plan)
	for grown := true; grown; {
		grown = false
		wider := []stripRun{{run.from, run.to + 1}, {run.from - 1, run.to}}
		if station < run.from {
			slices.Reverse(wider)
		}
		for _, try := range wider {
			if !grown && try.from >= 0 && try.to <= len(plan.Strips) && try.rows(plan.Strips) <= rows {
				run, grown = try, true
			}
		}
	}
	return run
}

// showsMoreFolded reports whether some rows hold the station's strip with another, and so more than a window would.
func showsMoreFolded(plan *tableau.Plan, rows int) bool {
	station := stationStrip(plan)
	if station < 0 || slices.ContainsFunc(plan.Strips, func(strip image.Rectangle) bool { return strip.Dy() > rows }) {
		return false
	}
	run := runAround(plan, station, rows)
	return run.to-run.from > 1
}

// fold shows as many strips of a picture as fit in an area, one under the other. It returns a port that stands for them all.
func (b *board) fold(area image.Rectangle, plan *tableau.Plan, picture *tableau.Picture) port {
	last := len(plan.Strips) - 1
	if !b.moved {
		b.strip = max(stationStrip(plan), 0)
	}
	run := runAround(plan, min(b.strip, last), area.Dy())
	if b.turn != 0 {
		b.strip = min(max(pick(b.turn > 0, run.to, run.from-1), 0), last)
	}
	if t, found := find(picture, b.wanted); found && (t.Area.Min.X < plan.Strips[run.from].Min.X || t.Area.Min.X >= plan.Strips[run.to-1].Max.X) {
		b.strip, b.moved = t.Area.Min.X/b.width, true
	}
	run = runAround(plan, min(b.strip, last), area.Dy())
	spare := (area.Dy() - run.rows(plan.Strips)) / (run.to - run.from + 1)
	at := area.Min.Add(image.Pt(0, spare))
	for _, strip := range plan.Strips[run.from:run.to] {
		b.ports = append(b.ports, port{image.Rectangle{Min: at, Max: at.Add(strip.Size())}, strip.Min, picture, plan, false})
		at.Y += strip.Dy() + 1 + spare
	}
	return port{image.Rect(0, 0, (run.to-run.from)*b.width, plan.Size.Y), image.Pt(run.from*b.width, 0), picture, plan, false}
}
