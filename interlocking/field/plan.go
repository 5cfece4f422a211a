package field

import (
	"tco/interlocking"
	"tco/layouts"
)

// plan is what the driver made of the last look ahead.
type plan struct {
	// most holds where the train is now. Limit is less while the driver has time to lose.
	most, limit velocity
	// slowTo must be reached by slowAt; of all lower limits ahead it is the one that bites first.
	slows  bool
	slowAt layouts.Distance
	slowTo velocity
	// stopAt is the nearest place to stop. Of the fields after it, the one that is set says what for.
	stops   bool
	stopAt  layouts.Distance
	signal  *layouts.Signal
	vehicle *Train
	fouler  *Train
	call    bool
	// stays is true if a train at rest has no reason to start.
	stays bool
}

// creepDistance is not worth starting for, just to stand nearer a signal.
const creepDistance = 2 * layouts.Metre

func (f *Field) plan(t *Train) {
	d := &t.driver
	d.plan, d.view, d.coasts = plan{}, t.freshView(), 0
	if d.overhung != nil || d.overran != nil || d.whistleFor+len(d.crossings)+len(d.restrictions) > 0 {
		t.lookAgain()
	}
	f.dropMissedCall(t)
	if d.overhung != nil {
		f.mindOverhung(t)
	}
	f.lookAhead(t)
	p := &d.plan
	p.most = velocityOf(t.speedLimit())
	t.keepToRestrictions()
	if d.overran != nil {
		p.call = p.call && t.direction.Along(t.head, p.stopAt) <= 0 // short of its mark, it has not arrived
		p.stops, p.stopAt = true, t.head
	}
	f.takeStock(t)
}

// takeStock holds the train's place and speed against the plan.
func (f *Field) takeStock(t *Train) {
	d, p := &t.driver, &t.driver.plan
	d.plannedFor, p.limit = f.logic.Revision(), p.most
	if pace, _ := t.Pace(f.now); pace > 0 {
		p.limit = min(p.limit, velocityOf(pace))
	}
	gap := t.direction.Along(t.head, p.stopAt)
	p.stays = p.limit == 0 || p.stops && (gap <= 0 || p.signal != nil && (d.lingering && p.signal == f.NextSignal(t) || gap < creepDistance))

	// Well above the braking curve, the driver has been taken by surprise.
	hard := p.signal != nil && t.speed > t.speedBefore(0, p.stopAt)+velocityOf(interlocking.SightSpeed)/2
	if hard && !d.brakingHard {
		f.report(TrainBrakesHard, t.ref(), interlocking.SignalRef(p.signal))
	}
	d.brakingHard = hard || d.brakingHard && p.signal != nil && t.speed > 0
}

// speedLimit returns the most that the train may do where it is.
func (t *Train) speedLimit() layouts.Speed {
	d, limit := &t.driver, t.MaxSpeed
	if d.halted || d.calling || t.stranded {
		return 0
	}
	for _, s := range t.path {
		limit = min(limit, s.Speed)
	}
	if d.turnout > 0 && t.direction.Along(t.Tail(), d.turnoutEnd) > 0 {
		limit = min(limit, d.turnout)
		t.changesAt(t.direction.Advance(d.turnoutEnd, t.Length))
	}
	if d.cautious || d.slowFor > 0 {
		limit = min(limit, interlocking.SlowSpeed)
	}
	if d.onSight || d.coupling {
		limit = min(limit, interlocking.SightSpeed)
	}
	return limit
}

// lookAhead follows the way ahead as far as braking could take, and notes where to slow and stop.
func (f *Field) lookAhead(t *Train) {
	d, direction := &t.driver, t.direction
	horizon := t.ahead(t.head) + t.horizon()
	expect, ordered := d.expect, t.ordered()
	for s := t.front(); ; {
		f.lookForVehicles(t, s)
		t.lookForCall(s)
		if s.Track != nil && s.Track.Cut != nil {
			t.lookOver(s, expect, ordered)
		}
		n := s.End(direction)
		if d.view.end = n.X; n.Edge != nil {
			return
		}
		if t.ahead(n.X) > horizon {
			d.view.unseen = t.ahead(n.X)
			return
		}
		d.view.seen = t.ahead(n.X)
		if signal := n.Signal(direction); signal != nil && signal.Mirrors == nil {
			if signal.Main() {
				t.slow(n.X, ordered)
				ordered = interlocking.Unlimited
			}
			if expect = f.lookAtSignal(t, signal, expect); d.plan.signal != nil {
				return
			}
		}
		if n.Crossing != nil && n.Crossing.Kind.Public() && t.WarnedOf(n.Crossing) {
			t.slow(direction.Advance(n.X, -stopMargin), crossingOrderSpeed)
		}
		next := f.lies().Next(n, direction)
		if next == nil {
			t.stop(direction.Advance(n.X, -stopMargin))
			return
		}
		if n.Turnout != nil && d.onSight && !d.byOrder && len(f.trains) > 1 {
			f.lookForFouling(t, n, s, next)
		}
		s = next
		t.slow(n.X, s.Speed)
	}
}

