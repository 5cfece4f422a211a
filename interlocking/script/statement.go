package script

import (
	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/seat"
	"tco/layouts"
	"tco/layouts/source"
)

// Role says who does an action.
type Role int

// The roles.
const (
	// Instructor sets the scene: trains, faults, weather, who plays whom.
	Instructor Role = iota
	// AtPanel is the dispatcher working the panel.
	AtPanel
	// AtDesk is the dispatcher doing anything else, such as telephoning.
	AtDesk
	// Outside is a driver, shunter or technician.
	Outside
)

// action changes the railway, or says why not.
type action func(*Session) interlocking.Reason

// Statement is one command, ready to be carried out. An empty line gives the zero value, which does nothing.
type Statement struct {
	// Text is the command written out again, without comment or extra space.
	Text string
	Pos  source.Pos
	Role Role
	About

	// A statement has act if it changes the railway, and run if it does not or only lets time pass.
	act action
	run func(*Session) error
	// attempt is true for an action behind `try` or `expect refused`.
	attempt bool
	// train must exist by the time that it is carried out.
	train field.TrainID
	// plans is true if that train may also be one that has yet to be offered.
	plans bool
	// at is the post of a railway that it is for, if it was read elsewhere, and ownText how it reads there.
	at      *Session
	ownText string
	// everywhere is true for an action that run does at each post.
	everywhere bool
	// addresses is true for `post NAME`, railwayWide for what one post does for all, and prints for a question.
	addresses, railwayWide, prints bool
}

// About says what a statement works or waits for, so that a lesson can point at it.
type About struct {
	// Verb is the first word of an action. Train is whom it is said to, and Order is set for `order` and `dictate`.
	Verb  string
	Train field.TrainID
	Order field.Order
	// restriction is set for a hold, a halt, an order, a reminder put on and a key turned.
	restriction seat.Action
	// answer is what is said back, by the train or else by whoever is on the line.
	answer interlocking.Reason

	Choice       interlocking.Choice
	Call         interlocking.Call
	Signal       *layouts.Signal
	Track        *layouts.Track
	Points       *layouts.Points
	Control      *layouts.Control
	Announcement *layouts.Announcement
	// Request is set for `route`. `cancel` has Choice and Signal.
	Request *interlocking.Request
	// Concerns is set for `call technician`, and tells which faults he would find.
	Concerns func(field.Fault) bool
	// Workplace is set for `staff at`.
	Workplace *layouts.Workplace
	// Breaks is set for `fault`, unless that is left to chance.
	Breaks []field.Fault
	// Forms is set for `dictate`, and Form is the first of them.
	Form  *field.Form
	Forms []field.Form
	// Presses holds the single presses that `route` and `cancel` stand for.
	Presses []string
	// A `wait` has Wait, and with Until that is its limit.
	Wait  layouts.Tick
	Until *Condition
	// `journal lesson` has Lesson and Mode.
	Lesson, Mode string
	// Help is true for `hint`, `hints` and `autoroutes`.
	Help bool
}

// Cancels reports whether it takes a signal's route back.
func (a About) Cancels() bool { return a.Choice == interlocking.Herr && a.Signal != nil }

// IsAction reports whether the statement changes the railway.
func (st Statement) IsAction() bool { return st.act != nil || st.everywhere }

// IsQuestion reports whether the statement leaves the railway and its clock alone.
func (st Statement) IsQuestion() bool { return !st.IsAction() && !st.attempt && st.Wait == 0 }
