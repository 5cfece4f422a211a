package prove

// mostKeptWhole is how many states of a slice are kept as railways, which take over 100 kB each on a large post.
var mostKeptWhole = 2000

// kept is a state from which a further upset can start. Without its rig, it is played again when that is needed.
type kept struct {
	rig *rig
	progress
	trail *trail
}

// keep takes a rig over.
func (s *search) keep(r *rig) kept {
	if s.keptWhole < mostKeptWhole {
		s.keptWhole++
		return kept{rig: r}
	}
	s.recycle(r)
	return kept{progress: r.progress, trail: r.trail}
}

// visit lends a kept state's rig to a function.
func (s *search) visit(k kept, use func(*rig)) {
	if k.rig != nil {
		use(k.rig)
		return
	}
	r := s.copyOf(s.blank)
	s.replay(r, k.trail)
	r.progress, r.trail, r.key = k.progress, k.trail, 0
	use(r)
	s.recycle(r)
}

func (s *search) replay(r *rig, t *trail) {
	if t == nil {
		return
	}
	s.replay(r, t.before)
	s.do(r, t.lines...)
	for began := r.Sim.Now(); r.Sim.Now() < began+t.waited; r.Step() {
		r.Sim.Leap(began + longestWait)
	}
}

// forget lets go of the states of one level.
func (s *search) forget(level depth) {
	for _, k := range s.levels[level] {
		if k.rig != nil {
			s.keptWhole--
			s.recycle(k.rig)
		}
	}
	s.levels[level] = nil
}
