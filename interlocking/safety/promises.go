package safety

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
)

// promise is what a cleared signal owes a driver: that its points stay as they
// are until the train is over them, or has had time to stop.
type promise struct {
	signal   *layouts.Signal
	throat   []*layouts.Segment
	turnouts []*layouts.Turnout
	// train is the one that has taken it up. Without one, it ends at ends once the signal is back.
	train *field.Train
	ends  layouts.Tick
	// blind is true if the track beyond the signal was occupied already, so that no relay can see a train pass.
	blind bool
	// follows is true if an earlier train still held a route from the signal, which is then not this train's to release.
	follows bool
}

func (m *Monitor) promise(s *layouts.Signal) {
	if slices.ContainsFunc(m.promises, func(p *promise) bool { return p.signal == s && p.train == nil && p.ends == layouts.Never }) {
		return
	}
	p := &promise{signal: s, ends: layouts.Never, blind: m.sim.Logic.In.Occupied[s.Beyond().Section.ID]}
	p.follows = slices.ContainsFunc(m.sim.Logic.Locks(), func(l interlocking.Lock) bool { return l.Route.From == s && l.Entered })
	for _, segment := range m.way {
		if segment.Track != nil {
			break
		}
		p.throat = append(p.throat, segment)
		if t := segment.End(s.Faces).Turnout; t != nil && t.Points.Working == layouts.Central {
			p.turnouts = append(p.turnouts, t)
		}
	}
	m.promises = append(slices.DeleteFunc(m.promises, func(old *promise) bool { return old.signal == s && old.train == nil }), p)
}

func (m *Monitor) keepPromises() {
	m.promises = slices.DeleteFunc(m.promises, func(p *promise) bool {
		if p.train == nil && !authorises(m.sim.Logic.Out.Aspects[p.signal.ID]) {
			m.followSignalAtStop(p)
		}
		if m.lapsed(p) {
			return true
		}
		for _, t := range p.turnouts {
			ahead := p.train == nil || p.signal.Faces.Along(p.train.Tail(), t.Node.X) > 0
			if ahead && !m.sim.Logic.Locked(t.Points) {
				m.violate(FreedEarly, interlocking.PointsRef(t.Points), interlocking.SignalRef(p.signal))
			}
		}
		return false
	})
}

// followSignalAtStop starts the time that a train has to stop in, or hands the promise to the train that has passed.
func (m *Monitor) followSignalAtStop(p *promise) {
	s, now := p.signal, m.sim.Now()
	wasClear := p.ends == layouts.Never
	if wasClear {
		p.ends, p.blind = now+m.terms[s.ID].Time, p.blind && m.cancelled(s)
	}
	if !m.sim.Logic.In.Occupied[s.Beyond().Section.ID] || p.blind {
		return
	}
	// Either a train has passed, or something has made it look so, and then nobody is owed anything.
	p.ends = now
	for _, t := range m.sim.Field.Trains() {
		if path := t.Path(); t.ID != "" && t.Direction() == s.Faces && path[len(path)-1] == s.Beyond() && slices.Contains(path, s.Approach()) {
			p.train, m.offRules[t.ID] = t, m.offRules[t.ID] && !wasClear
		}
	}
}

func (m *Monitor) cancelled(s *layouts.Signal) bool {
	return slices.ContainsFunc(m.sim.Logic.Locks(), func(l interlocking.Lock) bool { return l.Route.From == s && l.Cancelled && !l.Entered })
}

func (m *Monitor) lapsed(p *promise) bool {
	s, t := p.signal, p.train
	if s.Station != nil && !m.sim.Logic.In.Supplies[s.Station.ID].Live {
		return true
	}
	if t == nil {
		approach := m.terms[s.ID].Approach
		return m.sim.Now() >= p.ends || p.ends != layouts.Never && len(approach) > 0 && !slices.ContainsFunc(approach, m.holdsTrain)
	}
	if t.Gone() || t.Wrecked() || t.Direction() != s.Faces {
		return true
	}
	if slices.ContainsFunc(p.throat, func(segment *layouts.Segment) bool { return slices.Contains(t.Path(), segment) }) {
		return false
	}
	if !p.follows {
		m.judgeRelease(p)
	}
	return true
}

func (m *Monitor) holdsTrain(s *layouts.Section) bool {
	return slices.ContainsFunc(s.Segments, func(segment *layouts.Segment) bool { return m.sim.Field.Count(segment) > 0 })
}

// judgeRelease wants a route to be gone once its train has run through.
func (m *Monitor) judgeRelease(p *promise) {
	for _, lock := range m.sim.Logic.Locks() {
		if lock.Route.From == p.signal && lock.Entered && !m.readsOccupied(lock.Sections) && m.sim.Now()-m.disturbed > settleTime {
			m.violate(LockLeftBehind, interlocking.RouteRef(lock.Route), interlocking.Ref{})
		}
	}
}

func (m *Monitor) readsOccupied(sections []*layouts.Section) bool {
	return slices.ContainsFunc(sections, func(s *layouts.Section) bool { return m.sim.Logic.In.Occupied[s.ID] })
}

// judgeLocks wants no motor to start under a train, and no cancelled route to outstay its time.
func (m *Monitor) judgeLocks() {
	f, now := m.sim.Field, m.sim.Now()
	for _, t := range f.Trains() {
		path := t.Path()
		for _, segment := range path[:len(path)-1] {
			turnout := segment.End(t.Direction()).Turnout
			// A throw that has begun is finished, so a train that was not let there by a signal can meet it.
			if turnout != nil && turnout.Points.Working == layouts.Central && f.Moving(turnout.Points) && !f.Cranked(turnout.Points) && m.startedUnder(turnout.Points) {
				m.violate(MovedUnderTrain, interlocking.PointsRef(turnout.Points), t.ID.Ref())
			}
		}
	}
	copy(m.commanded, m.sim.Logic.Out.Points)
	for _, lock := range m.sim.Logic.Locks() {
		if lock.Cancelled && now > lock.CancelledAt+m.terms[lock.Route.From.ID].Time && !m.readsOccupied(lock.Sections) {
			m.violate(LockLeftBehind, interlocking.RouteRef(lock.Route), interlocking.Ref{})
		}
	}
}

func (m *Monitor) startedUnder(p *layouts.Points) bool {
	return m.commanded[p.ID] != m.sim.Logic.Out.Points[p.ID]
}
