package staff

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/terms"
	"tco/layouts"
	"tco/layouts/circuit"
)

// tryTime is how long staff try points that they need before they ring about them. It is assumed.
const tryTime = 30 * layouts.Second

// failure is apparatus that staff have found wanting: points and how they were detected, or a layout's own fault.
type failure struct {
	points   *layouts.Points
	detected layouts.Lie
	own      *layouts.Fault
	since    layouts.Tick
	rung     bool
}

// watchApparatus has staff ring, once, about what fails them. They find it by detection and relays alone.
func (c *Crew) watchApparatus() {
	c.failures = slices.DeleteFunc(c.failures, c.over)
	for _, p := range c.post.Layout.Points.All {
		if c.amiss(p) {
			c.tryPoints(p)
		}
	}
	for _, own := range c.post.Layout.Faults.All {
		known := slices.ContainsFunc(c.failures, func(f failure) bool { return f.own == own })
		if own.Symptom == nil || known || !c.post.Logic.Holds(own.Symptom) {
			continue
		}
		c.failures = append(c.failures, failure{own: own, rung: true})
		if who, ok := c.keeperOf(own); ok {
			c.post.Phone.Ring(who, interlocking.Reason{Cause: terms.ApparatusFailed, Subject: interlocking.Label(own.Name)})
		}
	}
}

// over reports whether a failure can be forgotten. Stuck points look right with their lever back, so those must be seen to move.
func (c *Crew) over(f failure) bool {
	if f.own != nil {
		// A symptom can come and go with each train, so they wait for the word of whoever mends it.
		return !c.post.Logic.Holds(f.own.Symptom) && !c.post.Logic.Holds(f.own)
	}
	if !f.rung {
		_, needed := c.userOf(f.points)
		return !needed || !c.amiss(f.points) || c.post.Logic.In.Points[f.points.ID] != f.detected
	}
	detected := c.post.Logic.In.Points[f.points.ID]
	return detected != layouts.NoLie && detected != f.detected
}

func (c *Crew) tryPoints(p *layouts.Points) {
	who, needed := c.userOf(p)
	if !needed {
		return
	}
	detected := c.post.Logic.In.Points[p.ID]
	at := slices.IndexFunc(c.failures, func(f failure) bool { return f.points == p && f.detected == detected })
	if at < 0 {
		c.failures = append(c.failures, failure{points: p, detected: detected, since: c.post.Now()})
	} else if f := &c.failures[at]; !f.rung && c.post.Now()-f.since >= tryTime {
		f.rung = true
		c.post.Phone.Ring(who, interlocking.Reason{Cause: terms.ApparatusFailed, Subject: interlocking.PointsRef(p)})
	}
}

// amiss reports whether points without a motor are not detected as they were laid. Without power none are, and that is no news.
func (c *Crew) amiss(p *layouts.Points) bool {
	if p.Working == layouts.Central {
		return false
	}
	detected := c.post.Logic.In.Points[p.ID]
	astray := detected == layouts.NoLie || p.Working == layouts.ByLever && detected != c.post.Logic.Out.Points[p.ID]
	powered := p.Station == nil || c.post.Logic.In.Supplies[p.Station.ID].Live
	return astray && powered && !c.post.Field.Moving(p)
}

// userOf returns who needs some points now: for a duty in hand, or for a movement that is set on the frame.
func (c *Crew) userOf(p *layouts.Points) (who interlocking.Ref, needed bool) {
	throws := func(job layouts.Job) bool { return job.Throw.Points == p }
	for _, d := range c.post.Layout.Duties {
		if state := c.duties[d.ID]; state.running && !d.ByDispatcher && slices.ContainsFunc(d.Jobs[:state.next], throws) {
			return interlocking.Label(d.Who.English), true
		}
	}
	for _, control := range c.post.Layout.Controls {
		if c.isOver(control) && c.reliesOn(control, p) {
			return c.signalman(control), true
		}
	}
	return who, false
}

// reliesOn reports whether a lever or krukje that is over moves some points, holds them, or has a signal that waits for them.
func (c *Crew) reliesOn(control *layouts.Control, p *layouts.Points) bool {
	over := layouts.ControlPosition{Control: control, Position: c.post.Logic.Position(control)}
	moves := func(lever layouts.ControlPosition) bool { return slices.Contains(lever.Control.Points, p) }
	holds := func(row *layouts.Locking) bool {
		return row.ControlPosition == over && slices.ContainsFunc(row.All, moves)
	}
	waits := func(signal *layouts.Signal) bool { return slices.Contains(c.holdingBack(signal).Points, p) }
	return moves(over) || slices.ContainsFunc(c.post.Layout.Lockings, holds) || slices.ContainsFunc(control.Signals, waits)
}

// holdingBack returns what the rules hang on that keep a signal at stop now.
func (c *Crew) holdingBack(signal *layouts.Signal) (in circuit.Inputs) {
	for _, rule := range c.post.Layout.Rules {
		if slices.Contains(rule.Hold, signal) && c.post.Logic.Holds(rule.When) {
			in.Trace(rule.When)
		}
	}
	return in
}

// WordOn says why another post's signal is at stop, as those who work it can see. If they have cleared it, they know of no reason.
func (c *Crew) WordOn(signal *layouts.Signal) interlocking.Reason {
	if c.post.Logic.Out.Aspects[signal.ID].Passable() {
		return interlocking.Reason{}
	}
	proved := c.holdingBack(signal).Points
	if at := slices.IndexFunc(proved, c.amiss); at >= 0 {
		return interlocking.Reason{Cause: terms.ApparatusFailed, Subject: interlocking.PointsRef(proved[at])}
	}
	return c.post.Logic.WhySignal(signal)
}

// workerOf returns the first of the staff who has a duty with some kind of control.
func (c *Crew) workerOf(fits func(*layouts.Control) bool) (who interlocking.Ref, found bool) {
	for _, d := range c.post.Layout.Duties {
		if !d.ByDispatcher && slices.ContainsFunc(d.Jobs, func(job layouts.Job) bool { return fits(job.Control) }) {
			return interlocking.Label(d.Who.English), true
		}
	}
	return who, false
}

// signalman returns who works a lever or krukje. A frame without any duties is the shunter's.
func (c *Crew) signalman(control *layouts.Control) interlocking.Ref {
	if who, ok := c.workerOf(func(other *layouts.Control) bool { return other == control }); ok {
		return who
	}
	if who, ok := c.workerOf(inFrame); ok {
		return who
	}
	return terms.Shunter
}

// keeperOf returns who works the apparatus in which a layout's own fault shows.
func (c *Crew) keeperOf(own *layouts.Fault) (who interlocking.Ref, found bool) {
	var in circuit.Inputs
	in.Trace(own.Symptom)
	for _, control := range in.Controls {
		if who, ok := c.workerOf(func(other *layouts.Control) bool { return other == control }); ok {
			return who, true
		}
	}
	return who, false
}
