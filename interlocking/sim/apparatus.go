package sim

import (
	"slices"

	"tco/interlocking"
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
func (s *Sim) watchApparatus() {
	s.failures = slices.DeleteFunc(s.failures, s.over)
	for _, p := range s.Layout.Points.All {
		if s.amiss(p) {
			s.tryPoints(p)
		}
	}
	for _, own := range s.Layout.Faults.All {
		known := slices.ContainsFunc(s.failures, func(f failure) bool { return f.own == own })
		if own.Symptom == nil || known || !s.Logic.Holds(own.Symptom) {
			continue
		}
		s.failures = append(s.failures, failure{own: own, rung: true})
		if who, ok := s.keeperOf(own); ok {
			s.Ring(who, interlocking.Reason{Cause: ApparatusFailed, Subject: interlocking.Label(own.Name)})
		}
	}
}

// over reports whether a failure can be forgotten. Stuck points look right with their lever back, so those must be seen to move.
func (s *Sim) over(f failure) bool {
	if f.own != nil {
		// A symptom can come and go with each train, so they wait for the word of whoever mends it.
		return !s.Logic.Holds(f.own.Symptom) && !s.Logic.Holds(f.own)
	}
	if !f.rung {
		_, needed := s.userOf(f.points)
		return !needed || !s.amiss(f.points) || s.Logic.In.Points[f.points.ID] != f.detected
	}
	detected := s.Logic.In.Points[f.points.ID]
	return detected != layouts.NoLie && detected != f.detected
}

func (s *Sim) tryPoints(p *layouts.Points) {
	who, needed := s.userOf(p)
	if !needed {
		return
	}
	detected := s.Logic.In.Points[p.ID]
	at := slices.IndexFunc(s.failures, func(f failure) bool { return f.points == p && f.detected == detected })
	if at < 0 {
		s.failures = append(s.failures, failure{points: p, detected: detected, since: s.now})
	} else if f := &s.failures[at]; !f.rung && s.now-f.since >= tryTime {
		f.rung = true
		s.Ring(who, interlocking.Reason{Cause: ApparatusFailed, Subject: interlocking.PointsRef(p)})
	}
}

// amiss reports whether points without a motor are not detected as they were laid. Without power none are, and that is no news.
func (s *Sim) amiss(p *layouts.Points) bool {
	if p.Working == layouts.Central {
		return false
	}
	detected := s.Logic.In.Points[p.ID]
	astray := detected == layouts.NoLie || p.Working == layouts.ByLever && detected != s.Logic.Out.Points[p.ID]
	powered := p.Station == nil || s.Logic.In.Supplies[p.Station.ID].Live
	return astray && powered && !s.Field.Moving(p)
}

// userOf returns who needs some points now: for a duty in hand, or for a movement that is set on the frame.
func (s *Sim) userOf(p *layouts.Points) (who interlocking.Ref, needed bool) {
	throws := func(job layouts.Job) bool { return job.Throw.Points == p }
	for _, d := range s.Layout.Duties {
		if state := s.duties[d.ID]; state.running && !d.ByDispatcher && slices.ContainsFunc(d.Jobs[:state.next], throws) {
			return interlocking.Label(d.Who.English), true
		}
	}
	for _, c := range s.Layout.Controls {
		if inFrame(c) && s.Logic.Position(c) != layouts.Off && s.reliesOn(c, p) {
			return s.signalman(c), true
		}
	}
	return who, false
}

// reliesOn reports whether a lever or krukje that is over moves some points, holds them, or has a signal that waits for them.
func (s *Sim) reliesOn(c *layouts.Control, p *layouts.Points) bool {
	over := layouts.ControlPosition{Control: c, Position: s.Logic.Position(c)}
	moves := func(lever layouts.ControlPosition) bool { return slices.Contains(lever.Control.Points, p) }
	holds := func(row *layouts.Locking) bool {
		return row.ControlPosition == over && slices.ContainsFunc(row.All, moves)
	}
	waits := func(signal *layouts.Signal) bool { return slices.Contains(s.holdingBack(signal).Points, p) }
	return moves(over) || slices.ContainsFunc(s.Layout.Lockings, holds) || slices.ContainsFunc(c.Signals, waits)
}

// holdingBack returns what the rules hang on that keep a signal at stop now.
func (s *Sim) holdingBack(signal *layouts.Signal) (in circuit.Inputs) {
	for _, rule := range s.Layout.Rules {
		if slices.Contains(rule.Hold, signal) && s.Logic.Holds(rule.When) {
			in.Trace(rule.When)
		}
	}
	return in
}

// whyWorked says why another post's signal is at stop, as those who work it can see.
func (s *Sim) whyWorked(signal *layouts.Signal) interlocking.Reason {
	proved := s.holdingBack(signal).Points
	if at := slices.IndexFunc(proved, s.amiss); at >= 0 {
		return interlocking.Reason{Cause: ApparatusFailed, Subject: interlocking.PointsRef(proved[at])}
	}
	return s.Logic.WhySignal(signal)
}

// workerOf returns the first of the staff who has a duty with some kind of control.
func (s *Sim) workerOf(fits func(*layouts.Control) bool) (who interlocking.Ref, found bool) {
	for _, d := range s.Layout.Duties {
		if !d.ByDispatcher && slices.ContainsFunc(d.Jobs, func(job layouts.Job) bool { return fits(job.Control) }) {
			return interlocking.Label(d.Who.English), true
		}
	}
	return who, false
}

// signalman returns who works a lever or krukje. A frame without any duties is the shunter's.
func (s *Sim) signalman(c *layouts.Control) interlocking.Ref {
	if who, ok := s.workerOf(func(other *layouts.Control) bool { return other == c }); ok {
		return who
	}
	if who, ok := s.workerOf(inFrame); ok {
		return who
	}
	return Shunter
}

// keeperOf returns who works the apparatus in which a layout's own fault shows.
func (s *Sim) keeperOf(own *layouts.Fault) (who interlocking.Ref, found bool) {
	var in circuit.Inputs
	in.Trace(own.Symptom)
	for _, c := range in.Controls {
		if who, ok := s.workerOf(func(other *layouts.Control) bool { return other == c }); ok {
			return who, true
		}
	}
	return who, false
}
