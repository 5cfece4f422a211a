package diagram

import (
	"cmp"
	"image"

	"tco/layouts"
)

// Label is a name that stays with a place on the track. It lists where it may stand, the best first.
type Label []Place

// Place is a label's room in a row above or below a node.
type Place struct {
	Node layouts.Cell
	// Room counts from the node's cell.
	Room image.Rectangle
}

type labelPlace struct {
	anchor *anchor
	// room counts its columns from the anchor, and its row from the top of the picture.
	room image.Rectangle
}

func (l labelPlace) area() image.Rectangle {
	if l.anchor == nil {
		return image.Rectangle{}
	}
	return l.room.Add(image.Pt(l.anchor.x, 0))
}

// pushCost is what a column of width counts for, against going one down the list of places.
const pushCost = 2

func (s *Sheet) addLabels(rails map[layouts.Cell]bool) {
	for _, label := range s.needs.Labels {
		best, least := labelPlace{}, 0
		for rank, p := range label {
			row := s.rows.at(p.Node.Row)
			place := labelPlace{s.anchor(p.Node), p.Room.Add(image.Pt(0, row))}
			if place.room.Min.Y < 0 || railBetween(rails, p.Node.Col, row, place.room.Min.Y) {
				continue
			}
			if cost := rank + pushCost*(s.crowding(place)+s.screening(place, row)); best.anchor == nil || cost < least {
				best, least = place, cost
			}
		}
		if s.labels = append(s.labels, best); best.anchor != nil {
			o := best.anchor.around(-best.room.Min.X, best.room.Max.X-1)
			if o.left >= 0 || o.right < 0 {
				o.side = cmp.Compare(o.right, 0)
			}
			s.occupy(best.room.Min.Y, o)
		}
	}
}

// railBetween reports whether another rail lies in a label's row, or on the way there.
func railBetween(rails map[layouts.Cell]bool, col, from, to int) bool {
	for row := to; row != from; row += cmp.Compare(from, to) {
		if rails[layouts.Cell{Col: col, Row: row}] {
			return true
		}
	}
	return false
}

// screening weighs the labels of other crossings between a place and its rail, since it would seem to belong to their roads.
func (s *Sheet) screening(p labelPlace, row int) (cost int) {
	for i, other := range s.labels {
		between := (other.room.Min.Y-row)*(p.room.Min.Y-other.room.Min.Y) > 0
		if !between || other.anchor == nil || len(s.needs.Labels[i]) <= 1 {
			continue
		}
		if max(other.anchor.Col-p.anchor.Col, p.anchor.Col-other.anchor.Col) <= other.room.Dx() {
			cost += other.room.Dx() / 2
		}
	}
	return cost
}

// crowding estimates the columns that a place would add to the picture, by pushing aside what is in its row.
// The picture comes out at about half the layout's width.
func (s *Sheet) crowding(p labelPlace) (cost int) {
	const layoutColumns, apart = 2, 1
	for _, o := range s.occupants[p.room.Min.Y] {
		if before := p.anchor.Col - o.to.Col; before > 0 {
			cost += max(o.right+1+apart-p.room.Min.X-before/layoutColumns, 0)
		} else {
			cost += max(p.room.Max.X+apart-o.left-max(o.from.Col-p.anchor.Col, 0)/layoutColumns, 0)
		}
	}
	return cost
}
