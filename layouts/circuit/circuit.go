// Package circuit traces a layout's conditions back through its relays, to what they hang on.
// It supports the other packages, and is not offered to other programs.
package circuit

import (
	"slices"

	"tco/layouts"
)

// Inputs lists the things that can change some conditions. Each is there once.
type Inputs struct {
	Sections  []*layouts.Section
	Points    []*layouts.Points
	Keys      []*layouts.Points
	Controls  []*layouts.Control
	Signals   []*layouts.Signal
	Routes    []layouts.RouteSet
	Lines     []*layouts.Track
	Crossings []*layouts.Crossing
	Stations  []*layouts.Station
	Faults    []*layouts.Fault
	Relays    []*layouts.Relay
	// Bulbs lists the signals whose lamps are proved.
	Bulbs []*layouts.Signal
}

// Add appends the things that are not in a list yet.
func Add[T comparable](list []T, things ...T) []T {
	for _, thing := range things {
		if !slices.Contains(list, thing) {
			list = append(list, thing)
		}
	}
	return list
}

// Trace adds what some conditions hang on. A nil one hangs on nothing.
func (in *Inputs) Trace(conditions ...layouts.Condition) {
	for _, condition := range conditions {
		in.trace(condition)
	}
}

func (in *Inputs) trace(condition layouts.Condition) {
	switch c := condition.(type) {
	case layouts.AllOf:
		in.Trace(c...)
	case layouts.AnyOf:
		in.Trace(c...)
	case layouts.Not:
		in.trace(c.Part)
	case *layouts.Relay:
		if !slices.Contains(in.Relays, c) {
			in.Relays = append(in.Relays, c)
			in.Trace(c.When, c.Reset)
		}
	case *layouts.Claim:
		for _, term := range c.Terms {
			in.Routes = append(in.Routes, term.Routes)
		}
	case layouts.RouteSet:
		in.Routes = append(in.Routes, c)
	case layouts.Moving:
		in.Routes = append(in.Routes, layouts.RouteSet(c))
	case layouts.ControlPosition:
		in.Controls = Add(in.Controls, c.Control)
	case layouts.Keyed:
		in.Keys = Add(in.Keys, c.Points)
	case layouts.Detected:
		in.Points = Add(in.Points, c.Points)
	case layouts.Occupied:
		in.Sections = Add(in.Sections, c...)
	case layouts.Headed:
		in.Sections = Add(in.Sections, c.Sections...)
	case layouts.Showing:
		in.Signals = Add(in.Signals, c.Signal)
	case layouts.Dot:
		in.Signals = Add(in.Signals, c.Signal)
	case layouts.BulbOut:
		in.Bulbs = Add(in.Bulbs, c.Signal)
	case layouts.Unlit:
		in.Signals, in.Bulbs = Add(in.Signals, c.Signal), Add(in.Bulbs, c.Signal)
	case layouts.Arrow:
		in.Lines = Add(in.Lines, c.Line)
	case layouts.Taken:
		in.Lines = Add(in.Lines, c.Line)
	case layouts.Offered:
		in.Lines = Add(in.Lines, c.Line)
	case *layouts.Crossing:
		in.Crossings = Add(in.Crossings, c)
	case layouts.Warns:
		in.Crossings = Add(in.Crossings, c.Crossing)
	case layouts.Supplied:
		in.Stations = Add(in.Stations, c.Station)
	case *layouts.Fault:
		in.Faults = Add(in.Faults, c)
	}
}
