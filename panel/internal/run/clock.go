package run

import (
	"tco/interlocking/lesson"
	"tco/layouts"
)

// SetPaused stops or starts the clock.
func (v *Viewer) SetPaused(paused bool) error {
	return v.try(ControlClock, func(r *railway) error {
		r.pace.Paused = paused
		return nil
	})
}

// SetSpeed says how many times faster than real time the clock goes.
func (v *Viewer) SetSpeed(speed int) error {
	return v.try(ControlClock, func(r *railway) error {
		r.setSpeed(speed)
		return nil
	})
}

// Step pauses, and goes on by one action of a demonstration, or else by one tick.
func (v *Viewer) Step() error {
	return v.try(ControlClock, func(r *railway) error {
		r.pace.Paused = true
		if r.situation().mode == lesson.Demo {
			r.stepDemonstration()
			return nil
		}
		r.step()
		r.shift.Save()
		return nil
	})
}

// Seek goes to another time. Outside a replay it pauses there, for another try.
func (v *Viewer) Seek(to layouts.Tick) error {
	return v.try(Rewind, func(r *railway) error {
		err := r.shift.Seek(to)
		r.jumped()
		if err == nil && !r.situation().replay {
			r.pace.Paused = true
		}
		return err
	})
}
