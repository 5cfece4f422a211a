package expert

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/circuit"
)

// strands returns the line that a stranded train blocks, or nil.
func (e *Expert) strands(t *Trouble) *layouts.Track {
	if train := e.train(t.Suspect.Train.Ref()); t.Suspect.Kind == field.StrandedTrain && train != nil && train.Path()[0].OnLine() {
		return train.Path()[0].Track
	}
	return nil
}

func (e *Expert) blocked(line *layouts.Track) bool {
	return slices.ContainsFunc(e.troubles, func(t *Trouble) bool { return e.strands(t) == line })
}

// closed reports whether a line can take no train for the time being.
func (e *Expert) closed(line *layouts.Track) bool {
	return e.blocked(line) || line.Block != "" && slices.ContainsFunc(e.troubles, func(t *Trouble) bool { return t.Suspect.Line == line })
}

func isLeft(a sim.Advice) bool { return a.To.Normal == a.From.Faces.Opposite() }

// toReverse returns the left track that a train could take round a closed line, if its switch is or were turned; or nil.
func (e *Expert) toReverse(j *sim.Journey) *layouts.Track {
	if len(e.troubles) == 0 || j.Train.Halted() {
		return nil
	}
	if planned, ok := e.sim.Advise(j); !ok || planned.Distance > troubleDistance || !e.closed(planned.To) {
		return nil
	}
	ways := e.sim.Ways(j)
	for _, other := range ways {
		if isLeft(other) && other.To.Reverser != nil && !e.closed(other.To) &&
			e.troubleOn(layouts.RoutesBetween(other.From, other.To)[0]) == nil && keepsCalls(j.Train, ways[0].To, other.To) {
			return other.To
		}
	}
	return nil
}

// reversing turns a protected left track for a train that needs it, and back when none does.
func (e *Expert) reversing() (steps []Step) {
	var wanted []*layouts.Track
	turn := func(name string, line *layouts.Track, to layouts.Position) {
		c := line.Reverser
		inUse := e.logic.Opposed(line, e.logic.Direction(line).Opposite()).Cause == interlocking.LineInUse
		if e.logic.Position(c) != to && !inUse && !e.logic.Occupied(line.Sections...) && e.inService(c.Station) && e.trouble(stuckFault(line)) == nil {
			steps = append(steps, Step{Duty: duty(name), Subject: interlocking.Label(c.Name), Object: interlocking.TrackRef(line), Move: layouts.ControlPosition{Control: c, Position: to}})
		}
	}
	for j := range e.present() {
		if line := e.toReverse(j); line != nil {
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

func stuckFault(line *layouts.Track) field.Fault {
	return field.Fault{Kind: field.StuckLine, Line: line}
}

// unblocked is a train that goes onto a line without its direction. Only the dispatcher keeps others off, until it has left again.
type unblocked struct {
	train *field.Train
	route *layouts.Route
	// ordered is true once it has its STS.
	ordered bool
}

func (e *Expert) unblockedOf(t *field.Train) *unblocked {
	if at := slices.IndexFunc(e.unblocked, func(u *unblocked) bool { return u.train == t }); at >= 0 {
		return e.unblocked[at]
	}
	return nil
}

// noteLines keeps the lines that were reversed for a storing, and the trains that must go without a direction.
func (e *Expert) noteLines() {
	e.unblocked = slices.DeleteFunc(e.unblocked, func(u *unblocked) bool {
		t := u.train
		if !u.ordered {
			return t.Gone() || e.withoutDirection(e.sim.Journey(t.ID)) != u.route
		}
		return t.Gone() || t.MayPass() != u.route.From && !isIn(t, u.route.Sections...) && !isIn(t, u.route.To.Sections...)
	})
	for j := range e.present() {
		if line := e.toReverse(j); line != nil {
			e.reversed = circuit.Add(e.reversed, line)
		}
		if r := e.withoutDirection(j); r != nil && e.unblockedOf(j.Train) == nil {
			e.unblocked = append(e.unblocked, &unblocked{train: j.Train, route: r})
		}
	}
	e.reversed = slices.DeleteFunc(e.reversed, func(line *layouts.Track) bool { return e.logic.Position(line.Reverser) == layouts.Off })
}

// withoutDirection returns the way of a train that waits for nothing but a stuck direction, and has no way round; or nil.
func (e *Expert) withoutDirection(j *sim.Journey) *layouts.Route {
	t := j.Train
	if s, _ := t.HeldAt(); s == nil || len(e.troubles) == 0 || !e.waitsAt(t, s) || !e.inService(s.Station) || e.heldByRule(s) {
		return nil
	}
	planned, ok := e.sim.Advise(j)
	if !ok || planned.Obstacle.Cause != interlocking.LineStuck || e.trouble(stuckFault(planned.To)) == nil || e.nextSignal(t) != planned.From || e.toReverse(j) != nil {
		return nil
	}
	r := layouts.RoutesBetween(planned.From, planned.To)[0]
	sections := slices.Concat(r.Sections, r.To.Sections)
	locks := func(l interlocking.Lock) bool {
		return l.Route.To == r.To || slices.ContainsFunc(l.Sections, func(s *layouts.Section) bool { return slices.Contains(r.Sections, s) })
	}
	if _, round := e.wayRound(j, planned); round || e.trainIn(t, sections...) || e.logic.Occupied(sections...) || slices.ContainsFunc(e.logic.Locks(), locks) ||
		e.reserved(r, t) || e.logic.Forbids(r, layouts.BS).Given() || !onlyBlockSignals(r) {
		return nil
	}
	return r
}

func (e *Expert) heldByRule(s *layouts.Signal) bool {
	return slices.ContainsFunc(e.layout.Rules, func(r *layouts.Rule) bool { return slices.Contains(r.Hold, s) && e.logic.Holds(r.When) })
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
	if edge := u.route.To.End(s.Faces).Edge; edge != nil && !e.sim.Holding(edge.Neighbour) {
		return nil
	}
	if keys := e.keySteps(t, settings); keys != nil {
		return keys
	}
	if slices.ContainsFunc(settings, func(need layouts.Setting) bool { return !e.proved(need) || e.logic.Key(need.Points) != need.Lie }) {
		return e.crank(t, settings)
	}
	return startingOrder(t, s, e.wayFrom(s.Beyond(), s.Faces), field.STS, duty("sts-line"))
}
