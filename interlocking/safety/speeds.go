package safety

import (
	"math"
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
)

const (
	// braking, in m/s², is what the signalling may count on.
	braking = 0.81
	// Legs as fast as fastLeg need no aspect of their own.
	fastLeg layouts.Speed = 130

	// speeding is a train that really runs faster than points or an aspect allow.
	speeding interlocking.EventKind = "unsafe-speeding"
	// leeway covers rounding, and the tick in which a limit begins.
	leeway layouts.Speed = 1
	// A driver may act on a signal from sighting before it.
	sighting = 400 * layouts.Metre
)

// speeds is what a signal that shows proceed asks of a driver. The zero value is that of any other.
type speeds struct {
	// next is the signal at the end of its way, and brings the most that it lets a train reach that one with.
	next   *layouts.Signal
	brings layouts.Speed
	// allows is the most that a train may pass it with, and still obey it. For the points in slowest, if it is they that limit it.
	allows  layouts.Speed
	slowest *layouts.Points
}

// measureSpeeds works out a signal's speeds from its aspect and the present way.
func (m *Monitor) measureSpeeds(s *layouts.Signal, aspect interlocking.Aspect) {
	last := m.way[len(m.way)-1]
	v := speeds{next: last.End(s.Faces).Signal(s.Faces), brings: last.Speed, allows: interlocking.Unlimited}
	length := last.Length()
	for i, segment := range m.way[:len(m.way)-1] {
		length += segment.Length()
		t := segment.End(s.Faces).Turnout
		diverges := t != nil && (t.Branch == segment || t.Branch == m.way[i+1])
		if diverges && t.Points.Working != layouts.Hand && t.Branch.Speed < min(v.allows, fastLeg) {
			v.allows, v.slowest = t.Branch.Speed, t.Points
		}
	}
	if c := cutIn(m.way); c != nil && s.Faces != c.Edge.Inward && c.Far.First != nil {
		if far := s.Faces.Along(s.Node.X, c.Far.Across(c.Far.First.Node.X)); v.next == nil || far < length {
			length = far // to the neighbour's signal, which is the one that the driver has to obey
		}
	}
	switch aspect.Beam {
	case interlocking.Yellow:
		v.brings = aspect.Speed
		if room := max(reachable(aspect.Speed, length), interlocking.SlowSpeed); room < v.allows {
			v.allows, v.slowest = room, nil
		}
	case interlocking.GreenFlashing:
		v.brings = min(v.brings, max(aspect.Speed, interlocking.SlowSpeed))
		if max(aspect.Speed, interlocking.SlowSpeed) > max(v.allows, interlocking.SlowSpeed) {
			m.violate(TooFast, interlocking.SignalRef(s), interlocking.PointsRef(v.slowest))
		}
		v.allows = min(v.allows, max(aspect.Speed, interlocking.SlowSpeed))
	default:
		if v.slowest != nil {
			m.violate(TooFast, interlocking.SignalRef(s), interlocking.PointsRef(v.slowest))
		}
	}
	m.judged[s.ID].speeds = v
}

// reachable returns the speed from which a train can slow to a target within a distance.
func reachable(target layouts.Speed, distance layouts.Distance) layouts.Speed {
	const kmh = 3.6
	end := float64(target) / kmh
	return layouts.Speed(math.Sqrt(end*end+2*braking*float64(distance)/float64(layouts.Metre))*kmh) + 1
}

// judgeSpeeds wants a signal to bring a train to the next no faster than that one allows.
func (m *Monitor) judgeSpeeds(s *layouts.Signal) {
	v := m.judged[s.ID].speeds
	switch next := m.judged[v.next.ID].speeds; {
	case next.allows == 0 || v.brings <= max(next.allows, interlocking.SlowSpeed):
	case next.slowest != nil:
		m.violate(TooFast, interlocking.SignalRef(s), interlocking.PointsRef(next.slowest))
	default:
		m.violate(NoRoomToBrake, interlocking.SignalRef(s), interlocking.SignalRef(v.next))
	}
}

