// Package sim joins the interlocking and the field on one clock, runs the
// traffic, and publishes snapshots. The same commands at the same ticks give
// the same events, at any speed and on any machine.
package sim

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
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
	// Observe, if set, hears every event.
	Observe func(interlocking.Event)

	now     layouts.Tick
	log     interlocking.Log
	events  []interlocking.Event
	digest  uint32
	traffic traffic
	totals  Totals
	phone   phone
	agenda  []appointment
	// faultGap is the mean time between random faults, or 0.
	faultGap layouts.Tick
}

// New returns an empty, healthy railway without a timetable, at a time of day.
func New(l *layouts.Layout, style layouts.Style, start layouts.Tick) *Sim {
	start += layouts.Day // so that tick 0, which stands for "not yet", never comes
	s := &Sim{Layout: l, Style: style, now: start}
	s.Logic = interlocking.New(l, start, &s.log)
	s.Field = field.New(l, s.Logic, start, &s.log)
	return s
}

// Now returns the railway's time.
func (s *Sim) Now() layouts.Tick { return s.now }

// Step lets one tick pass.
func (s *Sim) Step() {
	s.now++
	s.Field.Step(s.now)
	if s.Field.TakeChange() {
		s.Logic.Update(s.now)
	} else {
		s.Logic.Advance(s.now)
	}
	s.keepAppointments()
	if s.now%layouts.Second == 0 {
		s.runTraffic()
		s.breakAtRandom()
		s.makeCalls()
		s.playStaff()
		s.playDispatcher()
	}
	s.Settle()
}

// Settle lets the interlocking notice what has changed outside, and collects the events.
func (s *Sim) Settle() {
	if s.Field.TakeChange() {
		s.Logic.Update(s.now)
	}
	for events := s.log.Take(); events != nil; events = s.log.Take() {
		for _, e := range events {
			s.record(e)
		}
	}
}

func (s *Sim) record(e interlocking.Event) {
	// Snapshots share the list, so it is never changed in place.
	if len(s.events) >= 2*eventsKept {
		s.events = slices.Clone(s.events[eventsKept:])
	}
	s.events = append(s.events, e)
	hash := fnv.New32a()
	_, _ = fmt.Fprint(hash, s.digest, int64(e.At), e.Kind, e.Subject.Name, e.Object.Name) // a hash takes all
	s.digest = hash.Sum32()
	s.tally(e)
	if s.Observe != nil {
		s.Observe(e)
	}
}

// Report adds an event from outside the railway, such as a lesson's.
func (s *Sim) Report(kind interlocking.EventKind, subject, object interlocking.Ref) {
	s.log.Add(interlocking.Event{At: s.now, Kind: kind, Subject: subject, Object: object})
}

// Digest sums up all events so far. Two runs that differ anywhere differ in it.
func (s *Sim) Digest() uint32 { return s.digest }

// Light returns what a lamp shows: nothing, if its bulb is dead.
func (s *Sim) Light(lamp *layouts.Lamp) layouts.Light {
	if !lamp.On(s.Style) || !s.Field.LampWorks(lamp) {
		return layouts.Light{}
	}
	return s.Logic.Light(lamp)
}

// Work puts a switch in a position, or holds or releases a button.
func (s *Sim) Work(c *layouts.Control, position layouts.Position) interlocking.Reason {
	if !c.On(s.Style) {
		return interlocking.Reason{Cause: interlocking.NotOnThisPanel, Subject: interlocking.Label(c.Name), Obstacle: interlocking.Label(s.Style)}
	}
	return s.Logic.Work(c, position)
}

// Press pushes a button and lets it go.
func (s *Sim) Press(c *layouts.Control) interlocking.Reason {
	why := s.Work(c, layouts.On)
	s.Work(c, layouts.Off)
	return why
}

// SetRoute presses all the buttons for a route. Nothing stays selected.
func (s *Sim) SetRoute(q interlocking.Request) interlocking.Reason {
	defer s.Logic.DropSelection()
	s.Logic.PressChoice(interlocking.Choice(q.Mode))
	why := s.Logic.PressSignal(q.From)
	if !why.Given() && q.Call != interlocking.NoCall {
		why = s.Logic.PressCall(q.Call, nil)
	}
	if why.Given() {
		return why
	}
	return s.Logic.PressTrack(q.To)
}

// Cancel presses the buttons that take a signal's route back.
func (s *Sim) Cancel(signal *layouts.Signal) interlocking.Reason {
	defer s.Logic.DropSelection()
	s.Logic.PressChoice(interlocking.Herr)
	return s.Logic.PressSignal(signal)
}

// Throw is a shunter working points on the spot.
func (s *Sim) Throw(p *layouts.Points, lie layouts.Lie) interlocking.Reason {
	if why := s.Logic.ThrowLocally(p, lie); why.Given() || p.Working == layouts.Central {
		return why
	}
	return s.Field.Throw(p, lie)
}

// playStaff has drivers at a stop board press its button.
func (s *Sim) playStaff() {
	if !s.AutoStaff {
		return
	}
	for _, t := range s.Field.Trains() {
		board, _ := t.HeldAt()
		if board == nil || board.Kind != layouts.Board {
			continue
		}
		for _, c := range s.Layout.Buttons.All {
			if slices.Contains(c.Boards, board) {
				s.Press(c)
			}
		}
	}
}

// chance returns a number below n that depends only on the seed and on what it is for.
func (s *Sim) chance(n int, purpose string, at layouts.Tick) int {
	hash := fnv.New64a()
	_, _ = fmt.Fprint(hash, s.Seed, purpose, int64(at)) // a hash takes all
	return rand.New(rand.NewPCG(hash.Sum64(), 0)).IntN(n)
}
