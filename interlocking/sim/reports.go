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
	// Done is true once he has been, and rings back.
	Done bool
}

// Reports lists the latest call to the technician for each thing.
func (s *Sim) Reports() []*Report { return s.reports }

func (s *Sim) takeReport(suspect interlocking.Ref, concerns func(field.Fault) bool) *Report {
	r := &Report{Suspect: suspect, Concerns: concerns}
	s.reports = append(slices.DeleteFunc(slices.Clone(s.reports), func(old *Report) bool { return old.Suspect == suspect && old.Done }), r)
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
