package sim

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// What a driver reports of the line. The Obstacle is the section.
const (
	SawPeople   = terms.SawPeople
	SawObstacle = terms.SawObstacle
	SawNothing  = terms.SawNothing
)

// clearReports in a row end the caution.
const clearReports = 2

// sighting is kept after its time, since drivers who inspect the place then report it clear.
type sighting struct {
	at    field.Place
	cause interlocking.Cause
	until layouts.Tick
	// doubts counts the drivers who must still see nothing, since one rang about it.
	doubts int
}

// lookout is how a driver stood a second ago.
type lookout struct {
	head      layouts.Distance
	direction layouts.Direction
	looking   bool
	// inspected is where he last was in a stretch that he must report on, and reported whether he has.
	inspected *layouts.Section
	reported  bool
}

// AddSighting puts something beside the line for some time, or for layouts.Never. What is SawPeople or SawObstacle.
func (s *Sim) AddSighting(at field.Place, what interlocking.Cause, lasts layouts.Tick) {
	others := slices.DeleteFunc(s.phone.sightings, func(old sighting) bool { return old.at.Segment.Section == at.Segment.Section })
	others = append(others, sighting{at: at, cause: what, until: s.now + lasts})
	s.phone.sightings = others
}

// EndSightings takes all of them away.
func (s *Sim) EndSightings() {
	for i := range s.phone.sightings {
		s.phone.sightings[i].until = 0
	}
}

// Sighted reports whether there is something beside a section now.
func (s *Sim) Sighted(section *layouts.Section) bool {
	return slices.ContainsFunc(s.phone.sightings, func(seen sighting) bool { return seen.at.Segment.Section == section && s.now < seen.until })
}

// visibleFrom holds for its own track, and on the open line for the track beside it.
func (seen sighting) visibleFrom(segment *layouts.Segment) bool {
	own := seen.at.Segment
	return segment.Section == own.Section || own.Track != nil && segment.Track == own.Track ||
		own.OnLine() && segment.OnLine() && segment.End(layouts.Right).Scale == own.End(layouts.Right).Scale
}

func (seen sighting) report(j *Journey, cause interlocking.Cause) interlocking.Reason {
	km := seen.at.Segment.End(layouts.Right).Scale.Km(seen.at.X)
	return interlocking.Reason{Cause: cause, Subject: j.ID.Ref(), Obstacle: interlocking.SectionRef(seen.at.Segment.Section), Owner: interlocking.Label(km)}
}

// lookOut has a driver ring about what he has passed in the last second.
func (s *Sim) lookOut(j *Journey) {
	t, was := j.Train, &j.cab.lookout
	d := t.Direction()
	looking, mustReport := t.Inspects()
	for i := range s.phone.sightings {
		seen := &s.phone.sightings[i]
		if d != was.direction || d.Along(was.head, seen.at.X) <= 0 || d.Along(t.Head(), seen.at.X) > 0 || !slices.ContainsFunc(t.Path(), seen.visibleFrom) {
			continue
		}
		switch {
		case s.now < seen.until:
			seen.doubts, was.reported = clearReports, true
			s.Ring(j.ID.Ref(), seen.report(j, seen.cause))
		case looking || was.looking:
			seen.doubts, was.reported = max(seen.doubts-1, 0), true
			s.Ring(j.ID.Ref(), seen.report(j, SawNothing))
		}
	}
	if mustReport {
		was.inspected = front(t).Section
	} else {
		if was.inspected != nil && !was.reported {
			s.Ring(j.ID.Ref(), interlocking.Reason{Cause: SawNothing, Subject: j.ID.Ref(), Obstacle: interlocking.SectionRef(was.inspected)})
		}
		was.inspected, was.reported = nil, false
	}
	was.head, was.direction, was.looking = t.Head(), d, looking
}
