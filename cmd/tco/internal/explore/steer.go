package explore

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/layouts"
	"tco/layouts/source"
)

// lockState is how far one use of a route has come.
type lockState struct {
	route              *layouts.Route
	mode               layouts.Mode
	locked             int
	entered, cancelled bool
}

func stateOf(l interlocking.Lock) lockState {
	return lockState{l.Route, l.Mode, len(l.Sections), l.Entered, l.Cancelled}
}

// upsets are the things that can be done to a lock. Each returns its lines, or nil if it does not apply.
var upsets = [...]func(*player, interlocking.Lock) []string{
	func(_ *player, l interlocking.Lock) []string {
		return line("cancel %s", source.Quote(l.Route.From.Name))
	},
	func(p *player, l interlocking.Lock) []string { return p.route(l.Route) },
	(*player).crossingRoute,
	(*player).keyAgainst,
	(*player).faultOn,
	(*player).trainFor,
	(*player).meddleWithTrain,
	func(p *player, _ interlocking.Lock) []string { return line("wait %s", anyOf(p, "2s", "3s", "5s")) },
}

// tried has a bit for each upset that a lock state has had.
type tried uint16

// steer does to a present lock something that has not been done to a lock in that state.
func (p *player) steer() []string {
	locks := p.sim.Logic.Locks()
	for _, at := range p.dice.Perm(len(locks) * len(upsets)) {
		lock, upset := locks[at/len(upsets)], at%len(upsets)
		had := p.reached.lockStates[stateOf(lock)]
		if had&(1<<upset) != 0 {
			continue
		}
		if lines := upsets[upset](p, lock); lines != nil {
			p.reached.lockStates[stateOf(lock)] = had | 1<<upset
			return lines
		}
	}
	return nil
}

func (p *player) crossingRoute(l interlocking.Lock) []string {
	return p.route(anyOf(p, slices.DeleteFunc(slices.Clone(p.layout.Routes), func(r *layouts.Route) bool {
		return r.To != l.Route.To && !slices.ContainsFunc(r.Sections, func(s *layouts.Section) bool { return slices.Contains(l.Route.Sections, s) })
	})...))
}

func (p *player) keyAgainst(l interlocking.Lock) []string {
	need := anyOf(p, l.Route.Points...)
	if need.Points == nil {
		return nil
	}
	key := "key " + source.Quote(need.Points.Name) + " "
	return []string{key + need.Lie.Other().String(), "wait 1s", key + "free"}
}

// faultOn breaks something in a route for a short while.
func (p *player) faultOn(l interlocking.Lock) []string {
	f := anyOf(p, slices.DeleteFunc(p.sim.PossibleFaults(), func(f field.Fault) bool {
		inPoints := f.Points != nil && l.Route.Needs(f.Points) != layouts.NoLie
		inRoute := f.Signal == l.Route.From || slices.Contains(l.Route.Block.Sections, f.Section) || inPoints
		return !p.faulty || !inRoute
	})...)
	if f.Kind == "" {
		return nil
	}
	return slices.Concat(line("fault %s", script.FaultText(f)), p.wait(), line("repair %s", script.FaultText(f)))
}

func (p *player) trainFor(l interlocking.Lock) []string {
	if len(p.sim.Journeys()) >= mostTrains+2 {
		return nil
	}
	p.trains++
	return line("train %d before %s", p.trains, source.Quote(l.Route.From.Name))
}

// meddleWithTrain halts, turns, lifts off or gives an order to a train that is in a route or before it.
func (p *player) meddleWithTrain(l interlocking.Lock) []string {
	for _, t := range p.sim.Field.Trains() {
		inside := slices.ContainsFunc(t.Path(), func(s *layouts.Segment) bool { return slices.Contains(l.Sections, s.Section) })
		switch id := string(t.ID); {
		case id == "":
		case inside:
			return anyOf(p, []string{"remove " + id}, []string{"halt " + id, "wait 30s", anyOf(p, "drive ", "reverse ") + id})
		case p.sim.Field.NextSignal(t) == l.Route.From:
			return []string{"order " + id + " " + string(field.STS)}
		}
	}
	return nil
}
