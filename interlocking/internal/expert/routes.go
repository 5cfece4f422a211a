package expert

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/source"
)

const (
	// settingDistance sets a route early enough for the driver to see only green.
	settingDistance = 4 * layouts.Kilometre
	// troubleDistance keeps a route that cannot clear from holding its points for long.
	troubleDistance = 1500 * layouts.Metre
	// waitForPlan is how long a train may stand before it is sent by another track.
	waitForPlan = 3 * layouts.Minute
)

// routes gives each train its next route, round a storing if there is a way.
func (e *Expert) routes() (steps []Step) {
	for j := range e.present() {
		if t := j.Train; t.Halted() || e.overran(t) || e.trouble(field.Fault{Kind: field.StrandedTrain, Train: t.ID}) != nil {
			continue
		}
		if step, ok := e.route(j); ok {
			steps = append(steps, step)
		}
	}
	return steps
}

func (e *Expert) route(j *sim.Journey) (Step, bool) {
	planned, ok := e.sim.Advise(j)
	if !ok || planned.Distance > settingDistance || planned.Early || !e.inService(planned.From.Station) {
		return Step{}, false
	}
	if e.deadEnd(planned) {
		if other, ok := e.wayRound(j, planned); ok && !e.deadEnd(other) {
			return e.setting(j, other, "other-track"), true
		}
	}
	if e.free(j.Train, planned) {
		return e.setting(j, planned, "route"), true
	}
	held, since := j.Train.HeldAt()
	troubled := e.troubleOn(e.pathOf(planned)) != nil
	if troubled || held == planned.From && e.sim.Now()-since >= waitForPlan {
		if other, ok := e.wayRound(j, planned); ok {
			return e.setting(j, other, map[bool]string{false: "other-track", true: "left-track"}[isLeft(other)]), true
		}
	}
	if control := e.reminderOn(planned); control.Kind != "" && held == planned.From && !slices.Contains(e.reminded, control) {
		return Step{Duty: duty("reminder-in-the-way"), Subject: control, Object: j.ID.Ref(), Command: remindLine(control) + " off", Advisory: true}, true
	}
	if p, ok := e.layout.Points.Find(planned.Obstacle.Obstacle.Name); ok && planned.Obstacle.Cause == interlocking.PointsKeyed && held == planned.From &&
		!e.keyInUse(p) && !slices.Contains(e.logic.Reminders(), interlocking.PointsRef(p)) {
		return Step{Duty: duty("key-in-the-way"), Subject: interlocking.PointsRef(p), Object: j.ID.Ref(), Command: "key " + source.Quote(p.Name) + " free"}, true
	}
	if troubled && planned.Distance <= troubleDistance {
		return e.routeThrough(j, planned)
	}
	return Step{}, false
}

// deadEnd reports whether a route leads to a track from which every route goes onto a closed line.
func (e *Expert) deadEnd(a sim.Advice) bool {
	exit := a.To.End(a.From.Faces).Signal(a.From.Faces)
	return len(e.troubles) > 0 && exit != nil && len(exit.Routes) > 0 && !slices.ContainsFunc(exit.Routes, func(r *layouts.Route) bool { return !e.closed(r.To) })
}

// wayRound returns a free way other than the planned one. It takes the left track only round a line that is closed,
// since a train there holds up all that come the other way.
func (e *Expert) wayRound(j *sim.Journey, planned sim.Advice) (sim.Advice, bool) {
	for _, other := range e.sim.Ways(j)[1:] {
		if (!isLeft(other) || e.closed(planned.To)) && keepsCalls(j.Train, planned.To, other.To) && e.free(j.Train, other) {
			return other, true
		}
	}
	return sim.Advice{}, false
}

// reminderOn returns the button of a route that has a reminder, if one has.
func (e *Expert) reminderOn(a sim.Advice) interlocking.Ref {
	for _, control := range e.logic.Reminders() {
		if control == interlocking.SignalRef(a.From) || control == interlocking.TrackRef(a.To) && e.sim.Style != layouts.AR {
			return control
		}
	}
	return interlocking.Ref{}
}

func keepsCalls(t *field.Train, planned, other *layouts.Track) bool {
	return !slices.ContainsFunc(t.Calls(), func(c field.Call) bool { return !c.Movable && c.Serves(planned) && !c.Serves(other) })
}

