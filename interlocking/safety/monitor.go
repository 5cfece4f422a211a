// Package safety watches a railway for anything unsafe. It judges the true
// state of the field against the track graph, and uses neither the route table
// nor any of the interlocking's logic. It watches blades and bridges itself; it
// also asks which points and sections are claimed to be locked, and holds the logic to that.
package safety

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/changes"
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
	// OpenFlank is about flank or trap points that lie wrong, or are not locked.
	OpenFlank interlocking.EventKind = "unsafe-flank"
	// FreedUnderVehicle is about a section of a route that something has entered.
	FreedUnderVehicle interlocking.EventKind = "unsafe-freed-under"
	// NoCause is any other accident that no order, fault, cancellation or placing explains.
	NoCause interlocking.EventKind = "unsafe-no-cause"
)

const (
	// lookEvery is how often all trains are held against all signals, in case the interlocking sleeps through a change.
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
	terms []layouts.Cancelling
	// promises runs from left to right.
	promises []promise
	// entered is as it was at the last look, and spareEntered is room for the next.
	entered, spareEntered []entered
	// These are as they were at the last look: the counts of the logic's and the blades' steps,
	// where the blades lay, and which bolts and bridges were free to move.
	revision, bladeSteps int
	blades               []layouts.Lie
	unbolted, released   []bool

	// cancelling is true while a cancelled route may be locked.
	cancelling bool
	// bladesDue is true while some blades may lie otherwise than was noted.
	bladesDue bool

	borders []border
	farWay  []*layouts.Segment

	survey    survey
	stretches []stretch
	scope     scope
	// These go by signal. Awake has those that are to be judged at the next look that takes them in.
	judged []judgement
	traced []traced
	awake  signalSet
	// judgements counts those so far. WaysKnown is false if they may all be out of date.
	judgements int
	waysKnown  bool
	// cleared goes by segment and direction.
	cleared [][2]clearance
	// inUse says by track whether a vehicle was on it at the last look around.
	inUse []bool
	// These serve within a look.
	due []*layouts.Signal
	way []*layouts.Segment
}

// New returns a monitor. The caller passes it every event, and calls Look after every tick and action.
func New(s *sim.Sim) *Monitor {
	l := s.Layout
	signals, points := len(l.Signals.All), len(l.Points.All)
	m := &Monitor{
		sim: s, revision: -1, survey: newSurvey(l), borders: bordersOf(s),
		blades: make([]layouts.Lie, points), unbolted: make([]bool, points), released: make([]bool, len(l.Bridges)),
		judged: make([]judgement, signals), traced: make([]traced, signals), awake: newSignalSet(l.Signals.All),
		cleared: make([][2]clearance, len(l.Segments)), inUse: make([]bool, len(l.Tracks.All)),
	}
	for _, signal := range l.Signals.All {
		m.terms = append(m.terms, signal.Cancel)
	}
	m.takeIn(m.survey.whole)
	m.noteFixtures()
	return m
}

// Copy makes this monitor, which stays with its own railway, the same as another.
func (m *Monitor) Copy(from *Monitor) {
	m.Idle, m.violations, m.revision, m.bladeSteps = from.Idle, slices.Clip(from.violations), from.revision, from.bladeSteps
	m.promises, m.entered = append(m.promises[:0], from.promises...), append(m.entered[:0], from.entered...)
	copy(m.blades, from.blades)
	copy(m.unbolted, from.unbolted)
	copy(m.released, from.released)
	copy(m.survey.occupied, from.survey.occupied)
	copy(m.survey.detected, from.survey.detected)
	copy(m.survey.fed, from.survey.fed)
	m.cancelling, m.waysKnown, m.bladesDue = from.cancelling, false, true
	for i := range m.traced {
		m.traced[i].bladeSteps = -1
	}
	for i := range m.borders {
		m.borders[i].revisions = from.borders[i].revisions
	}
}

// Violations lists the failures of the interlocking so far, each once. The list never changes afterwards.
func (m *Monitor) Violations() []interlocking.Event { return slices.Clip(m.violations) }

func (m *Monitor) violate(kind interlocking.EventKind, subject, object interlocking.Ref) {
	known := slices.ContainsFunc(m.violations, func(v interlocking.Event) bool {
		return v.Kind == kind && v.Subject == subject && v.Object == object
	})
	if !known && !m.Idle && len(m.violations) < violationsKept {
		m.violations = append(m.violations, interlocking.Event{At: m.sim.Now(), Kind: kind, Subject: subject, Object: object})
	}
}

// Look judges the railway, if anything can have changed.
func (m *Monitor) Look() {
	if m.Idle {
		m.revision, m.promises, m.entered = -1, nil, nil
		return
	}
	revision, bladeSteps := m.sim.Logic.Revision(), m.sim.Field.BladeSteps()
	due := m.sim.Now()%lookEvery == 0
	m.bladesDue = m.bladesDue || bladeSteps != m.bladeSteps
	switch {
	case m.revision < 0:
		m.takeIn(m.survey.whole)
		m.noteFixtures()
		fallthrough
	case revision != m.revision, bladeSteps != m.bladeSteps && m.bladesChanged(), due && changes.Any(m.survey.fed, m.sim.Logic.Out.Aspects):
		m.lookAtChanges()
	}
	m.revision, m.bladeSteps = revision, bladeSteps
	if due {
		m.lookAround()
	}
	m.lookOverBorders(due)
}

func (m *Monitor) lookAtChanges() {
	stretches, moved := m.changed(), m.bladesDue
	m.waysKnown = true
	for _, s := range stretches {
		m.takeIn(s)
		m.keepPromises()
		if moved {
			m.judgeBlades()
			m.noteBlades()
		}
		m.judgeBoltsAndBridges()
		m.judgeSignals()
		m.judgeTrains()
	}
	m.bladesDue = moved && m.bladesChanged()
	m.judgeFreedSections()
	if m.cancelling {
		m.judgeCancelledLocks()
	}
}

// lookAround judges all that time and the trains' running can change while relays and blades stay as they are.
func (m *Monitor) lookAround() {
	if !m.waysKnown {
		m.lookAtChanges()
	}
	m.takeIn(m.survey.whole)
	m.keepPromises()
	clear(m.inUse)
	for _, t := range m.scope.trains {
		for _, s := range t.Path() {
			if s.Track != nil {
				m.inUse[s.Track.ID] = true
			}
		}
	}
	for id := range m.judged {
		if j := &m.judged[id]; j.number > 0 && !m.onEmptyLine(id) {
			m.way = j.way
			m.judgeTraffic(m.sim.Layout.Signals.All[id])
		}
	}
	if m.cancelling || m.sim.Now()%layouts.Minute == 0 { // in case it was cancelled without a word
		m.judgeCancelledLocks()
	}
	m.judgeTrains()
}

// Happened wants a cause for every accident, and relays that come to rest.
func (m *Monitor) Happened(e interlocking.Event) {
	switch {
	case e.Kind == interlocking.RelaysChatter:
		m.violate(e.Kind, e.Subject, e.Object)
	case e.Kind == interlocking.RouteWasCancelled, e.Kind == interlocking.RouteWasRevoked, e.Kind == interlocking.RouteWasWithdrawn:
		m.cancelling = true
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

// judgeTrains looks for trains that run too fast, or share rail although no collision was noticed.
func (m *Monitor) judgeTrains() {
	for _, t := range m.scope.trains {
		if !t.Shadow() {
			m.judgeRunning(t)
		}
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
