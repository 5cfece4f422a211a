package field

import (
	"cmp"
	"slices"
	"strconv"

	"tco/interlocking"
	"tco/layouts"
)

// Order is a lastgeving, or the plain permission to pass a P-signal.
type Order string

// The orders. Drivers obey them to the letter.
const (
	// STS lets the driver pass the next signal at stop, and go on on sight.
	STS Order = "STS"
	// OVW is the crossing order: 10 km/h over every crossing, up to the signal after the next.
	OVW Order = "OVW"
	// VR limits the train to 40 km/h, up to the signal after the next.
	VR Order = "VR"
	// Pass is STS for a P-signal.
	Pass Order = "PASS"
)

// Orders lists those that Give takes.
var Orders = []Order{STS, OVW, VR, Pass}

// signalsUnderOrder counts the next signal and the one that ends its block.
const signalsUnderOrder = 2

// Give hands the driver an order.
func (f *Field) Give(t *Train, order Order) interlocking.Reason {
	if why := t.unfit(); why.Given() {
		return why
	}
	d, next := &t.driver, f.NextSignal(t)
	switch {
	case order == OVW:
		d.whistleFor = signalsUnderOrder
	case order == VR:
		d.slowFor = signalsUnderOrder
	case d.overran != nil:
		d.overran = nil
	case next == nil:
		return interlocking.Reason{Cause: NoSignalAhead, Subject: t.ref()}
	case next.Mirrors != nil:
		return othersSignal(next)
	case order == Pass && next.Kind != layouts.Automatic:
		return interlocking.Reason{Cause: NeedsSTS, Subject: t.ref(), Obstacle: interlocking.SignalRef(next)}
	default:
		d.mayPass, d.passByName = next, false
	}
	d.replanAt = 0
	t.told++
	f.report(OrderGiven, t.ref(), interlocking.Label(order))
	return interlocking.Reason{}
}

// Holds reports whether the driver has an order that is still in force.
func (t *Train) Holds(order Order) bool {
	switch order {
	case OVW:
		return t.driver.whistleFor > 0 || len(t.driver.crossings) > 0
	case VR:
		return t.driver.slowFor > 0 || t.restrictedBy(VR)
	case SB:
		return t.restrictedBy(SB)
	}
	return t.driver.mayPass != nil
}

// Halt tells the driver to stop and wait.
func (f *Field) Halt(t *Train) interlocking.Reason {
	t.driver.halted, t.driver.coupling, t.driver.replanAt = true, false, 0
	t.told++
	return t.unfit()
}

// Proceed tells the driver to go on as signals allow. Given a track, the train halts there.
func (f *Field) Proceed(t *Train, to *layouts.Track) interlocking.Reason {
	d := &t.driver
	if d.calling && (to != nil || !d.calls[0].Attended) {
		f.endCall(t)
	}
	d.calls = slices.DeleteFunc(d.calls, func(c Call) bool { return c.Dwell == layouts.Never })
	if to != nil {
		d.calls = slices.Insert(d.calls, 0, Call{Track: to, Dwell: layouts.Never})
	}
	d.halted, d.lingering, d.overran, d.overhung, d.replanAt = false, false, nil, nil, 0
	t.told++
	return t.unfit()
}

// Reverse has the driver change ends.
func (f *Field) Reverse(t *Train) interlocking.Reason {
	why := t.notAtRest()
	if !why.Given() {
		f.turn(t)
	}
	return why
}

func (f *Field) turn(t *Train) {
	t.head, t.direction = t.Tail(), t.direction.Opposite()
	slices.Reverse(t.path)
	d := &t.driver
	d.expect, d.cautious, d.turnout, d.mayPass, d.overran, d.heldSince, d.replanAt = 0, true, 0, nil, nil, 0, 0
	d.overhung = t.overhung()
	f.report(TrainReversed, t.ref(), interlocking.Ref{})
}

// Couple has the driver creep up to the vehicle ahead, and couple to it.
func (f *Field) Couple(t *Train) interlocking.Reason {
	if why := cmp.Or(t.unfit(), t.elsewhere()); why.Given() {
		return why
	}
	for s := range f.lies().From(t.front(), t.direction) {
		if f.TrainAhead(t, s) {
			d := &t.driver
			d.halted, d.lingering, d.coupling, d.overhung, d.replanAt = false, false, true, nil, 0
			return interlocking.Reason{}
		}
	}
	return interlocking.Reason{Cause: NothingAhead, Subject: t.ref()}
}

