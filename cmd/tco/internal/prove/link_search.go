package prove

import (
	"hash/maphash"
	"math/big"
	"slices"

	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// linkRest is how long two posts must stay the same to count as at rest. It is longer than the timer of a cancelled route.
const linkRest = 130 * layouts.Second

// pair is one state of a link's search: two real posts under their monitors.
type pair struct {
	posts [2]*script.Session
	// made has a bit for each move, and spent adds up their costs.
	made  big.Int
	spent depth
	trail *trail
}

func (p *pair) failed() bool {
	return len(p.posts[0].Monitor.Violations())+len(p.posts[1].Monitor.Violations()) > 0
}

// linkSearch goes depth first, since a run is short and its states are large.
type linkSearch struct {
	*linkSlice
	phrases *wording.Phrases
	options Options

	seed    maphash.Seed
	seen    map[uint64]bool
	parsed  map[order]script.Statement
	spare   []*pair
	state   []byte
	steps   int
	failure *failure
	// crossed has a bit for each post whose train has come to the other in some run.
	crossed uint8
}

func (s *linkSearch) run() error {
	s.seed, s.seen, s.parsed = maphash.MakeSeed(), map[uint64]bool{}, map[order]script.Statement{}
	start := s.open()
	for _, m := range append([]linkMove{{orders: s.setup}}, s.moves...) {
		for _, o := range m.orders {
			st, err := start.posts[o.post].Parse(o.line)
			if s.parsed[o] = st; err != nil {
				return err
			}
		}
		if m.after == 0 && m.cost == 0 && start.trail == nil { // the setup makes the trains that later lines may name
			s.do(start, m.orders)
		}
	}
	s.visit(start)
	s.spare = nil
	return nil
}

func (s *linkSearch) open() *pair {
	p, r := &pair{posts: [2]*script.Session{{Phrases: s.phrases}, {Phrases: s.phrases}}}, s.cut.Post.Railway
	script.Link(r, sim.StartTime, p.posts[:])
	p.posts[0].Sim.Network().Tamper = s.options.Tamper
	return p
}

func (s *linkSearch) copyOf(from *pair) (p *pair) {
	if last := len(s.spare) - 1; last >= 0 {
		p, s.spare = s.spare[last], s.spare[:last]
	} else {
		p = s.open()
	}
	p.posts[0].Sim.Network().Copy(from.posts[0].Sim.Network())
	for i, post := range p.posts {
		post.Monitor.Copy(from.posts[i].Monitor)
	}
	p.made.Set(&from.made)
	p.spent, p.trail = from.spent, from.trail
	s.steps++
	return p
}

// do reports whether any order has gone through.
func (s *linkSearch) do(p *pair, orders []order) (done bool) {
	var lines []string
	for _, o := range orders {
		post := p.posts[o.post]
		done = post.Do(s.parsed[o]) == nil || done
		lines = append(lines, "post "+source.Quote(post.Sim.Layout.Name), "try "+o.line)
	}
	p.trail = &trail{before: p.trail, lines: lines}
	return done
}

func (s *linkSearch) key(p *pair) uint64 {
	s.state = append(s.state[:0], byte(p.spent))
	for i, m := range s.moves {
		// A fault that has been mended leaves no mark of its own.
		if m.cost != faultsUpset && (m.after == 0 || s.moves[m.after-1].cost != faultsUpset) {
			s.state = append(s.state, byte(p.made.Bit(i)))
		}
	}
	for _, post := range p.posts {
		s.state = post.Monitor.AppendState(post.Sim.AppendState(s.state))
	}
	return maphash.Bytes(s.seed, s.state)
}

// visit searches all that can follow from a state, and then lets go of it.
func (s *linkSearch) visit(p *pair) {
	defer func() { s.spare = append(s.spare, p) }()
	for key := s.key(p); !s.judge(p) && !s.seen[key]; key = s.wait(p, key) {
		s.seen[key] = true
		s.noteCrossed(p)
		for i, m := range s.moves {
			if p.made.Bit(i) == 1 || m.after > 0 && p.made.Bit(m.after-1) == 0 || int(p.spent+m.cost) > s.options.Depth {
				continue
			}
			next := s.copyOf(p)
			if !s.do(next, m.orders) && !s.judge(next) {
				s.spare = append(s.spare, next)
				continue
			}
			next.made.SetBit(&next.made, i, 1)
			next.spent += m.cost
			s.visit(next)
		}
	}
}

// judge reports whether the search is over, or this run has ended in an accident that has its causes.
func (s *linkSearch) judge(p *pair) bool {
	for _, post := range p.posts {
		if found := post.Monitor.Violations(); len(found) > 0 && s.failure == nil {
			s.failure = &failure{violation: found[0], lines: p.trail.script()}
		}
	}
	return s.failure != nil || slices.ContainsFunc(p.posts[:], func(post *script.Session) bool { return post.Sim.Totals().Accidents > 0 })
}

func (s *linkSearch) noteCrossed(p *pair) {
	for post, id := range trainIDs {
		for _, t := range p.posts[1-post].Sim.Field.Trains() {
			if t.ID == id && !t.Shadow() {
				s.crossed |= 1 << post
			}
		}
	}
}

// wait lets time pass until the key changes, and returns it. At rest that is the same one.
func (s *linkSearch) wait(p *pair, key uint64) uint64 {
	first, second := p.posts[0].Sim, p.posts[1].Sim
	signs := func() [4]uint {
		return [4]uint{uint(first.Logic.Revision()), uint(second.Logic.Revision()), trainMotion(first.Field), trainMotion(second.Field)}
	}
	began, before, now := first.Now(), signs(), key
	for limit := began + linkRest; first.Now() < limit && now == key && !p.failed(); {
		p.posts[0].Step()
		sameLogic := before[0] == uint(first.Logic.Revision()) && before[1] == uint(second.Logic.Revision())
		if sameLogic && first.Now()%layouts.Second != 0 {
			continue
		}
		after := signs()
		if after != before {
			before, now = after, s.key(p)
		}
		if (after[2]|after[3])&anyRunning != 0 {
			limit = first.Now() + linkRest
		}
	}
	p.trail = &trail{before: p.trail, waited: first.Now() - began}
	s.steps++
	return now
}

// anyRunning picks from trainMotion the bits that say that a train moves.
const anyRunning = 0x5555
