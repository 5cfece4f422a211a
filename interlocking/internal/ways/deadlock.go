package ways

import (
	"encoding/binary"
	"slices"

	"tco/layouts"
)

// mostStates bounds a search. What cannot be shown within it to come right counts as locked.
const mostStates = 20_000

// stretch is what only one train can have at a time: a track, or a section of a throat. Or it is one lie of a set of points,
// which has no length, and keeps out those that need the other: a crossover reaches into sections that a train is not in.
type stretch struct {
	id     int
	length layouts.Distance
}

func (m *Map) lieID(p *layouts.Points, lie layouts.Lie) int {
	return len(m.layout.Sections) + len(m.layout.Tracks.All) + 2*p.ID + int(lie-layouts.Plus)
}

func (m *Map) stretchCount() int {
	return len(m.layout.Sections) + len(m.layout.Tracks.All) + 2*len(m.layout.Points.All)
}

// stretchesOf puts each lie after the section that holds it, so that a train has it as long as it has that.
func (m *Map) stretchesOf(segments []*layouts.Segment) []stretch {
	stretches, lies := make([]stretch, 0, len(segments)), []stretch{}
	for i, s := range segments {
		id := s.Section.ID
		if s.Track != nil {
			id = len(m.layout.Sections) + s.Track.ID
		}
		if last := len(stretches) - 1; last >= 0 && stretches[last].id == id {
			stretches[last].length += s.Length()
		} else {
			stretches, lies = append(append(stretches, lies...), stretch{id, s.Length()}), lies[:0]
		}
		if t := turnoutBetween(segments, i); t != nil && s.Track == nil && t.Points.Working == layouts.Central {
			lies = append(lies, stretch{id: m.lieID(t.Points, t.LieFor(s, segments[i+1]))})
		}
	}
	return stretches
}

// turnoutBetween returns the one after a segment of a way, or nil.
func turnoutBetween(way []*layouts.Segment, i int) *layouts.Turnout {
	for _, d := range layouts.Directions {
		if n := way[i].End(d); i+1 < len(way) && n == way[i+1].End(d.Opposite()) {
			return n.Turnout
		}
	}
	return nil
}

// needsFree lists the stretches that nobody else may have when a hop is made, its track last.
func (m *Map) needsFree(h *Hop) (ids []int) {
	if also := h.To.BlockIncludes; also != nil && also != h.From && h.Route != nil {
		ids = append(ids, len(m.layout.Sections)+also.ID)
	}
	if h.Route != nil {
		for _, need := range h.Route.Points {
			ids = append(ids, m.lieID(need.Points, need.Lie.Other()))
		}
	}
	for _, over := range h.stretches {
		if over.id < len(m.layout.Sections)+len(m.layout.Tracks.All) {
			ids = append(ids, over.id)
		}
	}
	return ids
}

// Piece is a train as the search sees it: drawn up at the end of the routes that stand for it.
type Piece struct {
	// plan is nil for what will not move.
	plan  *Plan
	at    Place
	under []stretch
	// x orders the trains that share a track.
	x layouts.Distance
}

// Piece makes one of a train whose head is at x now, and that will come to a place over some segments.
func (p *Plan) Piece(at Place, over []*layouts.Segment, x layouts.Distance) Piece {
	return Piece{p, at, p.under(p.Map.stretchesOf(over)), x}
}

// Obstacle makes one of a vehicle that stays where it is.
func (m *Map) Obstacle(on []*layouts.Segment, x layouts.Distance) Piece {
	return Piece{under: m.stretchesOf(on), x: x}
}

// under keeps as much of the end of a way as the train covers.
func (p *Plan) under(way []stretch) []stretch {
	first := len(way)
	for left := p.Length + room; left > 0 && first > 0; left -= way[first].length {
		first--
	}
	return way[first:]
}

// After returns the piece once it has made a hop.
func (p Piece) After(h *Hop) Piece {
	return p.moved(Move{Hop: h, Reaches: p.plan.Arrive(Place{h.To, h.Direction, p.at.Stage})})
}

func (p Piece) moved(m Move) Piece {
	under := p.plan.under(m.stretches)
	if len(under) == len(m.stretches) && !Fits(p.plan.Length, m.To) && m.Reaches.Direction == m.Direction {
		under = p.plan.under(slices.Concat(p.under, m.stretches))
	}
	return Piece{p.plan, m.Reaches, under, p.x}
}

// Outlook is how many pieces could never get where they must, in whatever order they moved. It errs on the high side.
type Outlook struct {
	Stuck int
	// Unsure is true if the search was given up.
	Unsure bool
}

// Foresee searches for an order of hops that gets all pieces through.
func (m *Map) Foresee(pieces []Piece, known *Memory) Outlook {
	s := search{taken: make([]int8, m.stretchCount())}
	moving := make([]Piece, 0, len(pieces))
	for _, p := range pieces {
		if s.cover(p, 1); p.plan == nil {
			s.obstacles = append(s.obstacles, p)
		} else {
			moving = append(moving, p)
		}
	}
	if pieces = s.runOut(moving); len(pieces) == 0 {
		return Outlook{}
	}
	return known.recall(slices.Concat(pieces, s.obstacles), func() Outlook {
		left := s.withoutHopeless(pieces)
		if s.seen = map[string]bool{}; s.clears(left) {
			return Outlook{Stuck: len(pieces) - len(left)}
		}
		return Outlook{len(pieces), len(s.seen) >= mostStates}
	})
}

