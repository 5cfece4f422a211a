package staff

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// What comes of naming a symptom. The Subject is the suspect, and Detail the symptom.
const (
	SymptomReported interlocking.EventKind = "symptom-reported"
	// WrongSymptom comes with the ring-back, if something else was the matter.
	WrongSymptom interlocking.EventKind = "wrong-symptom"
)

const (
	repairTime = 10 * layouts.Minute
	// A technician who is told no symptom has to search; one who is told the wrong one has brought the wrong parts.
	searchTime = 3 * layouts.Minute
	detourTime = 8 * layouts.Minute
	// estimateStep is what an estimate is rounded up to.
	estimateStep = 5 * layouts.Minute
)

// Technician repairs what is reported to him.
type Technician struct {
	// Varied lets the seed decide how long each repair takes.
	Varied bool

	post *Post
	// reports never changes in place.
	reports []*Report
}

// NewTechnician returns one who has not been called.
func NewTechnician(post *Post) *Technician { return &Technician{post: post} }

// Copy makes him the same as another, who must not be on his way.
func (t *Technician) Copy(from *Technician) { t.Varied, t.reports = from.Varied, from.reports }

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

// Call reports something as faulty, with a symptom or "" for none. He repairs the faults that concern it, and rings back.
func (t *Technician) Call(suspect interlocking.Ref, symptom field.FaultKind, concerns func(field.Fault) bool) {
	there := t.faultsAt(concerns)
	wrong := symptom != "" && len(there) > 0 && !slices.ContainsFunc(there, func(f field.Fault) bool { return looksLike(f.Kind, symptom) })
	note := func(kind interlocking.EventKind) {
		named := interlocking.Reason{Cause: interlocking.Cause("fault-" + symptom), Subject: suspect}
		t.post.Log.Add(interlocking.Event{At: t.post.Now(), Kind: kind, Subject: suspect, Detail: named})
	}
	if symptom != "" {
		note(SymptomReported)
	}
	takes, estimate := t.planRepair(suspect, symptom, there, wrong)
	t.post.Phone.Say(terms.Technician, interlocking.Reason{Cause: terms.OnTheWay, Subject: suspect, Left: estimate})
	call := t.takeReport(suspect, concerns, there)
	t.post.Within(takes, func() {
		call.Done = true
		report := t.visit(suspect, concerns)
		if own, ok := t.post.Layout.Faults.Find(suspect.Name); ok && suspect == interlocking.Label(own.Name) {
			report.Why = own.Title
		}
		if wrong {
			note(WrongSymptom)
		}
		t.post.Phone.Ring(terms.Technician, report)
	})
}

// looksLike allows for what cannot be told apart from the panel.
func looksLike(kind, symptom field.FaultKind) bool {
	jammed := func(k field.FaultKind) bool { return k == field.StuckPoints || k == field.FrozenPoints }
	return kind == symptom || jammed(kind) && jammed(symptom)
}

// planRepair returns how long a visit takes, and what the technician expects from what he has been told.
func (t *Technician) planRepair(
	suspect interlocking.Ref, symptom field.FaultKind, there []field.Fault, wrong bool,
) (takes, estimate layouts.Tick) {
	if !t.Varied {
		return repairTime, repairTime
	}
	timeFor := func(kind field.FaultKind) layouts.Tick {
		least, most := repairMinutes(kind)
		return layouts.Tick(least+t.post.Chance(most-least+1, "repair "+suspect.Name)) * layouts.Minute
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
