package layouts

// Condition is something that relays can know. The types below are all there are.
type Condition interface{ condition() }

type (
	// AllOf holds if each of its parts does.
	AllOf []Condition
	// AnyOf holds if one of its parts does.
	AnyOf []Condition
	// Not holds if its part does not.
	Not struct{ Part Condition }
	// Occupied holds if one of the sections reads as occupied.
	Occupied []*Section
	// Headed holds if one of the sections holds a vehicle that was last seen to move in a direction.
	Headed struct {
		Sections  []*Section
		Direction Direction
	}
	// Moving holds while a train is in the throat of one of the routes, whether or not it was set.
	Moving RouteSet
	// Unlit holds if a signal is dark: it has no power, or the lamp that it needs is dead.
	Unlit struct{ Signal *Signal }
	// Warns holds while a crossing really warns, whether or not it is told to.
	Warns struct{ Crossing *Crossing }
	// Detected holds if points are detected in a lie.
	Detected Setting
	// Keyed holds if a wisselsleutel is turned to a lie.
	Keyed Setting
	// Frost holds while it freezes.
	Frost struct{}
	// Showing holds if a signal is fed with some kind of aspect.
	Showing struct {
		Signal *Signal
		State  SignalState
	}
	// BulbOut holds if a signal's lamp of some colour is dead.
	BulbOut struct {
		Signal *Signal
		Colour Colour
	}
	// Dot holds if a beginknop is turned down (BS) or up (AUT).
	Dot struct {
		Signal *Signal
		Mode   Mode
	}
	// Offered holds while the neighbour has a train for a line.
	Offered struct{ Line *Track }
	// PastTheHour holds for the same part of every hour.
	PastTheHour struct{ From, To Tick }
	// Taken holds while a line's direction is locked.
	Taken struct{ Line *Track }
	// Supplied holds if a station is in some state.
	Supplied struct {
		Station *Station
		State   StationState
	}
)

// SignalState is a class of aspects.
type SignalState string

// The classes of aspect. Proceed is any aspect but the other three.
const (
	AtStop    SignalState = "stop"
	OnSight   SignalState = "on-sight"
	ShowWhite SignalState = "white"
	Proceed   SignalState = "proceed"
	// ShowYellow and ShowGreen divide Proceed.
	ShowYellow SignalState = "yellow"
	ShowGreen  SignalState = "green"
)

// StationState is something that can be true of a station's power or link.
type StationState string

// The states of a station.
const (
	// OnMains: the supply is healthy.
	OnMains StationState = "mains"
	// Alarmed: the supply has failed, and says so.
	Alarmed StationState = "alarm"
	// Dead: there is neither mains nor battery.
	Dead StationState = "dead"
	// Restored: power is back, and the points wait to be freed.
	Restored StationState = "restored"
	// Linked: the transmission to the panel works.
	Linked StationState = "linked"
)

func (AllOf) condition()       {}
func (AnyOf) condition()       {}
func (Not) condition()         {}
func (Occupied) condition()    {}
func (Headed) condition()      {}
func (Moving) condition()      {}
func (Unlit) condition()       {}
func (Warns) condition()       {}
func (Detected) condition()    {}
func (Keyed) condition()       {}
func (Frost) condition()       {}
func (Showing) condition()     {}
func (BulbOut) condition()     {}
func (Dot) condition()         {}
func (Offered) condition()     {}
func (PastTheHour) condition() {}
func (Taken) condition()       {}
func (Supplied) condition()    {}

// These elements are conditions too. A relay holds while up, a claim while it
// lasts, a crossing while it is told to warn, a fault while present, an arrow while its
// line is set that way, and a set of routes while one of them is set or held.
func (*Relay) condition()          {}
func (*Claim) condition()          {}
func (*Crossing) condition()       {}
func (*Fault) condition()          {}
func (Arrow) condition()           {}
func (RouteSet) condition()        {}
func (ControlPosition) condition() {}
