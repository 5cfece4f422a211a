package safety

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/changes"
	"tco/interlocking/sim"
	"tco/layouts"
)

func (m *Monitor) bladesChanged() bool {
	return changes.Any(m.blades, m.sim.Field.AllBlades())
}

func (m *Monitor) noteFixtures() {
	m.noteBlades()
	for _, p := range m.survey.bolted {
		m.unbolted[p.ID] = m.isUnbolted(p)
	}
	for _, b := range m.sim.Layout.Bridges {
		m.released[b.ID] = m.isReleased(b)
	}
}

func (m *Monitor) noteBlades() {
	for _, p := range m.pointsInScope() {
		m.blades[p.ID] = m.sim.Field.Blades(p)
	}
}

func (m *Monitor) isUnbolted(p *layouts.Points) bool {
	return !m.sim.Logic.Locked(p) || m.sim.Field.Moving(p)
}

func (m *Monitor) isReleased(b *layouts.Bridge) bool {
	return m.sim.Field.BridgeOpen(b) || m.sim.Logic.Holds(b.Released)
}

// judgeBlades wants no motor to start under a train, or ahead of one that a signal has let come.
func (m *Monitor) judgeBlades() {
	f := m.sim.Field
	for _, p := range m.pointsInScope() {
		if was := m.blades[p.ID]; was == f.Blades(p) || was == layouts.NoLie || p.Working != layouts.Central || m.byCrank(p) {
			continue
		}
		for _, t := range f.Trains() {
			if stands(t, p) {
				m.violate(MovedUnderTrain, interlocking.PointsRef(p), t.ID.Ref())
			}
		}
		for _, promise := range m.promises {
			if slices.ContainsFunc(promise.needs, func(n need) bool { return n.points == p && m.owes(&promise, n) }) {
				m.violate(MovedAhead, interlocking.PointsRef(p), interlocking.SignalRef(promise.signal))
			}
		}
	}
}

// byCrank reports whether points move by the crank, or run back to where they are held as it comes out.
func (m *Monitor) byCrank(p *layouts.Points) bool {
	at, ever := m.sim.Field.CrankedAt(p)
	return m.sim.Field.Cranked(p) || ever && m.sim.Now()-at <= layouts.Second
}

// stands reports whether a train is on the blades.
func stands(t *field.Train, p *layouts.Points) bool {
	path := t.Path()
	return slices.ContainsFunc(path[:len(path)-1], func(s *layouts.Segment) bool {
		turnout := s.End(t.Direction()).Turnout
		return turnout != nil && turnout.Points == p
	})
}

// judgeBoltsAndBridges wants none to come free before a running train that has passed the last signal that could stop it.
func (m *Monitor) judgeBoltsAndBridges() {
	for _, p := range m.survey.bolted {
		was := m.unbolted[p.ID]
		if m.unbolted[p.ID] = m.isUnbolted(p); m.unbolted[p.ID] && !was {
			m.judgeFreed(interlocking.PointsRef(p), func(t *field.Train, s *layouts.Segment) bool {
				turnout := s.End(t.Direction()).Turnout
				return turnout != nil && turnout.Points == p
			})
		}
	}
	for _, b := range m.sim.Layout.Bridges {
		was := m.released[b.ID]
		if m.released[b.ID] = m.isReleased(b); m.released[b.ID] && !was {
			m.judgeFreed(interlocking.Label(b.Name), func(_ *field.Train, s *layouts.Segment) bool { return s.Section.Bridge == b })
		}
	}
}

func (m *Monitor) judgeFreed(thing interlocking.Ref, meets func(*field.Train, *layouts.Segment) bool) {
	for _, t := range m.sim.Field.Trains() {
		if t.Running() && m.signalled(t) && slices.ContainsFunc(m.committed(t), func(s *layouts.Segment) bool { return meets(t, s) }) {
			m.violate(UnlockedAhead, thing, t.ID.Ref())
		}
	}
}

// signalled reports whether a train runs on a main signal's word, or on the neighbour's. One that starts again on an order does not.
func (m *Monitor) signalled(t *field.Train) bool { return signalled(m.sim.Driven(t)) }

func signalled(s *sim.Sim, t *field.Train) bool {
	passed := t.Passed()[0]
	if s.Unsignalled(t) || t.Holds(field.STS) {
		return false
	}
	return passed.Signal == nil || passed.Signal.Main() && authorises(passed.Aspect) && !shunting(passed.Signal, passed.Aspect)
}

// committed returns the segments under a train, and those ahead of it up to the next main signal.
func (m *Monitor) committed(t *field.Train) []*layouts.Segment {
	way, d := slices.Clone(t.Path()), t.Direction()
	for n := way[len(way)-1].End(d); !n.Signal(d).Main(); n = way[len(way)-1].End(d) {
		next := n.Onward(d, m.blades)
		if next == nil {
			break
		}
		way = append(way, next)
	}
	return way
}
