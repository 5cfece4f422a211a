package expert

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/planning"
	"tco/interlocking/internal/seat"
	"tco/layouts"
)

// troubleDistance keeps a route that cannot clear from holding its points for long.
const troubleDistance = 1500 * layouts.Metre

// longStand is more than a lesson has a train wait for its route on purpose.
const longStand = 2 * layouts.Minute

// routes gives each train its next route, round a storing if there is a way.
func (e *Expert) routes() (steps []Step) {
	for _, t := range e.Present() {
		if t.Halted() || t.Overran() || e.isStranded(t) {
			continue
		}
		if step, ok := e.route(t); ok {
			held, _ := t.HeldAt()
			step.Resumes = held != nil && e.hasWaited(t, held, longStand)
			steps = append(steps, step)
		}
	}
	return steps
}

func (e *Expert) route(t *train) (Step, bool) {
	planned, ok := e.needs(t)
	if !ok {
		return Step{}, false
	}
	troubled := e.troubleOn(e.pathOf(planned)) != nil
	if troubled || e.deadEnd(planned) {
		if other, ok := e.wayRound(t, planned); ok && (troubled || !e.deadEnd(other)) {
			return setting(t, other, otherTrackDuty(other)), true
		}
	}
	for _, a := range e.plainWays(t) {
		switch {
		case !e.free(t, a):
		case a.To == planned.To:
			return setting(t, a, "route"), true
		default:
			return setting(t, a, "other-track"), true
		}
	}
	if step, ok := e.inTheWay(t, planned); ok {
		return step, true
	}
	if troubled && planned.Distance <= troubleDistance {
		return e.routeThrough(t, planned)
	}
	return Step{}, false
}

func otherTrackDuty(a planning.Advice) string {
	if a.Against() {
		return "left-track"
	}
	return "other-track"
}

func (e *Expert) capped(control interlocking.Ref) bool {
	return slices.Contains(e.Reminders(), control)
}

// deadEnd reports whether a route leads to a track from which every route goes onto a closed line.
func (e *Expert) deadEnd(a planning.Advice) bool {
	exit := a.To.End(a.From.Faces).Signal(a.From.Faces)
	if len(e.troubles) == 0 || exit == nil || len(exit.Routes) == 0 {
		return false
	}
	return !slices.ContainsFunc(exit.Routes, func(r *layouts.Route) bool { return !e.closed(r.To) })
}

// wayRound returns a free way other than the planned one. It takes the left track only round a line that is closed,
// since a train there holds up all that come the other way.
func (e *Expert) wayRound(t *train, planned planning.Advice) (planning.Advice, bool) {
	for _, other := range e.Planner.Ways(t.Planned)[1:] {
		if (!other.Against() || e.closed(planned.To) && e.mayGoAgainst(other.To, t)) && keepsCalls(t, planned.To, other.To) && e.free(t, other) {
			return other, true
		}
	}
	return planning.Advice{}, false
}

// reminderOn returns the button of a route that has a reminder, if one has.
func (e *Expert) reminderOn(a planning.Advice) interlocking.Ref {
	for _, control := range e.Reminders() {
		if control == interlocking.SignalRef(a.From) || control == interlocking.TrackRef(a.To) && e.Style != layouts.AR {
			return control
		}
	}
	return interlocking.Ref{}
}

// pathOf returns the path that a request would get, or else the first that it would try.
func (e *Expert) pathOf(a planning.Advice) *layouts.Route {
	if route, why := e.Check(a.Request); !why.Given() {
		return route
	}
	return layouts.RoutesBetween(a.From, a.To)[0]
}

// troubleOn returns a storing that would surely keep a route's signal at stop, or nil.
func (e *Expert) troubleOn(r *layouts.Route) *Trouble {
	for _, t := range e.troubles {
		if e.bars(t, r) {
			return t
		}
	}
	return nil
}

func (e *Expert) bars(t *Trouble, r *layouts.Route) bool {
	switch f := t.Suspect; f.Kind {
	case seat.TrackWorks:
		return f.Track == r.To
	case seat.Direction:
		return f.Track == r.To && e.Direction(r.To) != r.From.Faces
	case seat.Promise:
		return t.avoids(r.To)
	case seat.Stranded:
		return e.strands(t) == r.To
	case seat.FailedPoints:
		lie := r.Needs(f.Points)
		return lie != layouts.NoLie && e.Detected(f.Points) != lie
	case seat.Occupancy:
		guarded := guardedBy(r.Block)
		return !slices.ContainsFunc(t.sections, func(s *layouts.Section) bool { return !slices.Contains(guarded, s) })
	}
	return false
}

// guardedBy lists the sections that must be clear for a block's signal.
func guardedBy(b layouts.Block) []*layouts.Section {
	sections := slices.Clip(b.Sections)
	for _, foul := range b.Fouling {
		sections = append(sections, foul.Segment.Section)
	}
	return sections
}

// unhindered reports whether a route stays clear of trains without a route, and of points that the shunter has in hand.
func (e *Expert) unhindered(t *train, r *layouts.Route) bool {
	inHand := func(need layouts.RoutePoints) bool {
		leftWrong := e.shunter.cranked[need.Points] == need.Lie.Other() && e.trouble(failedPoints(need.Points)) == nil
		return leftWrong || slices.Contains(e.shunter.attends, need.Points)
	}
	return !e.reserved(r, t) && !slices.ContainsFunc(r.Points, inHand)
}

func (e *Expert) free(t *train, a planning.Advice) bool {
	if a.Obstacle.Given() || e.reminderOn(a).Kind != "" {
		return false
	}
	r := e.pathOf(a)
	return e.troubleOn(r) == nil && e.unhindered(t, r)
}

// routeThrough locks a route whose signal will not clear, so that the interlocking still keeps other moves out.
// On sight it may clear after all, which is better than any order.
func (e *Expert) routeThrough(t *train, a planning.Advice) (Step, bool) {
	r, why := e.Check(a.Request)
	if why.Given() || a.Obstacle.Cause == planning.WouldLock || e.reminderOn(a).Kind != "" {
		return Step{}, false
	}
	shut := slices.ContainsFunc(e.troubles, func(t *Trouble) bool { return e.bars(t, r) && !t.passable() })
	if shut || !e.unhindered(t, r) || !e.onlyFalselyOccupied(t, r.Block) {
		return Step{}, false
	}
	onSight := a
	onSight.Mode = layouts.BS
	if same, why := e.Check(onSight.Request); !why.Given() && same == r && e.suspectedIn(r.Block.Sections) {
		return setting(t, onSight, "on-sight"), true
	}
	return setting(t, a, "lock-route"), true
}

func setting(t *train, a planning.Advice, name string) Step {
	route := interlocking.RouteRef(layouts.RoutesBetween(a.From, a.To)[0])
	return Step{Duty: duty(name), Subject: t.ID().Ref(), Object: route, Action: seat.SetRoute{Request: a.Request}}
}
