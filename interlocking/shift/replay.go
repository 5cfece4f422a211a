package shift

import (
	"tco/interlocking/internal/film"
	"tco/interlocking/lesson"
	"tco/interlocking/sim"
	"tco/layouts"
)

// Replay turns the shift into a recording of itself, and goes to its start.
// The logic follows it out of sight, so that the user can take over anywhere.
func (s *Shift) Replay() (err error) {
	for _, post := range s.all() {
		r := post.recorder
		if !r.retracing() {
			r.adopt(r.pastUntil(r.now()))
		}
		post.projector, err = film.Load(r.past.Chronicle, post.opening.layout, post.opening.style)
		if err != nil {
			return err
		}
		post.end, post.replaying = s.Sim().Now(), true
	}
	return s.Seek(s.Began())
}

// TakeOver ends a replay where it stands, so that the user can carry on from there.
func (s *Shift) TakeOver() {
	for _, post := range s.all() {
		if r := post.recorder; r.retracing() {
			r.adopt(r.pastUntil(r.now()))
		}
		post.ahead, post.replaying, post.projector, post.opening.sitting.Practice = nil, false, nil, true
	}
}

// Recording is what the screen showed at one moment.
type Recording struct {
	*sim.Snapshot
	// Step is the lesson's, or -1 if that is not on record.
	Step      int
	Deadline  layouts.Tick
	Checklist []lesson.Check
	// Sketched is true if the panel is not on record, so that only its routes and signals are shown, from the events.
	Sketched bool
}

// Recording returns what a replay shows now. It is false outside a replay, and where a journal of format 2
// has no lamps on record but the logic still gives all its events, so that Sim has them.
func (s *Shift) Recording() (Recording, bool) {
	if !s.replaying {
		return Recording{}, false
	}
	still, filmed := s.projector.At(s.Sim().Now())
	if !filmed && s.Agrees() {
		return Recording{}, false
	}
	return Recording{still.Snapshot, still.Step, still.Deadline, still.Checklist, !filmed}, true
}

// Agrees reports whether the logic has so far given the events that are on record.
func (s *Shift) Agrees() bool {
	d := s.Difference()
	return d == nil || s.Sim().Now() < d.At
}
