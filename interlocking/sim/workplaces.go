package sim

import (
	"tco/interlocking/field"
	"tco/layouts"
)

// Task is what the person at a workplace has to do now.
type Task struct {
	// Jobs are the moves that are left.
	Jobs []layouts.Job
	// Train is set for a shunting move by the locking table. That goes To a track, and without one the frame is put back.
	Train field.TrainID
	To    *layouts.Track
}

// SetWorker gives a workplace outside to a person, or with "" back to the other staff.
func (s *Sim) SetWorker(place *layouts.Workplace, name string) { s.crew.Seat(place, name) }

// WorkerAt returns the person at a workplace outside, or "".
func (s *Sim) WorkerAt(place *layouts.Workplace) string { return s.crew.WorkerAt(place) }

// TaskAt has no jobs unless a person works the place.
func (s *Sim) TaskAt(place *layouts.Workplace) Task { return Task(s.crew.TaskAt(place)) }
