package sim

import (
	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/staff"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// The staff on the telephone, other than drivers and named neighbours.
var (
	Shunter    = terms.Shunter
	Technician = terms.Technician
)

// What comes of naming a symptom. The Subject is the suspect, and Detail the symptom.
const (
	SymptomReported = staff.SymptomReported
	// WrongSymptom comes with the ring-back, if something else was the matter.
	WrongSymptom = staff.WrongSymptom
)

// Symptoms lists what can be reported. Each goes by the kind of fault that it points to.
var Symptoms = []field.FaultKind{
	field.PowerFailure, field.TransmissionFailure, field.StuckPoints, field.LostDetection, field.FrozenPoints,
	field.FalseOccupancy, field.DeadBulb, field.DeadLamp, field.DeadCrossing, field.StuckCrossing, field.DeadMelder,
	field.StuckLine, field.StrandedTrain, field.OwnFault,
}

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

// DueJob returns what the automatic dispatcher would do now besides setting routes, or nil.
func (s *Sim) DueJob() *layouts.Job {
	dispatcher, _ := s.Seat()
	return dispatcher.OwnJob()
}

// CallShunter has a job done outside. The shunter walks there, and rings back when it is done or will not go.
func (s *Sim) CallShunter(do func() interlocking.Reason) { s.post.CallShunter(do) }

// ShuntersWord is what the shunter can tell on the telephone: where a crank is in, and how those points lie.
func (s *Sim) ShuntersWord() []layouts.Setting { return s.post.ShuntersWord() }

// SetVariedRepairs lets the seed decide how long each repair takes.
func (s *Sim) SetVariedRepairs(varied bool) { s.technician.Varied = varied }

// CallTechnician reports something as faulty. The technician repairs the faults that concern it, and rings back.
func (s *Sim) CallTechnician(suspect interlocking.Ref, concerns func(field.Fault) bool) {
	s.ReportSymptom(suspect, "", concerns)
}

// ReportSymptom is CallTechnician with one of the Symptoms, or "" for none.
func (s *Sim) ReportSymptom(suspect interlocking.Ref, symptom field.FaultKind, concerns func(field.Fault) bool) {
	s.technician.Call(suspect, symptom, concerns)
}

// Reports lists the latest calls to the technician. Each stays the same Report, which he marks as Done.
func (s *Sim) Reports() []*Report {
	return each(s.technician.Reports(), func(r *staff.Report) *Report { return (*Report)(r) })
}
