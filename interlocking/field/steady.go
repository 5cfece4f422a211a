package field

import (
	"tco/interlocking/internal/changes"
	"tco/layouts"
)

// Most of the time a driver has nothing new in view, and would make the same plan at every look. So he keeps it until
// something stirs within his view, or he comes to a place from which he sees more. At an even speed, his train
// coasts: a tick only moves it on. steady_test.go holds both against a driver who always looks.

// farOff is further than any rail goes.
const farOff = 100_000 * layouts.Kilometre

// view is what a plan hangs on.
type view struct {
	// fresh is false once anything has stirred between the tail and the node at end, where the look has ended.
	fresh     bool
	tail, end layouts.Distance
	// The plan holds while the head is short of lasts, and the driver's horizon takes in seen but not unseen.
	// These places count in the train's direction, so that more is further ahead.
	lasts, seen, unseen layouts.Distance
	// Short of plain, neither the head nor the tail passes a node.
	plain layouts.Distance
}

func (t *Train) ahead(x layouts.Distance) layouts.Distance { return t.direction.Along(0, x) }

// horizon is how far the driver looks: as far as braking could take, and then as far as he can see.
func (t *Train) horizon() layouts.Distance {
	return layouts.Distance(int64(t.speed*t.speed)/(2*int64(max(t.Brake, 1)))) + sight
}

// step is how far a train goes in a tick.
func (t *Train) step() layouts.Distance {
	return layouts.Distance(t.speed) / layouts.Distance(layouts.Second)
}

// freshView is that of a driver who has yet to look ahead.
func (t *Train) freshView() view {
	d := t.direction
	plain := min(t.ahead(t.front().End(d).X), t.ahead(t.path[0].End(d).X)+t.Length)
	return view{fresh: true, tail: t.Tail(), lasts: farOff, seen: -farOff, unseen: farOff, plain: plain}
}

// changesAt notes that the plan may be another once the head has come to a place.
func (t *Train) changesAt(x layouts.Distance) {
	t.driver.view.lasts = min(t.driver.view.lasts, t.ahead(x))
}

// lookAgain has the driver make a new plan at his next look.
func (t *Train) lookAgain() { t.driver.view.fresh, t.driver.coasts = false, 0 }

func (t *Train) planHolds() bool {
	v, head := &t.driver.view, t.ahead(t.head)
	if !v.fresh || t.driver.replanAt == 0 || head >= v.lasts {
		return false
	}
	horizon := head + t.horizon()
	return v.seen <= horizon && horizon < v.unseen
}

// stir tells the drivers of a change between two places, on any track.
func (f *Field) stir(left, right layouts.Distance) {
	for _, t := range f.trains {
		if v := &t.driver.view; left <= max(v.tail, v.end) && right >= min(v.tail, v.end) {
			t.lookAgain()
		}
	}
}

func (f *Field) watchSignals() {
	for id := range changes.Between(f.turns, f.logic.Turns()) {
		f.turns[id] = f.logic.Turns()[id]
		x := f.layout.Signals.All[id].Node.X
		f.stir(x, x)
	}
}

// coastingRoom returns how far a train can go with no change in its plan, its speed or the segments under it.
func (t *Train) coastingRoom(now layouts.Tick) layouts.Distance {
	p, v := &t.driver.plan, &t.driver.view
	if !v.fresh || t.speed == 0 || t.speed != p.limit || t.driver.dueBy > now {
		return 0
	}
	end := min(v.lasts, v.unseen-t.horizon(), v.plain)
	if p.slows {
		end = min(end, t.ahead(p.slowAt)-t.brakingDistance(p.slowTo))
	}
	if p.stops {
		end = min(end, t.ahead(p.stopAt)-t.brakingDistance(0)-t.step()-creepDistance)
	}
	return end - t.ahead(t.head)
}

// brakingDistance is what ordinary braking needs to come down to a speed, rounded up.
func (t *Train) brakingDistance(to velocity) layouts.Distance {
	return layouts.Distance(max(int64(t.speed*t.speed-to*to), 0)/(2*int64(max(t.Brake, 1)))) + 1
}

// idleFor reports whether a train only coasts or rests in so many ticks after a time.
func (t *Train) idleFor(ticks, after layouts.Tick) bool {
	d := &t.driver
	switch {
	case t.speed > 0:
		return d.coasts > layouts.Distance(ticks)*t.step() && d.replanAt != 0
	case !d.plan.stays || after+ticks < d.replanAt:
		return d.plan.stays
	}
	return d.view.fresh && d.replanAt != 0 && (d.calling && after+ticks < d.leaveAt || !d.calling && !d.plan.call && d.heldSince > 0)
}

// idle takes it through those, which end now.
func (f *Field) idle(t *Train, ticks layouts.Tick) {
	d, run := &t.driver, layouts.Distance(ticks)*t.step()
	t.head, d.coasts = t.direction.Advance(t.head, run), d.coasts-run
	if d.replanAt <= f.now {
		first := max(d.replanAt, f.now-ticks+1) // of the looks that he would have taken
		d.replanAt, d.plannedFor = f.now+reaction-(f.now-first)%reaction, f.logic.Revision()
	}
}

// skip lets some ticks pass at once, if nothing is going on but trains that idle.
func (f *Field) skip(ticks layouts.Tick) {
	revision := f.logic.Revision()
	if f.still != revision || f.watched != revision || f.anyBridgeOpen || f.batteryEnds <= f.now+ticks || f.alert {
		return
	}
	for _, t := range f.trains {
		if t.shadow || !t.idleFor(ticks, f.now) {
			return
		}
	}
	f.now += ticks
	for _, t := range f.trains {
		f.idle(t, ticks)
	}
}
