package field

import (
	"tco/interlocking"
	"tco/interlocking/internal/terms"
)

// What happens outside.
const (
	TrainEntered    interlocking.EventKind = "train-entered"
	TrainPlaced     interlocking.EventKind = "train-placed"
	TrainLeft       interlocking.EventKind = "train-left"
	TrainCalls      interlocking.EventKind = "train-calls"
	TrainDeparts    interlocking.EventKind = "train-departs"
	TrainMissed     interlocking.EventKind = "train-missed"
	TrainHeld       interlocking.EventKind = "train-held"
	TrainReversed   interlocking.EventKind = "train-reversed"
	TrainCoupled    interlocking.EventKind = "train-coupled"
	TrainUncoupled  interlocking.EventKind = "train-uncoupled"
	TrainBrakesHard interlocking.EventKind = "train-brakes-hard"
	PassedByOrder   interlocking.EventKind = "passed-by-order"
	OrderGiven      interlocking.EventKind = "order-given"
)

// Accidents, and what comes close.
const (
	PassedAtStop interlocking.EventKind = "passed-at-stop"
	Collided     interlocking.EventKind = "collided"
	Derailed     interlocking.EventKind = "derailed"
	Trailed      interlocking.EventKind = "trailed"
	HitBuffer    interlocking.EventKind = "hit-buffer"
	OpenBridge   interlocking.EventKind = "open-bridge"
	OpenCrossing interlocking.EventKind = "open-crossing"
)

// IsAccident reports whether an event is one that must never happen.
func IsAccident(kind interlocking.EventKind) bool {
	switch kind {
	case PassedAtStop, Collided, Derailed, Trailed, HitBuffer, OpenBridge, OpenCrossing:
		return true
	}
	return false
}

// Why a train is as it is, and why the field refuses something.
const (
	Runs                             = terms.Runs
	RunsOnSight                      = terms.RunsOnSight
	BeforeSignal                     = terms.BeforeSignal
	BehindVehicle                    = terms.BehindVehicle
	AtBuffer                         = terms.AtBuffer
	Calling                          = terms.Calling
	Halted                           = terms.Halted
	Overran                          = terms.Overran
	Wrecked                          = terms.Wrecked
	Stranded                         = terms.Stranded
	Gone                             = terms.Gone
	StillMoving   interlocking.Cause = "train-moving"
	NoRoom        interlocking.Cause = "no-room"
	PlaceTaken    interlocking.Cause = "place-taken"
	NothingThere  interlocking.Cause = "nothing-there"
	NothingAhead  interlocking.Cause = "nothing-ahead"
	TooShort      interlocking.Cause = "too-short"
	NoSignalAhead interlocking.Cause = "no-signal-ahead"
	NeedsSTS      interlocking.Cause = "needs-sts"
	NoSuchFault   interlocking.Cause = "no-such-fault"
	NoCrank       interlocking.Cause = "no-crank"
)
