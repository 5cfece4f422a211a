package interlocking

import (
	"slices"

	"tco/layouts"
)

// Light returns what a lamp is fed with. That follows detection, which under a fault is not the truth.
func (il *Interlocking) Light(lamp *layouts.Lamp) layouts.Light {
	switch {
	case !il.reachable(lamp.Station):
	case lamp.Signal != nil:
		return il.buttonLight(lamp.Signal)
	case lamp.Leg.Points != nil:
		return il.legLight(lamp.Leg.Points, lamp.Leg.Lie)
	case lamp.Section != nil && il.Occupied(lamp.Section),
		lamp.Track != nil && il.Occupied(lamp.Track.Sections...),
		lamp.Arrow.Line != nil && il.Holds(lamp.Arrow):
		return layouts.Light{Colour: layouts.White}
	case lamp.Announcement != nil && il.announced[lamp.Announcement.ID].lit:
		return layouts.Light{Colour: layouts.Yellow}
	default:
		for _, c := range lamp.Cases {
			if il.Holds(c.When) {
				return c.Light
			}
		}
	}
	return layouts.Light{}
}

func (il *Interlocking) buttonLight(s *layouts.Signal) layouts.Light {
	switch aspect := il.Out.Aspects[s.ID]; {
	case aspect.Is(layouts.Proceed), aspect.Is(layouts.OnSight):
		return layouts.Light{Colour: layouts.Yellow, Flashing: aspect.Is(layouts.OnSight)}
	case il.locks.standing[s.ID] != nil, il.selection.From == s, il.knobs[s.ID].asked != "":
		return layouts.Light{Colour: layouts.Red}
	}
	return layouts.Light{}
}

func (il *Interlocking) legLight(p *layouts.Points, lie layouts.Lie) layouts.Light {
	commanded, detected := il.Out.Points[p.ID] == lie, il.In.Points[p.ID] == lie
	switch {
	case !il.live(p.Station):
	case commanded && !il.inService(p.Station), commanded && detected && il.Locked(p):
		return layouts.Light{Colour: layouts.Red}
	case !detected && commanded && il.style == layouts.NX:
		return layouts.Light{Colour: layouts.White, Flashing: true}
	case !detected && (commanded || il.pinned(p) == lie):
		return layouts.Light{Colour: layouts.Red, Flashing: true}
	}
	return layouts.Light{}
}

// Buzzing reports whether any buzzer sounds: at the panel, or else at another post.
func (il *Interlocking) Buzzing(outside bool) bool {
	return !outside && slices.ContainsFunc(il.layout.Announcements.All, il.Sounding) ||
		slices.ContainsFunc(il.layout.Buzzers.All, func(b *layouts.Buzzer) bool { return b.Outside == outside && il.Holds(b.When) })
}

// Indicated returns the lie of points as the panel knows it.
func (il *Interlocking) Indicated(p *layouts.Points) layouts.Lie {
	if !il.reachable(p.Station) {
		return layouts.NoLie
	}
	return il.In.Points[p.ID]
}
