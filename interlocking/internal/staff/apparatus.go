package staff

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/changes"
	"tco/interlocking/internal/terms"
	"tco/layouts"
	"tco/layouts/circuit"
)

// tryTime is how long staff try apparatus that they need before they ring about it. It is assumed.
const tryTime = 30 * layouts.Second

// failure is apparatus that staff have found wanting. It has points and how they were detected, or one of the other three.
type failure struct {
	points   *layouts.Points
	detected layouts.Lie
	barriers *layouts.Crossing
	signal   *layouts.Signal
	own      *layouts.Fault
}

// finding is a failure that staff have in mind.
type finding struct {
	failure
	since layouts.Tick
	rung  bool
}

// watchApparatus has staff ring, once, about what fails them. They find it by what they see and try at their own place.
func (c *Crew) watchApparatus() {
	c.findings = slices.DeleteFunc(c.findings, c.over)
	for id := range changes.Between(c.post.Logic.In.Points, c.post.Logic.Out.Points) {
		p := c.post.Layout.Points.All[id]
		if !c.amiss(p) {
			continue
		}
		if who, needed := c.userOf(p); needed {
			c.notice(failure{points: p, detected: c.post.Logic.In.Points[p.ID]}, who, tryTime)
		}
	}
	for _, w := range c.watched {
		if c.shows(w.failure) {
			c.notice(w.failure, w.who, w.patience)
		}
	}
}

// watch is a failure that somebody would notice, and how long he would let it last before he rings.
type watch struct {
	failure
	who      interlocking.Ref
	patience layouts.Tick
}

// watches lists the barriers that staff work, the signals whose lamps their duties hang on, and the faults that are theirs to report.
func (c *Crew) watches() (all []watch) {
	add := func(w watch) {
		if !slices.ContainsFunc(all, func(known watch) bool { return known.failure == w.failure }) {
			all = append(all, w)
		}
	}
	for _, crossing := range c.post.Layout.Crossings.All {
		var in circuit.Inputs
		in.Trace(crossing.When)
		who, worked := c.workerOf(func(control *layouts.Control) bool { return slices.Contains(in.Controls, control) })
		if worked && crossing.Kind == layouts.Manned {
			add(watch{failure{barriers: crossing}, who, tryTime})
		}
	}
	for _, d := range c.post.Layout.Duties {
		var in circuit.Inputs
		if !d.ByDispatcher {
			in.Trace(d.When)
		}
		for _, signal := range in.Bulbs {
			add(watch{failure{signal: signal}, interlocking.Label(d.Who.English), tryTime})
		}
	}
	for _, own := range c.post.Layout.Faults.All {
		if own.Sees != nil {
			add(watch{failure: failure{own: own}, who: interlocking.Label(own.Who.English)})
		}
	}
	return all
}

// shows reports whether barriers do not follow their winch, a cleared signal does not burn, or a post's own fault can be seen.
func (c *Crew) shows(f failure) bool {
	switch out := c.post.Logic.Out; {
	case f.barriers != nil:
		return c.post.Field.Crossing(f.barriers).Warning() != out.Warning[f.barriers.ID]
	case f.signal != nil:
		return out.Aspects[f.signal.ID].Passable() && !c.post.Field.Aspect(f.signal).Passable()
	}
	return c.post.Logic.Holds(f.own.Sees)
}

// over reports whether a failure can be forgotten. Stuck points look right with their lever back, so those must be seen to move.
func (c *Crew) over(f finding) bool {
	switch {
	case f.own != nil:
		// A symptom can come and go with each train, so they wait for the word of whoever mends it.
		return !c.shows(f.failure) && !c.post.Logic.Holds(f.own)
	case f.points == nil:
		return !c.shows(f.failure)
	case !f.rung:
		_, needed := c.userOf(f.points)
		return !needed || !c.amiss(f.points) || c.post.Logic.In.Points[f.points.ID] != f.detected
	}
	detected := c.post.Logic.In.Points[f.points.ID]
	return detected != layouts.NoLie && detected != f.detected
}

func (c *Crew) notice(f failure, who interlocking.Ref, patience layouts.Tick) {
	at := slices.IndexFunc(c.findings, func(known finding) bool { return known.failure == f })
	if at < 0 {
		at, c.findings = len(c.findings), append(c.findings, finding{failure: f, since: c.post.Now()})
	}
	if found := &c.findings[at]; !found.rung && c.post.Now()-found.since >= patience {
		found.rung = true
		c.post.Phone.Ring(who, f.words())
	}
}

func (f failure) words() interlocking.Reason {
	switch {
	case f.points != nil:
		return interlocking.Reason{Cause: terms.ApparatusFailed, Subject: interlocking.PointsRef(f.points)}
	case f.barriers != nil:
		return interlocking.Reason{Cause: terms.CrossingFaulty, Subject: interlocking.CrossingRef(f.barriers)}
	case f.signal != nil:
		return interlocking.Reason{Cause: terms.SignalUnlit, Obstacle: interlocking.SignalRef(f.signal)}
	}
	return interlocking.Reason{Cause: terms.ApparatusFailed, Subject: interlocking.Label(f.own.Name), Why: f.own.Title}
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
