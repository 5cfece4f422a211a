package explore

import (
	"fmt"
	"slices"

	"tco/interlocking"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/source"
)

// setRoute returns the lines that set just this path: a line is reversed, and keys force a path that is not the preferred one.
func setRoute(s *sim.Sim, r *layouts.Route, mode layouts.Mode, call interlocking.Call) (lines []string) {
	if c := r.To.Reverser; c != nil && s.Logic.Direction(r.To) != r.From.Faces {
		lines = append(lines, script.MoveText(layouts.ControlPosition{Control: c, Position: layouts.On - s.Logic.Position(c)}))
	}
	return append(lines, PathLines(s.Layout, s.Style, r, mode, call)...)
}

// PathLines returns the lines that set a path whose line has its direction.
func PathLines(l *layouts.Layout, style layouts.Style, r *layouts.Route, mode layouts.Mode, call interlocking.Call) (lines []string) {
	from := source.Quote(r.From.Name)
	route := fmt.Sprintf("route %s %s track %s", mode, from, source.Quote(r.To.Name))
	if r.StopDoor != nil {
		route += " " + string(call)
	}
	if r.Preferred {
		return append(lines, route)
	}
	var keysBack []string
	for _, need := range r.Points {
		if key := "key " + source.Quote(need.Points.Name); need.Points.Working == layouts.Central && (style == layouts.AR || tellsApart(r, need)) {
			lines, keysBack = append(lines, key+" "+need.Lie.String()), append(keysBack, key+" free")
		}
	}
	if style == layouts.AR { // there the route command would turn the keys for the preferred path
		return append(lines, "wait "+l.PointsTime.String(), map[layouts.Mode]string{
			layouts.NORM: "press " + from, layouts.BS: "turn " + from + " down", layouts.AUT: "turn " + from + " up",
		}[mode])
	}
	return slices.Concat(lines, []string{route}, keysBack)
}

// tellsApart reports whether another path between the same ends needs the points the other way.
func tellsApart(r *layouts.Route, need layouts.RoutePoints) bool {
	return slices.ContainsFunc(layouts.RoutesBetween(r.From, r.To), func(other *layouts.Route) bool {
		return slices.ContainsFunc(other.Points, func(n layouts.RoutePoints) bool { return n.Points == need.Points && n.Lie != need.Lie })
	})
}
