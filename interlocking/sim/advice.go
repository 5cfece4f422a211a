package sim

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/ways"
	"tco/layouts"
)

// Advice is the next route that a timetabled train needs.
type Advice struct {
	Train field.TrainID
	// Bound is the neighbour that the train must go to.
	Bound string
	interlocking.Request
	// Distance is from the train to the signal.
	Distance layouts.Distance
	// Early is true if the train has a call to finish first, for which the route need not stand.
	Early bool
	// Obstacle is why the route is best not set now.
	Obstacle interlocking.Reason
}

// departureLead is how long before the end of a call its route should be set.
const departureLead = 25 * layouts.Second

// Advise looks ahead of a train for the first signal without a route. There is
// no advice while another train is nearer to that signal.
func (s *Sim) Advise(j *Journey) (Advice, bool) {
	signal := s.firstUnset(j)
	if signal == nil {
		return Advice{}, false
	}
	moves := s.movesFrom(j, signal)
	if len(moves) == 0 {
		return Advice{}, false
	}
	return s.adviceFor(j, signal, moves[0].Hop), true
}

// Ways is Advise for every track by which the train can still get where it must, the planned one first.
func (s *Sim) Ways(j *Journey) (all []Advice) {
	if signal := s.firstUnset(j); signal != nil {
		for _, move := range s.movesFrom(j, signal) {
			all = append(all, s.adviceFor(j, signal, move.Hop))
		}
	}
	return all
}

func callsOn(t *field.Train, track *layouts.Track) bool {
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

// callsFirst reports whether a train has a call on a station track that is not nearly over.
func (s *Sim) callsFirst(j *Journey, track *layouts.Track) bool {
	leavesAt, calling := j.Train.LeavesAt()
	if track == nil || track.Block != "" || !callsOn(j.Train, track) {
		return false
	}
	first := j.Train.Calls()[0]
	return !calling || !first.Serves(track) || leavesAt > s.now+departureLead || first.Attended
}

func (s *Sim) adviceFor(j *Journey, signal *layouts.Signal, hop *ways.Hop) Advice {
	t, route := j.Train, layouts.RoutesBetween(signal, hop.To)[0]
	a := Advice{Train: j.ID, Bound: j.To.Neighbour, Distance: max(t.Direction().Along(t.Head(), signal.Node.X), 0)}
	a.Request = interlocking.Request{Mode: route.Modes[0], From: signal, To: hop.To}
	// A train goes on sight to be coupled, and when it stands in its own route.
	expected := []*field.Train{t}
	if other := s.meets(j); other != nil && front(other.Train).Track == hop.To {
		a.Mode, expected = layouts.BS, append(expected, other.Train)
	} else if overhung(t) == signal {
		a.Mode = layouts.BS
	}
	if pair := route.StopDoor; pair != nil {
		a.Call = interlocking.Door
		if _, calling := t.LeavesAt(); callsOn(t, pair.Signal.Approach().Track) && (!calling || pair.Signal != signal) {
			a.Call = interlocking.Stop
		}
	}
	a.Early = (a.Call != interlocking.Stop || route.StopDoor.Signal != signal) && s.callsFirst(j, signal.Approach().Track)
	a.Early = a.Early || j.stopAhead() >= 0 && t.Calls()[j.stopAhead()].Serves(hop.To) && s.tooSoon(j)
	if route, a.Obstacle = s.Logic.Check(a.Request); a.Obstacle.Given() {
		return a
	}
	occupied, byTrain := s.occupiedIn(route, expected)
	if occupied != nil {
		a.Obstacle = interlocking.Reason{Cause: interlocking.SectionOccupied, Obstacle: interlocking.SectionRef(occupied)}
	}
	if !a.Early && !byTrain && j.promised == nil && (s.promisedAway(hop.To, j) || s.needsLineAlone(j, hop) || s.hopLocks(j, hop)) {
		a.Obstacle = lockReason(j, hop.To)
	}
	return a
}

// occupiedIn returns the first section of a route's block that reads as occupied by anything but some trains, and whether a vehicle is there.
func (s *Sim) occupiedIn(route *layouts.Route, expected []*field.Train) (section *layouts.Section, byTrain bool) {
	for _, section := range route.Block.Sections {
		if !s.Logic.In.Occupied[section.ID] {
			continue
		}
		others, known := false, false
		for _, t := range s.Field.Trains() {
			if slices.ContainsFunc(t.Path(), func(segment *layouts.Segment) bool { return segment.Section == section }) {
				known, others = true, others || !slices.Contains(expected, t)
			}
		}
		if others || !known {
			return section, others
		}
	}
	return nil, false
}

// firstUnset follows the routes that stand for a train, and returns the controlled signal where they end, or nil.
func (s *Sim) firstUnset(j *Journey) *layouts.Signal {
	signal := s.firstAhead(j, s.unset)
	// Its routes may have just led it to another track than its call still names.
	if signal != nil && j.Working != nil && s.reachOf(j).stays {
		return nil
	}
	return signal
}

// firstAhead returns the first of the post's signals on a train's way that is wanting, as far as that way is known and free.
func (s *Sim) firstAhead(j *Journey, wanting func(*layouts.Signal) bool) *layouts.Signal {
	t := j.Train
	if j.Service == nil || !j.present() || t.Wrecked() {
		return nil
	}
	if signal := overhung(t); signal != nil && signal.Kind == layouts.Controlled && wanting(signal) {
		return signal
	}
	if held, _ := t.HeldAt(); held != nil && held.Kind == layouts.Worked && held.Approach().OnLine() {
		return nil // a route would stand for as long as the block post keeps it
	}
	d := t.Direction()
	for segment := front(t); segment != nil; {
		if s.Field.TrainAhead(t, segment) {
			return nil
		}
		n := segment.End(d)
		switch signal, hop := n.Signal(d), j.promised; {
		case segment.Track != nil && n == segment.Track.End(d) && staysOn(t, segment.Track):
			return nil
		case signal == nil:
		case signal.Kind == layouts.Worked && !s.Field.Aspect(signal).Passable() && segment.Track != nil && segment.Track.Block == "":
			if hop == nil || !hop.RouteFirst {
				return nil // the other post has not chosen its way yet
			}
			segment = hop.To.End(d).Next(d.Opposite())
			continue
		case signal.Kind == layouts.Board && segment.Track != nil && segment.Track.Yard && !s.Field.Aspect(signal).Passable():
			return nil
		case signal.Kind != layouts.Controlled:
		case wanting(signal):
			return signal
		}
		segment = s.onward(n, d)
	}
	return nil
}

// staysOn reports whether a train is to change ends or be worked on when it comes to a track.
func staysOn(t *field.Train, track *layouts.Track) bool {
	for _, c := range t.Calls() {
		if c.Reverse || c.Attended {
			return c.Serves(track)
		}
	}
	return false
}
