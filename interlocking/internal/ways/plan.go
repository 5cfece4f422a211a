package ways

import (
	"cmp"
	"slices"

	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// What a way costs: each track off the plan, each line against its normal direction, a call on another track than planned,
// and not arriving.
const (
	offPlan    = 1
	leftLine   = 10
	otherTrack = 50
	impossible = 1 << 20
	// sticksOut is for changing ends with the tail in the route behind, which only an order gets a train out of.
	sticksOut = 1000
	// chosenTrack is taken off for a track that the dispatcher has chosen, and outweighs the others.
	chosenTrack = 100
)

// Place is a train at the end of a track, about to go on in a direction, with so many of its goals behind it.
type Place struct {
	Track     *layouts.Track
	Direction layouts.Direction
	Stage     int
}

// Move is a hop, and where that leaves the train.
type Move struct {
	*Hop
	Reaches Place
	cost    int
}

// Plan is where a train has to go from now on. It remembers what it has worked out, so it must not be changed once it is used.
type Plan struct {
	Map    *Map
	Length layouts.Distance
	// Goals are the calls that it cannot do without, and Stops the others.
	Goals, Stops []terms.Call
	// Exit is the neighbour that it leaves for. Without one it ends at its last goal.
	Exit string
	// Path holds the planned tracks, and Chosen those that the dispatcher prefers, the latest last.
	Path, Chosen []*layouts.Track
	// Exact keeps the calls on their own tracks.
	Exact bool
	// JoinsOn is where the train that it is coupled to stands, which is therefore not in its way.
	JoinsOn *layouts.Track
	// Known, if set, lets it share what it works out with plans that are alike.
	Known *KnownMoves

	moves moveTable
}

// Add gives the plan more calls.
func (p *Plan) Add(calls ...terms.Call) {
	for _, c := range calls {
		if c.Reverse || c.Attended || c.Movable {
			p.Goals = append(p.Goals, c)
		} else {
			p.Stops = append(p.Stops, c)
		}
	}
}

// Suits reports whether a call could be made on another track than its own: at another platform, or else on a like track beside it.
func Suits(c terms.Call, track *layouts.Track, length layouts.Distance) bool {
	own := c.Track
	if own == nil || !Fits(length, track) {
		return false
	}
	if len(c.Platforms) > 0 && (!c.Reverse || Fits(length, own)) {
		return terms.Call{Platforms: c.Platforms}.Serves(track)
	}
	return track.Block == own.Block && track.Yard == own.Yard && (IsSiding(track) || !IsSiding(own)) &&
		track.End(layouts.Left).X < own.End(layouts.Right).X && own.End(layouts.Left).X < track.End(layouts.Right).X
}

// Through reports whether nothing is left to do but run out of the layout, or stay.
func (p *Plan) Through(at Place) bool {
	edge := at.Track.End(at.Direction).Edge
	return at.Stage == len(p.Goals) && (p.Exit == "" || edge != nil && edge.Neighbour == p.Exit)
}

// Possible reports whether the train can get where it must from a place.
func (p *Plan) Possible(at Place) bool { return p.cost(at) < impossible }

func (p *Plan) cost(at Place) int {
	if p.Through(at) {
		return 0
	}
	if moves := p.Moves(at); len(moves) > 0 {
		return moves[0].cost
	}
	return impossible
}

// Arrive returns where a train is once it has come onto a track, and made its call if that is there.
func (p *Plan) Arrive(at Place) Place {
	if at.Stage == len(p.Goals) || !p.Goals[at.Stage].Movable && !p.Goals[at.Stage].Serves(at.Track) {
		return at
	}
	place, _ := p.arrive(at)
	return place
}

func (p *Plan) arrive(at Place) (Place, int) {
	if at.Stage == len(p.Goals) {
		return at, p.cost(at)
	}
	goal, called := p.Goals[at.Stage], Place{at.Track, at.Direction, at.Stage + 1}
	if goal.Reverse {
		called.Direction = at.Direction.Opposite()
	}
	switch {
	case goal.Serves(at.Track) && goal.Reverse && !Fits(p.Length, at.Track):
		return called, p.cost(called) + sticksOut
	case goal.Serves(at.Track):
		return called, p.cost(called)
	case goal.Movable && !p.Exact && Suits(goal, at.Track, p.Length) && p.cost(called)+otherTrack < p.cost(at):
		return called, p.cost(called) + otherTrack
	}
	return at, p.cost(at)
}

// Moves lists those from a place by which the train can still get where it must, the planned one first.
func (p *Plan) Moves(at Place) []Move {
	if p.moves == nil {
		p.moves = p.Known.of(p)
	}
	moves, known := p.moves[at.key()]
	if known {
		return moves
	}
	p.moves[at.key()] = nil
	for _, h := range p.Map.Hops(at.Track, at.Direction) {
		if h.Foreign && !p.asksFor(h, at.Stage) || !h.takes(p.Length) {
			continue
		}
		if next, cost := p.arrive(Place{h.To, h.Direction, at.Stage}); cost < impossible {
			moves = append(moves, Move{h, next, cost + p.price(h)})
		}
	}
	slices.SortStableFunc(moves, func(a, b Move) int { return cmp.Compare(a.cost, b.cost) })
	p.moves[at.key()] = moves
	return moves
}

// asksFor keeps trains out of another post's yard unless they have business there.
func (p *Plan) asksFor(h *Hop, stage int) bool {
	if stage < len(p.Goals) && p.Goals[stage].Movable && h.Arranged && p.Names(h.From) && Suits(p.Goals[stage], h.To, p.Length) {
		return true
	}
	return p.Names(h.To) && (h.Arranged || p.Names(h.From))
}

func (p *Plan) price(h *Hop) (cost int) {
	if !slices.Contains(p.Path, h.To) {
		cost += offPlan
	}
	if h.Against() {
		cost += leftLine
	}
	if at := slices.Index(p.Chosen, h.To); at >= 0 {
		cost -= chosenTrack + at*leftLine*2 // a later choice outweighs an earlier one
	}
	return cost
}

// usual reports whether a dispatcher would take a move in place of the planned one: not the left track, and not past a call.
func (p *Plan) usual(planned, other Move) bool {
	return planned.Hop == other.Hop || !other.Against() && !other.Foreign &&
		!slices.ContainsFunc(p.Stops, func(c terms.Call) bool { return c.Serves(planned.To) && !c.Serves(other.To) })
}

// Way lists the tracks that the train takes after a place, if nothing is in its way.
func (p *Plan) Way(at Place) (tracks []*layouts.Track) {
	for !p.Through(at) && len(p.Moves(at)) > 0 {
		at = p.Moves(at)[0].Reaches
		tracks = append(tracks, at.Track)
	}
	return tracks
}

// Names reports whether a track is planned, chosen, or that of a goal.
func (p *Plan) Names(t *layouts.Track) bool {
	return slices.Contains(p.Path, t) || slices.Contains(p.Chosen, t) || slices.ContainsFunc(p.Goals, func(c terms.Call) bool { return c.Track == t })
}

// AppendNamed adds all tracks that it Names to a list.
func (p *Plan) AppendNamed(tracks []*layouts.Track) []*layouts.Track {
	for _, goal := range p.Goals {
		tracks = append(tracks, goal.Track)
	}
	return append(append(tracks, p.Path...), p.Chosen...)
}

// MayBeForeign reports whether the plan names any track that other staff set the way to.
func (p *Plan) MayBeForeign() bool {
	foreign := func(t *layouts.Track) bool { return t != nil && p.Map.foreign != nil && p.Map.foreign[t.ID] }
	return slices.ContainsFunc(p.AppendNamed(nil), foreign)
}
