package interlocking

import "tco/layouts"

// pointsState holds the wisselsleutel: where it stands on the panel, and what the station has received.
type pointsState struct{ key, received layouts.Lie }

// TurnKey turns a wisselsleutel; NoLie is its middle position. A key always
// turns, but locked or occupied points follow it only when they come free.
func (il *Interlocking) TurnKey(p *layouts.Points, lie layouts.Lie) Reason {
	if p.Working != layouts.Central {
		return Reason{Cause: NoKey, Subject: PointsRef(p)}
	}
	if why := il.capped(PointsRef(p)); why.Given() {
		return why
	}
	il.points[p.ID].key, il.unreceived = lie, true
	il.settle()
	return Reason{}
}

// Key returns the position of a wisselsleutel.
func (il *Interlocking) Key(p *layouts.Points) layouts.Lie { return il.points[p.ID].key }

// KeyWaits returns why points do not follow their key.
func (il *Interlocking) KeyWaits(p *layouts.Points) Reason {
	key := il.Key(p)
	if key == layouts.NoLie || key == il.Out.Points[p.ID] {
		return Reason{}
	}
	if why := il.unreachable(p.Station); why.Given() {
		return why
	}
	if why := il.outOfService(p.Station); why.Given() {
		return why
	}
	return il.pointsRefuse(p, key, true)
}

// ThrowLocally is the shunter's button or lever. Central points start to move;
// for the others it only says whether the lever is free.
func (il *Interlocking) ThrowLocally(p *layouts.Points, lie layouts.Lie) Reason {
	if p.Working == layouts.Hand {
		return Reason{}
	}
	if il.effects.local[p.ID] == nil {
		return Reason{Cause: NotLocal, Subject: PointsRef(p)}
	}
	if h := il.locks.points[p.ID]; h != nil {
		return il.lockReason(PointsLocked, PointsRef(p), h)
	}
	if p.Working != layouts.Central {
		return Reason{}
	}
	if why := il.outOfService(p.Station); why.Given() {
		return why
	}
	if il.covered(p) {
		return Reason{Cause: PointsCovered, Obstacle: PointsRef(p)}
	}
	il.sendPoints(p, lie)
	il.settle()
	return Reason{}
}

func (il *Interlocking) covered(p *layouts.Points) bool {
	for _, t := range p.Turnouts {
		if il.In.Occupied[t.Section().ID] {
			return true
		}
	}
	return false
}

// pointsRefuse returns why points cannot be had in a lie.
func (il *Interlocking) pointsRefuse(p *layouts.Points, lie layouts.Lie, overridesKey bool) Reason {
	ref, driven := PointsRef(p), il.effects.driven[p.ID]
	if h := il.locks.points[p.ID]; h != nil && h.route.Needs(p) != lie {
		return il.lockReason(PointsLocked, ref, h)
	}
	switch {
	case driven.rule != nil && driven.lie != lie:
		return il.drivenReason(p)
	case il.effects.disabled[p.ID] != nil:
		return ruleReason(il.effects.disabled[p.ID], ref)
	case il.effects.local[p.ID] != nil:
		return ruleReason(il.effects.local[p.ID], ref)
	case p.Working != layouts.Central:
		if il.In.Points[p.ID] != lie {
			return Reason{Cause: PointsAstray, Subject: Label(lie.String()), Obstacle: ref}
		}
	case il.points[p.ID].received == lie.Other() && driven.rule == nil && !overridesKey:
		return Reason{Cause: PointsKeyed, Subject: Label(lie.Other().String()), Obstacle: ref}
	case il.Out.Points[p.ID] != lie && il.covered(p):
		return Reason{Cause: PointsCovered, Obstacle: ref}
	}
	return Reason{}
}

func (il *Interlocking) drivenReason(p *layouts.Points) Reason {
	driven := il.effects.driven[p.ID]
	why := ruleReason(driven.rule, Label(driven.lie.String()))
	why.Cause, why.Obstacle, why.Left = PointsDriven, PointsRef(p), il.runsOutIn(driven.rule.When)
	return why
}

// drivePoints sends free points where a rule, their key or a coupling wants them, in that order.
func (il *Interlocking) drivePoints() (changed bool) {
	for id := range il.woken(il.wires.points) {
		p := il.layout.Points.All[id]
		if p.Lever != nil {
			il.Out.Motors[p.ID] = true
			il.sendPoints(p, layouts.Plus+layouts.Lie(il.Position(p.Lever)))
		}
		if p.Working != layouts.Central {
			continue
		}
		inService, covered := il.inService(p.Station), il.covered(p)
		// A throw that has begun is finished. But a motor that was stuck, dead or cut by the crank does not start under a vehicle,
		// and after that not until the train has released the points.
		h := il.locks.points[p.ID]
		waits := !il.Out.Motors[p.ID] && h != nil && h.entered
		il.Out.Motors[p.ID] = inService && !waits && (!covered || il.In.Points[p.ID] == layouts.NoLie && il.Out.Motors[p.ID])
		lie := il.wanted(p)
		if lie != layouts.NoLie && lie != il.Out.Points[p.ID] && inService && h == nil && !covered {
			il.sendPoints(p, lie)
			changed = true
		}
	}
	return changed
}

func (il *Interlocking) wanted(p *layouts.Points) layouts.Lie {
	if lie := il.pinned(p); lie != layouts.NoLie || il.effects.disabled[p.ID] != nil || il.effects.local[p.ID] != nil {
		return lie
	}
	if c := il.coupling(p); c != nil {
		return c.FollowerLie
	}
	return layouts.NoLie
}

// pinned returns the lie in which a rule or the key holds points.
func (il *Interlocking) pinned(p *layouts.Points) layouts.Lie {
	switch {
	case il.effects.driven[p.ID].rule != nil:
		return il.effects.driven[p.ID].lie
	case il.effects.disabled[p.ID] != nil || il.effects.local[p.ID] != nil:
		return layouts.NoLie
	}
	return il.points[p.ID].received
}

// coupling returns the coupling that is drawing points along, or nil.
func (il *Interlocking) coupling(p *layouts.Points) *layouts.Coupling {
	for _, c := range il.layout.Couplings {
		leader := c.Leader.ID
		if c.Follower == p && il.Out.Points[leader] == c.LeaderLie &&
			(il.locks.points[leader] != nil || c.ByKey && il.points[leader].received == c.LeaderLie) && (c.Unless == nil || !il.Holds(c.Unless)) {
			return c
		}
	}
	return nil
}

// Locked reports whether a route, a key, a rule, a bolt or a power failure holds points.
func (il *Interlocking) Locked(p *layouts.Points) bool {
	switch p.Working {
	case layouts.Hand:
		return false
	case layouts.Bolted:
		return il.effects.local[p.ID] == nil
	case layouts.ByLever:
		return il.leverLocked(p.Lever)
	}
	// On an AR panel a key is the ordinary way to lay points, and no lock.
	pinned := il.pinned(p) == il.Out.Points[p.ID] && (il.style != layouts.AR || il.effects.driven[p.ID].rule != nil)
	return pinned || il.locks.points[p.ID] != nil || !il.inService(p.Station)
}
