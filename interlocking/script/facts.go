package script

import (
	"slices"
	"strconv"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
	"tco/layouts/source"
)

func (p *parser) signalFact() Condition {
	signal := p.signal()
	c := Condition{found: func(s *Session) string {
		if aspect := s.Sim.Field.Aspect(signal); aspect.Passable() {
			return aspect.String()
		}
		return s.Sim.Field.Aspect(signal).String() + " (" + s.describe(s.Sim.WhySignal(signal)) + ")"
	}}
	switch word := source.OneOf(p.Words, "stop", "proceed", "on-sight", "white", "dark", "green", "yellow", "dimmed", "number", "because"); word {
	case "dimmed", "number":
		return p.dimmedFact(signal, word == "number")
	case "because":
		cause := p.cause()
		c.holds = func(s *Session) bool { return s.Sim.WhySignal(signal).Cause == cause }
	case "proceed":
		c.holds = func(s *Session) bool { return s.Sim.Field.Aspect(signal).Is(layouts.Proceed) }
	default:
		want := p.aspect(word)
		c.holds = func(s *Session) bool {
			shown := s.Sim.Field.Aspect(signal)
			return shown == want || want.Beam == interlocking.GreenFlashing && want.Speed == 0 && shown.Beam == want.Beam
		}
	}
	return c
}

// aspect reads the rest of an aspect after its first word.
func (p *parser) aspect(first string) interlocking.Aspect {
	beams := map[string]interlocking.Beam{
		"on-sight": interlocking.YellowFlashing, "white": interlocking.White, "dark": interlocking.Dark,
		"green": interlocking.Green, "yellow": interlocking.Yellow,
	}
	a := interlocking.Aspect{Beam: beams[first]}
	switch {
	case first == "green" && p.Accept("flashing"):
		a.Beam = interlocking.GreenFlashing
	case first == "yellow" && p.Accept("flashing"):
		return interlocking.Aspect{Beam: interlocking.YellowFlashing}
	case first != "yellow":
		return a
	}
	if p.numberFollows() {
		a.Speed = 10 * layouts.Speed(p.Number(source.WantNumber, 1, 30))
	}
	return a
}

func (p *parser) numberFollows() bool {
	next := p.Peek()
	return next != "" && next[0] >= '0' && next[0] <= '9'
}

func (p *parser) dimmedFact(signal *layouts.Signal, ofNumber bool) Condition {
	if ofNumber {
		p.Expect("dimmed")
	}
	return stateIs("dimmed", func(s *Session) string {
		lamps, number := s.Sim.Field.Dimmed(signal)
		return choose(ofNumber && number || !ofNumber && lamps, "dimmed", "bright")
	})
}

func (p *parser) pointsFact() Condition {
	points := p.points()
	lock := func(s *Session) string { return choose(s.Sim.Logic.Locked(points), "locked", "free") }
	c := Condition{found: func(s *Session) string {
		lie := s.Sim.Field.Blades(points)
		return choose(s.Sim.Field.Moving(points), "moving", choose(lie == layouts.NoLie, "halfway", lie.String())) + ", " + lock(s) +
			" (" + s.describe(s.Sim.Logic.InspectPoints(points)[0]) + ")"
	}}
	switch word := source.Maybe(p.Words, "moving", "halfway", "locked", "free", "frozen", "cranked"); word {
	case "moving":
		c.holds = func(s *Session) bool { return s.Sim.Field.Moving(points) }
	case "halfway":
		c.holds = func(s *Session) bool {
			return s.Sim.Field.Blades(points) == layouts.NoLie && !s.Sim.Field.Moving(points)
		}
	case "frozen":
		c.holds = func(s *Session) bool { return s.Sim.Field.Frozen(points) }
	case "cranked":
		c.holds = func(s *Session) bool { return s.Sim.Field.Cranked(points) }
	case "locked", "free":
		c.holds = func(s *Session) bool { return lock(s) == word }
	default:
		lie := layouts.ReadLie(p.Words, points)
		c.holds = func(s *Session) bool { return s.Sim.Field.Blades(points) == lie }
	}
	return c
}

func (p *parser) routeFact() Condition {
	signal, want := p.signal(), source.OneOf(p.Words, interlocking.Idle, interlocking.Set, interlocking.Held)
	var to *layouts.Track
	if want != interlocking.Idle && p.Accept("to") {
		to = p.routeEnd()
	}
	return Condition{
		holds: func(s *Session) bool {
			state, route := s.Sim.Logic.RouteFrom(signal)
			return state == want && (to == nil || route.To == to)
		},
		found: func(s *Session) string {
			state, route := s.Sim.Logic.RouteFrom(signal)
			if route == nil {
				return string(state)
			}
			return string(state) + " to track " + route.To.Name
		},
	}
}

