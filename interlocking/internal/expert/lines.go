package expert

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/seat"
	"tco/interlocking/internal/terms"
	"tco/layouts"
	"tco/layouts/circuit"
)

// strands returns the line that a stranded train blocks, or nil. It stays open if a locomotive can push that train on.
func (e *Expert) strands(t *Trouble) *layouts.Track {
	if t.Suspect.Kind != seat.Stranded || e.fetcherOf(t.Suspect.Train) != nil {
		return nil
	}
	if stranded := e.Train(t.Suspect.Train); stranded != nil && stranded.Path()[0].OnLine() && e.spareLocomotive(stranded) == nil {
		return stranded.Path()[0].Track
	}
	return nil
}

// avoids reports whether it is the neighbour's word that a line is blocked.
func (t *Trouble) avoids(line *layouts.Track) bool {
	r := t.Suspect.Promise
	return r != nil && r.Favour == terms.AvoidTrack && r.Track == line
}

func (e *Expert) blocked(line *layouts.Track) bool {
	return slices.ContainsFunc(e.troubles, func(t *Trouble) bool { return e.strands(t) == line })
}

// closed reports whether a line can take no train for the time being.
func (e *Expert) closed(line *layouts.Track) bool {
	avoided := func(t *Trouble) bool { return t.avoids(line) }
	if e.blocked(line) || slices.ContainsFunc(e.troubles, avoided) {
		return true
	}
	return line.Block != "" && (e.trouble(worksOn(line)) != nil || e.trouble(stuckDirection(line)) != nil)
}

// toReverse returns the left track that a train could take round a closed line, if its switch is or were turned; or nil.
func (e *Expert) toReverse(t *train) *layouts.Track {
	if line := e.leftTrackFor(t); line != nil && line.Reverser != nil && e.mayGoAgainst(line, t) {
		return line
	}
	return nil
}

// leftTrackFor returns the one that a train needs round a closed line, if that takes a switch or another post's word; or nil.
func (e *Expert) leftTrackFor(t *train) *layouts.Track {
	if t.Halted() || !slices.ContainsFunc(e.troubles, (*Trouble).mayCloseLine) {
		return nil
	}
	if planned, ok := e.Planner.Advise(t.Planned); !ok || planned.Distance > troubleDistance || !e.closed(planned.To) {
		return nil
	}
	ways := e.Planner.Ways(t.Planned)
	for _, other := range ways {
		shared := other.To.Cut != nil && other.To.Block == layouts.DoubleSingle
		reversible := other.Against() && (other.To.Reverser != nil || shared) && !e.closed(other.To) && !e.Promised(other.To).Given()
		if reversible && e.troubleOn(layouts.RoutesBetween(other.From, other.To)[0]) == nil && keepsCalls(t, ways[0].To, other.To) {
			return other.To
		}
	}
	return nil
}

// reversing turns a protected left track for a train that needs it, and back when none does.
func (e *Expert) reversing() (steps []Step) {
	var wanted []*layouts.Track
	turn := func(name string, line *layouts.Track, to layouts.Position) {
		move := layouts.ControlPosition{Control: line.Reverser, Position: to}
		turnable := !e.Barred(move) && e.InService(move.Control.Station) && e.trouble(stuckDirection(line)) == nil
		if e.Position(move.Control) != to && turnable && !e.TrainIn(nil, line.Sections...) {
			steps = append(steps, working(duty(name), move, interlocking.TrackRef(line)))
		}
	}
	for _, t := range e.Present() {
		if line := e.toReverse(t); line != nil {
			wanted = append(wanted, line)
			turn("reverse-line", line, layouts.On)
		}
	}
	for _, line := range e.reversed {
		if !slices.Contains(wanted, line) {
			turn("restore-line", line, layouts.Off)
		}
	}
	return steps
}

