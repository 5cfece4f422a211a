package sim

import (
	"cmp"
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/timetable"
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
	tracks := s.waysOn(j, signal)
	if len(tracks) == 0 {
		return Advice{}, false
	}
	return s.adviceFor(j, signal, tracks[0]), true
}

// Ways is Advise for every track by which the train can still get where it must, the planned one first.
func (s *Sim) Ways(j *Journey) (ways []Advice) {
	if signal := s.firstUnset(j); signal != nil {
		for _, track := range s.waysOn(j, signal) {
			ways = append(ways, s.adviceFor(j, signal, track))
		}
	}
	return ways
}

func (s *Sim) adviceFor(j *Journey, signal *layouts.Signal, to *layouts.Track) Advice {
	t, route := j.Train, layouts.RoutesBetween(signal, to)[0]
	a := Advice{Train: j.ID, Bound: j.To.Neighbour, Distance: t.Direction().Along(t.Head(), signal.Node.X)}
	a.Request = interlocking.Request{Mode: route.Modes[0], From: signal, To: to}
	callsOn := func(track *layouts.Track) bool {
		return slices.ContainsFunc(t.Calls(), func(c field.Call) bool { return c.Serves(track) })
	}
	if pair := route.StopDoor; pair != nil {
		a.Call = interlocking.Door
		if _, calling := t.LeavesAt(); callsOn(pair.Signal.Approach().Track) && (!calling || pair.Signal != signal) {
			a.Call = interlocking.Stop
		}
	}
	if track := signal.Approach().Track; track.Block == "" && callsOn(track) && (a.Call != interlocking.Stop || route.StopDoor.Signal != signal) {
		leavesAt, calling := t.LeavesAt()
		a.Early = !calling || leavesAt > s.now+departureLead
	}
	if free, why := s.Logic.Check(a.Request); why.Given() {
		a.Obstacle = why
	} else {
		route = free
	}
	if at := slices.IndexFunc(route.Block.Sections, func(x *layouts.Section) bool { return s.Logic.Occupied(x) }); at >= 0 && !a.Obstacle.Given() {
		a.Obstacle = interlocking.Reason{Cause: interlocking.SectionOccupied, Obstacle: interlocking.SectionRef(route.Block.Sections[at])}
	}
	return a
}

// firstUnset follows the routes that stand for a train, and returns the controlled signal where they end, or nil.
func (s *Sim) firstUnset(j *Journey) *layouts.Signal {
	return s.firstAhead(j, func(signal *layouts.Signal) bool {
		state, _ := s.Logic.RouteFrom(signal)
		return state != interlocking.Set
	})
}

// firstAhead returns the first of the post's signals on a train's way that is wanting, as far as that way is known and free.
func (s *Sim) firstAhead(j *Journey, wanting func(*layouts.Signal) bool) *layouts.Signal {
	t := j.Train
	if j.Service == nil || j.Entered == 0 || t.Gone() || t.Wrecked() {
		return nil
	}
	d, path := t.Direction(), t.Path()
	for segment := path[len(path)-1]; segment != nil; {
		if s.Field.TrainAhead(t, segment) {
			return nil
		}
		n := segment.End(d)
		if signal := n.Signal(d); signal != nil && signal.Kind == layouts.Worked && !s.Field.Aspect(signal).Passable() && segment.Track != nil && segment.Track.Block == "" {
			return nil // the other post has not chosen its way yet
		}
		if signal := n.Signal(d); signal != nil && signal.Kind == layouts.Controlled {
			if slices.ContainsFunc(t.Calls(), func(c field.Call) bool { return c.Reverse && c.Serves(segment.Track) }) {
				return nil
			}
			if wanting(signal) {
				return signal
			}
		}
		segment = n.Onward(d, s.Logic.Out.Points)
	}
	return nil
}

// waysOn lists the tracks from a signal by which the train can still get where it must, the planned one first.
func (s *Sim) waysOn(j *Journey, signal *layouts.Signal) []*layouts.Track {
	known := j.knownWays(signal.Faces)
	if known.signal == signal {
		return known.tracks
	}
	var tracks []*layouts.Track
	for _, r := range signal.Routes {
		if r.Preferred && s.detour(j, r.To, signal.Faces, known.costs) < impossible {
			tracks = append(tracks, r.To)
		}
	}
	slices.SortStableFunc(tracks, func(a, b *layouts.Track) int { return cmp.Compare(known.costs[a], known.costs[b]) })
	known.signal, known.tracks = signal, tracks
	return tracks
}

// waysKey is all that the cost of a way depends on.
type waysKey struct {
	direction layouts.Direction
	calls     int
	chosen    *[]*layouts.Track
	service   *timetable.Service
}

// knownWays remembers the costs, and the ways on from the last signal that was asked about.
type knownWays struct {
	waysKey
	costs  map[*layouts.Track]int
	signal *layouts.Signal
	tracks []*layouts.Track
}

func (j *Journey) knownWays(d layouts.Direction) *knownWays {
	if key := (waysKey{d, len(j.Train.Calls()), j.chosen, j.Service}); j.ways == nil || j.ways.waysKey != key {
		j.ways = &knownWays{waysKey: key, costs: map[*layouts.Track]int{}}
	}
	return j.ways
}

// Reaches reports whether a train can still get where it must from a track.
func (s *Sim) Reaches(j *Journey, track *layouts.Track, d layouts.Direction) bool {
	return j.Service == nil || s.detour(j, track, d, map[*layouts.Track]int{}) < impossible
}

// Plan sends a train by a track, in place of any that it would take beside it.
func (*Sim) Plan(j *Journey, track *layouts.Track) {
	j.chosen = new(append(slices.Clip(j.chosenTracks()), track))
}

// What a way on costs: each track off the plan, each line against its normal direction, and not arriving.
const (
	offPlan    = 1
	leftLine   = 10
	impossible = 1000
	// chosenTrack is taken off for a track that the dispatcher has chosen, and outweighs the others.
	chosenTrack = 100
)

// detour returns the least cost of going on by a track. costs remembers the answers for one direction.
func (s *Sim) detour(j *Journey, track *layouts.Track, d layouts.Direction, costs map[*layouts.Track]int) int {
	if cost, known := costs[track]; known {
		return cost
	}
	cost, end, planned := impossible, track.End(d), slices.Index(j.Path, track)
	costs[track] = cost
	turn := slices.IndexFunc(j.Train.Calls(), func(c field.Call) bool { return c.Reverse })
	switch {
	case turn >= 0 && j.Train.Calls()[turn].Serves(track), turn < 0 && end.Edge != nil && end.Edge.Neighbour == j.To.Neighbour:
		cost = 0
	case planned >= 0 && planned+1 < len(j.Path) && end.Signal(d) != nil && end.Signal(d).Kind == layouts.Worked:
		cost = s.detour(j, j.Path[planned+1], d, costs) // the other post takes it from here
	case end.Signal(d) != nil:
		for _, r := range end.Signal(d).Routes {
			cost = min(cost, s.detour(j, r.To, d, costs))
		}
	}
	if planned < 0 {
		cost += offPlan
	}
	if track.Normal == d.Opposite() {
		cost += leftLine
	}
	if at := slices.Index(j.chosenTracks(), track); at >= 0 && cost < impossible {
		cost -= chosenTrack + at*leftLine*2 // a later choice outweighs an earlier one
	}
	costs[track] = cost
	return cost
}

func (j *Journey) chosenTracks() []*layouts.Track {
	if j.chosen == nil {
		return nil
	}
	return *j.chosen
}
