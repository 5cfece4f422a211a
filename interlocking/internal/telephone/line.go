// Package telephone is the dispatcher's one line: who rings and why, what drivers and neighbours answer, and the orders that are
// read back. It knows the field, and of the traffic only what a Driver tells it.
package telephone

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// What the telephone does.
const (
	Rang  interlocking.EventKind = "phone-rang"
	Spoke interlocking.EventKind = "spoke"
)

// NobodyRings refuses Answer.
const NobodyRings interlocking.Cause = "nobody-rings"

const callsKept = 20

// Railway is what the telephone needs of the rest.
type Railway interface {
	Now() layouts.Tick
	// Chance returns a number below n that depends only on the seed, the time and the purpose.
	Chance(n int, purpose string) int
	// Driver finds the driver of the last train of a number, or nil.
	Driver(field.TrainID) Driver
	// Doing says what a train is doing or waiting for.
	Doing(Driver) interlocking.Reason
	// Reported is told what each caller rings about.
	Reported(interlocking.Reason)
	// Put is told each question to a neighbour, and Replied the answer to each of his.
	Put(terms.Question)
	Replied(q terms.Question, agrees bool)
}

// Call is somebody with something to say.
type Call struct {
	From  interlocking.Ref
	Says  interlocking.Reason
	Since layouts.Tick
}

// Conversation is how the line stands. Dictated is given while Said is a read-back that waits.
type Conversation struct {
	With                  interlocking.Ref
	Where, Said, Dictated interlocking.Reason
}

// Line is the telephone of one railway.
type Line struct {
	// Mishearing lets the seed make some read-backs and answers wrong.
	Mishearing bool

	layout  *layouts.Layout
	field   *field.Field
	log     *interlocking.Log
	railway Railway

	ringing []Call
	// with is on the line. Pending is nil unless a read-back waits.
	with        interlocking.Ref
	where, said interlocking.Reason
	pending     *readBack
	tosses      int

	// These three are replaced and never changed. Questions holds the neighbours' that ring or are on the line.
	promises  []terms.Promise
	questions []terms.Question
	told      []*layouts.Crossing

	reported  []reportedCrossing
	sightings []sighting
}

// New returns a silent line.
func New(layout *layouts.Layout, f *field.Field, log *interlocking.Log, railway Railway) *Line {
	return &Line{layout: layout, field: f, log: log, railway: railway}
}

// Copy makes this line the same as another. Its railway must have been given the other's trains.
func (l *Line) Copy(from *Line) {
	own := *l
	*l = *from
	l.field, l.log, l.railway = own.field, own.log, own.railway
	l.ringing = slices.Clone(l.ringing)
	l.reported, l.sightings = slices.Clone(l.reported), slices.Clone(l.sightings)
	if l.pending != nil {
		l.pending = new(*l.pending)
		if driver := l.pending.driver; driver != nil && !driver.Drives().Gone() {
			l.pending.driver = l.railway.Driver(driver.Number())
		}
	}
}

// Conversation returns how the line stands.
func (l *Line) Conversation() Conversation {
	c := Conversation{With: l.with, Where: l.where, Said: l.said}
	if l.pending != nil {
		c.Said, c.Dictated = l.pending.said, l.pending.meant
	}
	return c
}

// ReadsBack reports whether a read-back waits.
func (l *Line) ReadsBack() bool { return l.pending != nil }

// HasQuestions reports whether any neighbour's question rings or is on the line.
func (l *Line) HasQuestions() bool { return len(l.questions) > 0 }

// Ringing lists the calls that wait, the oldest first. The caller must not keep or change it.
func (l *Line) Ringing() []Call { return l.ringing }

// Ring has somebody call the dispatcher.
func (l *Line) Ring(from interlocking.Ref, says interlocking.Reason) {
	if len(l.ringing) == callsKept {
		l.replyTo(l.ringing[0].Says, false)
		l.ringing = l.ringing[1:] // that one has given up
	}
	now := l.railway.Now()
	l.ringing = append(l.ringing, Call{from, says, now})
	l.railway.Reported(says)
	l.log.Add(interlocking.Event{At: now, Kind: Rang, Subject: from})
}

// StopRinging drops the calls that have been overtaken.
func (l *Line) StopRinging(overtaken func(Call) bool) {
	l.ringing = slices.DeleteFunc(l.ringing, overtaken)
}

// Answer takes the oldest call.
func (l *Line) Answer() interlocking.Reason {
	if len(l.ringing) == 0 {
		return interlocking.Reason{Cause: NobodyRings}
	}
	call := l.ringing[0]
	l.ringing = l.ringing[1:]
	l.Say(call.From, call.Says)
	return interlocking.Reason{}
}

// HangUp ends the conversation. What has been read back but not confirmed does not hold, and a neighbour takes it for a no.
func (l *Line) HangUp() {
	l.Reply(false)
	l.dropReadBack()
	l.with, l.where, l.said = interlocking.Ref{}, interlocking.Reason{}, interlocking.Reason{}
}

// Say has somebody speak to the dispatcher, which ends the conversation with anybody else.
func (l *Line) Say(who interlocking.Ref, what interlocking.Reason) {
	if who != l.with {
		l.HangUp()
	}
	l.Reply(false)
	l.with, l.where, l.said = who, interlocking.Reason{}, what
	if driver := l.railway.Driver(field.TrainID(who.Name)); who.Kind == interlocking.ATrain && driver != nil && present(driver) {
		l.where = whereabouts(driver)
	}
	l.log.Add(interlocking.Event{At: l.railway.Now(), Kind: Spoke, Subject: who, Detail: what})
}
