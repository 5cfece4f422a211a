package field

import (
	"tco/interlocking"
	"tco/interlocking/internal/changes"
	"tco/layouts"
)

const (
	// Cranking is this many times slower than the motor.
	crankSlowness = 10
	// Unheated points freeze after this long in frost, and thaw thawRate times as fast.
	freezeTime = 10 * layouts.Minute
	thawRate   = 5
)

// machine is what moves one set of points.
type machine struct {
	// travel counts ticks from Plus towards Minus.
	travel layouts.Tick
	// byHand is where the lever or the crank is taking the blades.
	byHand  layouts.Lie
	cranked bool
	// crankedAt is when the crank was last put in or taken out, or 0.
	crankedAt layouts.Tick
	chill     layouts.Tick
	iced      bool
	// These follow from the faults.
	stuck, frozen, undetected bool
}

// Blades returns where points really lie; NoLie is somewhere between.
func (f *Field) Blades(p *layouts.Points) layouts.Lie { return f.blades[p.ID] }

// AllBlades is Blades for all points, by ID. The caller must not change it.
func (f *Field) AllBlades() []layouts.Lie { return f.blades }

// BladeSteps counts the steps that any blades have made. While it stays the same, none have moved.
func (f *Field) BladeSteps() int { return f.bladeSteps }

// Moving reports whether the blades are on their way.
func (f *Field) Moving(p *layouts.Points) bool { return f.nextTravel(p) != f.machines[p.ID].travel }

// Cranked reports whether the crank is in, which cuts the motor.
func (f *Field) Cranked(p *layouts.Points) bool { return f.machines[p.ID].cranked }

// AnyCranked reports whether a crank is in anywhere.
func (f *Field) AnyCranked() bool { return f.cranks > 0 }

// CrankedAt returns when the crank was last put in or taken out, if ever.
func (f *Field) CrankedAt(p *layouts.Points) (layouts.Tick, bool) {
	return f.machines[p.ID].crankedAt, f.machines[p.ID].crankedAt > 0
}

// Frozen reports whether ice keeps points from moving.
func (f *Field) Frozen(p *layouts.Points) bool {
	return f.machines[p.ID].iced || f.machines[p.ID].frozen
}

// target returns the lie that the motor, the wire, the lever or the crank is pulling to.
func (f *Field) target(p *layouts.Points) layouts.Lie {
	if m := &f.machines[p.ID]; m.cranked || !p.Remote() {
		return m.byHand
	}
	return f.controls.Points[p.ID]
}

// nextTravel returns where the blades get to if they make one step.
func (f *Field) nextTravel(p *layouts.Points) layouts.Tick {
	m, full := &f.machines[p.ID], f.layout.PointsTime
	if p.Remote() && !m.cranked && (!f.controls.Motors[p.ID] || m.stuck) {
		return m.travel
	}
	next := max(m.travel-1, 0)
	if f.target(p) == layouts.Minus {
		next = min(m.travel+1, full)
	}
	// Ice lets the blades unlock and come back, but not get across.
	if f.Frozen(p) && !m.cranked && min(next, full-next) > 1 {
		return m.travel
	}
	return next
}

// runMachines lets each make one step, and reports whether any has more to do.
func (f *Field) runMachines() (busy bool) {
	if f.still != stirred { // then there is no frost, and nothing is worked by hand
		for id := range changes.Between(f.blades, f.controls.Points) {
			busy = f.runMachine(f.layout.Points.All[id]) || busy
		}
		return busy
	}
	for _, p := range f.layout.Points.All {
		if f.detected.Frost || f.machines[p.ID].chill > 0 {
			f.chill(p)
			busy = true
		}
		busy = f.runMachine(p) || busy
	}
	return busy
}

func (f *Field) runMachine(p *layouts.Points) (busy bool) {
	if f.blades[p.ID] == f.target(p) {
		return false
	}
	m, next := &f.machines[p.ID], f.nextTravel(p)
	busy = next != m.travel
	if busy && (!m.cranked || f.now%crankSlowness == 0) {
		f.moveBlades(p, next)
		if t := f.trainOver(p); t != nil {
			f.wreck(t, Derailed, interlocking.PointsRef(p))
		}
	}
	return busy
}

func (f *Field) chill(p *layouts.Points) {
	m := &f.machines[p.ID]
	if f.detected.Frost && !f.controls.Heated[p.ID] && p.Working == layouts.Central {
		m.chill = min(m.chill+1, freezeTime)
	} else {
		m.chill = max(m.chill-thawRate, 0)
	}
	m.iced = m.chill == freezeTime || m.iced && m.chill > 0
}

func (f *Field) moveBlades(p *layouts.Points, travel layouts.Tick) {
	f.machines[p.ID].travel = travel
	f.bladeSteps++
	for _, t := range p.Turnouts {
		f.stir(t.Node.X, t.Node.X)
	}
	switch travel {
	case 0:
		f.blades[p.ID] = layouts.Plus
	case f.layout.PointsTime:
		f.blades[p.ID] = layouts.Minus
	default:
		f.blades[p.ID] = layouts.NoLie
	}
	f.detectPoints(p)
}

func (f *Field) detectPoints(p *layouts.Points) {
	lie := f.blades[p.ID]
	// The first thing that a hand lever does is unlock the blades, so a bolt cannot close on a throw that has begun.
	if m := &f.machines[p.ID]; m.undetected || !f.live(p.Station) || !p.Remote() && m.byHand != lie {
		lie = layouts.NoLie
	}
	if lie != f.detected.Points[p.ID] {
		f.detected.Points[p.ID], f.changed = lie, true
	}
}

// trainOver returns a train that stands on the blades, or nil.
func (f *Field) trainOver(p *layouts.Points) *Train {
	for _, t := range f.trains {
		for _, turnout := range p.Turnouts {
			if t.covers(turnout.Node) {
				return t
			}
		}
	}
	return nil
}

// Weighed returns that points cannot be moved by hand because a train stands on them.
func (f *Field) Weighed(p *layouts.Points) interlocking.Reason {
	if f.trainOver(p) != nil {
		return interlocking.Reason{Cause: interlocking.PointsCovered, Obstacle: interlocking.PointsRef(p)}
	}
	return interlocking.Reason{}
}

// Throw works the lever of points without a motor.
func (f *Field) Throw(p *layouts.Points, lie layouts.Lie) interlocking.Reason {
	why := f.Weighed(p)
	if !why.Given() {
		f.machines[p.ID].byHand, f.still = lie, stirred
		f.detectPoints(p)
	}
	return why
}

// Pull moves points with their lever: a wire takes no time of its own.
func (f *Field) Pull(p *layouts.Points) {
	if !f.machines[p.ID].stuck {
		f.moveBlades(p, layouts.Tick(f.target(p)-layouts.Plus)*f.layout.PointsTime)
	}
}

// Crank puts the crank in and winds points to a lie. NoLie takes it out again.
func (f *Field) Crank(p *layouts.Points, lie layouts.Lie) interlocking.Reason {
	switch {
	case p.Working != layouts.Central:
		return interlocking.Reason{Cause: NoCrank, Subject: interlocking.PointsRef(p)}
	case lie != layouts.NoLie:
		if why := f.Throw(p, lie); why.Given() {
			return why
		}
	}
	if m := &f.machines[p.ID]; m.cranked || lie != layouts.NoLie {
		f.cranks += int(flag(lie != layouts.NoLie)) - int(flag(m.cranked))
		m.cranked, m.crankedAt, f.still = lie != layouts.NoLie, f.now, stirred
	}
	return interlocking.Reason{}
}
