package run

import (
	"tco/interlocking/lesson"
	"tco/layouts"
)

// SetPaused stops or starts the clock.
func (v *Viewer) SetPaused(paused bool) error {
	return v.try(ControlClock, func(r *railway) error {
		r.pace.Paused, r.pausedByOverseer = paused, paused && v.granted&Oversee != 0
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

// Step pauses, and goes on by one scene or action of a demonstration, or else by one tick.
func (v *Viewer) Step() error {
	return v.try(ControlClock, func(r *railway) error {
		r.pace.Paused, r.pausedByOverseer = true, v.granted&Oversee != 0
		if r.tells() {
			r.nextScene()
			return nil
		}
		if r.situation().mode == lesson.Demo {
			r.stepDemonstration()
			return nil
		}
		r.step()
		r.shift.Save()
		return nil
	})
}

// RewindStep is how far one press of a key seeks.
const RewindStep = layouts.Minute

// Seek goes to another time. Outside a replay it pauses there, for another try.
func (v *Viewer) Seek(to layouts.Tick) error {
	return v.try(Rewind, func(r *railway) error {
		if r.tells() { // what lies before its first scene is no part of it
			to = max(to, min(r.telling.Scenes[0].At, r.shift.Sim().Now()))
		}
		err := r.shift.Seek(to)
		r.jumped()
		r.followSeek()
		if err == nil && !r.situation().replay {
			r.pace.Paused = true
			v.run.stage.railway.bringHands()
		}
		return err
	})
}

// Halts is a set of reasons for which a run stands still, whatever its viewers want.
type Halts uint32

// The reasons.
const (
	Unattended Halts = 1 << iota
	ByInstructor
)

// Halt adds a reason, or takes it away.
func (r *Run) Halt(reason Halts, on bool) {
	if (Halts(r.halts.Load())&reason != 0) == on {
		return
	}
	r.runner.Do(func() {
		railway := r.stage.railway
		if railway.halts &^= reason; on {
			railway.halts |= reason
		}
		r.halts.Store(uint32(railway.halts))
	})
}

// HaltedBy reports whether a reason holds.
func (f *Frame) HaltedBy(reason Halts) bool { return f.situation.halts&reason != 0 }

// secondThoughts is how long before a mistake another try starts.
const secondThoughts = 30 * layouts.Second

// Retry goes to just before a mistake, and pauses. An attempt that is over keeps its journal and its result.
func (v *Viewer) Retry(mistake layouts.Tick) error {
	return v.try(UseAids, func(r *railway) error {
		if v.granted&Rewind == 0 {
			return v.notPermitted()
		}
		now := r.situation()
		anew := now.replay || now.mode != "" && !now.underWay
		if anew {
			r.shift.Close()
		}
		err := r.shift.Seek(mistake - secondThoughts)
		if now.replay {
			r.shift.TakeOver()
		}
		if r.jumped(); anew {
			v.run.stage.railway.keepJournal()
		}
		r.followSeek()
		r.pace.Paused = true
		return err
	})
}
