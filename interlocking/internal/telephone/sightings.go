package telephone

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/terms"
	"tco/layouts"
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
func (l *Line) AddSighting(at field.Place, what interlocking.Cause, lasts layouts.Tick) {
	others := slices.DeleteFunc(l.sightings, func(old sighting) bool { return old.at.Segment.Section == at.Segment.Section })
	others = append(others, sighting{at: at, cause: what, until: l.railway.Now() + lasts})
	l.sightings = others
}

// EndSightings takes all of them away.
func (l *Line) EndSightings() {
	for i := range l.sightings {
		l.sightings[i].until = 0
	}
}

// Sighted reports whether there is something beside a section now.
func (l *Line) Sighted(section *layouts.Section) bool {
	return slices.ContainsFunc(l.sightings, func(seen sighting) bool {
		return seen.at.Segment.Section == section && l.railway.Now() < seen.until
	})
}

// visibleFrom holds for its own track, and on the open line for the track beside it.
func (seen sighting) visibleFrom(segment *layouts.Segment) bool {
	own := seen.at.Segment
	return segment.Section == own.Section || own.Track != nil && segment.Track == own.Track ||
		own.OnLine() && segment.OnLine() && segment.End(layouts.Right).Scale == own.End(layouts.Right).Scale
}

func (seen sighting) report(driver Driver, cause interlocking.Cause) interlocking.Reason {
	km := seen.at.Segment.End(layouts.Right).Scale.Km(seen.at.X)
	return interlocking.Reason{
		Cause: cause, Subject: driver.Number().Ref(),
		Obstacle: interlocking.SectionRef(seen.at.Segment.Section), Owner: interlocking.Label(km),
	}
}

// lookOut has a driver ring about what he has passed in the last second.
func (l *Line) lookOut(driver Driver, t *field.Train, was *lookout) {
	d := t.Direction()
	looking, mustReport := t.Inspects()
	for i := range l.sightings {
		seen := &l.sightings[i]
		passed := d == was.direction && d.Along(was.head, seen.at.X) > 0 && d.Along(t.Head(), seen.at.X) <= 0
		if !passed || !slices.ContainsFunc(t.Path(), seen.visibleFrom) {
			continue
		}
		switch {
		case l.railway.Now() < seen.until:
			seen.doubts, was.reported = clearReports, true
			l.Ring(driver.Number().Ref(), seen.report(driver, seen.cause))
		case looking || was.looking:
			seen.doubts, was.reported = max(seen.doubts-1, 0), true
			l.Ring(driver.Number().Ref(), seen.report(driver, terms.SawNothing))
		}
	}
	if mustReport {
		was.inspected = front(t).Section
	} else {
		if was.inspected != nil && !was.reported {
			train := driver.Number().Ref()
			l.Ring(train, interlocking.Reason{Cause: terms.SawNothing, Subject: train, Obstacle: interlocking.SectionRef(was.inspected)})
		}
		was.inspected, was.reported = nil, false
	}
	was.head, was.direction, was.looking = t.Head(), d, looking
}
