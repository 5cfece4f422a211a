package safety

import (
	"slices"
	"sort"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
)

// stage is how far a promise has come.
type stage uint8

const (
	// offered: the signal is clear.
	offered stage = iota
	// withdrawn: it is back at stop, and a driver may need until the promise ends to stop too.
	withdrawn
	// taken: a train has passed it.
	taken
	over
)

// promise is what a cleared signal owes a driver: that its points, and those that
// protect them, stay as they are until the train is over them, or has had time to stop.
type promise struct {
	signal *layouts.Signal
	// place is the signal's.
	place  layouts.Distance
	throat []*layouts.Segment
	needs  []need
	stage  stage
	ends   layouts.Tick  // once withdrawn
	train  field.TrainID // once taken
	// blind is true if the track beyond the signal was occupied already, so that no relay can see a train pass.
	blind bool
	// shared is true if another train or a false occupancy has entered a route from the signal, which is not this train's to release.
	shared bool
	// earlier is a train that was past the signal before it cleared.
	earlier field.TrainID
}

// need is a set of points that must stay as it is until the train is past a turnout: its own, or the one whose flank it guards.
type need struct {
	points *layouts.Points
	until  *layouts.Turnout
}

// needsOf lists those of a throat on the present way.
func (m *Monitor) needsOf(s *layouts.Signal, throat []*layouts.Segment) (needs []need) {
	for _, segment := range throat {
		if t := segment.End(s.Faces).Turnout; t != nil && t.Points.Working == layouts.Central {
			needs = append(needs, need{t.Points, t})
		}
	}
	for t, c := range m.flanks(s) {
		needs = append(needs, need{c.Follower, t})
	}
	return needs
}

// offer notes that a signal is clear for the present way.
func (m *Monitor) offer(s *layouts.Signal) {
	i := m.firstPromiseFrom(s.Node.X)
	for ; i < len(m.promises) && m.promises[i].place == s.Node.X; i++ {
		switch p := &m.promises[i]; {
		case p.signal != s:
		case p.stage == offered:
			return
		case p.stage == withdrawn:
			m.promises, i = slices.Delete(m.promises, i, i+1), i-1
		}
	}
	throat := slices.IndexFunc(m.way, func(segment *layouts.Segment) bool { return segment.Track != nil })
	if throat < 0 {
		throat = len(m.way)
	}
	p := promise{
		signal: s, place: s.Node.X, throat: slices.Clone(m.way[:throat]), needs: m.needsOf(s, m.way[:throat]),
		blind: m.readsOccupied(s.Beyond().Section), shared: m.hasLock(s, func(l interlocking.Lock) bool { return l.Entered }),
	}
	if t := m.passing(&p); t != nil {
		p.earlier = t.ID
	}
	m.promises = slices.Insert(m.promises, i, p)
}

// firstPromiseFrom returns the index of the first at a place, or to the right of it.
func (m *Monitor) firstPromiseFrom(x layouts.Distance) int {
	return sort.Search(len(m.promises), func(i int) bool { return m.promises[i].place >= x })
}

func (m *Monitor) hasLock(from *layouts.Signal, is func(interlocking.Lock) bool) bool {
	return slices.ContainsFunc(m.sim.Logic.LocksFrom(from), is)
}

func (m *Monitor) keepPromises() {
	for i := m.firstPromiseFrom(m.scope.left); i < len(m.promises) && m.promises[i].place <= m.scope.right; i++ {
		p := &m.promises[i]
		if m.follow(p); p.stage == over {
			m.promises, i = slices.Delete(m.promises, i, i+1), i-1
			continue
		}
		for _, n := range p.needs {
			if !m.sim.Logic.Locked(n.points) && m.owes(p, n) {
				m.violate(FreedEarly, interlocking.PointsRef(n.points), interlocking.SignalRef(p.signal))
			}
		}
	}
}

