package sim

import (
	"cmp"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/plain"
	"tco/interlocking/internal/planning"
	"tco/interlocking/internal/seat"
	"tco/interlocking/internal/terms"
	"tco/interlocking/internal/ways"
	"tco/layouts"
)

// booking is what has been settled about a journey, as planners and the dispatcher's list have it.
type booking struct {
	sim     *Sim
	journey *Journey
	// planned is the train for those who see where it really is.
	planned planning.Train
	word    *seat.Word
	wordOf  wordKey
	// These are reused, so that asking costs nothing.
	calls   []terms.Call
	callsOf callsKey
	arrival planning.Arrival
}

func (s *Sim) bookingOf(j *Journey) *booking {
	if j.booking == nil {
		j.booking = &booking{sim: s, journey: j}
		j.booking.planned = planning.Train{Booking: j.booking, Position: onRails{j, s.trueLies()}}
	}
	return j.booking
}

func (s *Sim) planned(j *Journey) *planning.Train { return &s.bookingOf(j).planned }

func (b *booking) ID() terms.TrainID { return terms.TrainID(b.journey.ID) }

func (b *booking) Stock() terms.Stock { return plain.Stock(b.journey.Train.Stock) }

func (b *booking) Due() layouts.Tick { return b.journey.Enter }

func (b *booking) Plan() *ways.Plan {
	if b.journey.Service == nil {
		return nil
	}
	return b.sim.planOf(b.journey)
}

func (b *booking) PortionPlan() *ways.Plan {
	j := b.journey
	portion := j.portionAhead()
	if portion == nil {
		return nil
	}
	own := b.Plan()
	plan := &ways.Plan{Map: own.Map, Length: own.Length, Path: j.Path, Chosen: own.Chosen, Exact: own.Exact}
	plan.Add(b.Calls()[:j.stopAhead()+1]...)
	goOnAs(plan, portion.Service, longestChain)
	return plan
}

func (b *booking) Calls() []terms.Call {
	calls := b.journey.Train.Calls()
	if key := keyOf(calls); key != b.callsOf {
		b.calls, b.callsOf = b.calls[:0], key
		for _, c := range calls {
			b.calls = append(b.calls, terms.Call(c))
		}
	}
	return b.calls
}

func (b *booking) LeavesAt() (layouts.Tick, bool) { return b.journey.Train.LeavesAt() }

func (b *booking) Worked() bool { return b.journey.Service != nil && b.journey.Working != nil }

func (b *booking) Arrival() *planning.Arrival {
	j := b.journey
	if !j.pending() {
		return nil
	}
	b.arrival = planning.Arrival{Edge: j.edge, ReadyAt: j.readyAt, Accepted: j.accepted, StartsHere: j.startsHere()}
	return &b.arrival
}

func (b *booking) Promised() *ways.Hop { return b.journey.promised }

func (b *booking) MayMeetStaff() bool {
	j := b.journey
	if !b.sim.tracks().HasForeign() {
		return false
	}
	// A plain train's plan only gets shorter.
	if j.plan == nil || j.plan.foreign || j.Working != nil || j.chosen != nil {
		b.Plan()
	}
	return j.plan.foreign
}

func (b *booking) Meets() terms.TrainID {
	if other := cmp.Or(b.sim.fetched(b.journey), b.sim.meets(b.journey)); other != nil {
		return terms.TrainID(other.ID)
	}
	return ""
}

func (b *booking) TooSoonFor(track *layouts.Track) bool {
	j := b.journey
	return j.stopAhead() >= 0 && j.Train.Calls()[j.stopAhead()].Serves(track) && b.sim.tooSoon(j)
}

// wordKey is all that a driver speaks up about, once it changes.
type wordKey struct {
	train     *field.Train
	heldAt    *layouts.Signal
	length    layouts.Distance
	spoken    int
	direction layouts.Direction
	halted    bool
	stands    interlocking.Cause
}

func (b *booking) Word() *seat.Word { return b.word }

// listen reports whether the driver has a new word.
func (b *booking) listen() bool {
	j, t := b.journey, b.journey.Train
	if !j.present() {
		return false
	}
	var cause interlocking.Cause
	if !t.Running() {
		cause = t.Doing()
	}
	if cause == field.Runs || cause == field.RunsOnSight { // it is just starting
		cause = ""
	}
	held, _ := t.HeldAt()
	was := &b.wordOf
	if was.train == t && was.heldAt == held && was.length == t.Length && was.spoken == j.spoken &&
		was.direction == t.Direction() && was.halted == t.Halted() && was.stands == cause {
		return false
	}
	b.wordOf, b.word = wordKey{t, held, t.Length, j.spoken, t.Direction(), t.Halted(), cause}, wordOf(t, cause != "", b.sim.now)
	return true
}

func wordOf(t *field.Train, stands bool, now layouts.Tick) *seat.Word {
	then := t.Clone()
	word := &seat.Word{
		At: now, Path: then.Path(), Head: t.Head(), Direction: t.Direction(), Speed: t.Speed(), Orders: told{then}, WithNeighbour: t.Shadow(),
	}
	if stands {
		word.Stands = t.Why(now)
	}
	word.HeldAt, word.HeldSince = t.HeldAt()
	word.Pace, word.PacedTo = t.Pace(now)
	return word
}

// told has only the orders of a train as it was when its driver spoke.
type told struct{ train *field.Train }

func (o told) Halted() bool { return o.train.Halted() }

func (o told) OnSight() bool { return o.train.OnSight() }

func (o told) MayPass() *layouts.Signal { return o.train.MayPass() }

func (o told) WarnedBeyond(signals int, c *layouts.Crossing) bool {
	return o.train.WarnedBeyond(signals, c)
}

func (o told) CautionedBeyond(signals int, at layouts.Distance) bool {
	return o.train.CautionedBeyond(signals, at)
}
