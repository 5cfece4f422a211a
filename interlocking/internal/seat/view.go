// Package seat is all that a dispatcher can know and do: the View, and the Actions.
// It imports neither the field nor the railway, so whoever sits in it cannot look outside.
package seat

import (
	"tco/interlocking"
	"tco/interlocking/internal/planning"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// View is the panel and the telephone, as they are now.
type View struct {
	*Panel
	Desk
}

// Promised returns why no train may be sent onto a line, if that has been promised to a neighbour.
func (v *View) Promised(line *layouts.Track) interlocking.Reason {
	for _, p := range v.Promises() {
		if p.Ours && p.Bars(line) {
			return interlocking.Reason{Cause: terms.Promised, Subject: interlocking.Label(p.Neighbour), Obstacle: interlocking.TrackRef(line)}
		}
	}
	return interlocking.Reason{}
}

// Check is the panel's, but a promise counts as a refusal too.
func (v *View) Check(q interlocking.Request) (*layouts.Route, interlocking.Reason) {
	if why := v.Promised(q.To); why.Given() {
		return nil, why
	}
	return v.Panel.Check(q)
}

// Desk is the clock, the timetable, and what has been said and agreed over the telephone.
type Desk interface {
	Now() layouts.Tick
	// Trains lists those that have been offered or are on the railway. The caller must not keep or change the list.
	// News is true if it, or the Word of any, has changed since the last call.
	Trains() (listed []Listed, news bool)
	// Commitments changes whenever a way is promised or chosen.
	Commitments() int
	// Ringing returns who has rung longest without an answer. What they have to say is not known until then.
	Ringing() (from interlocking.Ref, rings bool)
	RingsFrom(interlocking.Ref) bool
	Line() Line
	// Question is a neighbour's that waits for a Reply, or nil.
	Question() *terms.Question
	Works() []Works
	// Holding reports whether a neighbour has agreed to send nothing, and Warned lists what he warns his trains of.
	Holding(neighbour string) bool
	Warned(neighbour string) []interlocking.Ref
	// Promises lists all that has been asked of the neighbours, and promised to them.
	Promises() []terms.Promise
	// Told lists the crossings that other posts have been told are faulty.
	Told() []*layouts.Crossing
	// BlockFree reports whether the post beyond a cut has given the track up to its first signal free.
	// That it says so is our assumption.
	BlockFree(*layouts.Cut) bool
	// Reported returns a call to the technician that is still open, and on which he would find a suspect; or nil.
	Reported(Suspect) Visit
	// Faulty returns the crossing that a storingsmelder shows, or nil; or that it is out of order itself.
	Faulty(*layouts.Storingsmelder) (c *layouts.Crossing, off bool)
	// ShuntersWord says where he has a crank in, and how those points lie.
	ShuntersWord() []layouts.Setting
}

// Visit is a call to the technician.
type Visit interface {
	// EndsWith reports whether some words of his are the outcome.
	EndsWith(said interlocking.Reason) bool
}

// Line is how a read-back stands.
type Line struct {
	With interlocking.Ref
	// ReadBack is true while one waits to be confirmed, and Misheard if it differs from what was dictated.
	ReadBack, Misheard bool
}

// Works is a track that the foreman has asked for.
type Works struct {
	Track *layouts.Track
	Takes layouts.Tick
	// Granted is true from the read-back until the track is taken back, and Clear from his all-clear.
	Granted, Clear bool
}

// Listed is a train on the dispatcher's list.
type Listed interface {
	planning.Booking
	Stock() terms.Stock
	// Due is when it should come, or start.
	Due() layouts.Tick
	// Word is the last that was heard of it. It is nil until the train has come.
	Word() *Word
}

// Word is what is heard of a train: from the neighbour who sends it, and from its driver when he stops, starts or is spoken to.
// In between, nobody knows where it is. That drivers report so often is our assumption.
type Word struct {
	At layouts.Tick
	// Path runs from tail to head.
	Path      []*layouts.Segment
	Head      layouts.Distance
	Direction layouts.Direction
	Speed     layouts.Speed
	// Stands says why the train does. HeldAt is the signal at stop that it waits for, since HeldSince.
	Stands    interlocking.Reason
	HeldAt    *layouts.Signal
	HeldSince layouts.Tick
	// WithNeighbour is true while its head is on the track of another post.
	WithNeighbour bool
	// Pace, unless 0, is all that he will do up to PacedTo, since he is early.
	Pace    layouts.Speed
	PacedTo layouts.Distance
	Orders
}

// Orders is what a driver has been told and is to keep to. Signals count the main ones from where he spoke.
type Orders interface {
	Halted() bool
	OnSight() bool
	// MayPass is the signal that his STS or permission is for, or nil.
	MayPass() *layouts.Signal
	WarnedBeyond(signals int, c *layouts.Crossing) bool
	CautionedBeyond(signals int, at layouts.Distance) bool
}
