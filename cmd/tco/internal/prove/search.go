package prove

import (
	"math"
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/layouts"
)

// depth counts how far a run has left plain working. Each cancelling, setting again, halt and following train is an upset.
type depth int

// A fault counts double, as there are so many of them.
const (
	upset       depth = 1
	faultsUpset depth = 2
)

// slice is a part of a layout that is searched by itself.
type slice struct {
	kind Kind
	name string
	// route is set for the slice of one route.
	route *layouts.Route
	// budget, if set, lets the search go deeper than others until nothing new comes or it has so many states.
	budget int
	// setup brings a fresh railway to where the search starts.
	setup []string
	// moves are made in every order. extra, if set, gives more that depend on the state.
	moves  []move
	extra  func(*search, *rig)
	faults []field.Fault
	// These are set for the slice of an apparatus.
	apparatusName string
	controls      []*layouts.Control
	// aim, if set, tells the states that the slice is there for. One that has none proves nothing.
	aim func(*rig) bool
	// ends, if set, tells the states at which a run ends, as it does at an accident.
	ends func(*rig) bool
	// beyond, if set, reports that a train has left the slice, so that it can be lifted off.
	beyond func(*field.Train) bool
}

// move is something that a person may do.
type move struct {
	lines []string
	// when, if set, says whether it can be made; then notes what it uses up.
	when func(*rig) bool
	then func(*progress)
	cost depth
}

// search is the breadth-first search of one slice.
type search struct {
	*workshop
	*slice
	*tally
	seen map[uint64]bool
	// asked holds what has been tried once already, by a key of its own.
	asked   map[uint64]bool
	queue   []*rig
	failure *failure
	// levels holds the states found at each depth, as long as a further upset can start from them.
	levels         [][]kept
	keptWhole      int
	level, deepest depth
}

// failure is a state that must not be.
type failure struct {
	violation interlocking.Event
	// jam says what keeps normal working from being restored, if that is the failure.
	jam   *jam
	lines []string
}

// search goes level by level, so that a state is first reached with as few upsets as it can be.
func (w *workshop) search(sl *slice, t *tally) *failure {
	s := &search{workshop: w, slice: sl, tally: t, seen: map[uint64]bool{}, asked: map[uint64]bool{}, deepest: w.depth}
	switch {
	case sl.budget > 0:
		s.deepest = math.MaxInt
	case sl.kind == Line, sl.kind == Crossing:
		s.deepest += upset // these are few, so they can have a fault together with a second train or a cancelling
	}
	start := w.copyOf(w.blank)
	w.do(start, sl.setup...)
	s.levels = make([][]kept, 1)
	s.reach(start)
	s.drain()
	upsets := slices.Concat(sl.moves, s.strikes())
	for s.level < s.deepest && !s.over() && !s.exhausted() {
		s.deepen(upsets)
	}
	s.reached, s.whole = int(s.level), !s.over() && s.level < s.deepest
	if s.over() {
		s.reached--
	}
	for level := range s.level + 1 {
		s.forget(level)
	}
	w.spare = append(w.spare, s.queue...)
	return s.failure
}

// deepen finds the states that take one upset more.
func (s *search) deepen(upsets []move) {
	s.level, s.levels = s.level+1, append(s.levels, nil)
	for cost := upset; cost <= min(s.level, faultsUpset); cost++ {
		moves := slices.DeleteFunc(slices.Clone(upsets), func(m move) bool { return m.cost != cost })
		for _, k := range s.levels[s.level-cost] {
			if len(moves) == 0 || s.over() {
				break
			}
			s.visit(k, func(r *rig) {
				for _, m := range moves {
					s.try(r, m)
					s.drain()
				}
			})
		}
	}
	if done := s.level - faultsUpset; done >= 0 {
		s.forget(done)
	}
}

func (s *search) exhausted() bool {
	return !s.spent() && !slices.ContainsFunc(s.levels, func(level []kept) bool { return len(level) > 0 })
}

func (s *search) strikes() (moves []move) {
	for i, f := range s.faults {
		moves = append(moves, move{
			lines: []string{"fault " + script.FaultText(f)}, cost: faultsUpset,
			when: func(r *rig) bool { return !r.struck && s.matters(r, f) },
			then: func(p *progress) { p.fault, p.struck = i+1, true },
		})
	}
	return moves
}

