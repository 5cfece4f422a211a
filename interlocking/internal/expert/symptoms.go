package expert

import (
	"cmp"
	"maps"
	"slices"

	"tco/interlocking/internal/seat"
	"tco/layouts"
)

const (
	// certain is how long a lamp must stay wrong to be a symptom. Points get their running time as well.
	certain = 2 * layouts.Second
	// round is how often every lamp is looked at.
	round = 2 * layouts.Second
	// reopens is how long a crossing gets to be in order again, once nothing else keeps it closed.
	reopens = 90 * layouts.Second
)

// followSymptoms opens a trouble for each symptom on the panel, and closes those that end with their symptom.
func (e *Expert) followSymptoms() {
	if e.Now()%round != 0 && len(e.troubles)+len(e.flashing)+len(e.Promises()) == 0 {
		return
	}
	symptoms := e.symptoms()
	for _, suspect := range symptoms {
		t := e.open(suspect)
		t.checked = t.checked && t.explained > 0
	}
	e.followPoints()
	for z, lit := range e.Unexplained() {
		if lit >= certain {
			e.suspectZone(z)
		}
	}
	if len(e.troubles) == 0 {
		return
	}
	for _, t := range e.troubles {
		switch {
		case t.explained == 0:
		case e.keptClosed(t.approaches) || e.TrainIn(nil, t.approaches...):
			t.explained = e.Now()
		case e.Now()-t.explained >= reopens:
			t.explained = 0
		}
	}
	e.close(func(t *Trouble) bool { return !slices.Contains(symptoms, t.Suspect) && e.endsByItself(t) })
}

// symptoms lists what the panel leaves no doubt about.
func (e *Expert) symptoms() (found []seat.Suspect) {
	if !e.AllSupplied() {
		found = e.failedSupplies()
	}
	found = append(found, e.ownSymptoms()...)
	for _, m := range e.Layout.Storingsmelders.All {
		if c, off := e.Faulty(m); off {
			found = append(found, seat.Suspect{Kind: seat.DeadMelder, Melder: m})
		} else if c != nil {
			found = append(found, faultyCrossing(c))
		}
	}
	for _, lamp := range e.Missed() {
		found = append(found, seat.Suspect{Kind: seat.DeadLamp, Lamp: lamp})
	}
	for _, w := range e.Works() {
		found = append(found, worksOn(w.Track))
	}
	return append(found, e.promised()...)
}

// shown is what the panel showed at a revision.
type shown struct {
	suspects []seat.Suspect
	revision int
}

// ownSymptoms lists those of the post's own faults.
func (e *Expert) ownSymptoms() []seat.Suspect {
	if e.ownShown.revision != e.Revision() {
		e.ownShown = shown{revision: e.Revision()}
		for _, own := range e.Layout.Faults.All {
			if own.Symptom != nil && e.Holds(own.Symptom) {
				e.ownShown.suspects = append(e.ownShown.suspects, seat.Suspect{Kind: seat.Apparatus, Own: own})
			}
		}
	}
	return e.ownShown.suspects
}

func (e *Expert) failedSupplies() (found []seat.Suspect) {
	for _, s := range e.Layout.Stations.All {
		if e.Station(s, layouts.Alarmed) || e.Station(s, layouts.Dead) {
			found = append(found, seat.Suspect{Kind: seat.Power, Station: s})
		}
		if e.Cut(s) {
			found = append(found, seat.Suspect{Kind: seat.Transmission, Station: s})
		}
	}
	return found
}

// followPoints times the lamps that flash.
func (e *Expert) followPoints() {
	var flashing []*layouts.Points
	for p := range e.Flashing() {
		if e.shunter.cranked[p] != layouts.NoLie {
			continue
		}
		flashing, e.flashing[p] = append(flashing, p), cmp.Or(e.flashing[p], e.Now())
		if e.Now()-e.flashing[p] >= e.Layout.PointsTime+certain {
			e.open(failedPoints(p))
		}
	}
	if len(e.flashing) > len(flashing) {
		maps.DeleteFunc(e.flashing, func(p *layouts.Points, _ layouts.Tick) bool { return !slices.Contains(flashing, p) })
	}
	if e.liesSeen != e.Revision() {
		e.liesSeen = e.Revision()
		e.NoteArrivals(e.lastLie)
	}
}

// suspectZone names as little of a lit zone as the other lamps allow.
func (e *Expert) suspectZone(z *seat.Zone) {
	sections := slices.DeleteFunc(slices.Clone(z.Sections), e.Dark)
	if len(sections) == 0 || e.suspectedIn(sections) {
		return
	}
	suspect := seat.Suspect{Kind: seat.Occupancy, Section: sections[0]}
	if at := slices.IndexFunc(sections, func(s *layouts.Section) bool { return s.Track != nil }); at >= 0 && len(sections) > 1 {
		suspect = seat.Suspect{Kind: seat.Occupancy, Track: sections[at].Track}
	}
	e.open(suspect).sections = sections
}

// keptClosed reports whether something known in its approaches keeps a crossing warning, which is why it is reported.
func (e *Expert) keptClosed(approaches []*layouts.Section) bool {
	// Where something else has failed, trains are slow or have only just set off.
	otherStoring := slices.ContainsFunc(e.troubles, func(t *Trouble) bool { return t.Suspect.Kind != seat.TrackWorks })
	stands := func(t *train) bool { return (otherStoring || !t.Running() || t.OnSight()) && t.MayBeIn(approaches...) }
	dead := func(s *layouts.Section) bool { return e.routeless(s.Station) }
	return slices.ContainsFunc(approaches, dead) || e.suspectedIn(approaches) || slices.ContainsFunc(e.Present(), stands)
}

// endsByItself reports whether a trouble is over once its symptom is. The others wait for the technician's word.
func (e *Expert) endsByItself(t *Trouble) bool {
	switch f := t.Suspect; f.Kind {
	case seat.Power:
		return e.Linked(f.Station)
	case seat.Occupancy:
		return !slices.ContainsFunc(t.sections, func(s *layouts.Section) bool { return !e.Dark(s) })
	case seat.Stranded:
		stranded := e.Train(f.Train)
		return stranded == nil || stranded.Running()
	case seat.Sighting:
		return t.inspected >= clearInspections
	case seat.Apparatus:
		return t.visit == nil && !t.told
	case seat.HeldSignal:
		return t.visit == nil && !slices.ContainsFunc(e.Present(), func(waiting *train) bool { return e.hasWaited(waiting, f.Signal, 0) })
	case seat.Crossing:
		return t.visit == nil && !t.told && e.showsSound(f.Crossing)
	case seat.DeadLamp:
		return e.Burns(f.Lamp)
	case seat.FailedPoints, seat.DarkSignal, seat.Direction:
		return false
	}
	return true
}

// showsSound reports whether a storingsmelder would show a crossing if it were faulty. One with a lower number hides it.
func (e *Expert) showsSound(c *layouts.Crossing) bool {
	for _, m := range e.Layout.Storingsmelders.All {
		shown, off := e.Faulty(m)
		for _, numbered := range m.Crossings {
			if off || numbered.Crossing == shown {
				break
			}
			if numbered.Crossing == c {
				return true
			}
		}
	}
	return false
}
