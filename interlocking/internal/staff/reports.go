package staff

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
)

// Report is a call to the technician.
type Report struct {
	Suspect interlocking.Ref
	// Concerns tells which faults he would find there.
	Concerns func(field.Fault) bool
	// Found lists those that were there when he was called.
	Found []field.Fault
	// At is when he was called.
	At layouts.Tick
	// Done is true once he has been, and rings back.
	Done bool
}

// Reports lists the latest calls to the technician.
func (t *Technician) Reports() []*Report { return t.reports }

func (t *Technician) takeReport(suspect interlocking.Ref, concerns func(field.Fault) bool, there []field.Fault) *Report {
	r := &Report{Suspect: suspect, Concerns: concerns, Found: there, At: t.post.Now()}
	const kept = 50
	t.reports = append(slices.Clip(t.reports[max(len(t.reports)-kept, 0):]), r)
	return r
}

// Attends reports whether he is on his way to a crossing.
func (t *Technician) Attends(c *layouts.Crossing) bool {
	return slices.ContainsFunc(t.reports, func(r *Report) bool { return !r.Done && r.Suspect == interlocking.CrossingRef(c) })
}
