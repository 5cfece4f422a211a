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
	astray := head.Track != nil && head.Track != hop.To && !slices.Contains(hop.Segments, head) && hop.Direction.Along(hop.From.End(hop.Direction).X, t.Head()) > 0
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

// longestKept is how long a way is kept open for a train that does not come.
const longestKept = 15 * layouts.Minute

// moment tells whether anything has changed that could let a train in.
type moment struct{ revision, trains int }

// jumpsQueue reports whether a train would come in before one for which a way has been kept open ahead of it.
func (s *Sim) jumpsQueue(j *Journey) bool {
	return s.AutoDispatcher && slices.ContainsFunc(s.traffic.active, func(other *Journey) bool {
		return other.accepted && s.planner().ComesBefore(s.planned(other), s.planned(j))
	})
}

// acceptable reports whether a neighbour may count on sending a train. While the computer dispatches, he sends none onto a line
// that is used both ways until it can get through; from then on a way is kept open for it.
func (s *Sim) acceptable(j *Journey) bool {
	if line := j.edge.Track(); line == nil || line.Normal == j.edge.Inward {
		return true
	}
	// The post's own rules may keep it out for a train that in turn keeps the way open for it. Then that one gets a turn.
	if j.accepted && s.AutoDispatcher && s.now > max(j.acceptedAt, j.readyAt)+longestKept && s.Logic.KeepsOut(j.edge.Track()).Given() {
		j.accepted, j.acceptedAt, j.refused = false, s.now+layouts.Minute, moment{}
		s.traffic.commitments++
	}
	now := moment{s.Logic.Revision(), len(s.traffic.active)}
	if !j.accepted && s.now >= j.acceptedAt && !s.Holding(j.edge.Neighbour) && j.refused != now {
		if j.accepted, j.refused = !s.AutoDispatcher || !s.planner().EntryLocks(s.planned(j)), now; j.accepted {
			j.acceptedAt = s.now
			s.traffic.commitments++
		}
	}
	return j.accepted || !s.AutoDispatcher
}