// unblocked is a train that goes onto a line without its direction. Only the dispatcher keeps others off, until it has left again.
type unblocked struct {
	train *train
	route *layouts.Route
	// ordered is true once it has its STS.
	ordered bool
}

func (e *Expert) unblockedOf(t *train) *unblocked {
	for _, u := range e.unblocked {
		if u.train == t {
			return u
		}
	}
	return nil
}

// noteLines keeps the lines that were reversed for a storing, and the trains that must go without a direction.
func (e *Expert) noteLines() {
	e.unblocked = slices.DeleteFunc(e.unblocked, func(u *unblocked) bool {
		t := u.train
		if !u.ordered {
			return t.Gone() || e.withoutDirection(t) != u.route
		}
		return t.Gone() || t.MayPass() != u.route.From && !t.MayBeIn(u.route.Sections...) && !t.MayBeIn(u.route.To.Sections...)
	})
	for _, t := range e.Present() {
		if line := e.toReverse(t); line != nil {
			e.reversed = circuit.Add(e.reversed, line)
		}
		if r := e.withoutDirection(t); r != nil && e.unblockedOf(t) == nil {
			e.unblocked = append(e.unblocked, &unblocked{train: t, route: r})
		}
	}
	e.reversed = slices.DeleteFunc(e.reversed, func(line *layouts.Track) bool { return e.Position(line.Reverser) == layouts.Off })
}

// withoutDirection returns the way of a train that waits for nothing but a stuck direction, and has no way round; or nil.
func (e *Expert) withoutDirection(t *train) *layouts.Route {
	s, _ := t.HeldAt()
	if s == nil || len(e.troubles) == 0 || !e.waitsAt(t, s) || e.RuleHolding(s) != nil {
		return nil
	}
	planned, ok := e.needs(t)
	stuck := ok && planned.From == s && e.trouble(stuckDirection(planned.To)) != nil && e.Direction(planned.To) != s.Faces
	if !stuck || planned.Obstacle.Given() || e.toReverse(t) != nil {
		return nil
	}
	r := layouts.RoutesBetween(planned.From, planned.To)[0]
	if _, round := e.wayRound(t, planned); round || !e.isEmpty(r, t) || e.reserved(r, t) || e.Forbids(r).Given() || !onlyBlockSignals(r) {
		return nil
	}
	return r
}

// isEmpty reports whether nothing is on a route and all of its line, or has a route to there.
func (e *Expert) isEmpty(r *layouts.Route, own *train) bool {
	sections := slices.Concat(r.Sections, r.To.Sections)
	locks := func(l interlocking.Lock) bool { return l.Route.To == r.To || overlap(l.Sections, r.Sections) }
	return !e.TrainIn(own, sections...) && !e.Lit(sections...) && !e.suspectedIn(sections) && !slices.ContainsFunc(e.Locks(), locks)
}

// onlyBlockSignals reports whether no other post has a signal on a route's line, which would need the direction.
func onlyBlockSignals(r *layouts.Route) bool {
	s := r.Block.Next
	for s != nil && s.Kind == layouts.Automatic {
		s = s.Ahead.Next
	}
	return s == nil || s.Kind != layouts.Worked
}

// orderOnto gives the STS once the far end holds its trains, and the points are held and proved.
func (e *Expert) orderOnto(u *unblocked) []Step {
	t, s, settings := u.train, u.route.From, settingsFor(u.route)
	if edge := u.route.To.End(s.Faces).Edge; edge != nil && !choose(u.route.To.Cut != nil, e.mayGoAgainst(u.route.To, t), e.Holding(edge.Neighbour)) {
		return nil
	}
	if keys := e.keySteps(t, settings); keys != nil {
		return keys
	}
	loose := func(need layouts.Setting) bool {
		return !e.proved(need) || need.Points.Working == layouts.Central && e.Key(need.Points) != need.Lie
	}
	if slices.ContainsFunc(settings, loose) {
		return e.crank(t, settings)
	}
	return startingOrder(t, s, duty("sts-line"))
}
