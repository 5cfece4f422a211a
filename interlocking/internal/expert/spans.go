package expert

import (
	"math"
	"slices"

	"tco/interlocking/internal/seat"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// span is a part of the railway's length, whatever the track.
type span struct{ left, right layouts.Distance }

var everywhere = span{math.MinInt64 / 2, math.MaxInt64 / 2}

func spanOf(places ...layouts.Distance) span {
	if len(places) == 0 {
		return everywhere
	}
	return span{slices.Min(places), slices.Max(places)}
}

func (s span) meets(other span) bool { return s.left <= other.right && other.left <= s.right }

// extentOf returns where a suspect lies. What has no one place, such as the post's own supply, lies everywhere.
func (e *Expert) extentOf(f seat.Suspect) span {
	var places []layouts.Distance
	for _, s := range e.Layout.Sections {
		within := s == f.Section || f.Track != nil && s.Track == f.Track || f.Station != nil && s.Station == f.Station
		if within || slices.ContainsFunc(s.Turnouts, func(t *layouts.Turnout) bool { return t.Points == f.Points }) {
			for _, segment := range s.Segments {
				places = append(places, segment.End(layouts.Left).X, segment.End(layouts.Right).X)
			}
		}
	}
	switch stranded := e.Train(f.Train); {
	case f.Promise != nil:
		return spanOf(e.Layout.CutTo(f.Promise.Neighbour).X)
	case f.Signal != nil:
		return spanOf(f.Signal.Node.X)
	case stranded != nil:
		return spanOf(stranded.Head())
	case f.Lamp != nil && shownBy(f.Lamp) != nil:
		return e.extentOf(shownBy(f.Lamp)[0])
	case f.Crossing != nil:
		for _, n := range f.Crossing.Nodes {
			places = append(places, n.X)
		}
		for _, edge := range e.Layout.Edges {
			if edge.Neighbour == terms.NeighbourBefore(e.Layout, f.Crossing) {
				places = append(places, edge.Node.X)
			}
		}
	}
	return spanOf(places...)
}