// join makes one train of two that touch. It keeps the number of the one that came.
func (f *Field) join(t, other *Train) {
	ahead := slices.Clone(other.path)
	if other.direction != t.direction {
		slices.Reverse(ahead)
	}
	for _, s := range ahead {
		if s != t.front() {
			t.path = append(t.path, s)
			f.count(s, 1)
		}
	}
	t.head, t.Length = t.direction.Advance(t.head, other.Length), t.Length+other.Length
	t.driver.coupling, t.driver.halted, t.driver.replanAt = false, true, 0
	t.driver.plan = plan{stays: true}
	f.report(TrainCoupled, t.ref(), other.ref())
	for _, s := range other.path {
		f.count(s, -1)
	}
	other.path, other.gone = nil, true
}

// Uncouple leaves the rear of a train standing as a train of its own, which waits to be told to go.
func (f *Field) Uncouple(t *Train, length layouts.Distance, id TrainID) (*Train, interlocking.Reason) {
	if why := t.notAtRest(); why.Given() {
		return nil, why
	}
	cut := t.direction.Advance(t.Tail(), length)
	last := slices.IndexFunc(t.path, func(s *layouts.Segment) bool { return t.direction.Along(cut, s.End(t.direction).X) >= 0 })
	if length >= t.Length || last < 0 {
		return nil, interlocking.Reason{Cause: TooShort, Subject: t.ref()}
	}
	t.lookAgain()
	rear := NewTrain(id, t.Stock, nil)
	rear.Length, rear.head, rear.direction, rear.scale = length, cut, t.direction, t.scale
	rear.path, rear.driver.halted = slices.Clone(t.path[:last+1]), true
	f.add(rear)
	t.Length -= length
	f.trimTail(t)
	f.report(TrainUncoupled, t.ref(), rear.ref())
	return rear, interlocking.Reason{}
}

func (t *Train) unfit() interlocking.Reason {
	if t.gone || t.wrecked {
		return t.Why(0)
	}
	return interlocking.Reason{}
}

func (t *Train) notAtRest() interlocking.Reason {
	if t.Running() {
		return interlocking.Reason{Cause: StillMoving, Subject: t.ref()}
	}
	return cmp.Or(t.unfit(), t.elsewhere())
}

// Why says what the train is doing, or what it waits for.
func (t *Train) Why(now layouts.Tick) interlocking.Reason {
	d, why := &t.driver, interlocking.Reason{Cause: t.Doing(), Subject: t.ref()}
	switch why.Cause {
	case Overran:
		why.Obstacle = interlocking.SignalRef(d.overran)
	case Calling:
		why.Obstacle, why.Left = d.calls[0].Where(), max(d.leaveAt-now, 0)
	case Runs, RunsOnSight:
		why.Obstacle = interlocking.Label(strconv.Itoa(int(t.Speed())) + " km/h")
	case BeforeSignal:
		why.Obstacle = interlocking.SignalRef(d.plan.signal)
	case BehindVehicle:
		why.Obstacle = cmp.Or(d.plan.vehicle, d.plan.fouler).ref()
	}
	return why
}

// Doing returns only the Cause of Why.
func (t *Train) Doing() interlocking.Cause {
	switch d, p := &t.driver, &t.driver.plan; {
	case t.gone:
		return Gone
	case t.wrecked:
		return Wrecked
	case t.shadow && t.speed == 0 && p.stays && !d.halted:
		return WithNeighbour
	case t.stranded && !t.shadow:
		return Stranded
	case d.overran != nil:
		return Overran
	case d.calling:
		return Calling
	case d.halted:
		return Halted
	case (t.speed > 0 || !p.stays) && d.onSight:
		return RunsOnSight
	case t.speed > 0 || !p.stays:
		return Runs
	case p.signal != nil:
		return BeforeSignal
	case p.vehicle != nil || p.fouler != nil:
		return BehindVehicle
	}
	return AtBuffer
}