// pathOf returns the path that a request would get, or else the first that it would try.
func (e *Expert) pathOf(a sim.Advice) *layouts.Route {
	if route, why := e.logic.Check(a.Request); !why.Given() {
		return route
	}
	return layouts.RoutesBetween(a.From, a.To)[0]
}

// troubleOn returns a storing that would keep a route's signal at stop, or nil.
func (e *Expert) troubleOn(r *layouts.Route) *Trouble {
	for _, t := range e.troubles {
		f := t.Suspect
		lie := layouts.NoLie
		if f.Points != nil {
			lie = r.Needs(f.Points)
		}
		fouls := slices.ContainsFunc(r.Block.Fouling, func(foul layouts.Foul) bool { return foul.Segment.Section == f.Section })
		if f.Kind == sighted {
			continue
		}
		if f.Line == r.To && (f.Kind == works || e.logic.Direction(r.To) != r.From.Faces) || e.strands(t) == r.To || fouls || slices.Contains(r.Block.Sections, f.Section) || lie != layouts.NoLie && e.logic.Indicated(f.Points) != lie {
			return t
		}
	}
	return nil
}

// unhindered reports whether a route stays clear of trains without a route, and of points that the shunter has in hand.
func (e *Expert) unhindered(t *field.Train, r *layouts.Route) bool {
	return !e.reserved(r, t) && !slices.ContainsFunc(r.Points, func(need layouts.RoutePoints) bool {
		cranked := e.shunter.cranked[need.Points]
		return slices.Contains(e.shunter.attends, need.Points) || cranked == need.Lie.Other() && e.trouble(pointsFault(need.Points)) == nil
	})
}

func (e *Expert) free(t *field.Train, a sim.Advice) bool {
	if a.Obstacle.Given() || e.reminderOn(a).Kind != "" {
		return false
	}
	r := e.pathOf(a)
	return e.troubleOn(r) == nil && e.unhindered(t, r)
}

// routeThrough locks a route whose signal will not clear, so that the interlocking still keeps other moves out.
// On sight it may clear after all, which is better than any order.
func (e *Expert) routeThrough(j *sim.Journey, a sim.Advice) (Step, bool) {
	r, why := e.logic.Check(a.Request)
	if why.Given() || a.Obstacle.Cause == sim.WouldLock || e.trouble(field.Fault{Kind: works, Line: a.To}) != nil || e.blocked(a.To) || e.reminderOn(a).Kind != "" || !e.unhindered(j.Train, r) || !e.onlyFalselyOccupied(j.Train, r.Block) {
		return Step{}, false
	}
	onSight := a
	onSight.Mode = layouts.BS
	if same, why := e.logic.Check(onSight.Request); !why.Given() && same == r && e.logic.Occupied(r.Block.Sections...) {
		return e.setting(j, onSight, "on-sight"), true
	}
	return e.setting(j, a, "lock-route"), true
}

func (*Expert) setting(j *sim.Journey, a sim.Advice, name string) Step {
	return Step{Duty: duty(name), Subject: j.ID.Ref(), Object: interlocking.RouteRef(layouts.RoutesBetween(a.From, a.To)[0]), Command: routeLine(a.Request)}
}

func routeLine(q interlocking.Request) string {
	line := "route " + string(q.Mode) + " " + source.Quote(q.From.Name) + " track " + source.Quote(q.To.Name)
	if q.Call != interlocking.NoCall {
		line += " " + string(q.Call)
	}
	return line
}

// makingRoom takes back a route that no train is coming for, and that keeps one from starting.
func (e *Expert) makingRoom() (steps []Step) {
	for _, j := range e.sim.Journeys() {
		if j.Entered > 0 || j.Service == nil || !j.Starts() || e.sim.Now() < j.Enter+waitForPlan || e.sim.WhyTrain(j)[0].Cause != sim.AwaitsRoute {
			continue
		}
		for _, lock := range e.logic.Locks() {
			if r := lock.Route; r.To == j.Path[0] && !lock.Cancelled && e.mayCancel(r.From) {
				steps = append(steps, cancelling(r))
			}
		}
	}
	return steps
}
