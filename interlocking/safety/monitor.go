// Package safety watches a railway for anything unsafe. It judges the true
// state of the field against the track graph, and uses neither the route table
// nor any of the interlocking's logic. It watches blades and bridges itself; it
// also asks which points are claimed to be locked, and holds the logic to that.
package safety

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/layouts"
)

// The ways in which an interlocking can fail.
const (
	OverWrongPoints interlocking.EventKind = "unsafe-wrong-points"
	OverFreePoints  interlocking.EventKind = "unsafe-free-points"
	OntoOccupied    interlocking.EventKind = "unsafe-occupied"
	PastFouling     interlocking.EventKind = "unsafe-fouled"
	IntoOtherMove   interlocking.EventKind = "unsafe-conflict"
	TowardsWhite    interlocking.EventKind = "unsafe-towards-white"
	OverBridge      interlocking.EventKind = "unsafe-bridge"
	NoWarning       interlocking.EventKind = "unsafe-no-warning"
	TooFast         interlocking.EventKind = "unsafe-too-fast"
	NoRoomToBrake   interlocking.EventKind = "unsafe-braking"
	MovedUnderTrain interlocking.EventKind = "unsafe-moved-under"
	MovedAhead      interlocking.EventKind = "unsafe-moved-ahead"
	UnlockedAhead   interlocking.EventKind = "unsafe-unlocked-ahead"
	FreedEarly      interlocking.EventKind = "unsafe-freed-early"
	LockLeftBehind  interlocking.EventKind = "unsafe-lock-left"
	BarriersLate    interlocking.EventKind = "unsafe-barriers-late"
	Overlap         interlocking.EventKind = "unsafe-overlap"
	// NoCause is any other accident that no order, fault, cancellation or placing explains.
	NoCause interlocking.EventKind = "unsafe-no-cause"
)

const (
	// lookEvery bounds the time between two looks, in case the interlocking sleeps through a change.
	lookEvery      = 5 * layouts.Second
	violationsKept = 100
)

// Monitor watches one railway.
type Monitor struct {
	// Idle skips the judging, for a run that has been judged before.
	Idle bool

	sim        *sim.Sim
	violations []interlocking.Event
	// terms holds, by signal, how long the layout says that a cancelled route stays locked.
	terms    []layouts.Cancelling
	promises []promise
	// These are as they were at the last look: the counts of the logic's and the blades' steps,
	// where the blades lay, and which bolts and bridges were free to move.
	revision, bladeSteps int
	blades               []layouts.Lie
	unbolted, released   []bool

	// These are filled in afresh at each look: by segment, the signal that lets a train onto it; by signal, its speeds; and a way.
	cleared []*layouts.Signal
	speeds  []speeds
	way     []*layouts.Segment
}

// New returns a monitor. The caller passes it every event, and calls Look after every tick and action.
func New(s *sim.Sim) *Monitor {
	l := s.Layout
	m := &Monitor{
		sim: s, revision: -1, blades: make([]layouts.Lie, len(l.Points.All)), unbolted: make([]bool, len(l.Points.All)), released: make([]bool, len(l.Bridges)),
		cleared: make([]*layouts.Signal, len(l.Segments)), speeds: make([]speeds, len(l.Signals.All)),
	}
	for _, signal := range l.Signals.All {
		m.terms = append(m.terms, signal.Cancel)
	}
	m.noteFixtures()
	return m
}

// Copy makes this monitor, which stays with its own railway, the same as another.
func (m *Monitor) Copy(from *Monitor) {
	m.Idle, m.violations, m.revision, m.bladeSteps = from.Idle, slices.Clip(from.violations), from.revision, from.bladeSteps
	m.promises = append(m.promises[:0], from.promises...)
	copy(m.blades, from.blades)
	copy(m.unbolted, from.unbolted)
	copy(m.released, from.released)
}

// Violations lists the failures of the interlocking so far, each once. The list never changes afterwards.
func (m *Monitor) Violations() []interlocking.Event { return slices.Clip(m.violations) }

func (m *Monitor) violate(kind interlocking.EventKind, subject, object interlocking.Ref) {
	known := slices.ContainsFunc(m.violations, func(v interlocking.Event) bool { return v.Kind == kind && v.Subject == subject && v.Object == object })
	if !known && !m.Idle && len(m.violations) < violationsKept {
		m.violations = append(m.violations, interlocking.Event{At: m.sim.Now(), Kind: kind, Subject: subject, Object: object})
	}
}

// Look judges the railway, if anything can have changed.
func (m *Monitor) Look() {
	revision, bladeSteps := m.sim.Logic.Revision(), m.sim.Field.BladeSteps()
	switch {
	case m.Idle:
		m.revision, m.promises = -1, nil
		return
	case m.revision < 0:
		m.noteFixtures()
	case bladeSteps != m.bladeSteps && m.bladesChanged(), revision != m.revision, m.sim.Now()%lookEvery == 0:
	default:
		m.bladeSteps = bladeSteps
		return
	}
	m.revision, m.bladeSteps = revision, bladeSteps
	m.keepPromises()
	m.judgeBlades()
	m.judgeBoltsAndBridges()
	m.noteFixtures()
	m.judgeSignals()
	m.judgeCancelledLocks()
	m.judgeTrains()
}

// Happened wants a cause for every accident, and relays that come to rest.
func (m *Monitor) Happened(e interlocking.Event) {
	switch {
	case e.Kind == interlocking.RelaysChatter:
		m.violate(e.Kind, e.Subject, e.Object)
	case !field.IsAccident(e.Kind) || m.Excused(e):
	case e.Kind == field.OpenCrossing:
		m.violate(BarriersLate, e.Object, e.Subject)
	default:
		m.violate(NoCause, e.Subject, e.Object)
	}
}

// Excused reports whether an accident comes of an order, a fault, a cancellation or a placing that touched that train at that place.
func (m *Monitor) Excused(accident interlocking.Event) bool {
	return m.sim.Mishap(accident).Causes != nil
}

// judgeTrains looks for trains that share rail although no collision was noticed.
func (m *Monitor) judgeTrains() {
	for _, t := range m.sim.Field.Trains() {
		for _, s := range t.Path() {
			if m.sim.Field.Count(s) > 1 && !t.Wrecked() {
				m.judgeSharing(t, s)
			}
		}
	}
}

func (m *Monitor) judgeSharing(t *field.Train, s *layouts.Segment) {
	for _, other := range m.sim.Field.Trains() {
		left := max(s.End(layouts.Left).X, min(t.Head(), t.Tail()), min(other.Head(), other.Tail()))
		right := min(s.End(layouts.Right).X, max(t.Head(), t.Tail()), max(other.Head(), other.Tail()))
		if other != t && left < right && slices.Contains(other.Path(), s) {
			m.violate(Overlap, t.ID.Ref(), other.ID.Ref())
		}
	}
}
