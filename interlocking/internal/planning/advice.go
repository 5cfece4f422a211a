package planning

import (
	"math"
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/terms"
	"tco/interlocking/internal/ways"
	"tco/layouts"
)

// Advice is a route that a train could be given next.
type Advice struct {
	interlocking.Request
	// Distance is from the train to the signal.
	Distance layouts.Distance
	// Early is true if the train has a call to finish first, for which the route need not stand.
	Early bool
	// Obstacle is why the route is best not set now.
	Obstacle interlocking.Reason
}

// Against reports whether the route leads onto the left track of a line.
func (a Advice) Against() bool { return a.To.Normal == a.From.Faces.Opposite() }

const (
	// departureLead is how long before the end of a call its route should be set.
	departureLead = 25 * layouts.Second
	// longCall is what must be left of one for no route to be set further on either. It would only be in the way.
	longCall = 2 * layouts.Minute
)

// Advise looks ahead of a train for the first signal without a route. There is no advice while another train is nearer to it.
func (p *Planner) Advise(t *Train) (Advice, bool) {
	signal := p.FirstUnset(t)
	if moves := p.MovesFrom(t, signal); len(moves) > 0 {
		return p.adviceFor(t, signal, moves[0].Hop), true
	}
	return Advice{}, false
}

// Due is Advise for the signal that FirstUnset has found, and has none that is Early.
func (p *Planner) Due(t *Train, signal *layouts.Signal) (Advice, bool) {
	if moves := p.MovesFrom(t, signal); len(moves) > 0 {
		if a := p.requestFor(t, signal, moves[0].Hop); !a.Early {
			a.Obstacle = p.obstacleTo(t, a, moves[0].Hop)
			return a, true
		}
	}
	return Advice{}, false
}

// RuledOut returns the track that a train is due for from its first unset signal, if a rule of the post refuses that route; or nil.
func (p *Planner) RuledOut(t *Train, signal *layouts.Signal) *layouts.Track {
	if moves := p.MovesFrom(t, signal); len(moves) > 0 {
		if a := p.requestFor(t, signal, moves[0].Hop); !a.Early {
			if _, why := p.railway.Check(a.Request); why.Cause == interlocking.ByRule {
				return a.To
			}
		}
	}
	return nil
}

// Ways is Advise for every track by which the train can still get where it must, the planned one first.
func (p *Planner) Ways(t *Train) (all []Advice) {
	signal := p.FirstUnset(t)
	for _, move := range p.MovesFrom(t, signal) {
		all = append(all, p.adviceFor(t, signal, move.Hop))
	}
	return all
}

// MovesFrom lists the ways on from a signal by which the train can still get where it must, the planned one first.
func (p *Planner) MovesFrom(t *Train, signal *layouts.Signal) []ways.Move {
	if signal == nil || signal.Approach().Track == nil {
		return nil
	}
	return t.Plan().Moves(ways.Place{Track: signal.Approach().Track, Direction: signal.Faces, Stage: p.Reach(t).At.Stage})
}

func callsOn(t *Train, track *layouts.Track) bool {
	for _, c := range t.Calls() {
		if c.Serves(track) {
			return true
		}
		if c.Reverse { // it may come past again
			break
		}
	}
	return false
}

// CallsFirst reports whether a train has a call on a station track that is not nearly over.
func (p *Planner) CallsFirst(t *Train, track *layouts.Track) bool {
	if track == nil || track.Block != "" || !callsOn(t, track) {
		return false
	}
	leavesAt, calling := t.LeavesAt()
	first := t.Calls()[0]
	return !calling || !first.Serves(track) || leavesAt > p.railway.Now()+departureLead || first.Attended
}

func (p *Planner) adviceFor(t *Train, signal *layouts.Signal, hop *ways.Hop) Advice {
	a := p.requestFor(t, signal, hop)
	a.Obstacle = p.obstacleTo(t, a, hop)
	return a
}

// requestFor is adviceFor without the Obstacle, which takes longest to find.
func (p *Planner) requestFor(t *Train, signal *layouts.Signal, hop *ways.Hop) Advice {
	route := layouts.RoutesBetween(signal, hop.To)[0]
	a := Advice{Distance: max(t.Direction().Along(t.Head(), signal.Node.X), 0)}
	a.Request = interlocking.Request{Mode: route.Modes[0], From: signal, To: hop.To, Call: stopOrDoor(t, route)}
	// A train goes on sight to be coupled, and when it stands in its own route.
	partner := p.partnerOn(t, hop.To)
	if partner != nil && (hop.To.Block == "" || onSightOnto(route, partner)) || overhung(t) == signal {
		a.Mode = layouts.BS
	}
	leavesAt, calling := t.LeavesAt()
	timedByStop := a.Call == interlocking.Stop && route.StopDoor.Signal == signal
	a.Early = !timedByStop && p.CallsFirst(t, signal.Approach().Track) || t.TooSoonFor(hop.To) ||
		calling && leavesAt > p.railway.Now()+longCall
	return a
}

