package sim

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/plain"
	"tco/interlocking/internal/ways"
	"tco/layouts"
)

// WouldLock is why a train is best kept where it is: some trains could never get past each other afterwards.
const WouldLock interlocking.Cause = "would-lock"

// longestKept is how long a way is kept open for a train that does not come.
const longestKept = 15 * layouts.Minute

// verdict remembers whether a hop would lock the railway.
type verdict struct {
	hop                           *ways.Hop
	revision, trains, commitments int
	overdue, locks                bool
}

func lockReason(j *Journey, track *layouts.Track) interlocking.Reason {
	return interlocking.Reason{Cause: WouldLock, Subject: j.ID.Ref(), Obstacle: interlocking.TrackRef(track)}
}

// hopLocks reports whether a train's next hop would leave more trains stuck for good than there are now.
func (s *Sim) hopLocks(j *Journey, hop *ways.Hop) bool {
	now := verdict{hop: hop, revision: s.Logic.Revision(), trains: len(s.traffic.active), commitments: s.traffic.commitments, overdue: s.overdue(j), locks: j.verdict.locks}
	if j.verdict != now {
		now.locks = !s.allOneWay(j, hop.From, hop.Direction) && s.worsens(j, hop)
		j.verdict = now
	}
	return now.locks
}

// overdue reports whether a train has waited so long that a hop is worth trying, although the search cannot tell what comes of it.
func (s *Sim) overdue(j *Journey) bool {
	signal, since := j.Train.HeldAt()
	return signal != nil && s.now-since > 15*layouts.Minute
}

// entryLocks is hopLocks for a train that is to come onto the railway.
func (s *Sim) entryLocks(j *Journey) bool {
	return j.Service != nil && !s.allOneWay(j, j.edge.Track(), j.edge.Inward) && s.worsens(j, nil)
}

// allOneWay reports whether all that can get in a train's way keeps to its direction. Then each only waits for those ahead.
func (s *Sim) allOneWay(j *Journey, track *layouts.Track, d layouts.Direction) bool {
	for _, other := range s.traffic.active {
		if other != j && !other.present() && !other.accepted || other.Train.Gone() {
			continue
		}
		if other.Service == nil {
			return false
		}
		on, way := track.Segments[0], d
		if other.present() {
			on, way = front(other.Train), other.Train.Direction()
		} else if other != j {
			on, way = other.edge.Node.Next(other.edge.Inward), other.edge.Inward
		}
		reverses := slices.ContainsFunc(other.Train.Calls(), func(c field.Call) bool { return c.Reverse })
		if (way != d || other.Working != nil || reverses) && s.tracks().Joined(on, track.Segments[0]) {
			return false
		}
	}
	return true
}

// worsens tries a hop, or with nil a train's entry. If any train is to be split, it tries again with each as its portion.
func (s *Sim) worsens(j *Journey, hop *ways.Hop) bool {
	for _, asPortions := range []bool{false, true} {
		if asPortions && !slices.ContainsFunc(s.traffic.active, func(other *Journey) bool { return other.portionAhead() != nil }) {
			break
		}
		before, own := s.pieces(j, asPortions)
		if own < 0 {
			return false
		}
		after := slices.Clone(before)
		if hop != nil {
			after[own] = after[own].After(hop)
		} else {
			before = slices.Delete(before, own, own+1)
		}
		then := s.tracks().Foresee(after, &s.searches)
		if then.Stuck == 0 {
			continue
		}
		if now := s.tracks().Foresee(before, &s.searches); then.Stuck > now.Stuck || now.Unsure && (!then.Unsure || !s.overdue(j)) {
			return true
		}
	}
	return false
}

// pieces returns one train with all else that is on the railway or has been promised it, and which of them it is, or -1.
// They keep their order, so that each search goes on where the one before found a way.
func (s *Sim) pieces(with *Journey, asPortions bool) (pieces []ways.Piece, own int) {
	pieces, own = make([]ways.Piece, 0, len(s.traffic.active)), -1
	for _, j := range s.traffic.active {
		if j != with && (j.Train.Gone() || j.Entered == 0 && !j.accepted) {
			continue
		}
		if piece, known := s.pieceOf(j, asPortions); known {
			if j == with {
				own = len(pieces)
			}
			pieces = append(pieces, piece)
		}
	}
	for _, t := range s.Field.Trains() {
		if t.ID == "" {
			pieces = append(pieces, s.tracks().Obstacle(t.Path(), t.Head()))
		}
	}
	return pieces, own
}

