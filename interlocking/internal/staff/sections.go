package staff

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/terms"
	"tco/layouts"
	"tco/layouts/circuit"
)

// ownSection is one that staff go by, and that the dispatcher's panel does not show.
type ownSection struct {
	*layouts.Section
	who interlocking.Ref
	// since is from when it has read as occupied with nothing on it, or 0.
	since layouts.Tick
	rung  bool
}

func ownSectionsOf(l *layouts.Layout) (own []ownSection) {
	for _, d := range l.Duties {
		var in circuit.Inputs
		in.Trace(d.When)
		for _, s := range in.Sections {
			shown := s.Lamp != nil || s.Track != nil && slices.ContainsFunc(s.Track.Lamps, func(lamp *layouts.Lamp) bool { return !lamp.Outside })
			if !d.ByDispatcher && !shown && !slices.ContainsFunc(own, func(known ownSection) bool { return known.Section == s }) {
				own = append(own, ownSection{Section: s, who: interlocking.Label(d.Who.English)})
			}
		}
	}
	return own
}

// watchSections has staff ring, once, about a section that reads as occupied while they can see that it is clear.
func (c *Crew) watchSections() {
	inUse := func(s *layouts.Segment) bool { return c.post.Field.Count(s) > 0 }
	for i := range c.sections {
		s := &c.sections[i]
		switch powered := s.Station == nil || c.post.Logic.In.Supplies[s.Station.ID].Live; {
		case !c.post.Logic.In.Occupied[s.ID]:
			s.since, s.rung = 0, false
		case !powered || slices.ContainsFunc(s.Segments, inUse):
			s.since = 0
		case s.since == 0:
			s.since = c.post.Now()
		case !s.rung && c.post.Now()-s.since >= tryTime:
			s.rung = true
			c.post.Phone.Ring(s.who, interlocking.Reason{Cause: terms.ApparatusFailed, Subject: interlocking.SectionRef(s.Section)})
		}
	}
}
