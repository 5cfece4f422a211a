package field

import "tco/layouts"

// Most of the time a train stands, or runs at an even speed with nothing new in view. Its driver would make the same plan at
// every look, and each tick would only move it on. So a plan notes for how far that lasts. steady_test.go holds this against
// a driver who always looks.

// farOff is further than any rail goes.
const farOff = 100_000 * layouts.Kilometre

// scene changes whenever an aspect, a fault, any blades or the segments under any train may have.
func (f *Field) scene() int { return f.logic.Revision() + f.bladeSteps + f.stirs }

// step is how far a train goes in a tick.
func (t *Train) step() layouts.Distance {
	return layouts.Distance(t.speed) / layouts.Distance(layouts.Second)
}

// isSteady reports whether the next tick brings a train nothing new.
func (f *Field) isSteady(t *Train) bool {
	d := &t.driver
	return d.steady > t.step() && d.scene == f.scene() && d.replanAt != 0
}

// changesAt notes that the plan may be another once the head has come to a place.
func (t *Train) changesAt(x layouts.Distance) {
	p := &t.driver.plan
	p.lasts = min(p.lasts, t.direction.Along(t.head, x))
}

// staysAlert notes that the plan hangs on something that moves, or on the clock.
func (t *Train) staysAlert() { t.driver.plan.lasts = 0 }

// settleIn is called after a fresh look, and finds how far the train can go on as it does.
func (f *Field) settleIn(t *Train) {
	d, p, direction := &t.driver, &t.driver.plan, t.direction
	if even := t.speed == 0 && p.stays || t.speed > 0 && t.speed == p.limit; !even || f.alert {
		return
	}
	if t.speed > 0 {
		t.changesAt(t.front().End(direction).X)
		t.changesAt(direction.Advance(t.path[0].End(direction).X, t.Length))
		if p.slows {
			t.changesAt(direction.Advance(p.slowAt, -t.brakingDistance(p.slowTo)))
		}
		if p.stops {
			t.changesAt(direction.Advance(p.stopAt, -t.brakingDistance(0)-t.step()-creepDistance))
		}
	}
	d.steady, d.scene = p.lasts, f.scene()
}

// brakingDistance is what ordinary braking needs to come down to a speed, rounded up.
func (t *Train) brakingDistance(to velocity) layouts.Distance {
	return layouts.Distance(max(int64(t.speed*t.speed-to*to), 0)/(2*int64(max(t.Brake, 1)))) + 1
}
