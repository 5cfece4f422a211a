package tableau

import (
	"image"
	"slices"

	"tco/layouts"
	"tco/layouts/source"
	"tco/panel/internal/canvas"
	"tco/panel/internal/diagram"
)

// Check reports what overlaps, has no room or can be misread in any of a layout's pictures.
func Check(l *layouts.Layout) error {
	var problems source.Problems
	for _, style := range l.Styles {
		post := NewPost(l, style)
		shape := post.Unfolded(0)
		for _, outside := range []bool{false, true} {
			plan := post.Plan(shape, outside, canvas.Coloured)
			plan.findTouching()
			for _, problem := range plan.problems {
				problems.Addf(problem.Pos, "%s", problem.What)
			}
		}
	}
	return problems.Err()
}

// findTouching reports track that runs into other track where they have no points.
func (p *Plan) findTouching() {
	drawn, reported := map[image.Point]*layouts.Segment{}, map[*layouts.Segment]bool{}
	for _, s := range p.layout.Segments {
		for _, span := range p.Ways[s.ID] {
			for at := range span.Pixels {
				for _, near := range []image.Point{{}, {X: 1}, {X: -1}, {Y: 1}, {Y: -1}} {
					if other := drawn[at.Add(near)]; other != nil && !span.Under && !reported[s] && !p.mayTouch(s, other, at) {
						reported[s] = true
						p.problems.Addf(s.End(layouts.Right).Pos, "two tracks run into each other in the picture, on the way to this item")
					}
				}
				if !span.Under {
					drawn[at] = s
				}
			}
		}
	}
}

// mayTouch allows that at a node which both lead to, and where two crossovers make a scissors.
func (p *Plan) mayTouch(a, b *layouts.Segment, at image.Point) bool {
	if a == b || diagram.IsCrossover(a) && diagram.IsCrossover(b) {
		return true
	}
	const near = 3
	if slices.ContainsFunc(p.Diamonds, func(d image.Point) bool { return at.In(line(d, 1).Inset(-near)) }) {
		return true
	}
	reaches := func(s *layouts.Segment, n *layouts.Node) bool {
		for other := range n.Segments() {
			if other == s || other.End(layouts.Left) == s.End(layouts.Right) || other.End(layouts.Right) == s.End(layouts.Left) {
				return true
			}
		}
		return false
	}
	for _, d := range layouts.Directions {
		n, way := a.End(d), p.Ways[a.ID]
		end := way[0]
		if d == layouts.Right {
			end = way[len(way)-1]
		}
		if max(at.X-end.From, end.From-at.X) <= near && reaches(b, n) {
			return true
		}
	}
	return false
}