// matters leaves out points that stick where they are wanted,
// and a fault on track that every train has left behind and no route holds:
// that is as if no train had come yet.
func (s *search) matters(r *rig, f field.Fault) bool {
	if f.Kind == field.StuckPoints && s.route != nil {
		return r.Sim.Field.Blades(f.Points) != s.route.Needs(f.Points)
	}
	if f.Section == nil || r.placed == 0 || s.kind == Apparatus {
		return true
	}
	x := f.Section.Segments[0].End(layouts.Left).X
	return slices.ContainsFunc(r.Sim.Field.Trains(), func(t *field.Train) bool {
		return t.Direction().Along(t.Tail(), x) >= 0 || t.Path()[0].Section == f.Section
	}) || slices.ContainsFunc(r.Sim.Logic.Locks(), func(l interlocking.Lock) bool { return slices.Contains(l.Sections, f.Section) })
}

// drain makes the moves that are no upset, until nothing new comes of them.
func (s *search) drain() {
	for len(s.queue) > 0 && !s.over() {
		r := s.queue[0]
		s.queue = s.queue[1:]
		s.expand(r)
		if s.goesDeeper() && r.second == nil {
			s.levels[s.level] = append(s.levels[s.level], s.keep(r))
		} else {
			s.recycle(r)
		}
	}
}

func (s *search) over() bool {
	return s.failure != nil || s.spent() && s.level > s.least()
}

func (s *search) spent() bool { return s.budget > 0 && s.states >= s.budget*s.generosity() }

// goesDeeper reports whether a further upset may start from this level. If not, its states need not be kept.
func (s *search) goesDeeper() bool { return s.level < s.deepest && (s.level < s.least() || !s.spent()) }

// generosity is how many times its budget a slice gets: five for each depth beyond the default.
func (s *search) generosity() int { return int(math.Pow(5, float64(max(s.depth-DefaultDepth, 0)))) }

// least is the depth that is searched whatever the budget. With faults it is that of a fault.
func (s *search) least() depth {
	if s.faults != nil && s.budget > leastBudget*2 {
		return faultsUpset
	}
	return upset
}

func (s *search) expand(r *rig) {
	for _, m := range s.moves {
		if m.cost == 0 {
			s.try(r, m)
		}
	}
	if r.fault > 0 {
		s.try(r, move{lines: []string{"repair all"}, then: func(p *progress) { p.fault = 0 }})
	}
	if s.extra != nil {
		s.extra(s, r)
	}
	later := s.copyOf(r)
	s.steps++
	if s.wait(later, s.key(r)) {
		s.liftOff(later)
		s.reach(later)
		return
	}
	s.checkWayOut(later)
	s.recycle(later)
}

func (s *search) try(from *rig, m move) {
	if s.over() || m.when != nil && !m.when(from) {
		return
	}
	r := s.copyOf(from)
	s.steps++
	if !s.do(r, m.lines...) && !r.failed() {
		s.recycle(r)
		return
	}
	if m.then != nil {
		m.then(&r.progress)
	}
	s.reach(r)
}

func (s *search) liftOff(r *rig) {
	for _, id := range trainIDs {
		if t := r.train(id); t != nil && s.beyond != nil && s.beyond(t) {
			s.do(r, "remove "+string(id))
		}
	}
}

// reach takes a state into the search, unless it is known. A run ends at an accident, which has its causes or is a violation.
func (s *search) reach(r *rig) {
	if s.judge(r) {
		s.recycle(r)
		return
	}
	key := s.key(r)
	if s.seen[key] || slices.ContainsFunc(r.Sim.Field.Trains(), (*field.Train).Wrecked) || s.ends != nil && s.ends(r) {
		s.recycle(r)
		return
	}
	s.seen[key] = true
	s.states++
	s.attained = s.attained || s.aim == nil || s.aim(r)
	s.queue = append(s.queue, r)
}

// judge reports whether the monitor has found a violation.
func (s *search) judge(r *rig) bool {
	if r.failed() && s.failure == nil {
		s.failure = &failure{violation: r.Monitor.Violations()[0], lines: r.trail.script()}
	}
	return r.failed()
}

// once reports whether something has not been asked before.
func (s *search) once(key uint64) bool {
	first := !s.asked[key]
	s.asked[key] = true
	return first
}
