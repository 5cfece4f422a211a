package lesson

import "tco/interlocking"

// judgeReport catches a call to the technician on spec. Otherwise reporting everything would find any fault.
func (r *Referee) judgeReport() {
	reports := r.session.Sim.Reports()
	report := reports[len(reports)-1]
	if len(report.Found) == 0 && r.session.Groundless() {
		r.note(falseReport, interlocking.Event{Subject: report.Suspect})
	}
}
