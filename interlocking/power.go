package interlocking

import (
	"slices"

	"tco/layouts"
)

// stationState remembers a loss of power until the points have been freed.
type stationState struct{ wasDead bool }

// sensePower drops the routes of a station that has lost its power.
func (il *Interlocking) sensePower() {
	for _, s := range il.layout.Stations.All {
		if il.live(s) {
			continue
		}
		il.stations[s.ID].wasDead = !s.Post
		il.wakeAll()
		il.holds = slices.DeleteFunc(il.holds, func(h *hold) bool {
			if h.route.From.Station == s {
				il.extendClaims(h)
			}
			return h.route.From.Station == s
		})
	}
	if from := il.selection.From; from != nil && (!il.reachable(from.Station) || !il.live(from.Station)) {
		il.DropSelection()
	}
}

// freePoints ends the lock that follows the return of power.
func (il *Interlocking) freePoints() (changed bool) {
	for _, s := range il.layout.Stations.All {
		if il.supplied(s, layouts.Restored) && il.Holds(s.Free) {
			il.stations[s.ID].wasDead, changed = false, true
			il.wakeAll()
			how := PointsCameFree
			if il.buttonDown(s.Free) {
				how = PointsWereFreed
			}
			il.report(how, StationRef(s), Ref{})
		}
	}
	return changed
}

// buttonDown reports whether a control that a condition names is being worked.
func (il *Interlocking) buttonDown(condition layouts.Condition) bool {
	switch c := condition.(type) {
	case layouts.AllOf:
		return slices.ContainsFunc(c, il.buttonDown)
	case layouts.AnyOf:
		return slices.ContainsFunc(c, il.buttonDown)
	case layouts.ControlPosition:
		return il.Holds(c)
	}
	return false
}

func (il *Interlocking) supplied(s *layouts.Station, state layouts.StationState) bool {
	switch supply := il.In.Supplies[s.ID]; state {
	case layouts.OnMains:
		return supply.Mains
	case layouts.Alarmed:
		return supply.Alarm
	case layouts.Dead:
		return !supply.Live
	case layouts.Restored:
		return supply.Live && il.stations[s.ID].wasDead
	default:
		return supply.Linked
	}
}

// In the functions below a nil station is the open line, or a control with its own wire: neither fails.

func (il *Interlocking) live(s *layouts.Station) bool { return s == nil || il.In.Supplies[s.ID].Live }

func (il *Interlocking) inService(s *layouts.Station) bool {
	return s == nil || !il.stations[s.ID].wasDead
}

// reachable reports whether the panel can work a station and see it.
func (il *Interlocking) reachable(s *layouts.Station) bool {
	return s == nil || il.In.Supplies[s.ID].Linked && il.live(il.layout.Post())
}

func (il *Interlocking) outOfService(s *layouts.Station) Reason {
	switch {
	case il.inService(s):
		return Reason{}
	case il.live(s):
		return Reason{Cause: NotFreed, Obstacle: StationRef(s), Clause: s.Clause}
	}
	return Reason{Cause: NoPower, Obstacle: StationRef(s), Clause: s.Clause}
}

func (il *Interlocking) unreachable(s *layouts.Station) Reason {
	switch post := il.layout.Post(); {
	case il.reachable(s):
		return Reason{}
	case il.live(post):
		return Reason{Cause: NoTransmission, Obstacle: StationRef(s)}
	default:
		return Reason{Cause: NoPower, Obstacle: StationRef(post), Clause: post.Clause}
	}
}
