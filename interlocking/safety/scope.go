package safety

import (
	"cmp"
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/changes"
	"tco/layouts"
)

// surroundings is how far from a change the monitor looks at once, beyond the length of the longest track.
// No route, block or announcement comes near it. It keeps the cost of a look on a long line to that on a short one.
const surroundings = 10 * layouts.Kilometre

// stretch is a part of the railway, from left to right.
type stretch struct{ left, right layouts.Distance }

func (s stretch) has(x layouts.Distance) bool { return x >= s.left && x <= s.right }

// scope is what a look takes in.
type scope struct {
	stretch
	trains []*field.Train
}

// survey holds a layout's fixtures from left to right, and what was seen of them at the last look.
type survey struct {
	whole  stretch
	margin layouts.Distance
	// before has by signal the block signals whose way may end there, and onLine has them by track.
	before, onLine [][]*layouts.Signal
	points         placed[*layouts.Points]
	bolted         []*layouts.Points
	// required holds, by the points in a route, the couplings that the route cannot do without.
	required [][]*layouts.Coupling

	occupied []bool
	detected []layouts.Lie
	fed      []interlocking.Aspect
	// doubtful is true if these may not tell all that has changed.
	doubtful, faulty bool
}

func signalPlace(s *layouts.Signal) layouts.Distance { return s.Node.X }

func pointsPlace(p *layouts.Points) layouts.Distance { return p.Turnouts[0].Node.X }

func newSurvey(l *layouts.Layout) survey {
	v := survey{
		points:   byPlace(l.Points.All, pointsPlace),
		before:   make([][]*layouts.Signal, len(l.Signals.All)),
		onLine:   make([][]*layouts.Signal, len(l.Tracks.All)),
		occupied: make([]bool, len(l.Sections)),
		detected: make([]layouts.Lie, len(l.Points.All)),
		fed:      make([]interlocking.Aspect, len(l.Signals.All)),
	}
	for _, s := range l.Signals.All {
		v.noteSignal(s)
	}
	v.bolted = slices.DeleteFunc(slices.Clone(l.Points.All), func(p *layouts.Points) bool { return p.Working != layouts.Bolted })
	v.required = make([][]*layouts.Coupling, len(l.Points.All))
	for _, c := range l.Couplings {
		if c.Required {
			v.required[c.Leader.ID] = append(v.required[c.Leader.ID], c)
		}
	}
	for i, n := range l.Nodes {
		if i == 0 {
			v.whole = stretch{n.X, n.X}
		}
		v.whole = stretch{min(v.whole.left, n.X), max(v.whole.right, n.X)}
	}
	for _, t := range l.Tracks.All {
		v.margin = max(v.margin, surroundings+t.End(layouts.Right).X-t.End(layouts.Left).X)
	}
	return v
}

func (v *survey) noteSignal(s *layouts.Signal) {
	if s.Kind != layouts.Automatic {
		return
	}
	if line := s.Beyond().Track; line != nil {
		v.onLine[line.ID] = append(v.onLine[line.ID], s)
	}
	for segment := range s.Node.Straight(s.Faces) {
		if next := segment.End(s.Faces).Signal(s.Faces); next != nil {
			if v.before[next.ID] = append(v.before[next.ID], s); next.Main() {
				return
			}
		}
	}
}

// placed holds things from left to right.
type placed[T any] struct {
	things []T
	// before counts, for each whole kilometre from the first thing on, those that lie to the left of it.
	before []int
	first  layouts.Distance
}

func byPlace[T any](things []T, place func(T) layouts.Distance) (p placed[T]) {
	p.things = slices.SortedStableFunc(slices.Values(things), func(a, b T) int { return cmp.Compare(place(a), place(b)) })
	for i, thing := range p.things {
		if i == 0 {
			p.first = place(thing)
		}
		for layouts.Distance(len(p.before))*layouts.Kilometre <= place(thing)-p.first {
			p.before = append(p.before, i)
		}
	}
	p.before = append(p.before, len(things))
	return p
}

// span returns the indexes from and up to which things lie in a stretch, or within a kilometre of it.
func (p *placed[T]) span(s stretch) (from, to int) {
	before := func(x layouts.Distance) int {
		return p.before[min(int(max(x-p.first, 0)/layouts.Kilometre), len(p.before)-1)]
	}
	return before(s.left), before(s.right + layouts.Kilometre)
}

// changed returns the stretches round all that reads or shows otherwise than at the last look.
// If nothing does, the change could be anywhere.
func (m *Monitor) changed() []stretch {
	l, logic, v := m.sim.Layout, m.sim.Logic, &m.survey
	m.stretches = m.stretches[:0]
	around := func(x layouts.Distance) {
		for i, s := range m.stretches {
			if s.has(x) {
				m.stretches[i] = stretch{min(s.left, x-v.margin), max(s.right, x+v.margin)}
				return
			}
		}
		m.stretches = append(m.stretches, stretch{x - v.margin, x + v.margin})
	}
	for id := range changes.Between(v.occupied, logic.In.Occupied) {
		v.occupied[id] = logic.In.Occupied[id]
		around(l.Sections[id].Segments[0].End(layouts.Left).X)
		for _, s := range l.Sections[id].Segments {
			if s.Track != nil {
				m.awake.add(v.onLine[s.Track.ID]...)
			}
		}
	}
	for id := range changes.Between(v.detected, logic.In.Points) {
		v.detected[id] = logic.In.Points[id]
		around(pointsPlace(l.Points.All[id]))
	}
	for id := range changes.Between(v.fed, logic.Out.Aspects) {
		v.fed[id], m.judged[id] = logic.Out.Aspects[id], judgement{}
		around(signalPlace(l.Signals.All[id]))
		m.awake.add(l.Signals.All[id])
		m.awake.add(v.before[id]...)
	}
	// Under a fault, what is true need not show in any of these.
	faulty := len(m.sim.Field.Faults()) > 0
	v.doubtful, v.faulty = faulty || v.faulty || m.revision < 0 || !m.waysKnown, faulty
	if v.doubtful {
		m.awake.add(l.Signals.All...)
	}
	if len(m.stretches) == 0 || v.doubtful {
		m.stretches = append(m.stretches[:0], v.whole)
	}
	return m.stretches
}

// takeIn sets the scope of a look.
func (m *Monitor) takeIn(s stretch) {
	v := &m.survey
	trains := m.scope.trains[:0]
	for _, t := range m.sim.Field.Trains() {
		if (stretch{s.left - v.margin, s.right + v.margin}).has(t.Head()) {
			trains = append(trains, t)
		}
	}
	m.scope = scope{s, trains}
}

func (m *Monitor) pointsInScope() []*layouts.Points {
	from, to := m.survey.points.span(m.scope.stretch)
	return m.survey.points.things[from:to]
}
