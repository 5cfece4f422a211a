package worksheet

import (
	"slices"

	"tco/layouts"
)

// covers counts the trains that are likely on each segment. It saves going through all trains for track that has none.
type covers struct {
	bySegment []uint8
	// moves is the sheet's at the count.
	moves int
}

func (s *Sheet) trainsOn(segment *layouts.Segment) int {
	if s.covers.moves != s.moves {
		s.countCovers()
	}
	return int(s.covers.bySegment[segment.ID])
}

func (s *Sheet) countCovers() {
	c := &s.covers
	clear(c.bySegment)
	c.moves = s.moves
	for _, t := range s.present {
		for _, segment := range t.Path() {
			c.bySegment[segment.ID] = min(c.bySegment[segment.ID], 2) + 1
		}
	}
}

// likelyIn reports whether any train is likely in a section.
func (s *Sheet) likelyIn(section *layouts.Section) bool {
	return slices.ContainsFunc(section.Segments, func(segment *layouts.Segment) bool { return s.trainsOn(segment) > 0 })
}
