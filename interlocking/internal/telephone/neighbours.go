package telephone

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// CallNeighbour asks a neighbouring post to hold its trains, or to send them again.
func (l *Line) CallNeighbour(name string, hold bool) {
	l.holding = slices.DeleteFunc(l.holding, func(n string) bool { return n == name })
	answer := interlocking.Reason{Cause: terms.NeighbourSends, Subject: interlocking.Label(name)}
	if hold {
		l.holding, answer.Cause = append(l.holding, name), terms.NeighbourHolds
	}
	l.Say(interlocking.Label(name), answer)
}

// Holding reports whether a neighbour has been asked to send nothing.
func (l *Line) Holding(neighbour string) bool { return slices.Contains(l.holding, neighbour) }

// warning is a crossing or a signal that a neighbour tells his drivers of.
type warning struct {
	neighbour string
	danger    interlocking.Ref
}

// WarnNeighbour asks a neighbour to give each train that he sends OVW for a crossing, or a VR up to a signal; or to stop that.
func (l *Line) WarnNeighbour(name string, danger interlocking.Ref, on bool) {
	asked := warning{name, danger}
	l.warnings = slices.DeleteFunc(l.warnings, func(w warning) bool { return w == asked })
	answer := interlocking.Reason{Cause: terms.NeighbourStopsWarning, Subject: interlocking.Label(name), Obstacle: danger}
	if on {
		l.warnings, answer.Cause = append(l.warnings, asked), terms.NeighbourWarns
	}
	l.Say(interlocking.Label(name), answer)
}

// Warned lists the crossings and signals that a neighbour warns his trains of.
func (l *Line) Warned(name string) (dangers []interlocking.Ref) {
	for _, w := range l.warnings {
		if w.neighbour == name {
			dangers = append(dangers, w.danger)
		}
	}
	return dangers
}

// Warn has a neighbour give his orders to a train that he is about to send.
func (l *Line) Warn(t *field.Train, edge *layouts.Edge) {
	for _, danger := range l.Warned(edge.Neighbour) {
		if c, ok := l.layout.Crossings.Find(danger.Name); ok && danger.Kind == interlocking.ACrossing {
			t.WarnOfCrossing(c)
		}
		if signal, ok := l.layout.Signals.Find(danger.Name); ok && danger.Kind == interlocking.ASignal {
			t.WarnOfSignal(signal, edge)
		}
	}
}
