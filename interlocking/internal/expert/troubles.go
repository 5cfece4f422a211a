package expert

import (
	"slices"
	"strconv"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/changes"
	"tco/interlocking/sim"
	"tco/layouts"
)

const (
	// certain is how long a lamp must stay wrong to be a symptom. Points get their running time as well.
	certain = 2 * layouts.Second
	// round is how often the whole panel is looked over while nothing changes.
	round = 10 * layouts.Second
)

// Trouble is a storing as the dispatcher knows it.
type Trouble struct {
	// Suspect is the fault that would explain the symptom. The real one may be another, or none.
	Suspect field.Fault
	Since   layouts.Tick

	// symptom is what the technician is told, or "" if the panel cannot tell.
	symptom field.FaultKind
	report  *sim.Report
	// real is true once a section has turned out to be occupied in earnest.
	real bool
	// inspected counts the trains in a row that have seen nothing there.
	inspected int
}

var procedureOf = map[field.FaultKind]string{
	field.PowerFailure: "power", field.TransmissionFailure: "transmission", field.StuckPoints: "points", field.FalseOccupancy: "occupancy",
	field.DeadBulb: "signal", field.DeadLamp: "lamp", field.DeadCrossing: "crossing", field.DeadMelder: "storingsmelder",
	field.StuckLine: "direction", field.StrandedTrain: "stranded", field.OwnFault: "apparatus", sighted: "sighting", works: "works",
}

// Procedure returns the way to deal with it.
func (t *Trouble) Procedure() *Procedure { return Procedures().procedure(procedureOf[t.Suspect.Kind]) }

// Reported reports whether the technician has been called for it.
func (t *Trouble) Reported() bool { return t.report != nil }

func pointsFault(p *layouts.Points) field.Fault {
	return field.Fault{Kind: field.StuckPoints, Points: p}
}

func sectionFault(s *layouts.Section) field.Fault {
	return field.Fault{Kind: field.FalseOccupancy, Section: s}
}

func signalFault(s *layouts.Signal) field.Fault { return field.Fault{Kind: field.DeadBulb, Signal: s} }

func crossingFault(c *layouts.Crossing) field.Fault {
	return field.Fault{Kind: field.DeadCrossing, Crossing: c}
}

func (e *Expert) trouble(suspect field.Fault) *Trouble {
	if at := slices.IndexFunc(e.troubles, func(t *Trouble) bool { return t.Suspect == suspect }); at >= 0 {
		return e.troubles[at]
	}
	return nil
}

func (e *Expert) open(suspect field.Fault) {
	if e.before == nil {
		before := e.precautions()
		e.before = &before
	}
	if e.trouble(suspect) == nil {
		e.troubles, e.troubled = append(e.troubles, &Trouble{Suspect: suspect, Since: e.sim.Now(), symptom: e.symptomOf(suspect)}), true
	}
}

// symptomOf tells points that do not arrive from those that lost their lamp at rest. A crossing is only ever reported as faulty.
func (e *Expert) symptomOf(suspect field.Fault) field.FaultKind {
	switch p := suspect.Points; {
	case suspect.Crossing != nil, p != nil && e.lastLie[p.ID] == layouts.NoLie:
		return ""
	case p != nil && e.lastLie[p.ID] == e.logic.Out.Points[p.ID]:
		return field.LostDetection
	}
	return suspect.Kind
}

func (e *Expert) close(over func(*Trouble) bool) {
	if slices.ContainsFunc(e.troubles, over) {
		e.troubles = slices.DeleteFunc(slices.Clone(e.troubles), over)
	}
}

// Look brings the notebook up to date with the panel.
func (e *Expert) Look() {
	now := e.sim.Now()
	if len(e.suspected) == 0 && !e.Busy() && (e.revision == e.logic.Revision() || now%certain != 0) && now%round != 0 {
		return
	}
	e.revision = e.logic.Revision()
	for id, lie := range e.logic.In.Points {
		if lie == e.logic.Out.Points[id] {
			e.lastLie[id] = lie
		}
	}
	symptoms := e.symptoms()
	for _, suspect := range symptoms {
		if _, known := e.suspected[suspect]; !known {
			e.suspected[suspect] = now
		}
		if now-e.suspected[suspect] >= e.patience(suspect) {
			e.open(suspect)
		}
	}
	for suspect := range e.suspected {
		if !slices.Contains(symptoms, suspect) {
			delete(e.suspected, suspect)
		}
	}
	e.close(func(t *Trouble) bool { return !slices.Contains(symptoms, t.Suspect) && e.endsByItself(t) })
	e.Follow()
}

func (e *Expert) patience(suspect field.Fault) layouts.Tick {
	switch suspect.Kind {
	case field.StuckPoints:
		return e.layout.PointsTime + certain
	case field.FalseOccupancy:
		return certain
	}
	return 0
}

// endsByItself reports whether a trouble is over once its symptom is. The others wait for the technician's word.
func (e *Expert) endsByItself(t *Trouble) bool {
	switch f := t.Suspect; f.Kind {
	case field.FalseOccupancy:
		return e.trusted(f.Section.Station) && !e.logic.Occupied(f.Section)
	case field.StrandedTrain:
		train := e.train(f.Train.Ref())
		return train == nil || train.Running()
	case sighted:
		return t.inspected >= clearInspections
	case field.OwnFault:
		return t.report == nil
	case field.StuckPoints, field.DeadBulb, field.DeadCrossing, field.StuckLine:
		return false
	}
	return true
}

