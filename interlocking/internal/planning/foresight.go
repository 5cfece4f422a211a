package planning

import (
	"cmp"
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/terms"
	"tco/interlocking/internal/ways"
	"tco/layouts"
)

// WouldLock is why a train is best kept where it is: some trains could never get past each other afterwards.
const WouldLock interlocking.Cause = "would-lock"

// overdueAfter is how long a train waits before a hop is worth trying, although the search cannot tell what comes of it.
const overdueAfter = 15 * layouts.Minute

// verdict remembers whether a hop would lock the railway.
type verdict struct {
	hop                           *ways.Hop
	revision, trains, commitments int
	overdue, locks                bool
}

// LockReason says that a train had better not go onto a track yet.
func LockReason(train terms.TrainID, track *layouts.Track) interlocking.Reason {
	return interlocking.Reason{Cause: WouldLock, Subject: train.Ref(), Obstacle: interlocking.TrackRef(track)}
}

// HopLocks reports whether a train's next hop would leave more trains stuck for good than there are now.
func (p *Planner) HopLocks(t *Train, hop *ways.Hop) bool {
	r := p.railway
	now := verdict{hop, r.Revision(), len(r.Trains()), r.Commitments(), p.overdue(t), t.verdict.locks}
	if t.verdict != now {
		now.locks = !p.allOneWay(t, hop.From, hop.Direction) && p.worsens(t, hop)
		t.verdict = now
	}
	return now.locks
}

func (p *Planner) overdue(t *Train) bool {
	signal, since := t.HeldAt()
	return signal != nil && p.railway.Now()-since > overdueAfter
}

// EntryLocks is HopLocks for a train that is to come onto the railway.
func (p *Planner) EntryLocks(t *Train) bool {
	edge := t.Arrival().Edge
	return t.Plan() != nil && !p.allOneWay(t, edge.Track(), edge.Inward) && p.worsens(t, nil)
}

// CanEnter reports whether a train could get where it must from the edge at which it waits.
func (p *Planner) CanEnter(t *Train) bool {
	return t.Plan() == nil || t.Plan().Possible(t.Plan().Arrive(p.Start(t)))
}

// counts reports whether a train is on the railway, or has been promised it.
func counts(t *Train) bool { return t.Present() || t.Arrival() != nil && t.Arrival().Accepted }

// allOneWay reports whether all that can get in a train's way keeps to its direction. Then each only waits for those ahead.
func (p *Planner) allOneWay(t *Train, track *layouts.Track, d layouts.Direction) bool {
	for _, other := range p.railway.Trains() {
		if other != t && !counts(other) {
			continue
		}
		if other.Plan() == nil {
			return false
		}
		on, way := track.Segments[0], d
		if other.Present() {
			on, way = other.Front(), other.Direction()
		} else if edge := other.Arrival().Edge; other != t {
			on, way = edge.Node.Next(edge.Inward), edge.Inward
		}
		reverses := slices.ContainsFunc(other.Calls(), func(c terms.Call) bool { return c.Reverse })
		if (way != d || other.Worked() || reverses) && p.tracks.Joined(on, track.Segments[0]) {
			return false
		}
	}
	return true
}

// worsens tries a hop, or with nil a train's entry. If any train is to be split, it tries again with each as its portion.
func (p *Planner) worsens(t *Train, hop *ways.Hop) bool {
	splits := slices.ContainsFunc(p.railway.Trains(), func(other *Train) bool { return other.PortionPlan() != nil })
	return p.worsensAs(t, hop, false) || splits && p.worsensAs(t, hop, true)
}

func (p *Planner) worsensAs(t *Train, hop *ways.Hop, asPortions bool) bool {
	before, own := p.pieces(t, asPortions)
	if own < 0 {
		return false
	}
	after := slices.Clone(before)
	if hop != nil {
		after[own] = after[own].After(hop)
	} else {
		before = slices.Delete(before, own, own+1)
	}
	then := p.tracks.Foresee(after, &p.searches)
	if then.Stuck == 0 {
		return false
	}
	now := p.tracks.Foresee(before, &p.searches)
	return then.Stuck > now.Stuck || now.Unsure && (!then.Unsure || !p.overdue(t))
}

// pieces returns one train with all else that counts, and which of them it is, or -1.
// They keep their order, so that each search goes on where the one before found a way.
func (p *Planner) pieces(with *Train, asPortions bool) (pieces []ways.Piece, own int) {
	pieces, own = make([]ways.Piece, 0, len(p.railway.Trains())), -1
	for _, t := range p.railway.Trains() {
		if t != with && !counts(t) {
			continue
		}
		if piece, known := p.pieceOf(t, asPortions); known {
			if t == with {
				own = len(pieces)
			}
			pieces = append(pieces, piece)
		}
	}
	for _, v := range p.railway.Vehicles() {
		pieces = append(pieces, p.tracks.Obstacle(v.Path, v.Head))
	}
	return pieces, own
}

// pieceOf leaves out a train without a destination while it runs, since nobody knows where it will be.
func (p *Planner) pieceOf(t *Train, asPortion bool) (piece ways.Piece, known bool) {
	plan := t.Plan()
	if plan == nil || t.Wrecked() {
		return p.tracks.Obstacle(t.Path(), t.Head()), t.Present() && !t.Running()
	}
	if asPortion {
		plan = cmp.Or(t.PortionPlan(), plan)
	}
	if a := t.Arrival(); a != nil {
		line, d, x := a.Edge.Track(), a.Edge.Inward, a.Edge.Node.X
		for _, other := range p.railway.Trains() {
			if other == t || p.ComesBefore(other, t) {
				x = d.Advance(x, -1)
			}
		}
		return plan.Piece(plan.Arrive(ways.Place{Track: line, Direction: d}), line.Segments, x), true
	}
	r := p.Reach(t)
	if plan != t.Plan() {
		r = new(p.ReachBy(t, plan))
	}
	if r.At.Track == nil {
		return p.tracks.Obstacle(t.Path(), t.Head()), !t.Running()
	}
	return plan.Piece(r.At, r.Over, t.Head()), true
}

// ComesBefore reports whether a train waits at the same edge as another, and has its turn first.
func (p *Planner) ComesBefore(first, second *Train) bool {
	a, b := first.Arrival(), second.Arrival()
	if a == nil || b == nil || a.Edge != b.Edge {
		return false
	}
	all := p.railway.Trains()
	return cmp.Or(cmp.Compare(a.ReadyAt, b.ReadyAt), slices.Index(all, first)-slices.Index(all, second)) < 0
}

// promisedAway reports whether other staff are about to let another train onto a track.
func (p *Planner) promisedAway(track *layouts.Track, t *Train) bool {
	return slices.ContainsFunc(p.railway.Trains(), func(other *Train) bool { return other != t && other.Present() && promisedTo(other, track) })
}
