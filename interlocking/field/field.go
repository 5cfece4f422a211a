// Package field is the railway outside the relay room: track circuits, point
// machines, signal lamps, crossings, power, and trains with their drivers. It
// obeys the interlocking's Controls and writes its Detection. Like the
// interlocking it is a pure state machine.
package field

import (
	"slices"

	"tco/interlocking"
	"tco/layouts"
)

// Field is the true state of the railway.
type Field struct {
	layout   *layouts.Layout
	logic    *interlocking.Interlocking
	controls *interlocking.Controls
	detected *interlocking.Detection
	log      *interlocking.Log
	now      layouts.Tick
	// changed is true once Detection differs from what the interlocking last saw.
	changed bool

	trains []*Train
	// onSegment and inSection count the trains on each.
	onSegment, inSection []int
	machines             []machine
	blades               []layouts.Lie
	struck               int // how many faults so far
	bladeSteps, cranks   int
	crossings            []crossingState
	// warning repeats that part of their states, for comparing with the controls.
	warning []bool
	faults  []activeFault
	// still is the revision of the logic for which points and crossings have come to rest, or stirred.
	still int
	// watched is the revision that the crossings, signals and bridges last obeyed.
	watched       int
	anyBridgeOpen bool
	// batteryEnds is when the next battery runs out.
	batteryEnds layouts.Tick
	// soundUntil is a time before which no crossing reports a fault.
	soundUntil layouts.Tick
	// turns is the logic's, as far as the drivers have been told of it.
	turns []uint16
	// alert has every driver look afresh each time, which the tests compare with.
	alert bool
}

const stirred = -1

// New returns an empty, healthy railway, wired to an interlocking.
func New(l *layouts.Layout, il *interlocking.Interlocking, now layouts.Tick, log *interlocking.Log) *Field {
	return &Field{
		layout: l, logic: il, still: stirred, controls: il.Out, detected: il.In, log: log, now: now,
		onSegment: make([]int, len(l.Segments)), inSection: make([]int, len(l.Sections)),
		machines:    slices.Repeat([]machine{{byHand: layouts.Plus}}, len(l.Points.All)),
		blades:      slices.Repeat([]layouts.Lie{layouts.Plus}, len(l.Points.All)),
		crossings:   slices.Repeat([]crossingState{{since: -layouts.Never}}, len(l.Crossings.All)),
		batteryEnds: layouts.Never, warning: make([]bool, len(l.Crossings.All)), turns: make([]uint16, len(l.Signals.All)),
	}
}

// Step lets one tick pass.
func (f *Field) Step(now layouts.Tick) {
	if f.still == stirred || f.watched != f.logic.Revision() {
		f.watched = f.logic.Revision()
		f.watchCrossings() // before the clock moves: they obey what they were told last tick
		f.watchSignals()
		f.anyBridgeOpen = slices.Contains(f.controls.OpenBridges, true)
	}
	if now >= f.soundUntil && now%layouts.Second == 0 {
		f.soundUntil = f.firstReport()
	}
	f.now = now
	if now >= f.batteryEnds {
		f.applyFaults()
	}
	if f.still != f.logic.Revision() && !f.runMachines() {
		f.still = f.logic.Revision()
	}
	if f.anyBridgeOpen {
		f.watchBridges()
	}
	gone := false
	for _, t := range f.trains {
		if t.shadow {
			continue
		}
		if t.idleFor(1, now-1) && !f.alert {
			f.idle(t, 1)
			continue
		}
		f.drive(t)
		gone = gone || t.gone || t.driver.halted // which it is after coupling
	}
	if gone {
		f.forgetGone()
	}
}

// Run is Step up to a time, for as long as the logic stays as it is. It ends early with the first tick that anybody
// could notice anything of, and returns the time reached.
func (f *Field) Run(until layouts.Tick) layouts.Tick {
	if until > f.now+2 {
		f.skip(until - f.now - 1)
	}
	for steps := f.bladeSteps; ; {
		if f.Step(f.now + 1); f.now >= until || f.changed || f.bladeSteps != steps || !f.log.Empty() {
			return f.now
		}
	}
}

// BridgeOpen reports whether a bridge cannot carry a train.
func (f *Field) BridgeOpen(b *layouts.Bridge) bool { return f.controls.OpenBridges[b.ID] }

// watchBridges wrecks the trains under which one has opened.
func (f *Field) watchBridges() {
	for _, t := range f.trains {
		for _, s := range t.path {
			if b := s.Section.Bridge; b != nil && f.BridgeOpen(b) {
				f.wreck(t, OpenBridge, interlocking.Label(b.Name))
			}
		}
	}
}

// TakeChange reports whether Detection has changed since the last call.
func (f *Field) TakeChange() bool {
	changed := f.changed
	f.changed = false
	return changed
}

// Aspect returns what a signal really shows: nothing, if the lamp it needs is dead.
func (f *Field) Aspect(s *layouts.Signal) interlocking.Aspect {
	aspect := f.controls.Aspects[s.ID]
	if dead := f.detected.DeadBulbs[s.ID]; dead != nil && slices.Contains(dead, aspect.Bulb()) {
		return interlocking.Aspect{Beam: interlocking.Dark}
	}
	return aspect
}

// Dimmed reports whether a signal, and its number indicator, burn at night strength.
func (f *Field) Dimmed(s *layouts.Signal) (signal, number bool) {
	return f.controls.Dimmed[s.ID], f.controls.DimmedNumbers[s.ID]
}

// SetFrost changes the weather.
func (f *Field) SetFrost(frost bool) { f.detected.Frost, f.changed, f.still = frost, true, stirred }

// Offer tells the post whether the neighbour has a train for a line.
func (f *Field) Offer(line *layouts.Track, waiting bool) {
	if f.detected.Offered[line.ID] != waiting {
		f.detected.Offered[line.ID], f.changed = waiting, true
	}
}

// detectSection updates one track circuit. Without power it reads as occupied.
func (f *Field) detectSection(s *layouts.Section) {
	occupied := !s.Undetected && (f.inSection[s.ID] > 0 || !f.live(s.Station) || f.Has(Fault{Kind: FalseOccupancy, Section: s}))
	if occupied != f.detected.Occupied[s.ID] {
		f.detected.Occupied[s.ID], f.changed = occupied, true
	}
}

func (f *Field) live(s *layouts.Station) bool { return s == nil || f.detected.Supplies[s.ID].Live }

func (f *Field) report(kind interlocking.EventKind, subject, object interlocking.Ref) {
	f.log.Add(interlocking.Event{At: f.now, Kind: kind, Subject: subject, Object: object})
}
