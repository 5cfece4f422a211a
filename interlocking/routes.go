package interlocking

import (
	"slices"

	"tco/layouts"
)

// Request asks for a route.
type Request struct {
	Mode layouts.Mode
	From *layouts.Signal
	To   *layouts.Track
	Call Call
}

// Check returns the route that a request would start with, or why it would be refused. It changes nothing.
func (il *Interlocking) Check(q Request) (*layouts.Route, Reason) {
	routes, why := il.choose(q)
	if why.Given() {
		return nil, why
	}
	return routes[0], why
}

// KeysFor lists the wisselsleutels that must be turned to lay a route by hand.
func (il *Interlocking) KeysFor(r *layouts.Route) (keys []layouts.Setting) {
	for _, need := range r.Points {
		if p := need.Points; p.Working == layouts.Central && (il.Out.Points[p.ID] != need.Lie || il.Key(p) == need.Lie.Other()) {
			keys = append(keys, layouts.Setting{Points: p, Lie: need.Lie})
		}
	}
	return keys
}

func (il *Interlocking) request(q Request) Reason {
	routes, why := il.choose(q)
	for _, r := range routes {
		il.set(&hold{route: r, mode: q.Mode, call: q.Call})
	}
	return why
}

// choose finds the path for a request: one route, or two that are coupled through.
func (il *Interlocking) choose(q Request) ([]*layouts.Route, Reason) {
	if paths := layouts.RoutesBetween(q.From, q.To); len(paths) > 0 {
		r, why := il.firstFree(paths, q)
		if why.Given() {
			return nil, why
		}
		return []*layouts.Route{r}, why
	}
	for _, r := range q.From.Routes {
		if over := throughSignal(r); over != nil && len(layouts.RoutesBetween(over, q.To)) > 0 {
			return il.chooseThrough(q, over)
		}
	}
	if q.To.Yard {
		return nil, Reason{Cause: NoRouteToYard, Obstacle: TrackRef(q.To), Clause: q.To.Clause}
	}
	return nil, Reason{Cause: NoPath, Subject: SignalRef(q.From), Obstacle: TrackRef(q.To)}
}

// throughSignal returns the signal at the end of a route if it can be coupled through.
func throughSignal(r *layouts.Route) *layouts.Signal {
	if next := r.Block.Next; next != nil && next.Through != nil && (next.Through.Routes == nil || next.Through.Routes.Has(r)) {
		return next
	}
	return nil
}

// onward lists the routes that a signal's button can start, those beyond a signal that can be coupled through included.
func onward(s *layouts.Signal) []*layouts.Route {
	routes := slices.Clone(s.Routes)
	for _, r := range s.Routes {
		if over := throughSignal(r); over != nil {
			routes = append(routes, over.Routes...)
		}
	}
	return routes
}

func (il *Interlocking) chooseThrough(q Request, over *layouts.Signal) ([]*layouts.Route, Reason) {
	between, clause := over.Approach().Track, over.Through.Clause
	if q.Mode != layouts.NORM {
		return nil, Reason{Cause: ThroughOnlyNORM, Subject: SignalRef(over), Clause: clause}
	}
	for _, h := range []*hold{il.lastHold(over), il.locks.tracks[between.ID]} {
		if h != nil {
			return nil, Reason{Cause: ThroughInUse, Subject: SignalRef(over), Owner: RouteRef(h.route), Left: il.timeLeft(h), Clause: clause}
		}
	}
	if s := il.firstOccupied(over.Through.Clear); s != nil {
		return nil, Reason{Cause: SectionOccupied, Obstacle: SectionRef(s), Clause: clause}
	}
	first, why := il.firstFree(layouts.RoutesBetween(q.From, between), q)
	if why.Given() {
		return nil, why
	}
	second, why := il.firstFree(layouts.RoutesBetween(over, q.To), q)
	if why.Given() {
		return nil, why
	}
	return []*layouts.Route{first, second}, why
}

// firstFree returns the first path that can be set, or why the best of them cannot.
func (il *Interlocking) firstFree(paths []*layouts.Route, q Request) (*layouts.Route, Reason) {
	var first Reason
	for _, r := range paths {
		why := buttonsRefuse(r, q)
		if !why.Given() {
			why = il.Obstacle(r, q.Mode)
		}
		if !why.Given() {
			return r, why
		}
		if !first.Given() || first.Cause == ModeNotAllowed {
			first = why
		}
	}
	return nil, first
}

// buttonsRefuse checks the keuzeknop and STOP or DOOR against the route.
func buttonsRefuse(r *layouts.Route, q Request) Reason {
	switch pair := r.StopDoor; {
	case !r.Allows(q.Mode):
		return Reason{Cause: ModeNotAllowed, Subject: RouteRef(r), Obstacle: Label(q.Mode), Clause: r.ModesClause}
	case pair != nil && q.Call == NoCall:
		return Reason{Cause: StopDoorNeeded, Subject: RouteRef(r), Clause: pair.Clause}
	case pair != nil && pair.DoorForAUT && q.Mode == layouts.AUT && q.Call == Stop:
		return Reason{Cause: DoorNeeded, Subject: RouteRef(r), Clause: r.ModesClause}
	}
	return Reason{}
}

