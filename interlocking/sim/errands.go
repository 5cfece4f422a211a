package sim

import (
	"slices"

	"tco/interlocking/field"
	"tco/interlocking/internal/ways"
	"tco/layouts"
)

// Where the panel has no routes, other staff set a train's way. A hop is promised to one train at a time,
// once it is ready and the hop locks nobody in; the layout's duties, or the lever frame, then see to it.

// arrange is called every second for a train that is on the railway.
func (s *Sim) arrange(j *Journey) {
	if hop := j.promised; hop != nil {
		if madeOrMissed(j.Train, hop) {
			j.promised = nil
		}
		return
	}
	if hop := s.foreignHop(j); hop != nil && !s.spokenFor(hop.To, j) && (j.Service == nil || !s.planner().HopLocks(s.planned(j), hop)) {
		j.promised = hop
		s.traffic.commitments++
	}
}

func madeOrMissed(t *field.Train, hop *ways.Hop) bool {
	tail, head := t.Path()[0], front(t)
	offTheWay := head.Track != nil && head.Track != hop.To && !slices.Contains(hop.Segments, head)
	astray := offTheWay && hop.Direction.Along(hop.From.End(hop.Direction).X, t.Head()) > 0
	return tail.Track == hop.To || astray || t.Direction() != hop.Direction || head.Track == hop.To && !t.Running() && !ways.Fits(t.Length, hop.To)
}

// foreignHop returns the hop that a train is ready for, if that is for other staff to set; or nil.
func (s *Sim) foreignHop(j *Journey) *ways.Hop {
	t := j.Train
	if j.Service == nil {
		if chosen := j.chosenTracks(); chosen != nil && front(t).Track != nil {
			if hop := s.tracks().Hop(front(t).Track, chosen[len(chosen)-1], t.Direction()); hop != nil && hop.Foreign {
				return hop
			}
		}
		return nil
	}
	return s.planner().ForeignHop(s.planned(j))
}

func (s *Sim) spokenFor(track *layouts.Track, except *Journey) bool {
	return s.planner().SpokenFor(track, s.planned(except))
}
