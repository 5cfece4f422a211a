// Package sim joins the interlocking and the field on one clock, runs the
// traffic, and publishes snapshots. The same commands at the same ticks give
// the same events, at any speed and on any machine.
package sim

import (
	"hash/fnv"
	"math/rand/v2"
	"strconv"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/blame"
	"tco/interlocking/internal/expert"
	"tco/interlocking/internal/seat"
	"tco/interlocking/internal/staff"
	"tco/interlocking/internal/telephone"
	"tco/layouts"
)

// StartTime is the time of day at which a railway starts unless told otherwise.
const StartTime = 8 * layouts.Hour

const eventsKept = 200

// What comes of LAMPENBEPROEVING.
const (
	LampTestedGood interlocking.EventKind = "lamp-good"
	LampTestedDead interlocking.EventKind = "lamp-dead"
	LampReplaced   interlocking.EventKind = "lamp-replaced"
)

// Noted is a user's mark on a moment.
const Noted interlocking.EventKind = "noted"

// Sim is one running railway.
type Sim struct {
	Layout *layouts.Layout
	Style  layouts.Style
	// After working Logic or Field directly, call Settle.
	Logic *interlocking.Interlocking
	Field *field.Field
	// Seed decides all that is random.
	Seed int
	// AutoStaff and AutoDispatcher let the computer play those parts.
	AutoStaff, AutoDispatcher bool
	// ExpertDispatcher leaves the automatic dispatcher's routes and telephone to whoever has set it.
	ExpertDispatcher bool
	// Observe, if set, hears every event.
	Observe func(interlocking.Event)

	now    layouts.Tick
	log    interlocking.Log
	events []interlocking.Event
	digest uint32
	// eventsShared is true once a snapshot has the list of events, which must then stay as it is.
	eventsShared bool
	// recorded counts the events.
	recorded int
	traffic  traffic
	totals   Totals
	ledger   *blame.Ledger
	mishaps  []Mishap
	agenda   []appointment

	phone      *telephone.Line
	post       *staff.Post
	crew       *staff.Crew
	technician *staff.Technician
	foreman    *staff.Foreman

	// expert is nil until somebody has asked for the Seat.
	expert *expert.Expert
	hands  seat.Hands
	// network is nil for a post alone. News is true while there is more for its neighbours to hear than passed tells.
	network *Network
	passed  passedOn
	news    bool
	// unnoticed is true while the logic has yet to see a change in the field, which is only within a step.
	unnoticed bool
	// faultGap is the mean time between random faults, or 0.
	faultGap layouts.Tick
}

// New returns an empty, healthy railway without a timetable, at a time of day.
func New(l *layouts.Layout, style layouts.Style, start layouts.Tick) *Sim {
	start += layouts.Day // so that tick 0, which stands for "not yet", never comes
	s := &Sim{Layout: l, Style: style, now: start}
	s.Logic = interlocking.New(l, style, start, &s.log)
	s.Field = field.New(l, s.Logic, start, &s.log)
	s.ledger = blame.New(l, s.Logic, s.Field)
	s.wire()
	return s
}

// Now returns the railway's time.
func (s *Sim) Now() layouts.Tick { return s.now }

// Step lets one tick pass.
func (s *Sim) Step() {
	if s.network != nil {
		s.network.step()
		return
	}
	s.move()
	s.playPeople()
}

// Drift is Step until there may be news for an onlooker: a whole second, an event, or any relay or blade moving. It stops at a limit.
func (s *Sim) Drift(limit layouts.Tick) {
	limit = min(limit, s.now-s.now%layouts.Second+layouts.Second)
	for before := s.stirrings(); s.now < limit && s.stirrings() == before; {
		if s.network != nil || len(s.agenda) > 0 && s.agenda[0].at <= limit || s.fieldChanged() {
			s.Step()
			continue
		}
		s.now = s.Field.Run(min(limit, s.Logic.Due()))
		s.react()
		s.playPeople()
	}
}

