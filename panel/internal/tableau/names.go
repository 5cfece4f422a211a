package tableau

import (
	"image"
	"slices"
	"strings"

	"tco/layouts"
	"tco/panel/internal/canvas"
	"tco/panel/internal/diagram"
)

// name is the lettering of a crossing, of a signal that has no button, or of an edge, which is no target.
type name struct {
	of     Target
	text   string
	places diagram.Label
}

// namesOf lists the edges, and all that an order can name and no button does.
// Signals come first, since each has only one side to stand on.
func namesOf(l *layouts.Layout) (names []name) {
	for _, s := range l.Signals.All {
		if !inTrack(s) {
			text := lineSignalFace(s, lineArrows[s.Faces])
			// It stands to the right of its track, and ends before the joint, where one that faces the other way begins.
			room := besideSignal(s, image.Pt(min(-int(s.Faces), 0), int(s.Faces)), canvas.Width(text))
			names = append(names, name{Target{Signal: s}, text, diagram.Label{{Node: s.Node.Cell, Room: room}}})
		}
	}
	crossings := slices.DeleteFunc(slices.Clone(l.Crossings.All), func(c *layouts.Crossing) bool { return len(c.Nodes) == 0 || !c.Kind.Public() })
	slices.SortStableFunc(crossings, func(a, b *layouts.Crossing) int { return a.Nodes[0].Cell.Col - b.Nodes[0].Cell.Col })
	for _, c := range crossings {
		names = append(names, name{Target{Crossing: c}, crossingName(c), roadEnds(c)})
	}
	for _, e := range l.Edges {
		names = append(names, name{text: edgeName(e), places: lineEnd(e)})
	}
	return names
}

// edgeName says which way the trains on a line normally run, since its own name goes by the way out.
func edgeName(e *layouts.Edge) string {
	name, way := e.Neighbour, e.Inward.Opposite()
	if track := e.Track(); track != nil && track.Normal == e.Inward {
		name, way = "van "+name, e.Inward
	} else if track != nil && track.Normal != 0 {
		name = "naar " + name
	}
	if way == layouts.Left {
		return "← " + name
	}
	return name + " →"
}

// lineEnd returns the places for an edge's name. Under the rail is best,
// since lettering seems to belong to the rail that it touches.
// Else it stands beyond the signals, on the side that trains in the usual direction have them: the outside of a double line.
func lineEnd(e *layouts.Edge) diagram.Label {
	width, outward := canvas.Width(edgeName(e)), 1
	if track := e.Track(); track != nil && track.Normal != 0 {
		outward = int(track.Normal)
	}
	in := func(row int) diagram.Place {
		return diagram.Place{Node: e.Node.Cell, Room: line(image.Pt(min(int(e.Inward), 0)*(width-1), row), width)}
	}
	return diagram.Label{in(1), in(2 * outward)}
}

var lineArrows = map[layouts.Direction]rune{layouts.Left: '◂', layouts.Right: '▸'}

func lineSignalFace(s *layouts.Signal, mark rune) string {
	if s.Faces == layouts.Left {
		return string(mark) + s.Name
	}
	return s.Name + string(mark)
}

func crossingName(c *layouts.Crossing) string {
	name, _, _ := strings.Cut(c.Name, " (")
	return name
}

// roadEnds returns the places for a crossing's name: at either end of its road, and best beyond the row of signals and trains.
func roadEnds(c *layouts.Crossing) (places diagram.Label) {
	byRow := func(a, b *layouts.Node) int { return a.Cell.Row - b.Cell.Row }
	top, bottom, width := slices.MinFunc(c.Nodes, byRow), slices.MaxFunc(c.Nodes, byRow), canvas.Width(crossingName(c))
	for _, left := range []int{-width / 2, 1 - width, 0} {
		for _, rows := range []int{2, 1} {
			places = append(places,
				diagram.Place{Node: top.Cell, Room: line(image.Pt(left, -rows), width)},
				diagram.Place{Node: bottom.Cell, Room: line(image.Pt(left, rows), width)})
		}
	}
	return places
}

// placeNames letters each in the room that was kept for it, or else near by. One that finds none shows only when it stands out.
func (p *Plan) placeNames() {
	placed := make([]bool, len(p.post.names))
	for _, exactly := range []bool{true, false} {
		for i, n := range p.post.names {
			if placed[i] {
				continue
			}
			if area, ok := p.roomFor(n, p.Labels[i], exactly); ok {
				placed[i] = true
				p.names[n.of] = p.ground.Text(area.Min, n.text, canvas.Pen{Fg: p.look.smallPrint})
				for at := range cellsOf(area) {
					*p.useOf(at) |= hasText | hasName
				}
			}
		}
	}
}

func (p *Plan) roomFor(n name, kept image.Rectangle, exactly bool) (image.Rectangle, bool) {
	if exactly {
		return kept, !kept.Empty() && p.free(kept)
	}
	for _, place := range n.places {
		at := p.At(place.Node)
		wish := place.Room.Add(at)
		for area := range spots(wish, []int{wish.Min.Y, 2*at.Y - wish.Min.Y}, wish.Dx()/2+1) {
			if p.free(image.Rect(area.Min.X-1, area.Min.Y, area.Max.X+1, area.Max.Y)) {
				return area, true
			}
		}
	}
	return image.Rectangle{}, false
}

// placeLineSignals lets each be pointed at by its name, or without one in the track.
func (p *Plan) placeLineSignals() {
	for _, s := range p.layout.Signals.All {
		if inTrack(s) {
			continue
		}
		area, named := p.names[Target{Signal: s}]
		if !named {
			area = line(p.At(s.Node.Cell), 1)
		}
		p.targets = append(p.targets, Target{Area: area, Signal: s})
	}
}
