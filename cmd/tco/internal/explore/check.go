package explore

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"tco/interlocking"
	"tco/interlocking/script"
	"tco/layouts"
	"tco/layouts/source"
)

// trialLimit is how long a train may take over one route.
const trialLimit = 20 * layouts.Minute

// Trial is what came of trying every route alone, and every pair.
type Trial struct {
	// Carried counts the routes that took a train. Guarded lists those that need more than their buttons.
	Carried int
	Guarded []*layouts.Route
	// Pairs counts the ordered pairs, and Compatible those of which both routes were set.
	Pairs, Compatible int
	Problems          source.Problems
}

// Try runs a train over each route, and then asks for every other route while that one stands.
func (b Bench) Try() Trial {
	var (
		routes  = b.Layout.RouteTable()
		trials  = make([]Trial, len(routes))
		next    atomic.Int64
		workers sync.WaitGroup
	)
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < len(routes); i = int(next.Add(1)) - 1 {
				consent := b.consent(routes[i])
				b.tryAlone(routes[i], consent, &trials[i])
				b.tryPairs(routes[i], consent, &trials[i])
			}
		})
	}
	workers.Wait()
	var all Trial
	for _, t := range trials {
		all.Carried, all.Pairs, all.Compatible = all.Carried+t.Carried, all.Pairs+t.Pairs, all.Compatible+t.Compatible
		all.Guarded = append(all.Guarded, t.Guarded...)
		all.Problems.Add(t.Problems.Err())
	}
	return all
}

// set asks for a route, and reports whether just that one now stands.
func set(s *script.Session, r *layouts.Route) bool {
	if len(r.Modes) == 0 {
		return false
	}
	for _, line := range setRoute(s.Sim, r, r.Modes[0], interlocking.Door) {
		_ = s.Exec(line) // what stands afterwards tells all
	}
	state, standing := s.Sim.Logic.RouteFrom(r.From)
	return state == interlocking.Set && standing == r
}

// start returns a railway on which a route stands, set after some lines; or nil if it cannot be had.
func (b Bench) start(r *layouts.Route, lines ...string) *script.Session {
	s := b.Open(b.Layout.Styles[0])
	if slices.ContainsFunc(lines, func(line string) bool { return s.Exec(line) != nil }) || !set(s, r) {
		return nil
	}
	return s
}

// consent returns the lines that get another post to allow a route, if it needs that: it tries each request on the telephone.
func (b Bench) consent(r *layouts.Route) []string {
	if b.start(r) != nil {
		return nil
	}
	for _, c := range b.Layout.Controls {
		if lines := []string{"staff auto", "press " + source.Quote(c.Name), "wait 1m"}; c.Spoken && b.start(r, lines...) != nil {
			return lines
		}
	}
	return nil
}

func (b Bench) tryAlone(r *layouts.Route, consent []string, t *Trial) {
	placing := "train 1 before " + source.Quote(r.From.Name) + " length 20"
	s := b.start(r, slices.Concat(consent, []string{"staff auto", "dispatcher auto", placing})...)
	if s == nil {
		t.Guarded = append(t.Guarded, r)
		return
	}
	train, began := s.Sim.Journey("1").Train, s.Sim.Now()
	held := func() bool {
		return slices.ContainsFunc(s.Sim.Logic.Locks(), func(l interlocking.Lock) bool { return l.Entered })
	}
	started := func() bool { return r.From.Faces.Along(r.From.Node.X, train.Tail()) > 0 }
	for s.Sim.Now() < began+trialLimit && (!started() || held()) && s.Sim.Totals().Accidents == 0 {
		s.Step()
	}
	switch events := s.Sim.Snapshot().Events; {
	case b.unsafe(s, t, r):
	case s.Sim.Totals().Accidents > 0:
		t.Problems.Addf(r.From.Pos, "route %s: %s", r.Name, b.Phrases.Event(events[len(events)-1]))
	case !started() && s.Sim.WhySignal(r.From).Cause == interlocking.ByRule:
		t.Guarded = append(t.Guarded, r)
	case !started() || held():
		t.Problems.Addf(r.From.Pos, "route %s does not get a train through: %s", r.Name, b.Phrases.Reason(s.Sim.WhySignal(r.From)))
	default:
		t.Carried++
	}
}

func (b Bench) unsafe(s *script.Session, t *Trial, first *layouts.Route) bool {
	violations := s.Monitor.Violations()
	if len(violations) > 0 {
		t.Problems.Addf(first.From.Pos, "route %s: %s", first.Name, b.Phrases.Event(violations[0]))
	}
	return len(violations) > 0
}

// tryPairs asks for every route after one. Those that it accepts are then really set beside it, as many at a time as will go.
func (b Bench) tryPairs(first *layouts.Route, consent []string, t *Trial) {
	alone := b.start(first, consent...)
	if alone == nil {
		return
	}
	t.Pairs = len(b.Layout.Routes) - 1
	waiting := slices.DeleteFunc(slices.Clone(b.Layout.Routes), func(r *layouts.Route) bool {
		if len(r.Modes) == 0 {
			return true
		}
		why := alone.Sim.Logic.Obstacle(r, r.Modes[0])
		return why.Given() && why.Cause != interlocking.LineByHand
	})
	for s := b.Open(b.Layout.Styles[0]); len(waiting) > 0; {
		s.Sim.Copy(alone.Sim)
		s.Monitor.Copy(alone.Monitor)
		untouched := true
		waiting = slices.DeleteFunc(waiting, func(r *layouts.Route) bool {
			if !untouched && s.Sim.Logic.Obstacle(r, r.Modes[0]).Given() {
				return false
			}
			accepted, judged := set(s, r), untouched
			if untouched = false; accepted {
				t.Compatible++
			}
			return accepted || judged
		})
		for range b.Layout.PointsTime + 1 {
			s.Step()
		}
		if b.unsafe(s, t, first) {
			return
		}
	}
}
