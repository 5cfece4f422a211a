// Package blame finds what an accident comes of: which order, fault, cancellation
// or placing has touched that train at that place. It sees the truth outside.
package blame

import (
	"maps"
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/changes"
	"tco/layouts"
)

// Links of a chain that are no events of the railway.
const (
	FaultStruck    interlocking.EventKind = "fault-struck"
	FaultWasKnown  interlocking.EventKind = "fault-was-known"
	PointsCranked  interlocking.EventKind = "points-cranked"
	PointsThrown   interlocking.EventKind = "points-thrown"
	SignalReplaced interlocking.EventKind = "signal-replaced"
	Shunted        interlocking.EventKind = "shunted"
)

// memory is how long a fault that has been repaired, or an overriding button, can still be a cause.
const memory = 5 * layouts.Minute

// Chain lists causes, the earliest first.
type Chain []interlocking.Event

// Unavoidable reports whether nobody had a hand in it: there are only faults, and none was known in time.
func (c Chain) Unavoidable() bool {
	return len(c) > 0 && !slices.ContainsFunc(c, func(e interlocking.Event) bool {
		return e.Kind != FaultStruck && e.Kind != interlocking.PointsCameFree && !field.IsAccident(e.Kind)
	})
}

// Ledger keeps what may turn out to be a cause. Its lists are replaced and never changed, so that copies can share them.
type Ledger struct {
	// Others is set for a post of a railway.
	Others Neighbours

	layout *layouts.Layout
	logic  *interlocking.Interlocking
	field  *field.Field
	now    layouts.Tick

	faults []fault
	// faultCount is the field's, when faults was last brought up to date.
	faultCount [2]int
	// unsignalled holds for each train what last brought it where no signal had let it.
	unsignalled map[field.TrainID]Chain
	// anyUnsignalled is true once that has been anything other than entering.
	anyUnsignalled bool
	// interventions holds recent overrides, cancellations, and freeings after a power failure.
	interventions Chain
	// fed holds the aspects at the last look, and drops why each signal last went to stop.
	fed      []interlocking.Aspect
	turns    []uint16
	drops    map[*layouts.Signal]drop
	revision int
}

// Neighbours leads to the ledgers of the other posts.
type Neighbours interface {
	Beyond(*layouts.Cut) *Ledger
	// Driving returns that of the post which drives a train, and the train as that post has it.
	Driving(*field.Train) (*Ledger, *field.Train)
}

type fault struct {
	field.Fault
	// Each is Never until then.
	struck, known, repaired layouts.Tick
	// speeds holds those of the trains as it became known.
	speeds map[field.TrainID]layouts.Speed
}

type drop struct {
	at     layouts.Tick
	causes Chain
}

// New returns an empty ledger.
func New(l *layouts.Layout, logic *interlocking.Interlocking, f *field.Field) *Ledger {
	return &Ledger{
		layout: l, logic: logic, field: f,
		fed: slices.Clone(logic.Out.Aspects), turns: slices.Clone(logic.Turns()), revision: logic.Revision(),
	}
}

// Copy makes this ledger, which stays with its own railway, the same as another.
func (l *Ledger) Copy(from *Ledger) {
	own := *l
	*l = *from
	l.logic, l.field, l.Others, l.fed, l.turns = own.logic, own.field, own.Others, own.fed, own.turns
	l.fed, l.turns = append(l.fed[:0], from.fed...), append(l.turns[:0], from.turns...)
}

func with[K comparable, V any](old map[K]V, key K, value V) map[K]V {
	changed := make(map[K]V, len(old)+1)
	maps.Copy(changed, old)
	changed[key] = value
	return changed
}

func (l *Ledger) setUnsignalled(train interlocking.Ref, chain ...interlocking.Event) {
	l.unsignalled = with(l.unsignalled, field.TrainID(train.Name), chain)
	l.anyUnsignalled = l.anyUnsignalled || len(chain) > 0 && chain[0].Kind != field.TrainEntered
}

// Carry takes over what UnsignalledBy says, at another post, of a train that has come from there. That may be nil.
func (l *Ledger) Carry(t *field.Train, broughtBy Chain) {
	if broughtBy != nil {
		l.setUnsignalled(t.ID.Ref(), broughtBy...)
	}
}

// Happened takes an event that is no accident.
func (l *Ledger) Happened(e interlocking.Event) {
	switch e.Kind {
	case field.PassedByOrder, field.TrainPlaced, field.TrainReversed, field.TrainEntered, field.TrainCoupled:
		l.setUnsignalled(e.Subject, e)
	case field.TrainUncoupled:
		l.setUnsignalled(e.Object, e)
	case field.TrainLeft:
		l.unsignalled = maps.Clone(l.unsignalled)
		delete(l.unsignalled, field.TrainID(e.Subject.Name))
	case interlocking.Overridden, interlocking.PointsWereFreed, interlocking.PointsCameFree,
		interlocking.RouteWasCancelled, interlocking.RouteWasRevoked, interlocking.RouteWasWithdrawn:
		l.note(e)
	}
}

func (l *Ledger) note(e interlocking.Event) {
	recent := slices.IndexFunc(l.interventions, func(old interlocking.Event) bool { return e.At-old.At <= memory })
	if recent < 0 {
		recent = len(l.interventions)
	}
	l.interventions = append(slices.Clip(l.interventions[recent:]), e)
}

// Reported notes that the dispatcher has been told of whatever is wrong with a thing.
func (l *Ledger) Reported(thing interlocking.Ref, now layouts.Tick) {
	l.faults = slices.Clone(l.faults)
	for i, f := range l.faults {
		if f.Subject() != thing || f.known <= now {
			continue
		}
		l.faults[i].known, l.faults[i].speeds = now, map[field.TrainID]layouts.Speed{}
		for _, t := range l.field.Trains() {
			l.faults[i].speeds[t.ID] = t.Speed()
		}
	}
}

// Look is called after the events of each tick and action.
func (l *Ledger) Look(now layouts.Tick) {
	if l.now = now; l.revision != l.logic.Revision() {
		l.followLogic()
	}
}

func (l *Ledger) followLogic() {
	l.revision = l.logic.Revision()
	l.followFaults()
	for id := range changes.Between(l.turns, l.logic.Turns()) {
		l.turns[id] = l.logic.Turns()[id]
		aspect := l.logic.Out.Aspects[id]
		if l.fed[id].Passable() && !aspect.Passable() {
			s := l.layout.Signals.All[id]
			l.noteDrop(s, l.whyDropped(s, l.fed[id]))
		}
		l.fed[id] = aspect
	}
}

func (l *Ledger) noteDrop(s *layouts.Signal, causes Chain) {
	if causes != nil || l.drops[s].causes != nil {
		l.drops = with(l.drops, s, drop{l.now, causes})
	}
}

func (l *Ledger) followFaults() {
	struck, repaired := l.field.FaultCount()
	if count := [2]int{struck, repaired}; count != l.faultCount {
		l.faultCount = count
	} else if !slices.ContainsFunc(l.faults, func(f fault) bool { return l.now-f.repaired > memory }) {
		return
	}
	present := l.field.Faults()
	var faults []fault
	for _, f := range l.faults {
		if at := slices.Index(present, f.Fault); at >= 0 && f.repaired == layouts.Never {
			present = slices.Delete(present, at, at+1)
		} else {
			f.repaired = min(f.repaired, l.now)
		}
		if l.now-f.repaired <= memory {
			faults = append(faults, f)
		}
	}
	for _, f := range present {
		faults = append(faults, fault{Fault: f, struck: l.now, known: layouts.Never, repaired: layouts.Never})
	}
	l.faults = faults
}
