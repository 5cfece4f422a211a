package interlocking

import (
	"slices"

	"tco/layouts"
)

// Holds reports whether a layout's condition is true now.
func (il *Interlocking) Holds(condition layouts.Condition) bool {
	switch c := condition.(type) {
	case layouts.AllOf:
		for _, part := range c {
			if !il.Holds(part) {
				return false
			}
		}
		return true
	case layouts.AnyOf:
		for _, part := range c {
			if il.Holds(part) {
				return true
			}
		}
	case layouts.Not:
		return !il.Holds(c.Part)
	case *layouts.Relay:
		return il.relays[c.ID].up
	case *layouts.Claim:
		return il.claimed(c)
	case layouts.ControlPosition:
		return il.controls[c.Control.ID].received == c.Position
	case layouts.Keyed:
		return il.points[c.Points.ID].received == c.Lie
	case layouts.Detected:
		return il.In.Points[c.Points.ID] == c.Lie
	case layouts.Occupied:
		return il.Occupied(c...)
	case layouts.Headed:
		return il.heads(c.Sections, c.Direction)
	case layouts.Moving:
		return il.moving(layouts.RouteSet(c))
	case layouts.Unlit:
		il.vigilant = true
		aspect := il.Out.Aspects[c.Signal.ID]
		return aspect.Beam == Dark || slices.Contains(il.In.DeadBulbs[c.Signal.ID], aspect.Bulb())
	case layouts.Showing:
		return il.Out.Aspects[c.Signal.ID].Is(c.State)
	case layouts.BulbOut:
		il.vigilant = true
		return slices.Contains(il.In.DeadBulbs[c.Signal.ID], c.Colour)
	case layouts.RouteSet:
		return slices.ContainsFunc(il.holds, func(h *hold) bool { return c.Has(h.route) })
	case layouts.Arrow:
		return il.Direction(c.Line) == c.Direction
	case layouts.Dot:
		return il.Dot(c.Signal) == c.Mode
	case layouts.Offered:
		return il.In.Offered[c.Line.ID]
	case layouts.PastTheHour:
		hour := il.now - il.now%layouts.Hour
		il.until(hour + layouts.Hour + c.From)
		return il.until(hour+c.From) == 0 && il.until(hour+c.To) > 0
	case layouts.Taken:
		return il.lines[c.Line.ID].taken
	case *layouts.Crossing:
		return il.Out.Warning[c.ID]
	case layouts.Warns:
		id := c.Crossing.ID
		return !il.In.DeadCrossings[id] && (il.Out.Warning[id] || il.In.HeldDown[id] != layouts.Never)
	case layouts.Supplied:
		return il.supplied(c.Station, c.State)
	case *layouts.Fault:
		return il.In.Faults[c.ID]
	case layouts.Frost:
		return il.In.Frost
	}
	return false
}

// runsOutIn returns the longest time that a timer keeps a true condition true, or 0.
func (il *Interlocking) runsOutIn(condition layouts.Condition) (left layouts.Tick) {
	switch c := condition.(type) {
	case layouts.AnyOf:
		for _, part := range c {
			left = max(left, il.runsOutIn(part))
		}
	case *layouts.Claim:
		left = il.claims[c.ID] - il.now
		for _, h := range il.holds {
			left = max(left, h.claimEnds(c)-il.now)
		}
	case layouts.AllOf:
		for _, part := range c {
			if ends := il.runsOutIn(part); ends > 0 && (left == 0 || ends < left) {
				left = ends
			}
		}
	case *layouts.Relay:
		if state := il.relays[c.ID]; state.up && !state.fed {
			left = state.since + c.Drop - il.now
		}
	}
	return max(left, 0)
}

type relayState struct {
	// fed is the coil, which up follows after a delay counted from since.
	fed, up bool
	since   layouts.Tick
	// when is what the condition was last time.
	when bool
}

// stepRelays feeds every coil before it moves any contact, so the order of the relays does not matter.
func (il *Interlocking) stepRelays() (changed bool) {
	il.movingRelays = il.movingRelays[:0]
	for id := range il.woken(il.wires.relays) {
		if r := il.layout.Relays[id]; il.feed(r) && il.until(il.relays[id].movesAt(r)) == 0 {
			il.movingRelays = append(il.movingRelays, r)
		}
	}
	for _, r := range il.movingRelays {
		il.relays[r.ID].up = il.relays[r.ID].fed
		il.wake(il.wires.ofRelay[r.ID])
	}
	return len(il.movingRelays) > 0
}

// movesAt returns when the contacts follow the coil.
func (s relayState) movesAt(r *layouts.Relay) layouts.Tick {
	if s.fed {
		return s.since + r.Pick
	}
	return s.since + r.Drop
}

// feed reports whether a relay's contacts have yet to follow its coil.
func (il *Interlocking) feed(r *layouts.Relay) bool {
	state, when := &il.relays[r.ID], il.Holds(r.When)
	fed := when
	if r.Reset != nil {
		fed = (state.fed || when && !state.when) && !il.Holds(r.Reset)
	}
	state.when = when
	if fed != state.fed {
		state.fed, state.since = fed, il.now
	}
	return state.up != state.fed
}
