// Package interlocking is the safety logic of a post. It knows only what relays
// would know, through Detection, and acts only through Controls. It is a pure
// state machine: it has no clock, no goroutine and no I/O.
package interlocking

import (
	"slices"

	"tco/interlocking/internal/changes"
	"tco/layouts"
)

// Interlocking is the state of all relays and of the panel's controls.
type Interlocking struct {
	// In is written by the field; call Update after changing it.
	In *Detection
	// Out is read by the field.
	Out *Controls

	layout   *layouts.Layout
	style    layouts.Style
	log      *Log
	now      layouts.Tick
	due      layouts.Tick
	revision int

	// chatters names a relay or rule that does not come to rest; turned lists the signals that an evaluation has changed.
	chatters string
	turned   []turn

	waking
	wires *wiring
	// seen holds the detection as it was at the last evaluation, as far as that has wires.
	seen *Detection

	wasOccupied  []bool
	headings     []layouts.Direction // which way the vehicle in each section was last seen to move, or 0
	holds        []*hold
	passages     []*hold
	locks        lockIndex
	points       []pointsState
	signals      []signalState
	turns        []uint16
	signalOrder  []*layouts.Signal
	lines        []lineState
	farEnds      []farEnd       // by cut
	crossings    []layouts.Tick // when each began to warn
	calls        []callState
	announced    []announcementState
	claims       []layouts.Tick // until when each lasts
	relays       []relayState
	movingRelays []*layouts.Relay // only within stepRelays
	rules        []bool
	duties       dutyCalls
	effects      effects
	selfSetting  []selfSettingState
	stations     []stationState
	controls     []controlState
	knobs        []knobState
	leverLocks   []leverLock
	selection    Selection
	reminders    []Ref
}

// New returns the logic of an empty, healthy railway with all points normal and free.
func New(l *layouts.Layout, style layouts.Style, now layouts.Tick, log *Log) *Interlocking {
	il := &Interlocking{
		In: newDetection(l), Out: newControls(l), layout: l, style: style, log: &Log{},
		wasOccupied: make([]bool, len(l.Sections)),
		headings:    make([]layouts.Direction, len(l.Sections)),
		locks:       newLockIndex(l),
		points:      make([]pointsState, len(l.Points.All)),
		signals:     make([]signalState, len(l.Signals.All)),
		turns:       make([]uint16, len(l.Signals.All)),
		knobs:       make([]knobState, len(l.Signals.All)),
		signalOrder: farthestFirst(l.Signals.All),
		lines:       newLines(l),
		farEnds:     newFarEnds(l),
		crossings:   make([]layouts.Tick, len(l.Crossings.All)),
		calls:       newCalls(l),
		announced:   make([]announcementState, len(l.Announcements.All)),
		claims:      make([]layouts.Tick, len(l.Claims.All)),
		relays:      make([]relayState, len(l.Relays)),
		rules:       make([]bool, len(l.Rules)),
		duties:      dutyCalls{called: make([]bool, len(l.Duties))},
		effects:     newEffects(l),
		selfSetting: make([]selfSettingState, len(l.SelfSettings)),
		stations:    make([]stationState, len(l.Stations.All)),
		controls:    make([]controlState, len(l.Controls)),
	}
	il.leverLocks = make([]leverLock, len(l.Controls))
	il.seen, il.wires = newDetection(l), wiringOf(l, il.signalOrder)
	il.awake = make([]uint64, il.wires.signals.end/64+1)
	il.wakeAll()
	il.Update(now)
	il.log = log // finding its rest position is no event, unless it has none
	if il.chatters != "" {
		il.report(RelaysChatter, Label(il.chatters), Ref{})
	}
	return il
}

// Advance moves the clock on, and evaluates the logic only if a timer falls due.
func (il *Interlocking) Advance(now layouts.Tick) {
	il.now = now
	if now >= il.due {
		il.settle()
	}
}

// Update moves the clock on, and evaluates the logic after a change of In.
func (il *Interlocking) Update(now layouts.Tick) {
	il.now = now
	in := il.In
	if !changes.Any(in.Occupied, il.wasOccupied) && !changes.Any(in.Points, il.seen.Points) && !changes.Any(in.Offered, il.seen.Offered) {
		il.wakeAll() // whatever has changed has no wire
	}
	il.settle()
}

// Revision counts the evaluations. While it stays the same, so does all that the logic puts out.
func (il *Interlocking) Revision() int { return il.revision }

// settle lets the relays react to each other until they are at rest.
func (il *Interlocking) settle() {
	il.due, il.holdsAwake = layouts.Never, true
	il.revision++
	il.ringAlarms()
	il.senseChanges()
	il.sensePower()
	il.senseTracks()
	il.turned = il.turned[:0]
	events := len(il.log.events)
	for range il.maxPasses() {
		if !il.pass() {
			il.chatters, il.due = "", min(il.due, il.firstAlarm())
			il.updateAnnouncements()
			il.moveBridges()
			return
		}
	}
	il.failSafe(events)
}

// maxPasses lets a change run through all relays and rules in a row. Those that need more never come to rest.
func (il *Interlocking) maxPasses() int { return 64 + len(il.layout.Relays) + len(il.layout.Rules) }

// pass lets each part of the logic react once, and reports whether anything moved.
func (il *Interlocking) pass() (stirred bool) {
	if il.sleepless {
		il.wakeAll()
	}
	il.receiveControls()
	il.releaseHolds()
	il.followPassages()
	il.updateLines()
	moved := [...]bool{
		il.stepRelays(), il.applyRules(), il.freePoints(), il.setOwnRoutes(), il.drivePoints(),
		il.setAskedRoutes(), il.timeCalls(), il.updateCrossings(), il.updateSignals(),
	}
	return slices.Contains(moved[:], true)
}

// until returns the time left to a moment, and makes sure that the logic is evaluated then.
func (il *Interlocking) until(moment layouts.Tick) layouts.Tick {
	if moment <= il.now {
		return 0
	}
	il.due, il.soonest = min(il.due, moment), min(il.soonest, moment)
	return moment - il.now
}

// firstOccupied returns the first section that reads as occupied, or nil.
func (il *Interlocking) firstOccupied(sections []*layouts.Section) *layouts.Section {
	for _, s := range sections {
		if il.In.Occupied[s.ID] {
			return s
		}
	}
	return nil
}

// Occupied reports whether any of the sections reads as occupied.
func (il *Interlocking) Occupied(sections ...*layouts.Section) bool {
	return il.firstOccupied(sections) != nil
}

func (il *Interlocking) report(kind EventKind, subject, object Ref) {
	il.log.Add(Event{At: il.now, Kind: kind, Subject: subject, Object: object})
}
