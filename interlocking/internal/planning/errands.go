package planning

import (
	"slices"

	"tco/interlocking/internal/ways"
	"tco/layouts"
)

// Where the panel has no routes, other staff set a train's way.

// OfferLead is how long before its time a neighbour offers a train.
const OfferLead = 2 * layouts.Minute

// ForeignHop returns the hop that a train with a plan is ready for, if that is for other staff to set; or nil.
func (p *Planner) ForeignHop(t *Train) *ways.Hop {
	if !t.MayMeetStaff() || p.staysPut(t) {
		return nil
	}
	r := p.Reach(t)
	if r.At.Track == nil || !r.first || r.At.Direction != t.Direction() || p.CallsFirst(t, r.At.Track) {
		return nil
	}
	if moves := t.Plan().Moves(r.At); len(moves) > 0 && moves[0].Foreign && (moves[0].Arranged || t.Worked()) {
		return moves[0].Hop
	}
	return nil
}

// staysPut reports whether a train is at a call to change ends or be worked on, and that is not nearly over.
func (p *Planner) staysPut(t *Train) bool {
	if _, calling := t.LeavesAt(); !calling {
		return false
	}
	call := t.Calls()[0]
	return (call.Reverse || call.Attended) && call.Serves(t.Front().Track) && p.CallsFirst(t, t.Front().Track)
}

// needsLineAlone reports whether a train is to leave a line halfway, while another is on it.
// The staff there could take the one for the other.
func (p *Planner) needsLineAlone(t *Train, hop *ways.Hop) bool {
	if hop.To.Block == "" || !t.MayMeetStaff() {
		return false
	}
	plan := t.Plan()
	moves := plan.Moves(plan.Arrive(ways.Place{Track: hop.To, Direction: hop.Direction, Stage: p.Reach(t).At.Stage}))
	return len(moves) > 0 && moves[0].Foreign && p.SpokenFor(hop.To, t)
}

// Wanted returns the train that is about to make a move of the layout's duties, or nil.
func (p *Planner) Wanted(move *layouts.Move) *Train {
	if !p.anyNames(move.To) {
		return nil
	}
	for _, t := range p.railway.Trains() {
		if p.makes(t, move) {
			return t
		}
	}
	return nil
}

// namedTracks lists those that the trains' plans and promises named at one moment. Each duty asks, and few are concerned.
type namedTracks struct {
	now                 layouts.Tick
	commitments, trains int
	tracks              []*layouts.Track
}

func (p *Planner) anyNames(track *layouts.Track) bool {
	n, all := &p.named, p.railway.Trains()
	if now, commitments := p.railway.Now(), p.railway.Commitments(); n.now != now || n.commitments != commitments || n.trains != len(all) {
		*n = namedTracks{now, commitments, len(all), n.tracks[:0]}
		for _, t := range all {
			if plan := t.Plan(); plan != nil {
				n.tracks = plan.AppendNamed(n.tracks)
			}
			if hop := t.Promised(); hop != nil {
				n.tracks = append(n.tracks, hop.To)
			}
		}
	}
	return slices.Contains(n.tracks, track)
}

func (p *Planner) makes(t *Train, move *layouts.Move) bool {
	switch {
	case move.From != nil:
		hop := t.Promised()
		promised := hop != nil && hop.From == move.From && hop.To == move.To && t.Present()
		return promised && (!move.Standing || !t.Running() && t.Front().Track == move.From)
	case !t.Present():
		return p.offeredFor(t, move.To)
	}
	if move.Standing && t.Running() {
		return false
	}
	plan := t.Plan()
	return plan != nil && plan.Names(move.To) && p.needsRouteTo(t, move.To)
}

// offeredFor reports whether a neighbour is about to send a train onto a free line, whose first route is to a track.
func (p *Planner) offeredFor(t *Train, track *layouts.Track) bool {
	a := t.Arrival()
	if a == nil || a.StartsHere || a.ReadyAt > p.railway.Now()+OfferLead || p.railway.Holding(a.Edge.Neighbour) {
		return false
	}
	plan, all := t.Plan(), p.railway.Trains()
	if plan == nil || !plan.Names(track) {
		return false
	}
	moves := plan.Moves(plan.Arrive(p.Start(t)))
	first := all[slices.IndexFunc(all, func(other *Train) bool { return other.Arrival() != nil && other.Arrival().Edge == a.Edge })]
	return first == t && len(moves) > 0 && moves[0].To == track && !p.SpokenFor(a.Edge.Track(), t) && !p.HopLocks(t, moves[0].Hop)
}

func (p *Planner) needsRouteTo(t *Train, track *layouts.Track) bool {
	signal := p.FirstUnsetWithin(t, SettingDistance)
	if signal == nil || p.CallsFirst(t, signal.Approach().Track) {
		return false
	}
	moves := p.MovesFrom(t, signal)
	return len(moves) > 0 && moves[0].To == track && !p.HopLocks(t, moves[0].Hop)
}
