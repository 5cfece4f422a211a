package expert

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
	"tco/layouts/source"
)

func (e *Expert) powerSteps() (steps []Step) {
	for _, s := range e.layout.Stations.All {
		steps = append(steps, e.acknowledge(s)...)
		if e.routeless(s) {
			steps = append(steps, e.haltIn(s)...)
		}
	}
	return append(steps, e.freeing()...)
}

// routeless reports whether a station is known to have lost its routes, and has not been freed since.
func (e *Expert) routeless(s *layouts.Station) bool {
	return s != nil && !s.Post && (e.station(s, layouts.Restored) || e.station(s, layouts.Dead) && e.trouble(field.Fault{Kind: field.PowerFailure, Station: s}) != nil)
}

// acknowledge turns the switch that silences a station's power buzzer, whichever the layout has for that.
func (e *Expert) acknowledge(s *layouts.Station) (steps []Step) {
	if !e.logic.Buzzing(false) {
		return nil
	}
	for _, b := range e.layout.Buzzers.All {
		if b.Outside || !e.logic.Holds(b.When) {
			continue
		}
		if in := inputsOf(b.When); len(in.Stations) > 0 && in.Stations[0] == s && len(in.Controls) == 1 && len(in.Controls[0].Positions) == 2 {
			c, name, to := in.Controls[0], "acknowledge", layouts.On
			if e.logic.Position(c) == layouts.On {
				name, to = "acknowledge-return", layouts.Off
			}
			steps = append(steps, Step{Duty: duty(name), Subject: interlocking.Label(c.Name), Object: interlocking.StationRef(s), Move: layouts.ControlPosition{Control: c, Position: to}})
		}
	}
	return steps
}

func inStation(t *field.Train, s *layouts.Station) bool {
	return slices.ContainsFunc(t.Path(), func(segment *layouts.Segment) bool { return segment.Section.Station == s })
}

// concerns reports whether a train is in a station, or has one of its signals next.
func (e *Expert) concerns(t *field.Train, s *layouts.Station) bool {
	next := e.nextSignal(t)
	return inStation(t, s) || next != nil && next.Station == s
}

func (e *Expert) lost(t *field.Train) bool {
	return slices.ContainsFunc(e.layout.Stations.All, func(s *layouts.Station) bool { return e.routeless(s) && e.concerns(t, s) })
}

func (e *Expert) haltIn(s *layouts.Station) (steps []Step) {
	for j := range e.present() {
		if t := j.Train; !t.Halted() && !t.Wrecked() && e.concerns(t, s) {
			steps = append(steps, Step{Duty: duty("halt"), Subject: t.ID.Ref(), Object: interlocking.StationRef(s), Command: "halt " + source.Quote(string(t.ID)), Idle: !inStation(t, s)})
		}
	}
	return steps
}

// freeing presses a button that frees points, once that is safe in every station that it works.
func (e *Expert) freeing() (steps []Step) {
	for _, s := range e.layout.Stations.All {
		if !e.station(s, layouts.Restored) {
			continue
		}
		buttons := slices.DeleteFunc(inputsOf(s.Free).Controls, func(c *layouts.Control) bool { return c.Kind != layouts.Button })
		if len(buttons) > 0 && !slices.ContainsFunc(e.layout.Stations.All, func(other *layouts.Station) bool {
			return e.station(other, layouts.Restored) && slices.Contains(inputsOf(other.Free).Controls, buttons[0]) && !e.mayFree(other)
		}) {
			steps = append(steps, Step{Duty: duty("free-points"), Subject: interlocking.Label(buttons[0].Name), Object: interlocking.StationRef(s), Move: layouts.ControlPosition{Control: buttons[0], Position: layouts.On}})
		}
	}
	return steps
}

// mayFree wants no wheel turning, no crank in, and the points held under and ahead of every train.
func (e *Expert) mayFree(s *layouts.Station) bool {
	for j := range e.present() {
		if j.Train.Running() && e.concerns(j.Train, s) {
			return false
		}
	}
	for p := range e.shunter.cranked {
		if p.Station == s {
			return false
		}
	}
	return !e.shunter.busy && e.linked(s) && !slices.ContainsFunc(e.escorts, func(esc *escort) bool { return e.keySteps(esc.train, esc.settings) != nil && inStation(esc.train, s) })
}
