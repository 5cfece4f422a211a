package layouts

import (
	"slices"

	"tco/layouts/source"
)

// Mode is the keuzeknop with which a route is set.
type Mode string

// The modes.
const (
	NORM Mode = "NORM"
	BS   Mode = "BS"
	AUT  Mode = "AUT"
)

// Modes lists them in the order of the panel.
var Modes = []Mode{NORM, BS, AUT}

// Route is one path from a controlled signal to a track.
type Route struct {
	ID   int
	Name string
	From *Signal
	To   *Track
	// Segments and Sections cover the throat, from the signal to the start of the track.
	Segments []*Segment
	Sections []*Section
	// Entry is the first section of the track.
	Entry *Section
	// Block covers the throat and the track, up to the next signal.
	Block  Block
	Points []RoutePoints
	Modes  []Mode
	// Preferred is true for the path that is tried first between these ends.
	Preferred bool
	// Turnout is the lowest speed of a diverging leg, or 0.
	Turnout   Speed
	Crossings []*Crossing
	Delays    []*Delay
	StopDoor  *StopDoor
	// ModesClause is the clause that changes the modes of this route or of a route beside it.
	ModesClause Clause
}

// RoutePoints is a lie that a route requires.
type RoutePoints struct {
	Points *Points
	Lie    Lie
	// Until is the index of the section with which the points are released.
	Until int
}

// Needs returns the lie that the route requires of points, or NoLie.
func (r *Route) Needs(p *Points) Lie {
	for _, need := range r.Points {
		if need.Points == p {
			return need.Lie
		}
	}
	return NoLie
}

// Allows reports whether the route can be set in a mode.
func (r *Route) Allows(m Mode) bool { return slices.Contains(r.Modes, m) }

// RouteSet holds a flag for each route, by ID. The zero value is empty.
type RouteSet []bool

// Has reports whether a route is in the set.
func (s RouteSet) Has(r *Route) bool { return r.ID < len(s) && s[r.ID] }

// Cancelling says how long a signal's cancelled route stays locked.
type Cancelling struct {
	Time Tick
	// Approach, if it has sections and all are clear, frees the route at once.
	Approach []*Section
	Clause   Clause
}

// Through allows doorkoppelen: one end button sets the routes to and from a signal.
type Through struct {
	// Routes, unless empty, limits the routes to the signal that couple through.
	Routes RouteSet
	// Clear must all be unoccupied.
	Clear  []*Section
	Clause Clause
}

// Coupling drives points outside a route to follow others.
type Coupling struct {
	Leader, Follower       *Points
	LeaderLie, FollowerLie Lie
	// ByKey is true if the leader's wisselsleutel has the same effect as a route.
	ByKey bool
	// Required is true if no route over the leader may clear without the follower.
	Required bool
	// Unless, if not nil, suspends it.
	Unless Condition
	Clause Clause
}

// Announcement tells the dispatcher that a train is nearing a signal.
type Announcement struct {
	ID     int
	Name   string
	Signal *Signal
	// Sections run from the signal back to the joint that starts the announcement.
	Sections []*Section
	Lamp     *Lamp
	Clause   Clause
}

// CrossingKind is the type of a crossing or warning system.
type CrossingKind string

// The kinds of crossing.
const (
	Ahob CrossingKind = "ahob"
	Aob  CrossingKind = "aob"
	Aki  CrossingKind = "aki"
	Haki CrossingKind = "haki"
	Wubo CrossingKind = "wubo"
	Wido CrossingKind = "wido"
	Awi  CrossingKind = "awi"
	// Manned has barriers that somebody works.
	Manned CrossingKind = "manned"
)

// Barriers reports whether this kind has barriers.
func (k CrossingKind) Barriers() bool { return k == Ahob || k == Aob || k == Manned }

// Public reports whether this kind protects road users; the others warn staff.
func (k CrossingKind) Public() bool { return k.Barriers() || k == Aki || k == Haki }

// Crossing is a level crossing or a warning system, over one or more rails.
type Crossing struct {
	ID   int
	Name string
	Kind CrossingKind
	// Nodes is empty for a crossing beyond the layout's edge.
	Nodes []*Node
	// Watched is true if one of this post's storingsmelders shows its faults.
	Watched bool
	// Reach is the length of the announcement path.
	Reach Distance
	// Only limits the announcement to moves in one direction.
	Only Direction
	// AtOnce holds the routes that start the warning without a train.
	AtOnce RouteSet
	// When is a further reason to warn, and Unless cuts the announcement path. Either may be nil.
	When, Unless Condition
	Clause       Clause
}

