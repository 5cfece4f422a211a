package telephone

import (
	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
)

// Driver is who answers for one train's number, from the offer until it has gone.
type Driver interface {
	Number() field.TrainID
	// Drives returns his train, which changes when it is split or joined.
	Drives() *field.Train
	HasEntered() bool
	// Waits returns how a train stands that has not entered. Offered is false for one that is to start at the post.
	Waits() (wait Wait, offered bool)
	Cab() *Cab
}

// Wait is a train at a neighbour's.
type Wait struct {
	Neighbour string
	// Why is not given before the train is due, which it is from Since.
	Why   interlocking.Reason
	Since layouts.Tick
	// Unforeseen is true if it is kept out by something other than the dispatcher's own wish or plan.
	Unforeseen bool
}

// Cab is what the telephone has to remember of one driver.
type Cab struct {
	// told is what he or the neighbour last rang about; inspecting is the faulty section that the train is in.
	told       interlocking.Cause
	inspecting *layouts.Section
	// toldDark is the dark signal that he has stood at and rung about, and passedDark the last that he has gone by.
	toldDark, passedDark *layouts.Signal
	// named is what he last called the signal askedAt.
	askedAt, named *layouts.Signal
	// couplesFrom is the train's length when he was asked to couple, or 0.
	couplesFrom layouts.Distance
	lookout     lookout
}

func present(driver Driver) bool { return driver.HasEntered() && !driver.Drives().Gone() }

// absent returns why a driver cannot be spoken to: the train has not come yet, or has gone.
func (l *Line) absent(driver Driver) interlocking.Reason {
	if !present(driver) {
		return l.railway.Doing(driver)
	}
	return interlocking.Reason{}
}

func front(t *field.Train) *layouts.Segment { return t.Path()[len(t.Path())-1] }
