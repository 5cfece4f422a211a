package field

import (
	"math"

	"tco/interlocking"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

const (
	// sight is how far off a driver sees signals and vehicles.
	sight      = 400 * layouts.Metre
	stopMargin = terms.StopMargin
	// reaction is how often a driver looks ahead.
	reaction = layouts.Second / 2

	emergencyBrake Rate = 1200
	// Above fullPowerSpeed, acceleration falls off as the motors' power runs out.
	fullPowerSpeed     layouts.Speed = 60
	crossingOrderSpeed layouts.Speed = 10
	couplingSpeed      layouts.Speed = 5
)

// driver is what the person in the cab knows and has been told.
type driver struct {
	// expect is the speed that the last aspect announced for the next signal.
	expect layouts.Speed
	// cautious is true after yellow, until the next signal is seen to be clear.
	cautious bool
	// byOrder is true if the last signal was passed at stop.
	onSight, byOrder bool
	// turnout is the speed of a flashing green, which holds until the tail is past turnoutEnd.
	turnout    layouts.Speed
	turnoutEnd layouts.Distance

	// mayPass is the signal that an order lets the driver pass at stop.
	mayPass *layouts.Signal
	// passByName is true if a form has named it. The order then outlasts the signals before it.
	passByName bool
	// crossings and restrictions are what forms have named. Clones share them, so they are replaced and never changed.
	crossings    []*layouts.Crossing
	restrictions []restriction
	// slowFor and whistleFor count the signals still to pass under the VR and crossing orders.
	slowFor, whistleFor int

	halted, coupling bool
	// overran is the signal passed at stop; the driver then waits for orders.
	overran *layouts.Signal
	// overranDark is true if that signal showed nothing as he passed it.
	overranDark bool
	// sawDark is the last signal that he has seen showing nothing. It is passedDark once he has gone by without having to ask.
	sawDark, passedDark *layouts.Signal
	// overhung is a signal that the head is beyond since changing ends, and that has not let the train go yet.
	overhung *layouts.Signal
	calls    []Call
	// calling is true at a platform, until leaveAt. After that, lingering keeps the train there while its signal is at stop.
	calling, lingering bool
	leaveAt            layouts.Tick
	brakingHard        bool
	// heldSince is when the train came to a stand before a signal at stop, or 0.
	heldSince layouts.Tick

	// A train that has come early from another post is not to be at dueAt before dueBy.
	dueAt layouts.Distance
	dueBy layouts.Tick

	plan     plan
	replanAt layouts.Tick
	// plannedFor is the revision of the logic that the plan has seen.
	plannedFor int
	view       view
	// coasts is how far the train can go on as it does.
	coasts layouts.Distance
}

// drive runs one train for one tick.
func (f *Field) drive(t *Train) {
	if t.wrecked || t.gone {
		return
	}
	d := &t.driver
	if f.now >= d.replanAt {
		if t.planHolds() && !f.alert {
			f.takeStock(t)
		} else {
			f.plan(t)
		}
		d.replanAt = f.now + reaction
		if t.speed == 0 {
			f.stand(t)
		} else if d.coasts = t.coastingRoom(f.now); t.idleFor(1, f.now-1) && !f.alert {
			f.idle(t, 1)
			return
		}
	}
	if t.gone || t.speed == 0 && d.plan.stays {
		return
	}
	t.speed, d.coasts = t.nextSpeed(), 0
	if t.speed == 0 {
		d.replanAt = min(d.replanAt, f.now+1)
		return
	}
	d.lingering, d.heldSince = false, 0
	if head := t.ahead(t.head) + t.step(); d.view.fresh && head < d.view.plain && !f.alert {
		t.head = t.direction.Advance(t.head, t.step())
		return
	}
	tail := t.Tail()
	f.move(t)
	t.leaveRestrictions(tail)
}

func (t *Train) nextSpeed() velocity {
	perTick := func(r Rate) velocity { return velocity(r) / velocity(layouts.Second) }
	limit, next := t.driver.plan.limit, t.speed
	if t.speed > limit {
		next = max(limit, t.speed-perTick(t.Brake))
	} else if full := velocityOf(fullPowerSpeed); t.speed < limit {
		next = min(limit, t.speed+max(perTick(t.Accel)*full/max(t.speed, full), 1))
	}
	if curve := t.curveBelow(next); next > curve && t.speed <= velocityOf(couplingSpeed) {
		next = curve // at walking pace a train stops on the spot
	} else if next > curve {
		next = max(curve, t.speed-perTick(max(emergencyBrake, t.Brake*3/2)))
	}
	return next
}

// curveBelow returns the highest speed, up to one that is wanted, from which ordinary braking meets what lies ahead.
func (t *Train) curveBelow(wanted velocity) velocity {
	p := &t.driver.plan
	curve, square := wanted, int64(wanted*wanted)
	if p.slows && t.squareBefore(p.slowTo, p.slowAt) < square {
		curve = t.speedBefore(p.slowTo, p.slowAt)
	}
	if p.stops {
		// The last step must not carry the train beyond its mark.
		gap := velocity(max(t.direction.Along(t.head, p.stopAt), 0))
		if curve = min(curve, gap*velocity(layouts.Second)); t.squareBefore(0, p.stopAt) < square {
			curve = min(curve, t.speedBefore(0, p.stopAt))
		}
	}
	return curve
}

func (t *Train) speedBefore(target velocity, at layouts.Distance) velocity {
	return velocity(math.Sqrt(float64(t.squareBefore(target, at))))
}

// squareBefore is the square of speedBefore, which mostly saves taking the root.
func (t *Train) squareBefore(target velocity, at layouts.Distance) int64 {
	return int64(target*target) + 2*int64(t.Brake)*int64(max(t.direction.Along(t.head, at), 0))
}

// passSignal is the driver reading an aspect for the last time.
func (f *Field) passSignal(t *Train, s *layouts.Signal) {
	d, aspect := &t.driver, f.Aspect(s)
	if d.sawDark == s && (s.Kind == layouts.Distant || aspect.Passable()) {
		d.passedDark = s
	}
	if s.Kind == layouts.Distant {
		d.expect, d.cautious = announced(aspect), announced(aspect) == 0
		return
	}
	switch {
	case aspect.Passable():
		t.passed = [2]Passing{{s, aspect, f.now, t.Speed()}, t.passed[0]}
	case d.mayPass == s:
		f.report(PassedByOrder, t.ref(), interlocking.SignalRef(s))
	default:
		d.overran, d.overranDark = s, aspect.Beam == interlocking.Dark
		f.report(PassedAtStop, t.ref(), interlocking.SignalRef(s))
	}
	if !s.Main() {
		return
	}
	if d.mayPass == s || !d.passByName {
		d.mayPass = nil
	}
	d.slowFor, d.whistleFor = max(d.slowFor-1, 0), max(d.whistleFor-1, 0)
	d.expect, d.onSight = announced(aspect), !aspect.Is(layouts.Proceed)
	d.byOrder = !aspect.Passable()
	d.cautious = d.expect == 0
	if aspect.Beam == interlocking.GreenFlashing {
		d.turnout, d.turnoutEnd = passingSpeed(aspect), f.lastTurnout(s)
	}
}

// lastTurnout returns the place of the last points behind a signal.
func (f *Field) lastTurnout(s *layouts.Signal) layouts.Distance {
	x := s.Node.X
	for _, segment := range f.AppendWay(nil, s) {
		if n := segment.End(s.Faces); n.Turnout != nil && segment.Track == nil {
			x = n.X
		}
	}
	return x
}

// ordered returns the speed that a number has ordered for the next main signal. It stands, whatever is seen after it.
func (t *Train) ordered() layouts.Speed {
	if last := t.passed[0]; announced(last.Aspect) > 0 && last.Signal.Faces == t.direction {
		return announced(last.Aspect)
	}
	return interlocking.Unlimited
}

// announced returns the speed that an aspect promises at the next signal.
func announced(a interlocking.Aspect) layouts.Speed {
	switch a.Beam {
	case interlocking.Green, interlocking.GreenFlashing:
		return interlocking.Unlimited
	case interlocking.Yellow:
		return a.Speed
	}
	return 0
}

// passingSpeed returns the speed at which an aspect itself may be passed.
func passingSpeed(a interlocking.Aspect) layouts.Speed {
	switch a.Beam {
	case interlocking.Green, interlocking.Yellow:
		return interlocking.Unlimited
	case interlocking.GreenFlashing:
		return max(a.Speed, interlocking.SlowSpeed)
	}
	return interlocking.SightSpeed
}
