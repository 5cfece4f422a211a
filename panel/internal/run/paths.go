package run

import (
	"cmp"

	"tco/interlocking"
	"tco/layouts"
)

// pathsFrom returns, for each end button that would be accepted now, the route or two routes that it would set.
func pathsFrom(logic *interlocking.Interlocking) (paths []*layouts.Route) {
	selection := logic.Selection()
	if selection.From == nil {
		return nil
	}
	for _, end := range selection.Ends() {
		for _, call := range []interlocking.Call{cmp.Or(selection.Call, interlocking.Door), interlocking.NoCall} {
			route, why := logic.Check(interlocking.Request{Mode: layouts.Mode(selection.Choice), From: selection.From, To: end, Call: call})
			if why.Given() {
				continue
			}
			if paths = append(paths, route); route.To != end {
				paths = append(paths, layouts.RoutesBetween(route.Block.Next, end)[0])
			}
			break
		}
	}
	return paths
}
