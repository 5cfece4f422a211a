package expert

import (
	"cmp"
	"iter"
	"slices"

	"tco/interlocking/internal/planning"
	"tco/interlocking/internal/seat"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

const (
	// Glance is how often ordinary traffic is looked over.
	Glance = 5 * layouts.Second
	// waitForPlan is how long a train may stand before it is sent by another track.
	waitForPlan = 3 * layouts.Minute
)

// Routine yields the actions of normal working, and leaves every storing alone. Each is worked out when the one before has been
// done. Without traffic it leaves the routes and the telephone alone too.
func (e *Expert) Routine(traffic bool) iter.Seq[seat.Action] {
	return func(yield func(seat.Action) bool) {
		if e.Now()%Glance != 0 || e.Choosing() {
			return
		}
		for _, a := range e.Layout.Announcements.All {
			if e.Sounding(a) && !yield(seat.Acknowledge{Announcement: a}) {
				return
			}
		}
		if _, rings := e.Ringing(); !traffic || rings && !yield(seat.Answer{}) || e.HandsOff() {
			return
		}
		if e.Question() != nil && !yield(seat.Reply{}) {
			return
		}
		e.routineRoutes(yield)
	}
}

func (e *Expert) routineRoutes(yield func(seat.Action) bool) {
	for _, step := range e.staleRoutes() {
		if !step.Advisory && !yield(step.Action) {
			return
		}
	}
	for _, t := range e.Present() {
		for _, a := range e.plainWays(t) {
			if e.Standing(a.From) == nil && !yield(seat.SetRoute{Request: a.Request}) {
				return
			}
		}
	}
}

// needs returns the route that a train is planned to get, if it is time for that.
func (e *Expert) needs(t *train) (planning.Advice, bool) {
	return e.Planner.Due(t.Planned, e.signalToSet(t))
}

// signalToSet returns the first that has no route for a train, if that is near enough and can be set; or nil.
func (e *Expert) signalToSet(t *train) *layouts.Signal {
	if signal := e.Planner.FirstUnsetWithin(t.Planned, settingDistance(t)); signal != nil && e.InService(signal.Station) {
		return signal
	}
	return nil
}

// settingDistance is less for a train that is losing time, whose route would only stand in the way of those that are due.
func settingDistance(t *train) layouts.Distance {
	const lineSpeed = 140
	return planning.SettingDistance * layouts.Distance(min(cmp.Or(t.Pace(), lineSpeed), lineSpeed)) / lineSpeed
}

// plainWays lists the routes that a train could be given in normal working: its own, and once it has waited long, others.
// Each can clear at once, so that no route ever waits with its points locked.
func (e *Expert) plainWays(t *train) (ways []planning.Advice) {
	planned, ok := e.needs(t)
	if ok && !planned.Obstacle.Given() {
		ways = append(ways, planned)
	}
	if !ok || !e.hasWaited(t, planned.From, waitForPlan) {
		return ways
	}
	for _, other := range e.Planner.Ways(t.Planned)[1:] {
		// A train on the left track could meet one that it cannot pass.
		if !other.Against() && !other.Early && !other.Obstacle.Given() && keepsCalls(t, planned.To, other.To) {
			ways = append(ways, other)
		}
	}
	return ways
}

func (e *Expert) hasWaited(t *train, s *layouts.Signal, long layouts.Tick) bool {
	held, since := t.HeldAt()
	return held == s && e.Now()-since >= long
}

func keepsCalls(t *train, planned, other *layouts.Track) bool {
	return !slices.ContainsFunc(t.Calls(), func(c terms.Call) bool { return !c.Movable && c.Serves(planned) && !c.Serves(other) })
}
