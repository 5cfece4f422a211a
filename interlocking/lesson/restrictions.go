package lesson

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/layouts"
)

// These are assumed.
const (
	// obstructive is how many groundless restrictions within obstructionSpan are no longer caution.
	// Keys, OVW and STS for one train are fewer.
	obstructive     = 6
	obstructionSpan = layouts.Hour
	// cancelTime is how long a train may be halted before its signal is taken back.
	cancelTime = 3 * layouts.Minute
)

// unexplainedHalt has no ground yet. It gets one if the train's signal is taken back, for which it must stand.
type unexplainedHalt struct {
	train   *field.Train
	command string
	since   layouts.Tick
}

// judgeRestriction catches a hold, halt, order, reminder or key that nothing called for. Otherwise doing no work would be safe.
func (r *Referee) judgeRestriction(st script.Statement) {
	switch s := r.session.Sim; {
	case !r.session.Groundless(), r.lessonsOwn != nil && r.lessonsOwn(st):
	case st.Verb == "halt":
		r.halts = append(r.halts, unexplainedHalt{s.Journey(st.Train).Train, st.Text, s.Now()})
	default:
		r.noteGroundless(st.Text)
	}
}

func (r *Referee) explainHalts(cancelled *layouts.Signal) {
	const signalsAhead = 3
	r.halts = slices.DeleteFunc(r.halts, func(h unexplainedHalt) bool {
		return slices.Contains(r.session.Sim.Field.WayAhead(h.train, signalsAhead), cancelled.Approach())
	})
}

func (r *Referee) watchHalts() {
	r.halts = slices.DeleteFunc(r.halts, func(h unexplainedHalt) bool {
		over := !h.train.Halted() || r.session.Sim.Now()-h.since >= cancelTime
		if over {
			r.noteGroundless(h.command)
		}
		return over
	})
}

func (r *Referee) noteGroundless(command string) {
	now := r.session.Sim.Now()
	r.restricted = append(slices.DeleteFunc(r.restricted, func(at layouts.Tick) bool { return now-at >= obstructionSpan }), now)
	switch count := len(r.restricted); {
	case slices.Contains(r.allowed, groundless):
	case count < obstructive:
		r.note(groundless, interlocking.Event{Object: interlocking.Label(command)})
	case count == obstructive: // the rest are the same lapse
		r.note(obstruction, interlocking.Event{Object: interlocking.Label(command)})
	}
}
