package seat

import (
	"math"
	"slices"

	"tco/interlocking/internal/changes"
	"tco/layouts"
	"tco/layouts/circuit"
)

// Zone is the track that one lamp shows as occupied.
type Zone struct {
	ID       int
	Sections []*layouts.Section

	// Left and Right are its ends.
	Left, Right layouts.Distance
	lamp        *layouts.Lamp
	stations    []*layouts.Station
}

// Has reports whether a segment lies in the zone.
func (z *Zone) Has(s *layouts.Segment) bool { return slices.Contains(z.Sections, s.Section) }

// Occupation is what a zone's lamp says.
type Occupation uint8

// Unseen is for a lamp that cannot be believed.
const (
	Unseen Occupation = iota
	Clear
	Occupied
)

// Occupation reads a zone's lamp.
func (p *Panel) Occupation(z *Zone) Occupation {
	for _, s := range z.stations {
		if !p.Trusted(s) {
			return Unseen
		}
	}
	switch {
	case !p.logic.Occupied(z.Sections...):
		return Clear
	case !p.Burns(z.lamp):
		return Unseen
	}
	return Occupied
}

func zonesOf(l *layouts.Layout, style layouts.Style) (zones []*Zone) {
	for _, lamp := range l.Lamps {
		z := &Zone{ID: len(zones), lamp: lamp, Left: math.MaxInt64, Right: math.MinInt64}
		for _, s := range shownBy(lamp) {
			if !s.Undetected {
				left, right := s.Ends(layouts.Right)
				z.Left, z.Right = min(z.Left, left), max(z.Right, right)
				z.Sections, z.stations = append(z.Sections, s), circuit.Add(z.stations, s.Station, lamp.Station)
			}
		}
		if z.Sections != nil && !lamp.Outside && lamp.On(style) {
			zones = append(zones, z)
		}
	}
	return zones
}

func shownBy(lamp *layouts.Lamp) []*layouts.Section {
	switch {
	case lamp.Section != nil:
		return []*layouts.Section{lamp.Section}
	case lamp.Track != nil:
		return lamp.Track.Sections
	case len(lamp.Cases) == 1:
		sections, _ := lamp.Cases[0].When.(layouts.Occupied)
		return sections
	}
	return nil
}

// Glances tells which zones are worth another look. Its zero value has seen nothing yet.
type Glances struct {
	occupied []bool
	// sound is true if every lamp could be believed at the last glance.
	sound bool
	zones []*Zone
}

// Stirred lists the zones whose lamp may have changed since the last call, in order. ZonesOf has them by section.
func (p *Panel) Stirred(g *Glances, zonesOf [][]*Zone) []*Zone {
	wasSound := g.sound
	if g.sound = p.AllSupplied() && p.dead() == nil; !g.sound || !wasSound {
		g.occupied = append(g.occupied[:0], p.logic.In.Occupied...)
		return p.Zones
	}
	g.zones = g.zones[:0]
	for id := range changes.Between(g.occupied, p.logic.In.Occupied) {
		g.occupied[id], g.zones = p.logic.In.Occupied[id], circuit.Add(g.zones, zonesOf[id]...)
	}
	slices.SortFunc(g.zones, func(a, b *Zone) int { return a.ID - b.ID })
	return g.zones
}