// judgeRunning holds a train's real speed against the points under it and the aspects that it has passed.
func (m *Monitor) judgeRunning(t *field.Train) {
	last, before := t.Passed()[0], t.Passed()[1]
	if missesOrder(before, last) {
		m.violate(speeding, t.ID.Ref(), interlocking.SignalRef(before.Signal))
	}
	if t.Speed() <= interlocking.SightSpeed+leeway {
		return
	}
	if p := tooFastOver(t); p != nil && m.signalled(t) {
		m.violate(speeding, t.ID.Ref(), interlocking.PointsRef(p))
	}
	limit := limitAfter(last.Aspect)
	if t.Speed() > max(limit, m.slowedTo(t, last))+leeway && m.signalled(t) && m.stillBinds(t, last) {
		m.violate(speeding, t.ID.Ref(), interlocking.SignalRef(last.Signal))
	}
}

// missesOrder reports whether a train has passed a signal faster than the number at the one before it said, with room to brake.
func missesOrder(before, last field.Passing) bool {
	ordered := before.Aspect.Speed
	if before.Aspect.Beam != interlocking.Yellow || ordered == 0 || before.Signal.Faces != last.Signal.Faces {
		return false
	}
	return last.Speed > ordered+leeway && before.Speed <= reachable(ordered, (last.Signal.Node.X-before.Signal.Node.X).Abs())
}

// tooFastOver returns points whose branch a train is on at more than its speed, or nil.
func tooFastOver(t *field.Train) *layouts.Points {
	for _, s := range t.Path() {
		if t.Speed() <= s.Speed+leeway {
			continue
		}
		for _, d := range layouts.Directions {
			if turnout := s.End(d).Turnout; turnout != nil && turnout.Branch == s {
				return turnout.Points
			}
		}
	}
	return nil
}

// limitAfter returns the speed that an aspect asks for from its signal on. A number with yellow is for the next signal.
func limitAfter(a interlocking.Aspect) layouts.Speed {
	switch {
	case a.Beam == interlocking.YellowFlashing:
		return interlocking.SightSpeed
	case a.Beam == interlocking.GreenFlashing, a.Beam == interlocking.Yellow && a.Speed == 0:
		return max(a.Speed, interlocking.SlowSpeed)
	}
	return interlocking.Unlimited
}

// slowedTo returns the speed of a train that has braked ever since a second after it passed a signal.
func (m *Monitor) slowedTo(t *field.Train, passed field.Passing) layouts.Speed {
	const kmh = 0.0036 // in one mm/s
	seconds := float64(m.sim.Now()-passed.At)/float64(layouts.Second) - 1
	return passed.Speed - layouts.Speed(float64(t.Brake)*seconds*kmh)
}

// stillBinds reports whether that limit holds yet: on sight up to the next main signal, yellow until any next signal can be seen,
// and flashing green until the tail is past the points of the throat.
func (m *Monitor) stillBinds(t *field.Train, passed field.Passing) bool {
	d := passed.Signal.Faces
	switch passed.Aspect.Beam {
	case interlocking.GreenFlashing:
		return slices.ContainsFunc(t.Path(), func(s *layouts.Segment) bool {
			return s.Track == nil && s.End(d).Turnout != nil && d.Along(passed.Signal.Node.X, s.End(d).X) > 0
		})
	case interlocking.Yellow:
		way := m.committed(t)
		if line := way[len(way)-1].Track; line != nil { // on which it may have passed a distant signal
			way = append(way, line.Segments...)
		}
		return !slices.ContainsFunc(way, func(s *layouts.Segment) bool {
			next := s.End(d).Signal(d)
			return next != nil && d.Along(passed.Signal.Node.X, next.Node.X) > 0 && d.Along(t.Head(), next.Node.X) <= sighting
		})
	}
	return true
}