// Delay keeps a signal at stop until crossings have warned long enough.
type Delay struct {
	Time      Tick
	Crossings []*Crossing
	Clause    Clause
}

// StopDoor is a pair of STOP and DOOR buttons. After STOP, Signal waits for the train's call.
type StopDoor struct {
	ID     int
	Name   string
	Signal *Signal
	Routes RouteSet
	// Signal clears when Timing has been occupied for Time.
	Timing []*Section
	Time   Tick
	// Lead is the end of Time in which the crossings behind Signal close. Those that are closing already shorten it.
	Lead Tick
	// Crossings are those, if Signal has no routes whose delays name them.
	Crossings []*Crossing
	// DoorForAUT refuses AUT with STOP.
	DoorForAUT bool
	Widget
}

// Claim is a lock that routes put on something beside the track, and that outlasts them.
type Claim struct {
	ID    int
	Name  string
	Terms []*ClaimTerm
}

// ClaimTerm says when some routes give a claim up.
type ClaimTerm struct {
	Routes RouteSet
	// Past is the section that the train must have left; nil means the whole throat.
	Past   *Section
	Time   Tick
	Clause Clause
}

// Relay remembers or delays a condition.
type Relay struct {
	ID   int
	Name string
	// Without Reset the relay follows When. With it, the relay picks up as
	// When becomes true, and stays up until Reset.
	When, Reset Condition
	// Pick and Drop delay its two movements.
	Pick, Drop Tick
	// Pos is not set for the timer of a `for`.
	Pos source.Pos
}

// Rule gives a condition its effects on the railway.
type Rule struct {
	ID     int
	Pos    source.Pos
	When   Condition
	Why    Text
	Clause Clause
	// Hold keeps signals at stop, White makes them show white, and Clear clears Worked ones.
	Hold, White, Clear []*Signal
	// Dim and DimNumber lower the light of signals, and of their number indicators.
	Dim, DimNumber []*Signal
	// Forbid refuses routes. Cancel takes routes back as the condition becomes true.
	Forbid, Cancel RouteSet
	// ForbidModes, unless empty, limits Forbid to these.
	ForbidModes []Mode
	// KeepOut lists lines on which the neighbour sends nothing.
	KeepOut []*Track
	// Mistake means that the rules forbid letting the condition come true. Instead, if given, is what they ask.
	Mistake bool
	Instead Text
	// NoOnSight keeps the signals of the routes in Cancel from showing on sight.
	NoOnSight bool
	// HandsOff means that the rules forbid working the panel, although it still answers.
	HandsOff bool
	// Drive moves points and locks them.
	Drive []Setting
	// Disable takes points from the panel; Local gives them to staff on the spot; Heat keeps frost off.
	Disable, Local, Heat []*Points
	// Bar refuses positions of controls.
	Bar []ControlPosition
}

// Bridge is a movable bridge. Its own rules must keep trains off it.
type Bridge struct {
	ID   int
	Name string
	// Released holds while the bridge keeper may move it, and Open while it cannot carry a train.
	Released, Open Condition
}

// Setting is a set of points in a lie.
type Setting struct {
	Points *Points
	Lie    Lie
}

// SelfSetting is a route that sets itself while a condition holds, and is cancelled when that ends.
type SelfSetting struct {
	ID    int
	Route *Route
	While Condition
	// Ask sets the route once each time it becomes true. Without it the route stands, as with AUT.
	Ask    Condition
	Clause Clause
}

// Station is a part of the layout with its own power supply and its own link to the panel.
type Station struct {
	ID   int
	Name string
	// Post is true for the room that holds the panel, which has no track.
	Post bool
	// OnTheSpot is true if its relays are wired straight to the panel, so that it has no transmission to fail by chance.
	OnTheSpot bool
	// Battery is how long the station runs without mains.
	Battery Tick
	// Free unlocks the points after power has returned.
	Free         Condition
	Clause       Clause
	from, to     Distance
	cancelClause Clause
}
