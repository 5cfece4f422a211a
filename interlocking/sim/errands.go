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
	if hop := s.foreignHop(j); hop != nil && !s.spokenFor(hop.To, j) && (j.Service == nil || !s.hopLocks(j, hop)) {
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
	if !s.mayMeetStaff(j) {
		return nil
	}
	r := s.reachOf(j)
	if r.at.Track == nil || !r.first || r.at.Direction != t.Direction() || s.callsFirst(j, r.at.Track) {
		return nil
	}
	if moves := s.planOf(j).Moves(r.at); len(moves) > 0 && moves[0].Foreign && (moves[0].Arranged || j.Working != nil) {
		return moves[0].Hop
	}
	return nil
}

// mayMeetStaff reports whether a train is planned over any track that other staff set the way to.
func (s *Sim) mayMeetStaff(j *Journey) bool {
	if !s.tracks().HasForeign() {
		return false
	}
	// A plain train's plan only gets shorter.
	if j.plan == nil || j.plan.foreign || j.Working != nil || j.chosen != nil {
		s.planOf(j)
	}
	return j.plan.foreign
}

// needsLineAlone reports whether a train is to leave a line halfway, while another is on it. The staff there could take the one for the other.
func (s *Sim) needsLineAlone(j *Journey, hop *ways.Hop) bool {
	if hop.To.Block == "" || !s.mayMeetStaff(j) {
		return false
	}
	plan := s.planOf(j)
	moves := plan.Moves(plan.Arrive(ways.Place{Track: hop.To, Direction: hop.Direction, Stage: s.reachOf(j).at.Stage}))
	return len(moves) > 0 && moves[0].Foreign && s.spokenFor(hop.To, j)
}

// wanted returns the train that is about to make a duty's move, or nil.
func (s *Sim) wanted(move *layouts.Move) *Journey {
	for _, j := range s.traffic.active {
		if move.From == nil && s.offeredFor(j, move.To) {
			return j
		}
		if !j.present() || move.Standing && j.Train.Running() {
			continue
		}
		if hop := j.promised; move.From != nil && hop != nil && hop.From == move.From && hop.To == move.To && (!move.Standing || front(j.Train).Track == move.From) {
			return j
		}
		if move.From == nil && j.Service != nil && s.planOf(j).Names(move.To) && s.needsRouteTo(j, move.To) {
			return j
		}
	}
	return nil
}

// offeredFor reports whether a neighbour is about to send a train onto a free line, whose first route is to a track.
func (s *Sim) offeredFor(j *Journey, track *layouts.Track) bool {
	if !j.pending() || j.Service == nil || j.Starts() || j.readyAt > s.now+offerLead || s.Holding(j.edge.Neighbour) || !s.planOf(j).Names(track) {
		return false
	}
	plan := s.planOf(j)
	moves := plan.Moves(plan.Arrive(s.startOf(j)))
	first := s.traffic.active[slices.IndexFunc(s.traffic.active, func(other *Journey) bool { return other.edge == j.edge && other.pending() })]
	return first == j && len(moves) > 0 && moves[0].To == track && !s.spokenFor(j.edge.Track(), j) && !s.hopLocks(j, moves[0].Hop)
}

func (s *Sim) needsRouteTo(j *Journey, track *layouts.Track) bool {
	signal := s.firstUnset(j)
	if signal == nil || j.Train.Direction().Along(j.Train.Head(), signal.Node.X) > settingDistance || s.callsFirst(j, signal.Approach().Track) {
		return false
	}
	moves := s.movesFrom(j, signal)
	return len(moves) > 0 && moves[0].To == track && !s.hopLocks(j, moves[0].Hop)
}