// pieceOf leaves out a train without a destination while it runs, since nobody knows where it will be.
func (s *Sim) pieceOf(j *Journey, asPortion bool) (piece ways.Piece, known bool) {
	t := j.Train
	if j.Service == nil || t.Wrecked() {
		return s.tracks().Obstacle(t.Path(), t.Head()), j.present() && !t.Running()
	}
	plan := s.planOf(j)
	if portion := j.portionAhead(); portion != nil && asPortion {
		plan = &ways.Plan{Map: plan.Map, Length: plan.Length, Path: j.Path, Chosen: plan.Chosen, Exact: plan.Exact}
		plan.Add(plain.Calls(t.Calls()[:j.stopAhead()+1]...)...)
		goOnAs(plan, portion.Service, longestChain)
	}
	if j.Entered == 0 {
		line, d, x := j.edge.Track(), j.edge.Inward, j.edge.Node.X
		for _, other := range s.traffic.active {
			if other == j || s.comesBefore(other, j) {
				x = d.Advance(x, -1)
			}
		}
		return plan.Piece(plan.Arrive(ways.Place{Track: line, Direction: d}), line.Segments, x), true
	}
	r := s.reachOf(j)
	if plan != s.planOf(j) {
		r = new(s.findReach(j, plan, nil))
	}
	if r.at.Track == nil {
		return s.tracks().Obstacle(t.Path(), t.Head()), !t.Running()
	}
	return plan.Piece(r.at, r.over, t.Head()), true
}

// comesBefore reports whether a train waits at the same edge as another, and has its turn first.
func (s *Sim) comesBefore(a, b *Journey) bool {
	return a.pending() && a.edge == b.edge &&
		(a.readyAt < b.readyAt || a.readyAt == b.readyAt && slices.Index(s.traffic.active, a) < slices.Index(s.traffic.active, b))
}

// jumpsQueue reports whether a train would come in before one for which the computer has kept a way open ahead of it.
func (s *Sim) jumpsQueue(j *Journey) bool {
	return s.AutoDispatcher && slices.ContainsFunc(s.traffic.active, func(other *Journey) bool { return other.accepted && s.comesBefore(other, j) })
}

// promisedAway reports whether other staff are about to let another train onto a track.
func (s *Sim) promisedAway(track *layouts.Track, j *Journey) bool {
	return slices.ContainsFunc(s.traffic.active, func(other *Journey) bool {
		return other != j && other.present() && other.promised != nil && other.promised.To == track
	})
}

// acceptable reports whether a neighbour may count on sending a train. The computer as dispatcher takes none onto a line
// that is used both ways until it can get it through; from then on it keeps a way open for it.
func (s *Sim) acceptable(j *Journey) bool {
	if line := j.edge.Track(); line == nil || line.Normal == j.edge.Inward {
		return true
	}
	// The post's own rules may keep it out for a train that in turn keeps the way open for it. Then that one gets a turn.
	if j.accepted && s.AutoDispatcher && s.now > max(j.acceptedAt, j.readyAt)+longestKept && s.Logic.KeepsOut(j.edge.Track()).Given() {
		j.accepted, j.acceptedAt, j.verdict = false, s.now+layouts.Minute, verdict{}
		s.traffic.commitments++
	}
	if !j.accepted && s.now >= j.acceptedAt && !s.Holding(j.edge.Neighbour) {
		if now := (verdict{revision: s.Logic.Revision(), trains: len(s.traffic.active), locks: true}); j.verdict != now {
			j.accepted, j.verdict = !s.AutoDispatcher || !s.entryLocks(j), now
			if j.accepted {
				j.acceptedAt = s.now
				s.traffic.commitments++
			}
		}
	}
	return j.accepted || !s.AutoDispatcher
}

// overhung returns the signal that a standing train waits for although its head is beyond it, or nil.
func overhung(t *field.Train) *layouts.Signal {
	if signal, _ := t.HeldAt(); signal != nil && t.Direction().Along(t.Head(), signal.Node.X) < 0 {
		return signal
	}
	return nil
}
