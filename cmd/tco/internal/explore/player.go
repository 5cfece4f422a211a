package explore

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/source"
)

const mostTrains = 6

// player chooses actions that mean something in the state that the railway is in.
type player struct {
	sim     *sim.Sim
	layout  *layouts.Layout
	dice    *rand.Rand
	reached *Coverage
	moves   []weightedMove
	// plan holds the rest of a move that takes several lines.
	plan   []string
	trains int
	// faulty is false in an episode without faults.
	faulty bool
}

// weightedMove returns its lines, or nil if it has nothing to work on.
type weightedMove struct {
	weight int
	make   func() []string
}

func newPlayer(s *script.Session, reached *Coverage, dice *rand.Rand) *player {
	p := &player{sim: s.Sim, layout: s.Sim.Layout, dice: dice, reached: reached}
	// Each episode has its own mix, so that some are all faults and others have none.
	sometimes := func(weight int) int { return weight * dice.IntN(3) }
	faults := sometimes(1)
	p.faulty = faults > 0
	p.moves = []weightedMove{
		{30, p.wait}, {14, p.steer}, {18, p.routeForTrain}, {8, p.anyRoute}, {4, p.newTrain}, {3, p.newGround}, {8, p.tidy},
		{sometimes(4), p.cancel}, {sometimes(3), p.key}, {sometimes(10), p.control}, {sometimes(2), p.throw},
		{faults, p.fault}, {sometimes(1), p.order}, {sometimes(1), p.drive}, {sometimes(1), p.vehicle},
	}
	for _, line := range []string{"staff auto", "dispatcher auto", "weather frost"} {
		if dice.IntN(3) == 0 {
			p.plan = append(p.plan, line)
		}
	}
	return p
}

func (p *player) next() string {
	total := 0
	for _, m := range p.moves {
		total += m.weight
	}
	for len(p.plan) == 0 {
		roll := p.dice.IntN(total)
		at := slices.IndexFunc(p.moves, func(m weightedMove) bool {
			roll -= m.weight
			return roll < 0
		})
		p.plan = p.moves[at].make()
	}
	line := p.plan[0]
	p.plan = p.plan[1:]
	return line
}

// anyOf returns one of some things, or the zero value if there are none.
func anyOf[T any](p *player, things ...T) (thing T) {
	if len(things) == 0 {
		return thing
	}
	return things[p.dice.IntN(len(things))]
}

func line(format string, args ...any) []string { return []string{fmt.Sprintf(format, args...)} }

func (p *player) wait() []string {
	return line("wait %s", anyOf(p, "0.1s", "1s", "2s", "3.9s", "5s", "10s", "10s", "17s", "20s", "30s", "1m", "2m"))
}

// train returns one that has a driver, or nil.
func (p *player) train() *field.Train {
	return anyOf(p, slices.DeleteFunc(slices.Clone(p.sim.Field.Trains()), func(t *field.Train) bool { return t.ID == "" })...)
}

func (p *player) routeForTrain() []string {
	t := p.train()
	if t == nil {
		return nil
	}
	signal := p.sim.Field.NextSignal(t)
	for signal != nil && (signal.Kind != layouts.Controlled || p.sim.Field.Aspect(signal).Passable()) {
		way := p.sim.Field.AppendWay(nil, signal)
		if signal = way[len(way)-1].End(signal.Faces).Signal(signal.Faces); !signal.Main() {
			return nil
		}
	}
	if signal == nil {
		return nil
	}
	return p.route(anyOf(p, signal.Routes...))
}

func (p *player) anyRoute() []string { return p.route(anyOf(p, p.layout.Routes...)) }

func (p *player) route(r *layouts.Route) []string {
	if r == nil || len(r.Modes) == 0 {
		return nil
	}
	return setRoute(p.sim, r, anyOf(p, append(r.Modes, r.Modes[0])...), anyOf(p, interlocking.Stop, interlocking.Door))
}

func (p *player) cancel() []string {
	if lock := anyOf(p, p.sim.Logic.Locks()...); lock.Route != nil {
		return line("cancel %s", source.Quote(lock.Route.From.Name))
	}
	return nil
}

func (p *player) newTrain() []string {
	signal := anyOf(p, p.layout.Signals.All...)
	if signal == nil || len(p.sim.Journeys()) >= mostTrains {
		return nil
	}
	where := "before"
	if layouts.EdgeBehind(signal) != nil && p.dice.IntN(3) == 0 {
		where = "toward"
	}
	p.trains++
	length, speed := anyOf(p, 20, 100, 100, 350), anyOf(p, 60, 100, 140)
	lines := line("train %d %s %s length %d speed %d", p.trains, where, source.Quote(signal.Name), length, speed)
	return append(lines, p.route(anyOf(p, signal.Routes...))...)
}

