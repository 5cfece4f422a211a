package sim

import (
	"slices"

	"tco/layouts"
)

// A way is kept open for a train that does not come for longestKept, and for patience if another train waits for it.
const longestKept, patience = 15 * layouts.Minute, 3 * layouts.Minute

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
	if j.accepted && s.AutoDispatcher && s.waitsMutually(j) {
		s.yieldLine(j.edge)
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

// waitsMutually reports whether the post's own rules keep a train out, for another that in turn keeps the way open for it.
func (s *Sim) waitsMutually(j *Journey) bool {
	line, kept := j.edge.Track(), s.now-max(j.acceptedAt, j.readyAt)
	if kept <= patience || !s.Logic.KeepsOut(line).Given() {
		return false
	}
	return kept > longestKept || slices.ContainsFunc(s.traffic.active, func(other *Journey) bool {
		if signal, since := other.Train.HeldAt(); !other.present() || signal == nil || s.now-since <= patience {
			return false
		}
		next, needs := s.Advise(other)
		return needs && next.To == line && next.Obstacle.Cause == WouldLock
	})
}

// yieldLine gives the trains on the railway a turn, before all that wait at an edge.
func (s *Sim) yieldLine(edge *layouts.Edge) {
	for _, j := range s.traffic.active {
		if j.pending() && j.edge == edge {
			j.accepted, j.acceptedAt, j.refused = false, s.now+layouts.Minute, moment{}
		}
	}
	s.traffic.commitments++
}
