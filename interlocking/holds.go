package interlocking

import (
	"slices"

	"tco/layouts"
)

// hold is one use of a route, from setting to release. It owns the route's
// locks. A route has two holds when it is set again behind a train.
type hold struct {
	route *layouts.Route
	mode  layouts.Mode
	call  Call
	setAt layouts.Tick
	// by is what set the route, if the dispatcher did not.
	by *layouts.SelfSetting

	entered   bool
	cancelled bool
	// approached remembers a vehicle before the signal of a BS route.
	approached bool
	// inDoubt is true if that vehicle may have gone in unseen after the cancelling. The route then waits for both cases.
	inDoubt bool
	// freeAt is when a cancelled hold ends; byApproach lets a clear approach end it sooner.
	freeAt     layouts.Tick
	byApproach bool
	// The train has released the sections before next, and has come as far as reached.
	next, reached int
}

// standing reports whether the hold is there for the signal to clear on.
func (h *hold) standing() bool { return !h.entered && !h.cancelled }

func (h *hold) locked() []*layouts.Section { return h.route.Sections[h.next:] }

// section returns the i-th section of the route, counting the track as the last.
func (h *hold) section(i int) *layouts.Section {
	if i < len(h.route.Sections) {
		return h.route.Sections[i]
	}
	return h.route.Entry
}

// lockIndex says which hold owns each thing, by ID.
type lockIndex struct {
	sections, points, tracks []*hold
	// standing holds each signal's standing hold; open is true also while a cancelled one is still held.
	standing []*hold
	open     []bool
}

func newLockIndex(l *layouts.Layout) lockIndex {
	return lockIndex{
		sections: make([]*hold, len(l.Sections)), points: make([]*hold, len(l.Points.All)), tracks: make([]*hold, len(l.Tracks.All)),
		standing: make([]*hold, len(l.Signals.All)), open: make([]bool, len(l.Signals.All)),
	}
}

func (il *Interlocking) indexLocks() {
	if !il.staleLocks {
		return
	}
	il.staleLocks = false
	x := &il.locks
	clear(x.sections)
	clear(x.points)
	clear(x.tracks)
	clear(x.standing)
	clear(x.open)
	for _, h := range il.holds {
		x.add(h)
	}
}

// add makes a hold the owner of all that it locks, in place of any before it.
func (x *lockIndex) add(h *hold) {
	for _, s := range h.locked() {
		x.sections[s.ID] = h
	}
	for _, p := range h.route.Points {
		if p.Until >= h.next {
			x.points[p.Points.ID] = h
		}
	}
	x.tracks[h.route.To.ID] = h
	if from := h.route.From.ID; !h.entered {
		x.open[from] = true
		if !h.cancelled {
			x.standing[from] = h
		}
	}
}

// enterRoutes lets the first axle take the routes that start with a section. It reports whether the train has a route.
func (il *Interlocking) enterRoutes(s *layouts.Section) (routed bool) {
	// A path may pass its first section twice. The train that does so takes no second route.
	if slices.ContainsFunc(il.holds, func(h *hold) bool {
		return h.entered && h.section(0) == s && h.next > 0 && slices.Contains(h.locked(), s)
	}) {
		return true
	}
	for _, h := range il.holds {
		if !h.entered && h.section(0) == s {
			il.enter(h)
			routed = true
		}
	}
	return routed
}

func (il *Interlocking) enter(h *hold) {
	if h.mode == layouts.AUT && h.standing() {
		again := *h
		il.holds = append(il.holds, &again)
	}
	h.entered = true
	il.routeChanged(h.route)
	il.extendClaims(h)
	il.signals[h.route.From.ID].aspectHeld = false
	il.markCall(h)
}

func (il *Interlocking) releaseHolds() {
	if !il.holdsAwake {
		return
	}
	for _, h := range il.holds {
		if h.mode == layouts.BS && !h.entered {
			il.enterOnSight(h)
		}
	}
	il.holds = slices.DeleteFunc(il.holds, func(h *hold) bool {
		done := h.entered && il.releaseBehindTrain(h) || h.cancelled && il.timeIsUp(h)
		if done {
			il.routeChanged(h.route)
			il.extendClaims(h)
			il.report(RouteWasReleased, RouteRef(h.route), Ref{})
		}
		return done
	})
	il.holdsAwake = false
	il.indexLocks()
}

