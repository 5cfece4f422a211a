// Package planning finds the next route that each train needs, and whether it can be had without locking others in.
// It works on whatever picture of the railway it is given: the dispatcher's worksheet, or what the staff outside see.
package planning

import (
	"tco/interlocking"
	"tco/interlocking/internal/terms"
	"tco/interlocking/internal/walk"
	"tco/interlocking/internal/ways"
	"tco/layouts"
)

// Booking is what the timetable and the telephone have settled about a train.
type Booking interface {
	ID() terms.TrainID
	// Plan is nil for a train without a destination. PortionPlan is nil unless it is to leave a portion behind.
	Plan() *ways.Plan
	PortionPlan() *ways.Plan
	// Calls lists the stops still to be made, the present one first. The caller must not keep it.
	Calls() []terms.Call
	LeavesAt() (at layouts.Tick, calling bool)
	// Worked is true for a train of a departure list, which may change ends, or be split or joined.
	Worked() bool
	// Arrival is nil once the train is on the railway.
	Arrival() *Arrival
	// Promised is the hop that other staff are to set for it, or nil. MayMeetStaff is false if none ever will.
	Promised() *ways.Hop
	MayMeetStaff() bool
	// Meets names the train that stands ready to be coupled to it, or is empty.
	Meets() terms.TrainID
	// TooSoonFor reports whether it would be in the way of the train that it is to join, on a track.
	TooSoonFor(*layouts.Track) bool
}

// Arrival is how a train waits to come onto the railway.
type Arrival struct {
	Edge    *layouts.Edge
	ReadyAt layouts.Tick
	// Accepted is true once a way is kept open for it, and StartsHere if it is to be made at the post.
	Accepted, StartsHere bool
}

// Position is where a train is taken to be.
type Position interface {
	// Path runs from tail to head. It is empty for a train that is not on the railway.
	Path() []*layouts.Segment
	Head() layouts.Distance
	Direction() layouts.Direction
	Running() bool
	Wrecked() bool
	// HeldAt returns the signal at stop that it stands before and since when, or nil.
	HeldAt() (*layouts.Signal, layouts.Tick)
	// Lies says how the points lie that it comes to.
	Lies() walk.Lies
}

// Train is one of a Railway's.
type Train struct {
	Booking
	Position
	// These only save working them out again.
	reach   knownReach
	verdict verdict
}

// Present reports whether the train is on the railway.
func (t *Train) Present() bool { return len(t.Path()) > 0 }

// Front returns the segment under its head.
func (t *Train) Front() *layouts.Segment { return t.Path()[len(t.Path())-1] }

// Railway is a picture of the traffic.
type Railway interface {
	Now() layouts.Tick
	// Revision changes whenever a route or an occupation may have, and Commitments whenever a way is promised or chosen.
	Revision() int
	Commitments() int
	// Trains lists those that are on the railway or wait to be, in the order in which they were offered.
	Trains() []*Train
	// Vehicles lists what stands about without a driver.
	Vehicles() []Vehicle
	Routed(*layouts.Signal) bool
	// Cleared reports whether a signal that other staff work is known to be off.
	Cleared(*layouts.Signal) bool
	Check(interlocking.Request) (*layouts.Route, interlocking.Reason)
	// Occupied reports whether anything is in a section, and Ahead whether anything on a segment is ahead of a train.
	Occupied(*layouts.Section) bool
	Ahead(*Train, *layouts.Segment) bool
	Holding(neighbour string) bool
}

// Vehicle is an obstacle.
type Vehicle struct {
	Path []*layouts.Segment
	Head layouts.Distance
}

// Planner plans on one picture.
type Planner struct {
	railway  Railway
	tracks   *ways.Map
	searches ways.Memory
	named    namedTracks
}

// New returns a planner.
func New(r Railway, tracks *ways.Map) *Planner { return &Planner{railway: r, tracks: tracks} }

// SettingDistance sets a route early enough for the driver to see only green.
const SettingDistance = 4 * layouts.Kilometre
