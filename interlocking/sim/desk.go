package sim

import (
	"strconv"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/seat"
	"tco/layouts"
)

// Light returns what a lamp shows: nothing, if its bulb is dead.
func (s *Sim) Light(lamp *layouts.Lamp) layouts.Light {
	if !lamp.On(s.Style) || !s.Field.LampWorks(lamp) {
		return layouts.Light{}
	}
	return s.Logic.Light(lamp)
}

// Reading returns what a storingsmelder shows: IN, the number of the first faulty crossing, or that it is out of order.
func (s *Sim) Reading(m *layouts.Storingsmelder) string {
	if s.Field.Has(field.Fault{Kind: field.DeadMelder, Melder: m}) {
		return m.Off
	}
	for _, c := range m.Crossings {
		if s.Field.ReportsFault(c.Crossing) {
			return strconv.Itoa(c.Number)
		}
	}
	return "IN"
}

// Work puts a control in a position. For a button that is holding or releasing it.
func (s *Sim) Work(c *layouts.Control, position layouts.Position) interlocking.Reason {
	if !c.On(s.Style) {
		return interlocking.Reason{Cause: interlocking.NotOnThisPanel, Subject: interlocking.Label(c.Name), Obstacle: interlocking.Label(s.Style)}
	}
	for _, p := range c.Points {
		if why := s.Field.Weighed(p); why.Given() && position != s.Logic.Position(c) {
			return why
		}
	}
	why := s.Logic.Work(c, position)
	for _, p := range c.Points {
		s.Field.Pull(p)
	}
	return why
}

// Press pushes a button and lets it go. One that latches stays in.
func (s *Sim) Press(c *layouts.Control) interlocking.Reason {
	why := s.press(c)
	s.did(seat.Work{ControlPosition: layouts.ControlPosition{Control: c, Position: layouts.On}}, why)
	return why
}

func (s *Sim) press(c *layouts.Control) interlocking.Reason {
	why := s.Work(c, layouts.On)
	if !c.Latches {
		s.Work(c, layouts.Off)
	}
	return why
}

// SetRoute does all that the panel's style needs for a route. If it is refused, nothing stays selected.
func (s *Sim) SetRoute(q interlocking.Request) interlocking.Reason {
	il := s.Logic
	defer il.DropSelection()
	if why := s.prepareKnob(q); why.Given() {
		return why
	}
	il.PressChoice(interlocking.Choice(q.Mode))
	why := il.PressSignal(q.From)
	if !why.Given() && q.Call != interlocking.NoCall {
		why = il.PressCall(q.Call, nil)
	}
	if why.Given() || s.Style == layouts.AR {
		return why
	}
	return il.PressTrack(q.To)
}

// prepareKnob turns back a knob that an earlier move has left turned, and on an AR panel lays the points.
func (s *Sim) prepareKnob(q interlocking.Request) interlocking.Reason {
	il := s.Logic
	if state, _ := il.RouteFrom(q.From); il.Dot(q.From) != "" && state != interlocking.Set {
		il.TurnKnobBack(q.From)
	}
	if s.Style != layouts.AR {
		return interlocking.Reason{}
	}
	route, why := il.Check(q)
	if why.Given() {
		return why
	}
	for _, key := range il.KeysFor(route) {
		if why := il.TurnKey(key.Points, key.Lie); why.Given() {
			return why
		}
	}
	return interlocking.Reason{}
}

// Cancel does what takes a signal's route back.
func (s *Sim) Cancel(signal *layouts.Signal) interlocking.Reason {
	defer s.Logic.DropSelection()
	s.Logic.PressChoice(interlocking.Herr)
	return s.Logic.PressSignal(signal)
}

// Throw is a shunter working points on the spot.
func (s *Sim) Throw(p *layouts.Points, lie layouts.Lie) interlocking.Reason {
	if why := s.Logic.ThrowLocally(p, lie); why.Given() || p.Working == layouts.Central {
		return why
	}
	return s.Field.Throw(p, lie)
}
