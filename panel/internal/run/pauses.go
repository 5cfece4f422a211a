package run

import (
	"slices"

	"tco/interlocking/lesson"
	"tco/layouts"
)

// pause is the present standstill of an exam's clock, as far as the candidate has brought it about.
type pause struct {
	on bool
	// lasted is in beats of the clock, which are ticks of real time.
	lasted layouts.Tick
}

// standsStill reports whether the clock is stopped, for whatever reason.
func (s *stage) standsStill() bool {
	return s.railway.pace.Paused || s.railway.halts != 0 || slices.ContainsFunc(s.viewers, s.heldBy)
}

// followPause puts a candidate's pauses on record. Reading the task before the clock has started is none.
func (s *stage) followPause() {
	r := s.railway
	on := s.standsStill() && r.halts == 0 && !r.pausedByOverseer && r.situation().examCounts() && r.shift.Sim().Now() > r.shift.Began()
	if on && !r.pause.on {
		r.pause = pause{on: true}
		r.shift.NotePause(0)
	} else if !on {
		r.endPause()
	}
}

func (r *railway) endPause() {
	if r.pause.on && r.pause.lasted > 0 {
		r.shift.NotePause(r.pause.lasted)
	}
	r.pause = pause{}
}

func (s situation) examCounts() bool {
	return s.mode == lesson.Exam && s.underWay && !s.replay && !s.practice
}

// Covered reports whether the railway must be kept from the viewer: a candidate gets no time to study it with the clock stopped.
func (f *Frame) Covered() bool { return f.standsStill && f.SitsExam() }