// Obstacle returns what keeps one path from being locked now.
func (il *Interlocking) Obstacle(r *layouts.Route, mode layouts.Mode) Reason {
	return il.obstacle(r, mode, il.style == layouts.AR)
}

// obstacle returns what keeps a route from being locked.
func (il *Interlocking) obstacle(r *layouts.Route, mode layouts.Mode, overridesKeys bool) Reason {
	if why := il.outOfService(r.From.Station); why.Given() {
		return why
	}
	if h := il.locks.standing[r.From.ID]; h != nil {
		return Reason{Cause: AlreadySet, Subject: SignalRef(r.From), Owner: RouteRef(h.route)}
	}
	if why := il.Forbids(r, mode); why.Given() {
		return why
	}
	for _, need := range r.Points {
		if why := il.pointsRefuse(need.Points, need.Lie, overridesKeys); why.Given() {
			return why
		}
	}
	for _, s := range r.Sections {
		if h := il.locks.sections[s.ID]; h != nil && h.route != r {
			return il.lockReason(SectionLocked, SectionRef(s), h)
		}
	}
	if h := il.locks.tracks[r.To.ID]; h != nil && h.route.From.Faces != r.From.Faces {
		return il.lockReason(OpposingRoute, TrackRef(r.To), h)
	}
	return il.lineRefuses(r.To, r.From.Faces, false)
}

func (il *Interlocking) lockReason(cause Cause, obstacle Ref, owner *hold) Reason {
	why := Reason{Cause: cause, Obstacle: obstacle, Owner: RouteRef(owner.route), Left: il.timeLeft(owner)}
	if owner.cancelled {
		why.Clause = owner.route.From.Cancel.Clause
	}
	return why
}

// set locks a route that obstacle has passed.
func (il *Interlocking) set(h *hold) {
	r := h.route
	h.setAt = il.now
	if r.StopDoor == nil {
		h.call = NoCall
	}
	// It takes the place of a cancelled hold on the same route, unless a train may be in that.
	il.holds = slices.DeleteFunc(il.holds, func(old *hold) bool { return old.route == r && !old.entered && !old.inDoubt })
	il.holds = append(il.holds, h)
	stale := il.staleLocks
	il.signals[r.From.ID].aspectHeld = false
	il.routeChanged(r)
	for _, need := range r.Points {
		if need.Points.Working == layouts.Central {
			il.Out.Points[need.Points.ID] = need.Lie
		}
	}
	il.locks.add(h) // which is all that has changed in the index, since a hold that it replaces has locked the same
	il.staleLocks = stale
	il.indexLocks()
	il.takeLine(r.To, r.From.Faces)
	buttons := string(h.mode)
	if h.call != NoCall {
		buttons += ", " + string(h.call)
	}
	il.report(RouteWasSet, RouteRef(r), Label(buttons))
}

// cancel takes back all that a signal has set or still holds.
func (il *Interlocking) cancel(s *layouts.Signal) Reason {
	last := il.lastHold(s)
	if last == nil {
		return Reason{Cause: NothingToCancel, Subject: SignalRef(s)}
	}
	standing := il.locks.standing[s.ID]
	if standing != nil {
		il.cancelHold(standing, RouteWasCancelled, s.Cancel.Clause)
		return Reason{}
	}
	for _, h := range il.holds {
		if h.route.From == s && !h.cancelled {
			il.cancelHold(h, RouteWasCancelled, s.Cancel.Clause)
		}
	}
	return Reason{}
}

type selfSettingState struct{ active, asking, pending bool }

// setOwnRoutes works the routes that the layout sets without the dispatcher.
func (il *Interlocking) setOwnRoutes() (changed bool) {
	for _, s := range il.layout.SelfSettings {
		state := &il.selfSetting[s.ID]
		active, asking := il.Holds(s.While), s.Ask != nil && il.Holds(s.Ask)
		if h := il.locks.standing[s.Route.From.ID]; state.active && !active && h != nil && h.by == s {
			il.cancelHold(h, RouteWasWithdrawn, s.Clause)
			changed = true
		}
		state.pending = active && (s.Ask == nil || state.pending || asking && !state.asking)
		state.active, state.asking = active, asking
	}
	if changed {
		il.indexLocks()
	}
	for _, s := range il.layout.SelfSettings {
		state := &il.selfSetting[s.ID]
		if h := il.locks.standing[s.Route.From.ID]; h != nil && h.route == s.Route {
			state.pending = false
		}
		mode := layouts.AUT
		if s.Ask != nil {
			mode = layouts.NORM
		}
		if !state.pending || il.obstacle(s.Route, mode, true).Given() {
			continue
		}
		il.set(&hold{route: s.Route, mode: mode, call: Door, by: s})
		state.pending, changed = false, true
	}
	return changed
}
