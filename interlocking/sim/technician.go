package sim

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
)

// What comes of naming a symptom. The Subject is the suspect, and Detail the symptom.
const (
	SymptomReported interlocking.EventKind = "symptom-reported"
	// WrongSymptom comes with the ring-back, if something else was the matter.
	WrongSymptom interlocking.EventKind = "wrong-symptom"
)

const (
	// A technician who is told no symptom has to search; one who is told the wrong one has brought the wrong parts.
	searchTime = 3 * layouts.Minute
	detourTime = 8 * layouts.Minute
	// estimateStep is what an estimate is rounded up to.
	estimateStep = 5 * layouts.Minute
)

// Symptoms lists what can be reported. Each goes by the kind of fault that it points to.
var Symptoms = []field.FaultKind{
	field.PowerFailure, field.TransmissionFailure, field.StuckPoints, field.LostDetection, field.FrozenPoints, field.FalseOccupancy, field.DeadBulb,
	field.DeadLamp, field.DeadCrossing, field.StuckCrossing, field.DeadMelder, field.StuckLine, field.StrandedTrain, field.OwnFault,
}

// repairMinutes returns the least and the most that a kind of fault takes, the way there included.
func repairMinutes(kind field.FaultKind) (least, most int) {
	switch kind {
	case field.DeadLamp:
		return 6, 8
	case field.DeadBulb, field.DeadMelder:
		return 6, 12
	case field.LostDetection, field.FrozenPoints, field.StuckLine:
		return 8, 16
	case field.FalseOccupancy, field.DeadCrossing, field.StuckCrossing, field.StuckPoints:
		return 10, 20
	case field.PowerFailure, field.TransmissionFailure, field.StrandedTrain:
		return 15, 25
	}
	return 8, 18
}

// SetVariedRepairs lets the seed decide how long each repair takes.
func (s *Sim) SetVariedRepairs(varied bool) { s.phone.variedRepairs = varied }

// CallTechnician reports something as faulty. The technician repairs the faults that concern it, and rings back.
func (s *Sim) CallTechnician(suspect interlocking.Ref, concerns func(field.Fault) bool) {
	s.ReportSymptom(suspect, "", concerns)
}

// ReportSymptom is CallTechnician with one of the Symptoms, or "" for none.
func (s *Sim) ReportSymptom(suspect interlocking.Ref, symptom field.FaultKind, concerns func(field.Fault) bool) {
	there := slices.DeleteFunc(s.Field.Faults(), func(f field.Fault) bool { return !concerns(f) })
	wrong := symptom != "" && len(there) > 0 && !slices.ContainsFunc(there, func(f field.Fault) bool { return looksLike(f.Kind, symptom) })
	note := func(kind interlocking.EventKind) {
		s.log.Add(interlocking.Event{At: s.now, Kind: kind, Subject: suspect, Detail: interlocking.Reason{Cause: interlocking.Cause("fault-" + symptom), Subject: suspect}})
	}
	if symptom != "" {
		note(SymptomReported)
	}
	takes, estimate := s.planRepair(suspect, symptom, there, wrong)
	s.say(Technician, interlocking.Reason{Cause: OnTheWay, Subject: suspect, Left: estimate})
	call := s.takeReport(suspect, concerns)
	s.After(takes, func() {
		call.Done = true
		report := interlocking.Reason{Cause: FoundNothing, Subject: suspect}
		for _, f := range s.Field.Faults() {
			if concerns(f) {
				s.Field.Repair(f)
				report.Cause = Repaired
			}
		}
		if wrong {
			note(WrongSymptom)
		}
		s.Ring(Technician, report)
	})
}

// looksLike allows for what cannot be told apart from the panel.
func looksLike(kind, symptom field.FaultKind) bool {
	jammed := func(k field.FaultKind) bool { return k == field.StuckPoints || k == field.FrozenPoints }
	return kind == symptom || jammed(kind) && jammed(symptom)
}

// planRepair returns how long a visit takes, and what the technician expects from what he has been told.
func (s *Sim) planRepair(suspect interlocking.Ref, symptom field.FaultKind, there []field.Fault, wrong bool) (takes, estimate layouts.Tick) {
	if !s.phone.variedRepairs {
		return repairTime, repairTime
	}
	timeFor := func(kind field.FaultKind) layouts.Tick {
		least, most := repairMinutes(kind)
		return layouts.Tick(least+s.chance(most-least+1, "repair "+suspect.Name, s.now)) * layouts.Minute
	}
	for _, f := range there {
		takes = max(takes, timeFor(f.Kind))
	}
	if takes == 0 {
		takes = timeFor(symptom)
	}
	switch estimate = takes; {
	case wrong:
		takes, estimate = takes+detourTime, timeFor(symptom)
	case symptom == "":
		takes, estimate = takes+searchTime, takes+searchTime
	}
	return takes, (estimate + estimateStep - 1) / estimateStep * estimateStep
}
