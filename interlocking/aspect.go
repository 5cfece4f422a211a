package interlocking

import (
	"math"
	"strconv"

	"tco/layouts"
)

// Beam is the light of an aspect.
type Beam uint8

// The beams.
const (
	Red Beam = iota
	Dark
	White
	YellowFlashing
	Yellow
	GreenFlashing
	Green
)

// Speeds that aspects give.
const (
	// SightSpeed is the most that a driver may do on sight.
	SightSpeed layouts.Speed = 30
	// SlowSpeed is what yellow and flashing green mean without a number.
	SlowSpeed layouts.Speed = 40
	// Unlimited stands for line speed.
	Unlimited layouts.Speed = 1000

	// Turnouts as fast as this are not signalled.
	plainTurnout layouts.Speed = 130
	// signalBraking, in m/s², is what a block's length is judged by.
	signalBraking = 0.81
)

// Aspect is what a signal shows. The zero value is stop.
type Aspect struct {
	Beam Beam
	// Speed is ten times the number shown, or 0.
	Speed layouts.Speed
}

func (a Aspect) String() string {
	name := [...]string{"stop", "dark", "white", "on-sight", "yellow", "green flashing", "green"}[a.Beam]
	if a.Speed == 0 {
		return name
	}
	return name + " " + strconv.Itoa(int(a.Speed/10))
}

// Is reports whether the aspect belongs to a class.
func (a Aspect) Is(state layouts.SignalState) bool {
	switch state {
	case layouts.AtStop:
		return a.Beam == Red
	case layouts.OnSight:
		return a.Beam == YellowFlashing
	case layouts.ShowWhite:
		return a.Beam == White
	case layouts.ShowYellow:
		return a.Beam == Yellow
	case layouts.ShowGreen:
		return a.Beam > Yellow
	}
	return a.Beam >= Yellow
}

// Passable reports whether a driver may pass the aspect.
func (a Aspect) Passable() bool { return a.Beam > Dark }

// Bulb returns the lamp that must burn to show the aspect.
func (a Aspect) Bulb() layouts.Colour {
	return [...]layouts.Colour{layouts.Red, "", layouts.White, layouts.Yellow, layouts.Yellow, layouts.Green, layouts.Green}[a.Beam]
}

// proceedAspect chooses the aspect for a clear block, and the speed at which
// the signal may then be passed, which the signal before it must announce.
func (il *Interlocking) proceedAspect(s *layouts.Signal, b layouts.Block, turnout layouts.Speed) (Aspect, layouts.Speed) {
	if turnout == 0 || turnout >= plainTurnout {
		turnout = Unlimited
	}
	var next, line layouts.Speed = 0, Unlimited
	switch {
	case b.Next != nil:
		next, line = il.signals[b.Next.ID].pass, b.Next.Approach().Speed
	case b.Open:
		next = Unlimited
	}
	if cut := il.layout.CutAhead(s, b); cut != nil && cut.Far.First != nil {
		far := s.Faces.Along(s.Node.X, cut.Far.Across(cut.Far.First.Node.X))
		if b.Next == nil || far < b.Length {
			b.Length = far
		}
		next, line = min(next, il.farEnds[cut.ID].Pass), min(line, cut.Far.First.Approach().Speed)
	}
	switch {
	case next < min(turnout, line):
		return Aspect{Yellow, next}, min(turnout, speedBefore(next, b.Length))
	case turnout == SlowSpeed:
		return Aspect{Beam: GreenFlashing}, turnout
	case turnout < Unlimited:
		return Aspect{GreenFlashing, turnout}, turnout
	}
	return Aspect{Beam: Green}, Unlimited
}

// speedBefore returns the speed, in whole tens, from which a train can slow to target within a distance.
func speedBefore(target layouts.Speed, distance layouts.Distance) layouts.Speed {
	const kmh = 3.6
	gain := int64(2 * signalBraking * kmh * kmh * float64(distance/layouts.Metre))
	return max(layouts.Speed(math.Sqrt(float64(int64(target*target)+gain)))/10*10, SlowSpeed)
}
