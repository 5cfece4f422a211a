package expert

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/seat"
	"tco/interlocking/internal/terms"
	"tco/layouts"
	"tco/layouts/circuit"
)

// Hear takes what somebody says on the telephone.
func (e *Expert) Hear(who interlocking.Ref, says interlocking.Reason) {
	e.heard++
	e.Sheet.Look()
	known := e.troubles
	e.takeIn(who, says)
	for _, t := range e.troubles {
		if told := t.Suspect.Kind != seat.HeldSignal && who != terms.Technician; told && !slices.Contains(known, t) {
			t.said = says
		}
	}
}

func (e *Expert) takeIn(who interlocking.Ref, says interlocking.Reason) {
	switch {
	case who == terms.Shunter:
		e.hearShunter(says)
	case who == terms.Technician:
		e.hearTechnician(says)
	case says.Cause == terms.CrossingFaulty:
		if t := e.hearOfCrossing(says.Subject); t != nil {
			t.fromPost = t.Suspect.Crossing.Watcher() != nil
		}
	case says.Cause == terms.HadIncident && says.Obstacle.Kind == interlocking.ACrossing:
		e.hearOfCrossing(says.Obstacle)
	case says.Cause == terms.CrossingSound:
		e.close(func(t *Trouble) bool {
			sound := t.Suspect.Kind == seat.Crossing && t.Suspect.Subject() == says.Subject
			t.fromPost = t.fromPost && !sound
			return sound && t.visit == nil
		})
	case says.Cause == terms.SawPeople, says.Cause == terms.SawObstacle, says.Cause == terms.SawNothing:
		e.hearSighting(says)
	case says.Cause == terms.Stranded:
		e.open(seat.Suspect{Kind: seat.Stranded, Train: terms.TrainID(says.Subject.Name)})
	case says.Cause == terms.SignalIsDark, says.Cause == terms.PassedDark, says.Cause == terms.SignalUnlit:
		if s, ok := e.Layout.Signals.Find(says.Obstacle.Name); ok && !e.withoutPower(s.Station) {
			e.open(darkSignal(s))
		}
	case says.Cause == terms.WillCouple && e.Train(terms.TrainID(who.Name)) != nil:
		e.note(e.Train(terms.TrainID(who.Name))).couples = true
	case says.Cause == terms.ApparatusFailed:
		e.hearOfApparatus(says.Subject)
	default:
		e.hearWhy(who, says)
	}
}

// withoutPower reports whether the panel shows why a station's signals are dark, or just were.
func (e *Expert) withoutPower(s *layouts.Station) bool {
	unseen := !e.InService(s) && e.trouble(seat.Suspect{Kind: seat.Power, Station: s}) != nil // only its alarm comes through
	return unseen || e.Station(s, layouts.Dead) || e.Station(s, layouts.Restored)
}

// hearOfCrossing returns the trouble, or nil for a crossing that the post does not have.
func (e *Expert) hearOfCrossing(crossing interlocking.Ref) (t *Trouble) {
	if c, ok := e.Layout.Crossings.Find(crossing.Name); ok {
		t = e.open(faultyCrossing(c))
		t.told = !c.Watched
	}
	return t
}

func (e *Expert) hearOfApparatus(thing interlocking.Ref) {
	if p, ok := e.Layout.Points.Find(thing.Name); ok && thing.Kind == interlocking.APoints {
		e.open(failedPoints(p))
	} else if section := e.sectionNamed(thing); section != nil {
		e.suspectUnseen(section)
	} else if own, ok := e.Layout.Faults.Find(thing.Name); ok {
		e.open(seat.Suspect{Kind: seat.Apparatus, Own: own}).told = true
	}
}

func (e *Expert) hearTechnician(says interlocking.Reason) {
	e.matchReports()
	e.close(func(t *Trouble) bool {
		answered := t.visit != nil && t.visit.EndsWith(says)
		nothing := answered && (says.Cause == terms.FoundNothing || says.Cause == terms.FoundVehicle)
		switch f := t.Suspect; {
		case f.Kind == seat.Sighting || f.Kind == seat.TrackWorks || f.Kind == seat.Promise:
			return false
		case says.Cause == terms.Says: // in his own words, from a lesson
			return true
		case nothing && f.Kind == seat.Occupancy && len(t.sections) > 1 && says.Subject != e.placeOf(f).Subject():
			t.visit = nil // he has seen only a part of it
			return false
		case nothing && f.Kind == seat.Occupancy && e.Lit(t.sections...) && !e.TrainIn(nil, t.sections...):
			if t.real = true; !slices.Contains(e.Wagons, t.sections[0]) {
				e.Wagons = append(e.Wagons, t.sections[0])
			}
			return false
		case answered && f.Kind == seat.Crossing && f.Crossing.Watched:
			// It may still be closed for another cause, behind one with a lower number. Only the storingsmelder can tell.
			t.visit, t.told, t.checked, t.explained = nil, false, true, e.Now()
			return false
		case answered && t.fromPost:
			// That is at another post, whose dispatcher says when it shows no more.
			t.visit, t.explained = nil, e.Now()
			return false
		}
		return answered
	})
	if p, ok := e.Layout.Points.Find(says.Obstacle.Name); ok && says.Cause == terms.FoundIce {
		e.suspectHeating(p)
	}
}

// suspectHeating goes for the cause of the ice in some points.
func (e *Expert) suspectHeating(p *layouts.Points) {
	for _, r := range e.Layout.Rules {
		if slices.Contains(r.Heat, p) {
			for _, own := range seat.InputsOf(r.When).Faults {
				e.open(seat.Suspect{Kind: seat.Apparatus, Own: own}).told = true
			}
		}
	}
}

// Learn takes why a button was refused, or why somebody else cannot clear a signal. Some causes show on no lamp.
func (e *Expert) Learn(why interlocking.Reason) {
	l := e.Layout
	points, _ := l.Points.Find(why.Obstacle.Name)
	switch why.Cause {
	case interlocking.LineStuck:
		if line, ok := l.Tracks.Find(why.Obstacle.Name); ok {
			e.open(stuckDirection(line))
		}
	case interlocking.PointsAstray:
		if points != nil && points.Working != layouts.Central && e.Locked(points) {
			e.open(failedPoints(points))
		}
	case interlocking.PointsCovered:
		var sections []*layouts.Section
		for _, t := range points.Turnouts {
			sections = circuit.Add(sections, t.Section())
		}
		e.suspectUnseen(sections...)
	case interlocking.SectionOccupied:
		if s := e.sectionNamed(why.Obstacle); s != nil {
			e.suspectUnseen(s)
		}
	}
}

func (e *Expert) suspectUnseen(sections ...*layouts.Section) {
	sections = slices.DeleteFunc(sections, e.Dark)
	if len(sections) > 0 && e.Trusted(sections[0].Station) && !e.TrainIn(nil, sections...) && !e.suspectedIn(sections) {
		e.open(seat.Suspect{Kind: seat.Occupancy, Section: sections[0]}).sections = sections
	}
}

func (e *Expert) sectionNamed(ref interlocking.Ref) *layouts.Section {
	for _, s := range e.Layout.Sections {
		if interlocking.SectionRef(s) == ref {
			return s
		}
	}
	return nil
}
