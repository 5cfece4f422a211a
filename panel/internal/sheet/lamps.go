package sheet

import (
	"slices"
	"strconv"
	"strings"

	"tco/interlocking"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/circuit"
)

// Lamps puts in words what one glance along the real panel would tell, since a window shows only a part of it.
// It says what burns, and never why.
func (s Sheet) Lamps() (lines []Line) {
	list := func(key wording.Key, refs []interlocking.Ref) string {
		names := make([]string, len(refs))
		for i, ref := range refs {
			names[i] = s.Phrases.Ref(ref)
		}
		return s.Phrases.Say(key, strings.Join(names, ", "))
	}
	if occupied := Occupied(s.Snapshot); occupied != nil {
		lines = append(lines, Line{Text: list("sheet.occupied", occupied), Pen: s.Inks.Text})
	}
	if flashing := s.flashing(); flashing != nil {
		lines = append(lines, Line{Text: list("sheet.flashing", flashing), Pen: s.Inks.Bad})
	}
	for _, m := range s.Layout.Storingsmelders.All {
		if reading := s.Readings[m.ID]; reading != "IN" && reading != "" {
			lines = append(lines, Line{Text: s.Phrases.Say("sheet.melder", m.Name, reading) + s.legend(m, reading), Pen: s.Inks.Bad})
		}
	}
	return lines
}

// legend names the crossing that has a number on a storingsmelder.
func (s Sheet) legend(m *layouts.Storingsmelder, reading string) string {
	for _, c := range m.Crossings {
		if strconv.Itoa(c.Number) == reading {
			return " (" + c.Name + ")"
		}
	}
	return ""
}

// flashing leaves out the signals, whose flashing is an aspect.
func (s Sheet) flashing() (refs []interlocking.Ref) {
	for _, lamp := range s.Layout.Lamps {
		switch {
		case !s.Lights[lamp.ID].Flashing || !onPanel(lamp, s.Snapshot) || lamp.Signal != nil:
		case lamp.Leg.Points != nil:
			refs = circuit.Add(refs, interlocking.PointsRef(lamp.Leg.Points))
		default:
			refs = circuit.Add(refs, interlocking.Label(strings.Trim(lamp.Name, `"`)))
		}
	}
	return refs
}

// Occupied lists the tracks and points whose occupancy lamps burn.
func Occupied(s *sim.Snapshot) (places []interlocking.Ref) {
	for _, lamp := range s.Layout.Lamps {
		if s.Lights[lamp.ID].Colour == "" || !onPanel(lamp, s) {
			continue
		}
		switch section := sectionOf(lamp, s.Lights[lamp.ID]); {
		case section == nil:
		case section.Track != nil:
			places = circuit.Add(places, interlocking.TrackRef(section.Track))
		case len(section.Turnouts) > 0:
			places = circuit.Add(places, interlocking.PointsRef(section.Turnouts[0].Points))
		default:
			places = circuit.Add(places, interlocking.SectionRef(section))
		}
	}
	return places
}

func onPanel(lamp *layouts.Lamp, s *sim.Snapshot) bool { return !lamp.Outside && lamp.On(s.Style) }

// sectionOf returns one that a lamp shows as occupied, or nil if that is not what its light means.
func sectionOf(lamp *layouts.Lamp, light layouts.Light) *layouts.Section {
	switch {
	case lamp.Section != nil:
		return lamp.Section
	case lamp.Track != nil:
		return lamp.Track.Sections[0]
	}
	var inputs circuit.Inputs
	for _, c := range lamp.Cases {
		if _, plain := c.When.(layouts.Occupied); c.Light == light && (plain || lamp.InTrack && light.Colour == layouts.White) {
			inputs.Trace(c.When)
		}
	}
	if len(inputs.Sections) == 0 {
		return nil
	}
	return inputs.Sections[max(slices.IndexFunc(inputs.Sections, func(s *layouts.Section) bool { return s.Track != nil }), 0)]
}
