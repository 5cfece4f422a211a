package expert

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/seat"
	"tco/layouts"
)

func (e *Expert) powerSteps() (steps []Step) {
	if !e.troubled {
		return nil
	}
	for _, s := range e.Layout.Stations.All {
		steps = append(steps, e.acknowledge(s)...)
		if e.routeless(s) {
			steps = append(steps, e.haltIn(s)...)
		}
	}
	return append(steps, e.freeing()...)
}

// routeless reports whether a station is known to have lost its routes, and has not been freed since.
func (e *Expert) routeless(s *layouts.Station) bool {
	return s != nil && !s.Post && (e.Station(s, layouts.Restored) || e.Station(s, layouts.Dead))
}

// acknowledge turns the switch that silences a station's power buzzer, whichever the layout has for that.
func (e *Expert) acknowledge(s *layouts.Station) (steps []Step) {
	for _, b := range e.Layout.Buzzers.All {
		if b.Outside || !e.Holds(b.When) {
			continue
		}
		if in := seat.InputsOf(b.When); len(in.Stations) > 0 && in.Stations[0] == s && len(in.Controls) == 1 && len(in.Controls[0].Positions) == 2 {
			c, name, to := in.Controls[0], "acknowledge", layouts.On
			if e.Position(c) == layouts.On {
				name, to = "acknowledge-return", layouts.Off
			}
			move := layouts.ControlPosition{Control: c, Position: to}
			steps = append(steps, working(duty(name).as(e.variantFor(seat.Suspect{Station: s})), move, interlocking.StationRef(s)))
		}
	}
	return steps
}

func inStation(way []*layouts.Segment, s *layouts.Station) bool {
	return slices.ContainsFunc(way, func(segment *layouts.Segment) bool { return segment.Section.Station == s })
}

// concerns reports whether a train may be in a station, or has one of its signals next.
func (e *Expert) concerns(t *train, s *layouts.Station) bool {
	next := t.NextSignal()
	return inStation(t.Trail(), s) || next != nil && next.Station == s
}

// mayMoveIn allows for a train that has come further than the worksheet can show.
func (e *Expert) mayMoveIn(t *train, s *layouts.Station) bool {
	if !t.Running() {
		return false
	}
	return e.concerns(t, s) || spanOf(t.Head(), t.Most()).meets(e.extentOf(seat.Suspect{Station: s}))
}

func (e *Expert) lost(t *train) bool {
	return slices.ContainsFunc(e.Layout.Stations.All, func(s *layouts.Station) bool { return e.routeless(s) && e.concerns(t, s) })
}

func (e *Expert) haltIn(s *layouts.Station) (steps []Step) {
	for _, t := range e.Present() {
		if !t.Halted() && !t.Wrecked() && e.concerns(t, s) {
			step := telling("halt", t, seat.Halt)
			step.Object, step.Idle = interlocking.StationRef(s), !inStation(t.Path(), s)
			steps = append(steps, step)
		}
	}
	return steps
}

// freeing presses a button that frees points, once that is safe in every station that it works.
func (e *Expert) freeing() (steps []Step) {
	for _, s := range e.Layout.Stations.All {
		if !e.Station(s, layouts.Restored) {
			continue
		}
		buttons := slices.DeleteFunc(seat.InputsOf(s.Free).Controls, func(c *layouts.Control) bool { return c.Kind != layouts.Button })
		if len(buttons) > 0 && !slices.ContainsFunc(e.Layout.Stations.All, func(other *layouts.Station) bool {
			return e.Station(other, layouts.Restored) && slices.Contains(seat.InputsOf(other.Free).Controls, buttons[0]) && !e.mayFree(other)
		}) {
			press := layouts.ControlPosition{Control: buttons[0], Position: layouts.On}
			steps = append(steps, working(duty("free-points").as(e.variantFor(seat.Suspect{Station: s})), press, interlocking.StationRef(s)))
		}
	}
	return steps
}

// mayFree wants no wheel turning, no crank in, and the points held under and ahead of every train.
func (e *Expert) mayFree(s *layouts.Station) bool {
	for _, t := range e.Present() {
		if e.mayMoveIn(t, s) {
			return false
		}
	}
	for p := range e.shunter.cranked {
		if p.Station == s {
			return false
		}
	}
	unkeyed := func(esc *escort) bool {
		return e.keySteps(esc.train, esc.settings) != nil && inStation(esc.train.Path(), s)
	}
	return !e.shunter.busy && !slices.ContainsFunc(e.escorts, unkeyed)
}
