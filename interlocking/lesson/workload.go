package lesson

import (
	"tco/interlocking/timetable"
	"tco/layouts"
)

// workload is a band for the expert's storing actions in an exam: all but routes, answers and read-backs.
type workload struct{ least, most int }

// workloadOf follows from a post's traffic, since most of a storing's work is done for a train. The factors are assumed.
func workloadOf(t *timetable.Timetable) workload {
	const (
		counted              = 4 // exams' lengths, to even out the pattern of the hour
		actionsForFourTrains = 9
		leeway               = 25 // percent
	)
	trains, from := 0, layouts.Day+t.Start%layouts.Day
	for runs := t.From(from); runs.Due() < from+counted*examLength; runs.Take() {
		trains++
	}
	middle := actionsForFourTrains * trains / (4 * counted)
	return workload{middle * (100 - leeway) / 100, middle * (100 + leeway) / 100}
}

// misses returns by how much a count lies outside the band.
func (w workload) misses(actions int) int { return max(w.least-actions, actions-w.most, 0) }
