package sim

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
)

// warning is a crossing or a signal that a neighbour tells his drivers of.
type warning struct {
	neighbour string
	danger    interlocking.Ref
}

// WarnNeighbour asks a neighbour to give each train that he sends OVW for a crossing, or a VR up to a signal; or to stop that.
func (s *Sim) WarnNeighbour(name string, danger interlocking.Ref, on bool) {
	asked := warning{name, danger}
	s.phone.warnings = slices.DeleteFunc(s.phone.warnings, func(w warning) bool { return w == asked })
	answer := interlocking.Reason{Cause: NeighbourStopsWarning, Subject: interlocking.Label(name), Obstacle: danger}
	if on {
		s.phone.warnings, answer.Cause = append(s.phone.warnings, asked), NeighbourWarns
	}
	s.say(interlocking.Label(name), answer)
}

// Warned lists the crossings and signals that a neighbour warns his trains of.
func (s *Sim) Warned(name string) (dangers []interlocking.Ref) {
	for _, w := range s.phone.warnings {
		if w.neighbour == name {
			dangers = append(dangers, w.danger)
		}
	}
	return dangers
}

// warn has a neighbour give his orders to a train that he is about to send.
func (s *Sim) warn(t *field.Train, edge *layouts.Edge) {
	for _, danger := range s.Warned(edge.Neighbour) {
		if c, ok := s.Layout.Crossings.Find(danger.Name); ok && danger.Kind == interlocking.ACrossing {
			t.WarnOfCrossing(c)
		}
		if signal, ok := s.Layout.Signals.Find(danger.Name); ok && danger.Kind == interlocking.ASignal {
			t.WarnOfSignal(signal, edge)
		}
	}
}
