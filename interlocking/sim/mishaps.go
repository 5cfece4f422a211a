package sim

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/terms"
)

// HadIncident is what a driver rings about after an incident other than an overrun.
const HadIncident = terms.HadIncident

const mishapsKept = 20

// Mishap is an event for which field.IsAccident holds, with its causes.
type Mishap struct {
	interlocking.Event
	// Causes lists the orders, faults, cancellations and placings that touched this train at this place, the earliest first.
	// Without any, the interlocking has failed.
	Causes []interlocking.Event
	// Incident is true if nobody could have prevented it. It then counts as no accident.
	Incident bool
}

// Mishap returns what is known of one of the latest accidents or incidents.
func (s *Sim) Mishap(e interlocking.Event) Mishap {
	for _, m := range slices.Backward(s.mishaps) {
		if m.Event == e {
			return m
		}
	}
	return Mishap{Event: e}
}

// Unsignalled reports whether a train is where no signal has let it: by an order, a placing, a reversal or an overrun.
func (s *Sim) Unsignalled(t *field.Train) bool { return s.ledger.UnsignalledBy(t) != nil }

func (s *Sim) judgeMishap(e interlocking.Event) {
	causes := s.ledger.Explain(e)
	m := Mishap{e, causes, causes.Unavoidable()}
	s.mishaps = append(slices.Clip(s.mishaps[max(len(s.mishaps)-mishapsKept, 0):]), m)
	if !m.Incident {
		s.totals.Accidents++
		return
	}
	s.totals.Incidents++
	if e.Kind != field.PassedAtStop { // that driver rings once the train stands
		s.Ring(e.Subject, interlocking.Reason{Cause: HadIncident, Subject: e.Subject, Obstacle: e.Object})
	}
}

// noteReport tells the ledger of a fault that a call brings to light.
func (s *Sim) noteReport(says interlocking.Reason) {
	switch says.Cause {
	case CrossingFaulty:
		s.ledger.Reported(says.Subject, s.now)
	case SignalIsDark, HadIncident: // a driver who has overrun a signal says so apart, if it was dark
		s.ledger.Reported(says.Obstacle, s.now)
	}
}

// noteReadings tells the ledger of the crossing that each storingsmelder shows. That one hides any with a higher number.
func (s *Sim) noteReadings() {
	for _, m := range s.Layout.Storingsmelders.All {
		if c := s.Field.Shown(m); c != nil && s.Reading(m) != m.Off {
			s.ledger.Reported(interlocking.CrossingRef(c), s.now)
		}
	}
}