// lookAtSignal plans for one signal, and returns what to expect of the next.
func (f *Field) lookAtSignal(t *Train, s *layouts.Signal, expect layouts.Speed) layouts.Speed {
	d, x := &t.driver, s.Node.X
	seen, aspect := t.direction.Along(t.head, x) <= sight, f.Aspect(s)
	if !seen {
		t.changesAt(t.direction.Advance(x, -sight))
	}
	if seen && aspect.Beam == interlocking.Dark && f.live(s.Station) {
		d.sawDark = s
	}
	switch {
	case s.Kind == layouts.Distant && seen:
		return announced(aspect)
	case s.Kind == layouts.Distant:
		return interlocking.Unlimited
	case !seen && !s.Main():
		return expect
	case !seen && expect > 0:
		t.slow(x, expect)
		return interlocking.Unlimited
	case seen && (aspect.Passable() || d.mayPass == s):
		if t.slow(x, passingSpeed(aspect)); expect > 0 {
			t.slow(x, expect)
		}
		if s.Main() && announced(aspect) > 0 && s == f.NextSignal(t) {
			d.cautious = false
		}
		return announced(aspect)
	}
	if t.stop(StopPlace(s).X) {
		d.plan.signal = s
	}
	return 0
}

func (f *Field) lookForVehicles(t *Train, s *layouts.Segment) {
	if count := f.onSegment[s.ID]; count == 0 || count == 1 && s == t.front() {
		return
	}
	t.lookAgain()
	for _, other := range f.trains {
		left, right, on := other.span(s)
		near, far := left, right
		if t.direction == layouts.Left {
			near, far = right, left
		}
		gap := t.direction.Along(t.head, near)
		if other == t || !on || gap > sight || t.direction.Along(t.head, far) <= 0 {
			continue
		}
		if other.Running() && other.direction != t.direction {
			gap /= 2
		}
		if t.driver.coupling && !other.Running() {
			t.slow(t.direction.Advance(near, -stopMargin), couplingSpeed)
		} else {
			gap -= stopMargin
		}
		if t.stop(t.direction.Advance(t.head, gap)) {
			t.driver.plan.vehicle = other
		}
	}
}

// lookForFouling stops short of points that something on their other leg stands too near.
// A driver on an order takes the dispatcher's word for the points.
func (f *Field) lookForFouling(t *Train, n *layouts.Node, in, out *layouts.Segment) {
	t.lookAgain()
	if other := f.Fouler(n, in, out); other != nil && other != t && t.direction.Along(t.head, n.X) <= sight {
		if t.stop(t.direction.Advance(n.X, -layouts.Clearance-stopMargin)) {
			t.driver.plan.fouler = other
		}
	}
}

// stop notes a place to stop, and reports whether it is the nearest so far.
func (t *Train) stop(at layouts.Distance) bool {
	p := &t.driver.plan
	if p.stops && t.direction.Along(p.stopAt, at) >= 0 {
		return false
	}
	p.stops, p.stopAt, p.signal, p.vehicle, p.fouler, p.call = true, at, nil, nil, nil, false
	return true
}

func (t *Train) slow(at layouts.Distance, to layouts.Speed) {
	p := &t.driver.plan
	if to >= t.MaxSpeed {
		return
	}
	if passed := min(t.ahead(at), t.ahead(p.slowAt)) <= t.ahead(t.head); p.slows && passed && velocityOf(to) != p.slowTo {
		t.lookAgain() // a limit that has begun comes no nearer, so which of the two bites first can change at any place
	}
	if p.slows && t.squareBefore(velocityOf(to), at) >= t.squareBefore(p.slowTo, p.slowAt) {
		return
	}
	if v := velocityOf(to); !p.slows || t.speedBefore(v, at) < t.speedBefore(p.slowTo, p.slowAt) {
		p.slows, p.slowAt, p.slowTo = true, at, v
	}
}
