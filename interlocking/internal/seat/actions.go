package seat

import (
	"tco/interlocking"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// Action is something that a dispatcher does. The types in this file are all that there are.
type Action interface{ isAction() }

// Hands carry an action out, and return why not if it is refused.
type Hands func(Action) interlocking.Reason

// At the panel.
type (
	// SetRoute does all that the panel's style needs for a route.
	SetRoute struct{ interlocking.Request }
	// Cancel takes back a signal's route.
	Cancel struct{ Signal *layouts.Signal }
	// TurnKey turns a wisselsleutel; NoLie is its middle.
	TurnKey struct{ layouts.Setting }
	// Work puts a control in a position, or presses a button. One that is outside is worked by the shunter.
	Work struct {
		layouts.ControlPosition
		// Held keeps a button down that would be let go of at once.
		Held bool
	}
	// Acknowledge silences an announcement.
	Acknowledge struct{ Announcement *layouts.Announcement }
	// Remind puts a reminder on a control, or takes it Off.
	Remind struct {
		Control interlocking.Ref
		Off     bool
	}
	// ReplaceLamp gives a lamp a new bulb.
	ReplaceLamp struct{ Lamp *layouts.Lamp }
)

// On the telephone.
type (
	// Answer takes the oldest call.
	Answer struct{}
	// Confirm makes a read-back hold.
	Confirm struct{}
	// Correct says the message again.
	Correct struct{}
	// Dictate reads all of a train's orders to its driver.
	Dictate struct {
		Train terms.TrainID
		// Crossings get OVW, and each of Cautions a VR. Pass, unless nil, is the signal that he may pass at stop.
		Crossings []*layouts.Crossing
		Cautions  []Stretch
		Pass      *layouts.Signal
	}
	// Tell gives a driver a Request that needs no form.
	Tell struct {
		Train terms.TrainID
		Request
	}
	// Fetch sends a locomotive up behind a stranded train.
	Fetch struct{ Locomotive, Stranded terms.TrainID }
	// Report calls the technician to a place, with a Symptom if the dispatcher can know one.
	Report struct {
		Place   Suspect
		Symptom Failure
	}
	// Crank has the shunter wind points to a lie, or with NoLie take his crank out.
	Crank struct{ layouts.Setting }
	// Hold asks a neighbour to hold his trains, or with Off to send them again.
	Hold struct {
		Neighbour string
		Off       bool
	}
	// Warn asks a neighbour to warn his trains of a crossing or a signal, or with Off to stop doing so.
	Warn struct {
		Neighbour string
		Danger    interlocking.Ref
		Off       bool
	}
	// AskTrack asks the post at the other end of a line to keep it empty for a train, or with Off gives it back.
	AskTrack struct {
		Track *layouts.Track
		Train terms.TrainID
		Off   bool
	}
	// TellBlocked tells that post that the line is blocked, or with Off that it no longer is.
	TellBlocked struct {
		Track *layouts.Track
		Off   bool
	}
	// TellPost tells the post that keeps a crossing that it is faulty, or Sound again.
	TellPost struct {
		Crossing *layouts.Crossing
		Sound    bool
	}
	// Reply answers a neighbour's question.
	Reply struct{ Yes bool }
	// Grant gives the foreman a track until a time.
	Grant struct {
		Track *layouts.Track
		Until layouts.Tick
	}
	// TakeBack puts it in service again.
	TakeBack struct{ Track *layouts.Track }
)

// Stretch runs between two kilometres.
type Stretch struct {
	From, To layouts.Distance
	// Inspect asks the driver to say what he has seen.
	Inspect bool
}

// Request is a word to a driver.
type Request int

// The requests.
const (
	Halt Request = iota
	GoOn
	SayWhy
	Couple
	Reverse
)

func (SetRoute) isAction()    {}
func (Cancel) isAction()      {}
func (TurnKey) isAction()     {}
func (Work) isAction()        {}
func (Acknowledge) isAction() {}
func (Remind) isAction()      {}
func (ReplaceLamp) isAction() {}
func (Answer) isAction()      {}
func (Confirm) isAction()     {}
func (Correct) isAction()     {}
func (Dictate) isAction()     {}
func (Tell) isAction()        {}
func (Fetch) isAction()       {}
func (Report) isAction()      {}
func (Crank) isAction()       {}
func (Hold) isAction()        {}
func (Warn) isAction()        {}
func (AskTrack) isAction()    {}
func (TellBlocked) isAction() {}
func (TellPost) isAction()    {}
func (Reply) isAction()       {}
func (Grant) isAction()       {}
func (TakeBack) isAction()    {}

// AtPanel reports whether an action works the interlocking from the panel. A control with a wire of its own does not.
func AtPanel(a Action) bool {
	switch a := a.(type) {
	case SetRoute, Cancel, TurnKey:
		return true
	case Work:
		return !a.Control.Outside && a.Control.Station != nil
	}
	return false
}
