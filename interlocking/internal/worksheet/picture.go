package worksheet

import (
	"slices"

	"tco/interlocking/internal/planning"
	"tco/interlocking/internal/seat"
	"tco/layouts"
)

// picture shows the sheet to the planner.
type picture struct{ *Sheet }

func (p picture) Revision() int { return p.Sheet.Revision() + p.moves + len(p.Wagons) }

func (p picture) Trains() []*planning.Train { return p.planned }

func (p picture) Vehicles() (all []planning.Vehicle) {
	for _, section := range p.Wagons {
		all = append(all, planning.Vehicle{Path: section.Segments[:1], Head: section.Segments[0].End(layouts.Left).X})
	}
	return all
}

func (p picture) Routed(s *layouts.Signal) bool { return p.Route(s) != nil }

// Cleared is never known: other posts' signals are not on the panel.
func (picture) Cleared(*layouts.Signal) bool { return false }

func (p picture) Occupied(section *layouts.Section) bool {
	if p.Dark(section) {
		return false
	}
	if p.likelyIn(section) {
		return true
	}
	for _, z := range p.zonesOf[section.ID] {
		// One lamp for a whole line does not say that its first block is occupied: the signal will.
		onLine := len(z.Sections) > 1 && section.Track != nil && section.Track.Block != ""
		if p.lamps[z.ID].shows == seat.Occupied && !onLine && (len(z.Sections) == 1 || !p.TrainIn(nil, z.Sections...)) {
			return true
		}
	}
	return false
}

func (p picture) Ahead(t *planning.Train, segment *layouts.Segment) bool {
	if count := p.trainsOn(segment); len(p.Wagons) == 0 && (count == 0 || count == 1 && segment == t.Front()) {
		return false
	}
	for _, other := range p.present {
		if other.Planned != t && slices.Contains(other.Path(), segment) && t.Direction().Along(t.Head(), other.middleOn(segment)) > 0 {
			return true
		}
	}
	return slices.Contains(p.Wagons, segment.Section) && segment != t.Front()
}