func (p *parser) trackFact() Condition {
	track := p.track()
	want := source.OneOf(p.Words, "occupied", "clear", "left", "right")
	if want == "left" || want == "right" {
		return stateIs(want, func(s *Session) string { return s.Sim.Logic.Direction(track).String() })
	}
	return stateIs(want, func(s *Session) string { return choose(s.Sim.Logic.Occupied(track.Sections...), "occupied", "clear") })
}

func (p *parser) lampFact() Condition {
	lamps, want := p.lamps(), layouts.ReadLight(p.Words)
	lit := func(s *Session) (lights []string) {
		for _, lamp := range lamps {
			if light := s.Sim.Light(lamp); light.Colour != "" {
				lights = append(lights, light.String())
			}
		}
		return lights
	}
	return Condition{
		holds: func(s *Session) bool {
			return want.Colour == "" && lit(s) == nil || slices.Contains(lit(s), want.String())
		},
		found: func(s *Session) string { return choose(lit(s) == nil, "off", strings.Join(lit(s), ", ")) },
	}
}

func (p *parser) crossingFact() Condition {
	crossing := p.crossing()
	want := source.OneOf(p.Words, "idle", "warning", field.Open, field.Flashing, field.Lowering, field.Closed, field.Rising)
	c := stateIs(string(want), func(s *Session) string { return string(s.Sim.Field.Crossing(crossing)) })
	if want == "idle" || want == "warning" {
		c.holds = func(s *Session) bool { return s.Sim.Field.Crossing(crossing).Warning() == (want == "warning") }
	}
	return c
}

func positionFact(want layouts.ControlPosition) Condition {
	return Condition{
		holds: func(s *Session) bool { return s.Sim.Logic.Position(want.Control) == want.Position },
		found: func(s *Session) string { return want.Control.Positions[s.Sim.Logic.Position(want.Control)] },
	}
}

// buzzerFact is about one buzzer by name, or else about all of them, at any post.
func (p *parser) buzzerFact() Condition {
	buzzer, named := source.Try(p.Words, &p.layout.Buzzers)
	return stateIs(source.OneOf(p.Words, "on", "off"), func(s *Session) string {
		il := s.Sim.Logic
		return choose(named && il.Holds(buzzer.When) || !named && (il.Buzzing(false) || il.Buzzing(true)), "on", "off")
	})
}

func (p *parser) melderFact() Condition {
	melder, want := p.melder(), source.Maybe(p.Words, "IN", "UIT")
	if want == "" {
		want = strconv.Itoa(int(p.Number(source.WantNumber, 0, 99)))
	}
	if p.OK() && (want == "UIT" || want == "0") {
		want = melder.Off
	}
	return stateIs(want, func(s *Session) string { return s.Sim.Reading(melder) })
}

func (p *parser) faultFact() Condition {
	faults, _ := p.faults()
	return stateIs("present", func(s *Session) string {
		return choose(slices.ContainsFunc(s.Sim.Field.Faults(), func(f field.Fault) bool { return slices.Contains(faults, f) }), "present", "absent")
	})
}

// reportedFact is true once the technician has been called for a thing, in whatever words.
func (p *parser) reportedFact() Condition {
	suspect, concerns := p.suspect()
	return stateIs("reported", func(s *Session) string {
		for _, r := range s.Sim.Reports() {
			samePlace := r.Suspect == suspect && suspect.Kind != interlocking.AStaff
			concernsBoth := func(f field.Fault) bool { return concerns(f) && r.Concerns(f) }
			if samePlace || slices.ContainsFunc(supplies(s.Sim.Layout), concernsBoth) || slices.ContainsFunc(r.Found, concerns) {
				return "reported"
			}
		}
		return "not reported"
	})
}

// supplies lists the faults that are named by their kind, with a station.
func supplies(l *layouts.Layout) (faults []field.Fault) {
	for _, s := range l.Stations.All {
		faults = append(faults, field.Fault{Kind: field.PowerFailure, Station: s}, field.Fault{Kind: field.TransmissionFailure, Station: s})
	}
	return faults
}

// storingFact is true from when a storing can be noticed until all is put back.
func storingFact() Condition {
	return stateIs("storing", func(s *Session) string {
		return choose(s.Unsettled(), "storing", "normal working")
	})
}
