package sim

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
	// Done is true once he has been, and rings back.
	Done bool
}

// Reports lists the latest calls to the technician.
func (s *Sim) Reports() []*Report { return s.reports }

func (s *Sim) takeReport(suspect interlocking.Ref, concerns func(field.Fault) bool) *Report {
	r := &Report{Suspect: suspect, Concerns: concerns}
	r.Found = slices.DeleteFunc(s.Field.Faults(), func(f field.Fault) bool { return !concerns(f) })
	const kept = 50
	s.reports = append(slices.Clip(s.reports[max(len(s.reports)-kept, 0):]), r)
	return r
}

// ShuntersWord is what the shunter can tell on the telephone: where a crank is in, and how those points lie.
func (s *Sim) ShuntersWord() (cranked []layouts.Setting) {
	for _, p := range s.Layout.Points.All {
		if s.Field.Cranked(p) {
			cranked = append(cranked, layouts.Setting{Points: p, Lie: s.Field.Blades(p)})
		}
	}
	return cranked
}
