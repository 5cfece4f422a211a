// Package safety watches a railway for anything unsafe. It judges the true
// state of the field against the track graph. It uses neither the route table
// nor any of the interlocking's logic: of the interlocking it asks only what it
// claims to have locked, and then holds it to that.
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
	IntoOtherMove   interlocking.EventKind = "unsafe-conflict"
	OverBridge      interlocking.EventKind = "unsafe-bridge"
	NoWarning       interlocking.EventKind = "unsafe-no-warning"
	MovedUnderTrain interlocking.EventKind = "unsafe-moved-under"
	FreedEarly      interlocking.EventKind = "unsafe-freed-early"
	LockLeftBehind  interlocking.EventKind = "unsafe-lock-left"
	BarriersLate    interlocking.EventKind = "unsafe-barriers-late"
	Overlap         interlocking.EventKind = "unsafe-overlap"
)

const (
	// lookEvery bounds the time between two looks, in case the interlocking sleeps through a change.
	lookEvery = 5 * layouts.Second
	// A crossing gets settleTime to close for a train that was put down, or to recover from a fault.
	settleTime     = 40 * layouts.Second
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
	promises []*promise
	// offRules holds the trains that move on somebody's word, and not on a signal's.
	offRules map[field.TrainID]bool
	// appeared holds when each train was put down or changed ends, and disturbed when a fault was last present.
	appeared  map[field.TrainID]layouts.Tick
	disturbed layouts.Tick
	revision  int
	// commanded is where the motors were sent at the last look.
	commanded []layouts.Lie

	// These are filled in afresh at each look: by segment, the signal that lets a train onto it; and a way.
	cleared []*layouts.Signal
	way     []*layouts.Segment
}

// New returns a monitor. The caller passes it every event, and calls Look after every tick and action.
func New(s *sim.Sim) *Monitor {
	m := &Monitor{
		sim: s, offRules: map[field.TrainID]bool{}, appeared: map[field.TrainID]layouts.Tick{},
		cleared: make([]*layouts.Signal, len(s.Layout.Segments)), revision: -1, commanded: slices.Clone(s.Logic.Out.Points),
	}
	for _, signal := range s.Layout.Signals.All {
		m.terms = append(m.terms, signal.Cancel)
	}
	return m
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
	now := m.sim.Now()
	if revision := m.sim.Logic.Revision(); !m.Idle && (revision != m.revision || now%lookEvery == 0) {
		m.revision = revision
		m.keepPromises()
		m.judgeSignals()
		m.judgeLocks()
		m.judgeTrains()
		if len(m.sim.Field.Faults()) > 0 {
			m.disturbed = now
		}
	}
}

// Happened follows who moves on whose authority, and decides who is to blame for an accident.
func (m *Monitor) Happened(e interlocking.Event) {
	id := field.TrainID(e.Subject.Name)
	switch e.Kind {
	case field.PassedByOrder, field.PassedAtStop:
		m.offRules[id] = true
	case field.TrainEntered, field.TrainLeft:
		m.appeared[id] = e.At
		delete(m.offRules, id)
	case field.TrainPlaced, field.TrainReversed:
		m.appeared[id], m.offRules[id] = e.At, true
	case field.TrainUncoupled:
		rear := field.TrainID(e.Object.Name)
		m.appeared[rear], m.offRules[rear] = e.At, true
	case interlocking.PointsWereFreed, interlocking.PointsCameFree:
		m.disturbed = e.At
	case interlocking.Overridden:
		for _, t := range m.sim.Field.Trains() {
			m.offRules[t.ID] = true
		}
	case field.OpenCrossing:
		if !m.Excused(e) {
			m.violate(BarriersLate, e.Object, e.Subject)
		}
	}
}

// Excused reports whether an accident comes of an order, a fault or a train that was put down, and not of the interlocking.
func (m *Monitor) Excused(accident interlocking.Event) bool {
	id := field.TrainID(accident.Subject.Name)
	if accident.Kind != field.OpenCrossing {
		return len(m.violations) == 0
	}
	recent := func(t layouts.Tick) bool { return t > 0 && accident.At-t < settleTime }
	return m.offRules[id] || recent(m.appeared[id]) || recent(m.disturbed) || len(m.sim.Field.Faults()) > 0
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
