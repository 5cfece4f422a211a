package prove

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/layouts"
)

// mostStates bounds the search of one slice, and of it under each fault. A slice that needs more is reported as cut short.
const mostStates = 30_000

// slice is a part of a layout that is searched by itself.
type slice struct {
	kind Kind
	name string
	// route is set for the slice of one route.
	route *layouts.Route
	// alone lets faults strike only while there is at most one train.
	alone bool
	// setup brings a fresh railway to where the search starts.
	setup []string
	// moves are made in every order. extra, if set, gives more that depend on the state.
	moves  []move
	extra  func(*search, *rig)
	faults []field.Fault
	// beyond, if set, reports that a train has left the slice, so that it can be lifted off.
	beyond func(*field.Train) bool
}

// move is something that a person may do.
type move struct {
	lines []string
	// when, if set, says whether it can be made; then notes what it uses up.
	when func(*rig) bool
	then func(*progress)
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
	// healthy holds the states without a fault, in each of which each fault strikes. It is nil once they do.
	healthy []*rig
}

// failure is a state that must not be.
type failure struct {
	violation interlocking.Event
	// jam says what keeps normal working from being restored, if that is the failure.
	jam   *jam
	lines []string
}

func (w *workshop) search(sl *slice, t *tally) *failure {
	s := &search{workshop: w, slice: sl, tally: t, seen: map[uint64]bool{}, asked: map[uint64]bool{}}
	start := w.copyOf(w.blank)
	w.do(start, sl.setup...)
	s.reach(start)
	s.drain(true)
	healthy := s.healthy
	for i := 0; i < len(sl.faults) && s.failure == nil; i++ {
		strike := move{lines: []string{"fault " + script.FaultText(sl.faults[i])}, then: func(p *progress) { p.fault, p.struck = i+1, true }}
		for _, r := range healthy {
			if s.matters(r, sl.faults[i]) {
				s.try(r, strike)
			}
		}
		s.drain(false)
	}
	for _, r := range slices.Concat(healthy, s.queue) {
		w.recycle(r)
	}
	return s.failure
}

// matters leaves out a fault on track that every train has left behind and no route holds: that is as if no train had come yet.
func (s *search) matters(r *rig, f field.Fault) bool {
	if r.placed&2 != 0 && (s.alone || r.second != nil) {
		return false
	}
	if f.Section == nil || r.placed == 0 || s.kind == Apparatus {
		return true
	}
	x := f.Section.Segments[0].End(layouts.Left).X
	return slices.ContainsFunc(r.Sim.Field.Trains(), func(t *field.Train) bool {
		return t.Direction().Along(t.Tail(), x) >= 0 || t.Path()[0].Section == f.Section
	}) || slices.ContainsFunc(r.Sim.Logic.Locks(), func(l interlocking.Lock) bool { return slices.Contains(l.Sections, f.Section) })
}

func (s *search) drain(keep bool) {
	for expanded := 0; len(s.queue) > 0 && s.failure == nil; expanded++ {
		if expanded == mostStates {
			s.cut = true
			for _, r := range s.queue {
				s.recycle(r)
			}
			s.queue = nil
			return
		}
		r := s.queue[0]
		s.queue = s.queue[1:]
		s.expand(r)
		if keep {
			s.healthy = append(s.healthy, r)
		} else {
			s.recycle(r)
		}
	}
}

func (s *search) expand(r *rig) {
	for _, m := range s.moves {
		s.try(r, m)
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
	if s.failure != nil || m.when != nil && !m.when(from) {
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
	if s.seen[key] || slices.ContainsFunc(r.Sim.Field.Trains(), (*field.Train).Wrecked) {
		s.recycle(r)
		return
	}
	s.seen[key] = true
	s.note(r)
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
