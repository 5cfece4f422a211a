package safety

import (
	"math"

	"tco/interlocking"
	"tco/layouts"
)

const (
	// braking, in m/s², is what the signalling may count on.
	braking = 0.81
	// Legs as fast as fastLeg need no aspect of their own.
	fastLeg layouts.Speed = 130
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
		if t != nil && (t.Branch == segment || t.Branch == m.way[i+1]) && t.Points.Working != layouts.Hand && t.Branch.Speed < min(v.allows, fastLeg) {
			v.allows, v.slowest = t.Branch.Speed, t.Points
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
	m.speeds[s.ID] = v
}

// reachable returns the speed from which a train can slow to a target within a distance.
func reachable(target layouts.Speed, distance layouts.Distance) layouts.Speed {
	const kmh = 3.6
	end := float64(target) / kmh
	return layouts.Speed(math.Sqrt(end*end+2*braking*float64(distance)/float64(layouts.Metre))*kmh) + 1
}

// judgeSpeeds wants a signal to bring a train to the next no faster than that one allows.
func (m *Monitor) judgeSpeeds(s *layouts.Signal) {
	v := m.speeds[s.ID]
	switch next := m.speeds[v.next.ID]; {
	case next.allows == 0 || v.brings <= max(next.allows, interlocking.SlowSpeed):
	case next.slowest != nil:
		m.violate(TooFast, interlocking.SignalRef(s), interlocking.PointsRef(next.slowest))
	default:
		m.violate(NoRoomToBrake, interlocking.SignalRef(s), interlocking.SignalRef(v.next))
	}
}
