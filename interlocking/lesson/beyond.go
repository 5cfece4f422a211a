package lesson

import (
	"regexp"
	"slices"
	"strconv"

	"tco/layouts"
)

// edgeSlack allows for a crossing that a layout leaves out because it lies just inside its edge.
const edgeSlack = 2000 * layouts.Metre

var kmInName = regexp.MustCompile(`\d+(\.\d+)?`)

// neighbourBefore returns for whom a train leaves that will come to a crossing beyond the layout's edge, or "".
// A layout does not say, so it is inferred: a crossing is named after its kilometre, and lies beyond the nearest edge that fits.
func neighbourBefore(l *layouts.Layout, c *layouts.Crossing) (neighbour string) {
	var nearest layouts.Distance
	for _, m := range l.Storingsmelders.All {
		if !slices.ContainsFunc(m.Crossings, func(n layouts.NumberedCrossing) bool { return n.Crossing == c }) {
			continue
		}
		for _, edge := range l.Edges {
			if far, beyond := distanceBeyond(edge, c); beyond && watchesLine(m, edge) && (neighbour == "" || far < nearest) {
				neighbour, nearest = edge.Neighbour, far
			}
		}
	}
	return neighbour
}

func distanceBeyond(edge *layouts.Edge, c *layouts.Crossing) (far layouts.Distance, beyond bool) {
	km, err := strconv.ParseFloat(kmInName.FindString(c.Name), 64)
	if err != nil || len(c.Nodes) > 0 {
		return 0, false
	}
	far = edge.Inward.Along(edge.Node.Scale.Place(layouts.Distance(km*1000+0.5)*layouts.Metre), edge.Node.X)
	return far.Abs(), far >= -edgeSlack
}

// watchesLine tells lines with the same kilometres apart: a storingsmelder has a crossing on the edge's line, or all beyond it.
func watchesLine(m *layouts.Storingsmelder, edge *layouts.Edge) bool {
	allBeyond := true
	for _, c := range m.Crossings {
		if slices.ContainsFunc(c.Nodes, func(n *layouts.Node) bool { return n.Scale == edge.Node.Scale }) {
			return true
		}
		_, beyond := distanceBeyond(edge, c.Crossing)
		allBeyond = allBeyond && beyond
	}
	return allBeyond
}
