package safety

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
)

// entered is the sections that were claimed to be locked for something that has gone past a signal.
type entered struct {
	sections []*layouts.Section
	from     *layouts.Signal
}

// judgeFreedSections wants no section of an entered route to come free with a vehicle in it, whether the route was cancelled or not.
func (m *Monitor) judgeFreedSections() {
	was, now := m.entered, m.spareEntered[:0]
	for lock := range m.sim.Logic.EachLock {
		if lock.Entered {
			now = append(now, entered{lock.Sections, lock.Route.From})
		}
	}
	rest := now // which keeps the order, so most are found at once
	for _, e := range was {
		if len(rest) > 0 && rest[0].from != e.from {
			rest = rest[max(slices.IndexFunc(rest, func(other entered) bool { return other.from == e.from }), 0):]
		}
		if len(rest) > 0 && rest[0].from == e.from {
			same := isSameList(rest[0].sections, e.sections)
			if rest = rest[1:]; same {
				continue
			}
		}
		for _, s := range e.sections {
			kept := func(other entered) bool { return other.from == e.from && slices.Contains(other.sections, s) }
			if !s.Undetected && m.holdsTrain(s) && !slices.ContainsFunc(now, kept) && !m.lostPower(e.from) {
				m.violate(FreedUnderVehicle, interlocking.SectionRef(s), interlocking.SignalRef(e.from))
			}
		}
	}
	m.entered, m.spareEntered = now, was
}

func isSameList(a, b []*layouts.Section) bool {
	return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0])
}

// lostPower reports whether a signal's station is dead, or has been and is not freed yet.
// Its routes are gone, and all its points are held.
func (m *Monitor) lostPower(s *layouts.Signal) bool {
	logic := m.sim.Logic
	return s.Station != nil && (!logic.In.Supplies[s.Station.ID].Live || logic.Holds(layouts.Supplied{Station: s.Station, State: layouts.Restored}))
}

// judgeRelease wants a route to be gone once its train has run through all of it. One that is led off it leaves the rest for HERR.
func (m *Monitor) judgeRelease(p promise, t *field.Train) {
	if p.shared || len(p.throat) == 0 || t.Path()[0].End(t.Direction().Opposite()) != p.throat[len(p.throat)-1].End(t.Direction()) {
		return
	}
	for _, lock := range m.sim.Logic.LocksFrom(p.signal) {
		if lock.Entered && !m.readsOccupied(lock.Sections...) {
			m.violate(LockLeftBehind, interlocking.RouteRef(lock.Route), interlocking.Ref{})
		}
	}
}

func (m *Monitor) readsOccupied(sections ...*layouts.Section) bool {
	return slices.ContainsFunc(sections, func(s *layouts.Section) bool { return m.sim.Logic.In.Occupied[s.ID] })
}

// judgeCancelledLocks wants no cancelled route to outstay its time.
func (m *Monitor) judgeCancelledLocks() {
	m.cancelling = false
	for lock := range m.sim.Logic.EachLock {
		m.cancelling = m.cancelling || lock.Cancelled
		if lock.Cancelled && m.sim.Now() > lock.CancelledAt+m.terms[lock.Route.From.ID].Time && !m.readsOccupied(lock.Sections...) {
			m.violate(LockLeftBehind, interlocking.RouteRef(lock.Route), interlocking.Ref{})
		}
	}
}
