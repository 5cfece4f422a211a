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

// Desk is the clock, the timetable, and what has been said and agreed over the telephone.
type Desk interface {
	Now() layouts.Tick
	// Trains lists those that have been offered or are on the railway. The caller must not keep or change the list.
	Trains() []Listed
	// Commitments changes whenever a way is promised or chosen.
	Commitments() int
	// Ringing returns who has rung longest without an answer. What they have to say is not known until then.
	Ringing() (from interlocking.Ref, rings bool)
	RingsFrom(interlocking.Ref) bool
	Line() Line
	// Holding reports whether a neighbour has agreed to send nothing, and Warned lists what he warns his trains of.
	Holding(neighbour string) bool
	Warned(neighbour string) []interlocking.Ref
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

// Line is how the telephone stands.
type Line struct {
	With interlocking.Ref
	// ReadBack is true while one waits to be confirmed, and Misheard if it differs from what was dictated.
	ReadBack, Misheard bool
	Works              []Works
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
