package lesson

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/layouts"
)

// judgeReport catches a call to the technician on spec. Otherwise reporting everything would find any fault.
func (r *Referee) judgeReport(st script.Statement) {
	railway := r.session.Sim
	reports := railway.Reports()
	report := reports[len(reports)-1]
	// Frost is no fault of the points, and they may have been put back before it showed for certain.
	frozen := slices.ContainsFunc(railway.Layout.Points.All, func(p *layouts.Points) bool {
		return railway.Field.Frozen(p) && st.Concerns(field.Fault{Kind: field.FrozenPoints, Points: p})
	})
	if len(report.Found) == 0 && !frozen && r.session.Groundless() {
		r.note(falseReport, interlocking.Event{Subject: report.Suspect})
	}
}