type search struct {
	// taken counts the pieces on each stretch.
	taken     []int8
	obstacles []Piece
	seen      map[string]bool
	// tried serves within escapes.
	tried []Place
}

func (s *search) cover(p Piece, by int8) {
	for _, under := range p.under {
		s.taken[under.id] += by
	}
}

// behind reports whether a piece, which must have been lifted, has another ahead of it on its own track.
func (s *search) behind(p Piece, others []Piece) bool {
	track := p.under[len(p.under)-1].id
	ahead := func(other Piece) bool {
		return p.at.Direction.Along(p.x, other.x) > 0 && slices.ContainsFunc(other.under, func(u stretch) bool { return u.id == track })
	}
	return s.taken[track] > 0 && (slices.ContainsFunc(others, ahead) || slices.ContainsFunc(s.obstacles, ahead))
}

// open reports whether a move is one that the dispatcher would make, and nothing is in its way.
func (s *search) open(p *Plan, planned, m Move) bool {
	way := m.needsFree
	if m.To == p.JoinsOn {
		way = way[:len(way)-1]
	}
	for _, id := range way {
		if s.taken[id] > 0 {
			return false
		}
	}
	return p.usual(planned, m)
}

// escapes reports whether a lifted piece can get through while all others stand still.
func (s *search) escapes(p *Plan, at Place) bool {
	if p.Through(at) {
		return true
	}
	if slices.Contains(s.tried, at) {
		return false
	}
	s.tried = append(s.tried, at)
	moves := p.Moves(at)
	return slices.ContainsFunc(moves, func(m Move) bool { return s.open(p, moves[0], m) && s.escapes(p, m.Reaches) })
}

// runOut takes off all that can escape, one after the other, and returns the rest.
func (s *search) runOut(pieces []Piece) []Piece {
	for again := true; again; {
		again = false
		for i := len(pieces) - 1; i >= 0; i-- {
			p := pieces[i]
			s.cover(p, -1)
			if s.tried = s.tried[:0]; p.plan.Through(p.at) || !s.behind(p, pieces) && s.escapes(p.plan, p.at) {
				pieces, again = slices.Delete(pieces, i, i+1), true
			} else {
				s.cover(p, 1)
			}
		}
	}
	return pieces
}

// withoutHopeless turns into obstacles the pieces that could not escape even if all that moves were gone.
func (s *search) withoutHopeless(pieces []Piece) []Piece {
	pieces = slices.Clone(pieces)
	for _, p := range pieces {
		s.cover(p, -1)
	}
	for i := 0; i < len(pieces); i++ {
		p := pieces[i]
		if s.tried = s.tried[:0]; s.behind(p, nil) || !s.escapes(p.plan, p.at) {
			s.cover(p, 1)
			s.obstacles = append(s.obstacles, p)
			pieces, i = slices.Delete(pieces, i, i+1), -1
		}
	}
	for _, p := range pieces {
		s.cover(p, 1)
	}
	return pieces
}

// clears reports whether some order of hops gets all pieces through. Unless it does, it leaves the stretches as they were.
func (s *search) clears(pieces []Piece) bool {
	before := slices.Clone(s.taken)
	pieces = s.runOut(slices.Clone(pieces))
	if len(pieces) == 0 {
		return true
	}
	if key := stateOf(pieces); !s.seen[key] && len(s.seen) < mostStates {
		s.seen[key] = true
		if !s.locked(pieces) && s.hopOn(pieces) {
			return true
		}
	}
	s.taken = before
	return false
}

func (s *search) hopOn(pieces []Piece) bool {
	for i, p := range pieces {
		s.cover(p, -1)
		moves := p.plan.Moves(p.at)
		for _, m := range moves {
			if s.behind(p, pieces) || !s.open(p.plan, moves[0], m) {
				continue
			}
			pieces[i] = p.moved(m)
			if s.cover(pieces[i], 1); s.clears(pieces) {
				return true
			}
			s.cover(pieces[i], -1)
			pieces[i] = p
		}
		s.cover(p, 1)
	}
	return false
}

// locked reports whether some pieces wait for each other already, so that moving the others is no use.
func (s *search) locked(pieces []Piece) bool {
	waiting, lifted := slices.Clone(pieces), []Piece{}
	for i := 0; i < len(waiting); i++ {
		p := waiting[i]
		s.cover(p, -1)
		moves := p.plan.Moves(p.at)
		if !s.behind(p, waiting) && slices.ContainsFunc(moves, func(m Move) bool { return s.open(p.plan, moves[0], m) }) {
			waiting, lifted, i = slices.Delete(waiting, i, i+1), append(lifted, p), -1
		} else {
			s.cover(p, 1)
		}
	}
	for _, p := range lifted {
		s.cover(p, 1)
	}
	return len(waiting) > 0
}

func stateOf(pieces []Piece) string {
	var key []byte
	for _, p := range pieces {
		key = append(binary.AppendVarint(key, int64(p.x)), byte(p.at.Stage), byte(len(p.under)))
		for _, under := range p.under {
			key = binary.AppendUvarint(key, uint64(under.id))
		}
	}
	return string(key)
}