func (s *Sim) stirrings() (count int) {
	if s.network == nil {
		return s.Logic.Revision() + s.Field.BladeSteps() + s.recorded
	}
	for _, post := range s.network.Posts {
		count += post.Logic.Revision() + post.Field.BladeSteps() + post.recorded
	}
	return count
}

// move is the first half of a tick: the field and the logic.
func (s *Sim) move() {
	s.now++
	if len(s.agenda) > 0 {
		s.keepAppointments(true)
	}
	s.Field.Step(s.now)
	s.react()
}

// react brings the logic up to the time, and to what the field has done.
func (s *Sim) react() {
	if s.fieldChanged() {
		s.update()
	} else {
		s.Logic.Advance(s.now)
	}
}

// playPeople is the second half of a tick: appointments, traffic, calls, staff and the automatic dispatcher.
func (s *Sim) playPeople() {
	if len(s.agenda) > 0 {
		s.keepAppointments(false)
	}
	if s.now%layouts.Second == 0 {
		s.runTraffic()
		s.breakAtRandom()
		s.makeCalls()
		s.playOwnJobs()
		s.crew.Play(s.AutoStaff)
		s.playDispatcher()
	}
	s.Settle()
}

// Settle lets the interlocking notice what has changed outside, and collects the events.
func (s *Sim) Settle() {
	if s.fieldChanged() {
		s.update()
	}
	for !s.log.Empty() {
		events := s.log.Take()
		for _, e := range events {
			s.record(e)
		}
		s.log.Reuse(events)
	}
	s.ledger.Look(s.now)
	if s.network != nil {
		s.network.settled(s)
	}
}

// fieldChanged reports whether the interlocking has yet to notice something.
func (s *Sim) fieldChanged() bool {
	s.unnoticed = s.Field.TakeChange() || s.unnoticed
	return s.unnoticed
}

func (s *Sim) update() {
	s.unnoticed = false
	s.Logic.Update(s.now)
}

func (s *Sim) record(e interlocking.Event) {
	if len(s.events) >= 2*eventsKept {
		room := s.events[:0]
		if s.eventsShared {
			room, s.eventsShared = make([]interlocking.Event, 0, 2*eventsKept), false
		}
		s.events = append(room, s.events[eventsKept:]...)
	}
	s.events = append(s.events, e)
	s.digest, s.recorded = digestWith(s.digest, e), s.recorded+1
	s.tally(e)
	s.tellDispatcher(e)
	if s.Observe != nil {
		s.Observe(e)
	}
}

// digestWith is the FNV-1a hash of the old digest, a space, and the event's time, kind and names. Stored journals depend on it.
func digestWith(old uint32, e interlocking.Event) uint32 {
	var room [128]byte
	text := strconv.AppendInt(append(strconv.AppendUint(room[:0], uint64(old), 10), ' '), int64(e.At), 10)
	hash := fnv.New32a()
	_, _ = hash.Write(append(append(append(text, e.Kind...), e.Subject.Name...), e.Object.Name...)) // a hash takes all
	return hash.Sum32()
}

// Report adds an event from outside the railway, such as a lesson's.
func (s *Sim) Report(kind interlocking.EventKind, subject, object interlocking.Ref) {
	s.log.Add(interlocking.Event{At: s.now, Kind: kind, Subject: subject, Object: object})
}

// Digest sums up all events so far. Two runs that differ anywhere differ in it.
func (s *Sim) Digest() uint32 { return s.digest }

// chance returns a number below n that depends only on the seed and on what it is for.
func (s *Sim) chance(n int, purpose string, at layouts.Tick) int {
	hash := fnv.New64a()
	if s.network != nil {
		_, _ = hash.Write([]byte(s.Layout.Name)) // or all posts would draw alike
	}
	var room [64]byte
	_, _ = hash.Write(strconv.AppendInt(append(strconv.AppendInt(room[:0], int64(s.Seed), 10), purpose...), int64(at), 10)) // a hash takes all
	return rand.New(rand.NewPCG(hash.Sum64(), 0)).IntN(n)
}