func (p *Planner) obstacleTo(t *Train, a Advice, hop *ways.Hop) interlocking.Reason {
	route, why := p.railway.Check(a.Request)
	if why.Given() {
		return why
	}
	occupied, byTrain := p.occupiedIn(route, t, p.partnerOn(t, hop.To))
	switch {
	case !a.Early && !byTrain && t.Promised() == nil && (p.promisedAway(hop.To, t) || p.needsLineAlone(t, hop) || p.HopLocks(t, hop)):
		return LockReason(t.ID(), hop.To)
	case occupied != nil:
		return interlocking.Reason{Cause: interlocking.SectionOccupied, Obstacle: interlocking.SectionRef(occupied)}
	}
	return why
}

// onSightOnto reports whether a route onto a line can be set on sight, and needs to be for a train in its first block.
func onSightOnto(route *layouts.Route, ahead *Train) bool {
	return slices.Contains(route.Modes, layouts.BS) && slices.Contains(route.Block.Sections, ahead.Path()[0].Section)
}

func stopOrDoor(t *Train, route *layouts.Route) interlocking.Call {
	pair := route.StopDoor
	if pair == nil {
		return interlocking.NoCall
	}
	if _, calling := t.LeavesAt(); callsOn(t, pair.Signal.Approach().Track) && (!calling || pair.Signal != route.From) {
		return interlocking.Stop
	}
	return interlocking.Door
}

// partnerOn returns the train that stands on a track for this one to be coupled to it, or nil.
func (p *Planner) partnerOn(t *Train, track *layouts.Track) *Train {
	if id := t.Meets(); id != "" {
		for _, other := range p.railway.Trains() {
			if other.ID() == id && other.Present() && other.Front().Track == track {
				return other
			}
		}
	}
	return nil
}

// occupiedIn returns the first section of a route's block with anything in it but some trains,
// and whether that is known to be a vehicle.
func (p *Planner) occupiedIn(route *layouts.Route, expected ...*Train) (section *layouts.Section, byTrain bool) {
	for _, section := range route.Block.Sections {
		if !p.railway.Occupied(section) {
			continue
		}
		in := func(s *layouts.Segment) bool { return s.Section == section }
		others := slices.ContainsFunc(p.railway.Vehicles(), func(v Vehicle) bool { return slices.ContainsFunc(v.Path, in) })
		known := others
		for _, t := range p.railway.Trains() {
			if slices.ContainsFunc(t.Path(), in) {
				known, others = true, others || !slices.Contains(expected, t)
			}
		}
		if others || !known {
			return section, others
		}
	}
	return nil, false
}

// FirstUnset follows the routes that stand for a train, and returns the controlled signal where they end, or nil.
func (p *Planner) FirstUnset(t *Train) *layouts.Signal { return p.FirstUnsetWithin(t, anyDistance) }

const anyDistance layouts.Distance = math.MaxInt64

// FirstUnsetWithin is nil too if that signal is further off than some distance.
func (p *Planner) FirstUnsetWithin(t *Train, reach layouts.Distance) *layouts.Signal {
	signal := p.firstAhead(t, reach, func(s *layouts.Signal) bool { return !p.railway.Routed(s) })
	// Its routes may have just led it to another track than its call still names.
	if signal != nil && t.Worked() && p.Reach(t).stays {
		return nil
	}
	return signal
}

// FirstAhead returns the first of the post's signals on a train's way that is wanting, as far as that way is known and free.
func (p *Planner) FirstAhead(t *Train, wanting func(*layouts.Signal) bool) *layouts.Signal {
	return p.firstAhead(t, anyDistance, wanting)
}

func (p *Planner) firstAhead(t *Train, reach layouts.Distance, wanting func(*layouts.Signal) bool) *layouts.Signal {
	if !t.Present() || t.Wrecked() || t.Plan() == nil {
		return nil
	}
	if signal := overhung(t); signal != nil && signal.Kind == layouts.Controlled && wanting(signal) {
		return signal
	}
	if held, _ := t.HeldAt(); held != nil && held.Kind == layouts.Worked && held.Approach().OnLine() {
		return nil // a route would stand for as long as the block post keeps it
	}
	d, head, lies, hop := t.Direction(), t.Head(), t.Lies(), t.Promised()
	turns := firstStay(t)
	for segment := t.Front(); segment != nil && d.Along(head, segment.End(d).X) <= reach && !p.railway.Ahead(t, segment); {
		n, track := segment.End(d), segment.Track
		switch signal := n.Signal(d); {
		case turns != nil && turns.Serves(track) && n == track.End(d):
			return nil
		case signal == nil:
		case signal.Kind == layouts.Worked && track != nil && track.Block == "" && !p.railway.Cleared(signal):
			if hop == nil || !hop.RouteFirst {
				return nil // the other post has not chosen its way yet
			}
			segment = hop.To.End(d).Next(d.Opposite())
			continue
		case signal.Kind == layouts.Board && track != nil && track.Yard && !p.railway.Cleared(signal):
			return nil
		case signal.Kind == layouts.Controlled && wanting(signal):
			return signal
		}
		segment = lies.Next(n, d)
	}
	return nil
}

// firstStay returns the first call at which a train is to change ends or be worked on, or nil.
func firstStay(t *Train) *terms.Call {
	calls := t.Calls()
	if at := slices.IndexFunc(calls, func(c terms.Call) bool { return c.Reverse || c.Attended }); at >= 0 {
		return &calls[at]
	}
	return nil
}
