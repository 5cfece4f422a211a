package staff

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/terms"
	"tco/layouts"
	"tco/layouts/circuit"
)

// faultsAt lists what the technician can mend at a place. Ice is ice, whether or not the weather has made it.
func (t *Technician) faultsAt(concerns func(field.Fault) bool) []field.Fault {
	there := t.post.Field.Faults()
	for _, p := range t.post.Layout.Points.All {
		if t.post.Field.Frozen(p) {
			there = circuit.Add(there, field.Fault{Kind: field.FrozenPoints, Points: p})
		}
	}
	return slices.DeleteFunc(there, func(f field.Fault) bool { return !concerns(f) })
}

// visit mends a place, and returns what he has to say of it.
func (t *Technician) visit(suspect interlocking.Ref, concerns func(field.Fault) bool) interlocking.Reason {
	there := t.faultsAt(concerns)
	if len(there) == 0 {
		return t.lookRound(suspect, concerns)
	}
	report := interlocking.Reason{Cause: terms.Repaired, Subject: suspect}
	for _, f := range there {
		if !t.post.Field.Has(f) {
			report.Cause, report.Obstacle = terms.FoundIce, f.Subject()
		}
		t.post.Field.Repair(f)
	}
	return report
}

// lookRound says what he sees at a place where nothing is broken: a crank that was left in, or a vehicle without a driver.
func (t *Technician) lookRound(suspect interlocking.Ref, concerns func(field.Fault) bool) interlocking.Reason {
	for _, p := range t.post.Layout.Points.All {
		if t.post.Field.Cranked(p) && concerns(field.Fault{Kind: field.StuckPoints, Points: p}) {
			return interlocking.Reason{Cause: terms.FoundCrank, Subject: suspect, Obstacle: interlocking.PointsRef(p)}
		}
	}
	for _, s := range t.post.Layout.Sections {
		if t.post.Field.Parked([]*layouts.Section{s}, 0) != nil && concerns(field.Fault{Kind: field.FalseOccupancy, Section: s}) {
			return interlocking.Reason{Cause: terms.FoundVehicle, Subject: suspect, Obstacle: interlocking.SectionRef(s)}
		}
	}
	return interlocking.Reason{Cause: terms.FoundNothing, Subject: suspect}
}
