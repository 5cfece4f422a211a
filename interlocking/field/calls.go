package field

import (
	"tco/interlocking"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// Call is a stop that a train has to make: on Track, or without one at whichever of the Platforms it comes to.
type Call struct {
	Track     *layouts.Track
	Platforms []*layouts.Platform
	// The train stands for Dwell, and at least until Depart. With a Dwell of Never it waits to be told.
	Dwell, Depart layouts.Tick
	Reverse       bool
	// Attended makes it last until the train is given other calls, as when it is to be split or put away.
	Attended bool
	// Movable lets it be made on a like track, if the train is sent there.
	Movable bool
}

// Where names the place of the call.
func (c Call) Where() interlocking.Ref { return terms.Call(c).Where() }

// Serves reports whether the call can be made on a track.
func (c Call) Serves(track *layouts.Track) bool { return terms.Call(c).Serves(track) }

// Mark returns where the head of a train stops. One that is to change ends or to be worked on draws up until its tail is clear.
func (c Call) Mark(track *layouts.Track, d layouts.Direction, length layouts.Distance) layouts.Distance {
	return terms.Call(c).Mark(track, d, length)
}

// Calls lists the stops that the train still has to make, the present one included. The caller must not change it.
func (t *Train) Calls() []Call { return t.driver.calls }

// LeavesAt returns when a train that is calling may go on.
func (t *Train) LeavesAt() (layouts.Tick, bool) { return t.driver.leaveAt, t.driver.calling }

// HeldAt returns the signal at stop that a train stands before and since when, or nil.
func (t *Train) HeldAt() (*layouts.Signal, layouts.Tick) {
	if t.driver.heldSince == 0 {
		return nil, 0
	}
	return t.driver.plan.signal, t.driver.heldSince
}

func (t *Train) lookForCall(s *layouts.Segment) {
	d := &t.driver
	if s.Track != nil && len(d.calls) > 0 && !d.calling && d.calls[0].Serves(s.Track) && t.stop(d.calls[0].Mark(s.Track, t.direction, t.Length)) {
		d.plan.call = true
	}
}

// dropMissedCall gives up a call once the train is past all its platforms on other tracks.
func (f *Field) dropMissedCall(t *Train) {
	d := &t.driver
	if len(d.calls) == 0 || d.calls[0].Track != nil || d.calls[0].Serves(t.front().Track) {
		return
	}
	for _, p := range d.calls[0].Platforms {
		if ahead := max(t.direction.Along(t.head, p.From), t.direction.Along(t.head, p.To)); ahead > 0 {
			t.changesAt(t.direction.Advance(t.head, ahead))
			return
		}
	}
	f.report(TrainMissed, t.ref(), d.calls[0].Where())
	d.calls = d.calls[1:]
	t.lookAgain()
}

// stand is what the driver does while the train is at rest.
func (f *Field) stand(t *Train) {
	d, p := &t.driver, &t.driver.plan
	arrived := p.stops && t.direction.Along(t.head, p.stopAt) <= 0
	switch {
	case d.calling && f.now >= d.leaveAt && !d.calls[0].Attended:
		f.endCall(t)
	case arrived && p.call && d.calls[0].Dwell == layouts.Never:
		d.calls, d.halted = d.calls[1:], true
		t.lookAgain()
	case arrived && p.call:
		d.calling, d.leaveAt = true, max(f.now+d.calls[0].Dwell, d.calls[0].Depart)
		t.lookAgain()
		f.report(TrainCalls, t.ref(), d.calls[0].Where())
	case arrived && p.vehicle != nil && d.coupling && !p.vehicle.Running() && !p.vehicle.wrecked:
		f.join(t, p.vehicle)
	case p.stays && p.signal != nil && p.limit > 0 && d.heldSince == 0:
		d.heldSince = f.now
		f.report(TrainHeld, t.ref(), interlocking.SignalRef(p.signal))
	}
}

func (f *Field) endCall(t *Train) {
	d := &t.driver
	call := d.calls[0]
	d.calls, d.calling, d.lingering = d.calls[1:], false, true
	if call.Reverse {
		f.turn(t)
	}
	f.report(TrainDeparts, t.ref(), call.Where())
	f.plan(t)
}
