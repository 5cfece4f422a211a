package interlocking

import (
	"slices"

	"tco/layouts"
)

type announcementState struct {
	// trains counts those that have passed the joint and not yet the signal.
	trains        int
	lit, silenced bool
}

// countAnnounced follows trains into and out of announcements, as a section becomes occupied.
func (il *Interlocking) countAnnounced(s *layouts.Section) {
	for _, a := range il.layout.Announcements.All {
		state := &il.announced[a.ID]
		if s != a.Sections[len(a.Sections)-1] && s != a.Signal.Beyond().Section || il.outbound(a, s) {
			continue
		}
		switch s {
		case a.Sections[len(a.Sections)-1]:
			state.trains++
			state.silenced = false
		case a.Signal.Beyond().Section:
			state.trains = max(state.trains-1, 0)
		}
	}
}

// outbound reports whether what has entered a section goes away from an announcement's signal.
// If it has not been seen to move, the direction of the line decides.
func (il *Interlocking) outbound(a *layouts.Announcement, entered *layouts.Section) bool {
	if heading := il.headings[entered.ID]; heading != 0 {
		return heading != a.Signal.Faces
	}
	return slices.ContainsFunc(a.Sections, func(s *layouts.Section) bool {
		return s.Track != nil && il.Direction(s.Track) == a.Signal.Faces.Opposite()
	})
}

// updateAnnouncements lights the lamp while an announced train faces a signal at stop.
func (il *Interlocking) updateAnnouncements() {
	for _, a := range il.layout.Announcements.All {
		state := &il.announced[a.ID]
		if state.trains > 0 && !il.Occupied(a.Sections...) {
			state.trains = 0
		}
		lit := state.trains > 0 && !il.Out.Aspects[a.Signal.ID].Passable()
		if lit && !state.lit {
			state.silenced = false
			il.report(TrainAnnounced, SignalRef(a.Signal), Ref{})
		}
		state.lit = lit
	}
}

// Acknowledge presses an announcement's button, which silences its buzzer.
func (il *Interlocking) Acknowledge(a *layouts.Announcement) { il.announced[a.ID].silenced = true }

// Sounding reports whether an announcement's buzzer is heard.
func (il *Interlocking) Sounding(a *layouts.Announcement) bool {
	state := il.announced[a.ID]
	return state.lit && !state.silenced && il.reachable(a.Lamp.Station)
}