// newGround puts a train before a route that none has run yet, and sets it.
func (p *player) newGround() []string {
	r := anyOf(p, slices.DeleteFunc(slices.Clone(p.layout.Routes), func(r *layouts.Route) bool { return p.reached.Run[r.ID] })...)
	if r == nil || len(p.sim.Journeys()) >= mostTrains+2 {
		return nil
	}
	p.trains++
	return append(line("train %d before %s", p.trains, source.Quote(r.From.Name)), p.route(r)...)
}

// tidy undoes something, so that the railway does not seize up.
func (p *player) tidy() []string {
	var lines []string
	for _, j := range p.sim.Journeys() {
		if _, since := j.Train.HeldAt(); !j.Train.Running() && !j.Train.Gone() && (since == 0 || p.sim.Now()-since > 3*layouts.Minute) {
			lines = append(lines, "remove "+string(j.ID))
		}
	}
	for _, t := range p.sim.Field.Trains() {
		if t.ID == "" {
			lines = append(lines, "vacate "+t.Path()[0].Section.Address())
		}
	}
	for _, f := range p.sim.Field.Faults() {
		lines = append(lines, "repair "+script.FaultText(f))
	}
	for _, points := range p.layout.Points.All {
		if p.sim.Logic.Key(points) != layouts.NoLie {
			lines = append(lines, "key "+source.Quote(points.Name)+" free")
		}
	}
	for _, c := range p.layout.Controls {
		if p.sim.Logic.Position(c) != layouts.Off {
			lines = append(lines, script.MoveText(layouts.ControlPosition{Control: c}))
		}
	}
	if lines == nil {
		return p.cancel()
	}
	return []string{anyOf(p, lines...)}
}

func (p *player) onPoints(verb string, lies ...string) []string {
	if name := anyOf(p, p.layout.Points.List()...); name != "" {
		return line("%s %s %s", verb, source.Quote(name), anyOf(p, lies...))
	}
	return nil
}

func (p *player) key() []string { return p.onPoints("key", "+", "-", "free") }

func (p *player) throw() []string {
	if p.dice.IntN(8) == 0 {
		return p.onPoints("crank", "+", "-", "out", "out")
	}
	return p.onPoints("throw", "+", "-")
}

// control mostly takes a move that is free, since chains of locks are where the depth is.
func (p *player) control() []string {
	var move layouts.ControlPosition
	for range 1 + 8*p.dice.IntN(4) {
		c := anyOf(p, p.layout.Controls...)
		if c == nil {
			return nil
		}
		count := max(len(c.Positions), 2)
		move = layouts.ControlPosition{Control: c, Position: layouts.Position((int(p.sim.Logic.Position(c)) + 1 + p.dice.IntN(count-1)) % count)}
		if !p.sim.Logic.Barred(move).Given() {
			break
		}
	}
	if c := move.Control; c.Kind == layouts.Button && move.Position == layouts.On && p.dice.IntN(4) == 0 {
		return line("hold %s", source.Quote(c.Name))
	}
	return []string{script.MoveText(move)}
}

func (p *player) fault() []string {
	possible := p.sim.PossibleFaults()
	// The kind comes first, or the many lamps would crowd out the one power supply.
	var kinds []field.FaultKind
	for _, f := range possible {
		if !slices.Contains(kinds, f.Kind) {
			kinds = append(kinds, f.Kind)
		}
	}
	kind := anyOf(p, kinds...)
	f := anyOf(p, slices.DeleteFunc(possible, func(f field.Fault) bool { return f.Kind != kind })...)
	switch f.Kind {
	case "":
		return nil
	case field.PowerFailure:
		return line("fault %s%s", script.FaultText(f), anyOf(p, "", "", " silent", " battery "+strconv.Itoa(1+p.dice.IntN(60))+"s"))
	}
	return line("fault %s", script.FaultText(f))
}

func (p *player) order() []string {
	if t := p.train(); t != nil {
		return line("order %s %s", t.ID, anyOf(p, field.Orders...))
	}
	return nil
}

func (p *player) drive() []string {
	t := p.train()
	if t == nil {
		return nil
	}
	if p.trains++; p.dice.IntN(8) == 0 {
		return line("uncouple %s 10 as %d", t.ID, p.trains)
	}
	return line("%s %s", anyOf(p, "halt", "drive", "drive", "reverse", "reverse", "couple"), t.ID)
}

func (p *player) vehicle() []string {
	if address := anyOf(p, p.layout.Sections...).Address(); address != "" {
		return line("occupy %s", address)
	}
	return nil
}