// enterOnSight covers a BS route whose first section was occupied all along:
// that one cannot drop, so the last axle leaving the approach takes the route.
func (il *Interlocking) enterOnSight(h *hold) {
	waiting := il.Occupied(h.route.From.Approach().Section)
	if h.approached && !waiting && il.Occupied(h.section(0)) {
		h.inDoubt = h.cancelled
		if !h.inDoubt {
			il.enter(h)
		}
	}
	h.approached = waiting
}

// releaseBehindTrain frees sections in order, each once it is clear and the train is known to be beyond it.
func (il *Interlocking) releaseBehindTrain(h *hold) (done bool) {
	count := len(h.route.Sections)
	mayHold := func(i int) bool { return il.Occupied(h.section(i)) || h.section(i).Undetected }
	// A train is in both sections as it passes a joint. One that drops by itself is something else.
	for h.reached < count && mayHold(h.reached) && mayHold(h.reached+1) {
		h.reached++
	}
	for h.next < h.reached && !il.Occupied(h.section(h.next)) {
		il.startClaimTimers(h.route, h.next)
		il.sectionReleased(h.route, h.next)
		h.next++
	}
	return h.next == count
}

// timeIsUp reports whether a cancelled hold may end. A train inside the route keeps it.
func (il *Interlocking) timeIsUp(h *hold) bool {
	if h.entered || h.inDoubt {
		return il.until(h.freeAt) == 0 && !il.Occupied(h.locked()...)
	}
	approach := h.route.From.Cancel.Approach
	return h.byApproach && len(approach) > 0 && !il.Occupied(approach...) || il.until(h.freeAt) == 0
}

// cancelHold starts the cancelling time. Only HERR can be cut short by a clear approach.
func (il *Interlocking) cancelHold(h *hold, how EventKind, clause layouts.Clause) {
	h.cancelled, h.freeAt, h.byApproach = true, il.now+h.route.From.Cancel.Time, how == RouteWasCancelled
	il.routeChanged(h.route)
	if h.entered {
		il.extendClaims(h)
	}
	il.log.Add(Event{At: il.now, Kind: how, Subject: RouteRef(h.route), Object: SignalRef(h.route.From), Detail: Reason{Clause: clause}})
}

// timeLeft returns what remains of a cancelled hold's time.
func (il *Interlocking) timeLeft(h *hold) layouts.Tick {
	if !h.cancelled {
		return 0
	}
	return max(h.freeAt-il.now, 0)
}

// RouteState is how a signal's route stands.
type RouteState string

// The states of a route.
const (
	Idle RouteState = "idle"
	Set  RouteState = "set"
	// Held is cancelled or entered, and not yet wholly released.
	Held RouteState = "held"
)

// RouteFrom returns the state of a signal's route, and the route itself unless it is Idle.
func (il *Interlocking) RouteFrom(s *layouts.Signal) (RouteState, *layouts.Route) {
	if h := il.locks.standing[s.ID]; h != nil {
		return Set, h.route
	}
	if h := il.lastHold(s); h != nil {
		return Held, h.route
	}
	return Idle, nil
}

// Standing returns a signal's route if that is Set, or nil.
func (il *Interlocking) Standing(s *layouts.Signal) *layouts.Route {
	if h := il.locks.standing[s.ID]; h != nil {
		return h.route
	}
	return nil
}

func (il *Interlocking) lastHold(s *layouts.Signal) *hold {
	for _, h := range slices.Backward(il.holds) {
		if h.route.From == s {
			return h
		}
	}
	return nil
}

// Lock is the part of a route that is still locked.
type Lock struct {
	Route              *layouts.Route
	Mode               layouts.Mode
	Sections           []*layouts.Section
	Entered, Cancelled bool
	CancelledAt        layouts.Tick
}

// Locks lists the routes that are set or held.
func (il *Interlocking) Locks() []Lock {
	locks := make([]Lock, len(il.holds))
	for i, h := range il.holds {
		locks[i] = h.lock()
	}
	return locks
}

// EachLock yields the same without making a list.
func (il *Interlocking) EachLock(yield func(Lock) bool) {
	for _, h := range il.holds {
		if !yield(h.lock()) {
			return
		}
	}
}

// LocksFrom is Locks for the routes from one signal.
func (il *Interlocking) LocksFrom(s *layouts.Signal) (locks []Lock) {
	for _, h := range il.holds {
		if h.route.From == s {
			locks = append(locks, h.lock())
		}
	}
	return locks
}

func (h *hold) lock() Lock {
	return Lock{h.route, h.mode, h.locked(), h.entered, h.cancelled, h.freeAt - h.route.From.Cancel.Time}
}
