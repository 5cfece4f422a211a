package script

import (
	"slices"
	"strings"

	"tco/interlocking/field"
	"tco/layouts"
	"tco/layouts/source"
)

// Condition is something that is true of the railway or not.
type Condition struct {
	Text  string
	holds func(*Session) bool
	// found says what is the case instead.
	found func(*Session) string
	train field.TrainID
}

// Holds reports whether the condition is true now.
func (c Condition) Holds(s *Session) bool { return c.holds(s) }

// ParseCondition reads a condition on its own.
func (s *Session) ParseCondition(text string) (Condition, error) {
	p := s.parser(text)
	c := p.condition()
	return c, p.finish()
}

// condition reads facts joined by "and" and "or"; "and" binds tighter.
func (p *parser) condition() Condition {
	start := p.Mark()
	c := p.joined("or", func() Condition { return p.joined("and", p.negatable) })
	c.Text, c.train = p.From(start), p.train
	return c
}

func (p *parser) joined(word string, part func() Condition) Condition {
	parts := []Condition{part()}
	for p.Accept(word) {
		parts = append(parts, part())
	}
	if len(parts) == 1 {
		return parts[0]
	}
	decisive := word == "or"
	return Condition{
		holds: func(s *Session) bool {
			return slices.ContainsFunc(parts, func(c Condition) bool { return c.holds(s) == decisive }) == decisive
		},
		found: func(s *Session) string {
			found := make([]string, len(parts))
			for i, c := range parts {
				found[i] = c.found(s)
			}
			return strings.Join(found, "; ")
		},
	}
}

func (p *parser) negatable() Condition {
	negated := p.Accept("not")
	c := p.fact()
	if holds := c.holds; negated {
		c.holds = func(s *Session) bool { return !holds(s) }
	}
	return c
}

func (p *parser) fact() Condition {
	switch source.OneOf(p.Words, "signal", "points", "route", "track", "lamp", "buzzer", "crossing", "train", "key", "switch",
		"fault", "accident", "phone", "reminder", "time", "storingsmelder", "knob", "lever", "krukje", "taken", "incident",
		"reported", "storing", "readback", "said", "works", "neighbour", "advice", "relieved") {
	case "relieved":
		return stateIs("relieved", func(s *Session) string { return choose(s.relief == relieved, "relieved", "not relieved") })
	case "storing":
		return storingFact()
	case "neighbour":
		return p.neighbourFact()
	case "advice":
		return stateIs("advice", func(s *Session) string { return choose(len(s.Advice()) > 0, "advice", "no advice") })
	case "reported":
		return p.reportedFact()
	case "signal":
		return p.signalFact()
	case "points":
		return p.pointsFact()
	case "route":
		return p.routeFact()
	case "track":
		return p.trackFact()
	case "lamp":
		return p.lampFact()
	case "buzzer":
		return p.buzzerFact()
	case "storingsmelder":
		return p.melderFact()
	case "knob":
		signal, dots := p.signal(), map[layouts.Mode]string{"": "normal", layouts.BS: "down", layouts.AUT: "up"}
		return stateIs(source.OneOf(p.Words, "up", "down", "normal"), func(s *Session) string { return dots[s.Sim.Logic.Dot(signal)] })
	case "lever":
		return positionFact(p.layout.ReadLever(p.Words))
	case "krukje":
		return positionFact(p.layout.ReadKrukje(p.Words))
	case "taken":
		return positionFact(layouts.ControlPosition{Control: source.Pick(p.Words, layouts.WantKey, &p.layout.Keys), Position: layouts.On})
	case "crossing":
		return p.crossingFact()
	case "train":
		return p.trainFact()
	case "key":
		points := p.points()
		return stateIs(p.lieOr("free", points).String(), func(s *Session) string { return s.Sim.Logic.Key(points).String() })
	case "switch":
		c := source.Pick(p.Words, layouts.WantSwitch, &p.layout.Switches)
		return positionFact(layouts.ControlPosition{Control: c, Position: layouts.ReadPosition(p.Words, c)})
	case "fault":
		return p.faultFact()
	case "phone":
		want := source.OneOf(p.Words, "ringing", "silent")
		return stateIs(want, func(s *Session) string { return choose(len(s.Sim.Ringing()) > 0, "ringing", "silent") })
	case "readback":
		return p.readBackFact()
	case "said":
		return p.saidFact()
	case "works":
		return p.worksFact()
	case "reminder":
		control := p.cappable()
		return stateIs("on", func(s *Session) string { return choose(slices.Contains(s.Sim.Logic.Reminders(), control), "on", "off") })
	case "accident":
		return stateIs("accident", func(s *Session) string { return choose(s.Sim.Totals().Accidents > 0, "accident", "no accident") })
	case "incident":
		return stateIs("incident", func(s *Session) string { return choose(s.Sim.Totals().Incidents > 0, "incident", "no incident") })
	}
	at := layouts.ReadClock(p.Words)
	return Condition{
		holds: func(s *Session) bool { return itIs(at, s.start, s.Sim.Now()) },
		found: func(s *Session) string { return s.Sim.Now().Clock() },
	}
}

// itIs reports whether a time has come. Up to six hours after it, it still has, midnight or no. One that was
// more than twelve hours ago today, and before the railway started, is tomorrow's. 24:05 is on the day after the start.
func itIs(at, start, now layouts.Tick) bool {
	today := now - now%layouts.Day + at
	switch yesterday := today - layouts.Day; {
	case at >= layouts.Day:
		return now >= start-start%layouts.Day+at
	case today > now:
		return yesterday >= start && now-yesterday <= 6*layouts.Hour
	}
	return today >= start || now-today <= 12*layouts.Hour
}

// stateIs makes the condition that something is in a state, which is also what is found.
func stateIs(want string, state func(*Session) string) Condition {
	return Condition{holds: func(s *Session) bool { return state(s) == want }, found: state}
}

func choose(when bool, then, otherwise string) string {
	if when {
		return then
	}
	return otherwise
}