// follow takes a promise through as many stages as are due.
func (m *Monitor) follow(p *promise) {
	s := p.signal
	if m.lostPower(s) {
		p.stage = over
	}
	if p.stage == offered && !authorises(m.sim.Logic.Out.Aspects[s.ID]) {
		p.stage, p.ends = withdrawn, m.sim.Now()+m.terms[s.ID].Time
		p.blind = p.blind && m.hasLock(s, func(l interlocking.Lock) bool { return l.Cancelled && l.CancelledAt == m.sim.Now() && !l.Entered })
	}
	if p.stage == withdrawn {
		m.followWithdrawn(p)
	}
	if p.stage == taken {
		m.followTaken(p)
	}
}

func (m *Monitor) followWithdrawn(p *promise) {
	s, approach := p.signal, m.terms[p.signal.ID].Approach
	p.blind = p.blind && m.readsOccupied(s.Beyond().Section)
	switch t := m.passing(p); {
	case t != nil:
		p.stage, p.train = taken, t.ID
	case m.readsOccupied(s.Beyond().Section) && !p.blind && (!m.holdsTrain(s.Approach().Section) || m.readsLikeEntry(p)),
		m.sim.Now() >= p.ends, len(approach) > 0 && !slices.ContainsFunc(approach, m.holdsTrain):
		p.stage = over
	}
}

// readsLikeEntry reports whether the section after the first is occupied too.
// Whatever has dropped the first then reads just like a train going in.
func (m *Monitor) readsLikeEntry(p *promise) bool {
	first := p.signal.Beyond().Section
	way := m.sim.Field.AppendWay(nil, p.signal)
	next := slices.IndexFunc(way, func(segment *layouts.Segment) bool { return segment.Section != first })
	return next < 0 || m.readsOccupied(way[next].Section)
}

// passing returns the train that is on both sides of a promise's signal, and has no other promise of it; or nil.
func (m *Monitor) passing(p *promise) *field.Train {
	s := p.signal
	if m.sim.Field.Count(s.Approach()) == 0 {
		return nil
	}
	for _, t := range m.sim.Field.Trains() {
		path := t.Path()
		if t.ID != "" && t.ID != p.earlier && t.Direction() == s.Faces && slices.Contains(path, s.Approach()) && path[len(path)-1] != s.Approach() &&
			!slices.ContainsFunc(m.promises, func(other promise) bool { return other.signal == s && other.stage == taken && other.train == t.ID }) {
			return t
		}
	}
	return nil
}

func (m *Monitor) followTaken(p *promise) {
	t, first := m.train(p.train), p.signal.Beyond().Section
	inFirst := func(s *layouts.Segment) bool { return s.Section == first }
	p.shared = p.shared || t != nil && m.readsOccupied(first) && !slices.ContainsFunc(t.Path(), inFirst)
	switch {
	case t == nil || t.Wrecked() || t.Direction() != p.signal.Faces:
		p.stage = over
	case p.blind && m.sim.Now() >= p.ends && slices.Contains(t.Path(), p.signal.Approach()):
		p.stage = over // no track circuit has changed in all of the cancelling time
	case !slices.ContainsFunc(t.Path(), func(segment *layouts.Segment) bool { return slices.Contains(p.throat, segment) }):
		p.stage = over
		m.judgeRelease(*p, t)
	}
}

func (m *Monitor) train(id field.TrainID) *field.Train {
	for _, trains := range [...][]*field.Train{m.scope.trains, m.sim.Field.Trains()} { // it is mostly near
		for _, t := range trains {
			if t.ID == id {
				return t
			}
		}
	}
	return nil
}

// owes reports whether a promise still has a need.
func (m *Monitor) owes(p *promise, n need) bool {
	if p.stage == taken {
		return p.signal.Faces.Along(m.train(p.train).Tail(), n.until.Node.X) > 0
	}
	return p.stage != over
}

func (m *Monitor) holdsTrain(s *layouts.Section) bool {
	return slices.ContainsFunc(s.Segments, func(segment *layouts.Segment) bool { return m.sim.Field.Count(segment) > 0 })
}

// AppendState adds what tells this monitor's outstanding promises from another's, apart from their times.
func (m *Monitor) AppendState(state []byte) []byte {
	for _, p := range m.promises {
		state = append(state, byte(p.signal.ID), byte(p.signal.ID>>8), byte(p.stage))
	}
	return state
}
