package interlocking

import (
	"slices"

	"tco/layouts"
)

// Detection is all that the logic learns from outside. Each list is indexed by ID.
type Detection struct {
	// Occupied holds the track circuits.
	Occupied []bool
	// Points holds the lie that is detected, or NoLie.
	Points []layouts.Lie
	// DeadBulbs holds the lamps of each signal that do not burn.
	DeadBulbs [][]layouts.Colour
	// HeldDown holds since when each crossing has been kept working by a fault, or Never.
	HeldDown []layouts.Tick
	// DeadCrossings holds those that do not answer when they are told to warn.
	DeadCrossings []bool
	// StuckLines holds the lines whose direction relays do not answer.
	StuckLines []bool
	// Offered holds the lines for which the neighbour has a train.
	Offered  []bool
	Supplies []Supply
	// Faults holds the layout's own faults.
	Faults []bool
	Frost  bool
}

// Supply is the state of a station's power and transmission.
type Supply struct {
	// Live is true on mains or on battery.
	Mains, Live bool
	// Alarm is true if a failure of the mains is signalled.
	Alarm  bool
	Linked bool
}

// Controls is all that the logic asks of the outside. Each list is indexed by ID.
type Controls struct {
	// Points holds the lie to which each motor runs, while Motors is true.
	Points []layouts.Lie
	Motors []bool
	Heated []bool
	// Aspects holds what each signal is fed with.
	Aspects []Aspect
	// Dimmed and DimmedNumbers hold the signals and number indicators at night strength.
	Dimmed, DimmedNumbers []bool
	// Warning holds the crossings that are told to warn.
	Warning []bool
	// OpenBridges holds those that cannot carry a train.
	OpenBridges []bool
}

func newDetection(l *layouts.Layout) *Detection {
	return &Detection{
		Occupied:      make([]bool, len(l.Sections)),
		Points:        slices.Repeat([]layouts.Lie{layouts.Plus}, len(l.Points.All)),
		DeadBulbs:     make([][]layouts.Colour, len(l.Signals.All)),
		HeldDown:      slices.Repeat([]layouts.Tick{layouts.Never}, len(l.Crossings.All)),
		DeadCrossings: make([]bool, len(l.Crossings.All)),
		StuckLines:    make([]bool, len(l.Tracks.All)),
		Offered:       make([]bool, len(l.Tracks.All)),
		Supplies:      slices.Repeat([]Supply{{Mains: true, Live: true, Linked: true}}, len(l.Stations.All)),
		Faults:        make([]bool, len(l.Faults.All)),
	}
}

func newControls(l *layouts.Layout) *Controls {
	return &Controls{
		Points:        slices.Repeat([]layouts.Lie{layouts.Plus}, len(l.Points.All)),
		Motors:        make([]bool, len(l.Points.All)),
		Heated:        make([]bool, len(l.Points.All)),
		Aspects:       make([]Aspect, len(l.Signals.All)),
		Dimmed:        make([]bool, len(l.Signals.All)),
		DimmedNumbers: make([]bool, len(l.Signals.All)),
		OpenBridges:   make([]bool, len(l.Bridges)),
		Warning:       make([]bool, len(l.Crossings.All)),
	}
}