// symptoms lists what the panel gives reason to suspect now.
func (e *Expert) symptoms() (found []field.Fault) {
	for _, s := range e.layout.Stations.All {
		if e.station(s, layouts.Alarmed) || e.station(s, layouts.Dead) && (s.Post || e.linked(s)) {
			found = append(found, field.Fault{Kind: field.PowerFailure, Station: s})
		}
		if !e.logic.In.Supplies[s.ID].Linked {
			found = append(found, field.Fault{Kind: field.TransmissionFailure, Station: s})
		}
	}
	for id := range changes.Between(e.logic.In.Points, e.logic.Out.Points) {
		if p := e.layout.Points.All[id]; p.Working == layouts.Central && e.inService(p.Station) && e.shunter.cranked[p] == layouts.NoLie {
			found = append(found, pointsFault(p))
		}
	}
	for id, occupied := range e.logic.In.Occupied {
		if !occupied {
			continue
		}
		if s := e.layout.Sections[id]; !e.trainIn(nil, s) && e.trusted(s.Station) && e.shows(s) {
			found = append(found, sectionFault(s))
		}
	}
	for _, own := range e.layout.Faults.All {
		if own.Symptom != nil && e.logic.Holds(own.Symptom) {
			found = append(found, field.Fault{Kind: field.OwnFault, Own: own})
		}
	}
	return slices.Concat(found, e.melderSymptoms(), e.lampSymptoms(), e.waitingSymptoms(), e.worksSymptoms())
}

// shows reports whether an occupied section has a lamp, keeps a crossing warning, or keeps a train waiting.
func (e *Expert) shows(s *layouts.Section) bool {
	if s.Track == nil || s.Lamp != nil || len(s.Track.Lamps) > 0 {
		return true
	}
	onLine := func(n *layouts.Node) bool {
		return n.Next(layouts.Left).Track == s.Track || n.Next(layouts.Right).Track == s.Track
	}
	if slices.ContainsFunc(e.troubles, func(t *Trouble) bool {
		return t.Suspect.Crossing != nil && slices.ContainsFunc(t.Suspect.Crossing.Nodes, onLine)
	}) {
		return true
	}
	return slices.ContainsFunc(e.sim.Journeys(), func(j *sim.Journey) bool {
		if signal, _ := j.Train.HeldAt(); signal != nil {
			return slices.Contains(signal.Ahead.Sections, s) || slices.ContainsFunc(signal.Routes, func(r *layouts.Route) bool { return slices.Contains(r.Block.Sections, s) })
		}
		return j.Entered == 0 && slices.ContainsFunc(e.sim.WhyTrain(j), func(why interlocking.Reason) bool { return why.Obstacle == interlocking.SectionRef(s) })
	})
}

func (e *Expert) melderSymptoms() (found []field.Fault) {
	for _, m := range e.layout.Storingsmelders.All {
		reading := e.sim.Reading(m)
		if reading == m.Off {
			found = append(found, field.Fault{Kind: field.DeadMelder, Melder: m})
		}
		for _, c := range m.Crossings {
			if reading != "IN" && reading == strconv.Itoa(c.Number) {
				found = append(found, crossingFault(c.Crossing))
			}
		}
	}
	return found
}

// lampSymptoms finds the lamps that stay dark although the rest of the panel says that they should burn.
func (e *Expert) lampSymptoms() (found []field.Fault) {
	for _, t := range e.troubles {
		if t.Suspect.Kind == field.DeadLamp && !e.sim.Field.LampWorks(t.Suspect.Lamp) { // as LAMPENBEPROEVING shows
			found = append(found, t.Suspect)
		}
	}
	if e.sim.Now()%round != 0 {
		return found
	}
	for _, lamp := range e.layout.Lamps {
		if !e.sim.Field.LampWorks(lamp) && !lamp.Outside && lamp.On(e.sim.Style) && e.logic.Light(lamp) != (layouts.Light{}) {
			found = append(found, field.Fault{Kind: field.DeadLamp, Lamp: lamp})
		}
	}
	return found
}

// waitingSymptoms goes by what keeps trains waiting: a direction that will not turn, or the proving of a signal's lamps.
func (e *Expert) waitingSymptoms() (found []field.Fault) {
	stuck := func(why interlocking.Reason) {
		if why.Cause != interlocking.LineStuck {
			return
		}
		if line, ok := e.layout.Tracks.Find(why.Obstacle.Name); ok {
			found = append(found, stuckFault(line))
		}
	}
	for _, j := range e.sim.Journeys() {
		signal, _ := j.Train.HeldAt()
		switch {
		case j.Entered == 0 && e.sim.Now() >= j.Enter: // before its time it waits for nothing
			facts := e.sim.WhyTrain(j)
			stuck(facts[len(facts)-1])
		case signal != nil && e.inService(signal.Station):
			if advice, ok := e.sim.Advise(j); ok {
				stuck(advice.Obstacle)
			}
			found = append(found, e.provedLamps(signal)...)
		}
	}
	return found
}

// provedLamps lists the signals whose dead lamp would explain why a rule holds another at stop.
func (e *Expert) provedLamps(held *layouts.Signal) (found []field.Fault) {
	for _, r := range e.layout.Rules {
		if slices.Contains(r.Hold, held) && e.logic.Holds(r.When) {
			for _, s := range inputsOf(r.When).Bulbs {
				found = append(found, signalFault(s))
			}
		}
	}
	return found
}
