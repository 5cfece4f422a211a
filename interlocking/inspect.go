package interlocking

import (
	"slices"
	"strconv"
	"strings"

	"tco/layouts"
)

// InspectSignal lists a signal's state, its locks and timers, and the rules that apply to it.
func (il *Interlocking) InspectSignal(s *layouts.Signal) []Reason {
	ref := SignalRef(s)
	facts := []Reason{il.WhySignal(s)}
	for _, h := range il.holds {
		if h.route.From != s {
			continue
		}
		if h.standing() {
			facts = append(facts, Reason{Cause: RouteStands, Obstacle: Label(h.mode), Owner: RouteRef(h.route)})
		} else if h.entered && h.next < len(h.route.Sections) {
			facts = append(facts, il.lockReason(RouteInUse, SectionRef(h.section(h.next)), h))
		}
	}
	if s.Kind == layouts.Controlled {
		facts = append(facts, routeRules(s)...)
	}
	for _, pair := range il.layout.StopDoors.All {
		if pair.Signal == s {
			facts = append(facts, Reason{Cause: CallRule, Subject: ref, Obstacle: secondsRef(pair.Time), Clause: pair.Clause})
		}
	}
	place := Reason{Cause: StandsAt, Subject: ref, Obstacle: Label(s.Node.Km()), Clause: s.Clause}
	if s.Clause == "" {
		place.Cause = StandsAbout
	}
	return append(facts, place)
}

// routeRules lists what the layout says about a signal's buttons, cancelling and delays.
func routeRules(s *layouts.Signal) []Reason {
	var modes []string
	for _, m := range layouts.Modes {
		if allows(s, m) {
			modes = append(modes, string(m))
		}
	}
	cancel := Reason{Cause: CancelTakes, Obstacle: secondsRef(s.Cancel.Time), Clause: s.Cancel.Clause}
	if approach := s.Cancel.Approach; len(approach) > 0 {
		cancel.Cause, cancel.Subject = CancelAtOnce, SectionRef(approach[len(approach)-1])
	}
	facts := []Reason{{Cause: ModesAre, Obstacle: Label(strings.Join(modes, ", ")), Clause: s.Routes[0].ModesClause}, cancel}
	for _, r := range s.Routes {
		for _, delay := range r.Delays {
			for _, c := range delay.Crossings {
				fact := Reason{Cause: DelayRule, Subject: CrossingRef(c), Obstacle: secondsRef(delay.Time), Clause: delay.Clause}
				if !slices.Contains(facts, fact) {
					facts = append(facts, fact)
				}
			}
		}
	}
	return facts
}

func secondsRef(t layouts.Tick) Ref { return Label(strconv.Itoa(t.Seconds()) + " s") }

// InspectPoints lists all that holds a set of points, the weightiest first.
func (il *Interlocking) InspectPoints(p *layouts.Points) []Reason {
	ref, e := PointsRef(p), &il.effects
	var facts []Reason
	add := func(when bool, fact func() Reason) {
		if when {
			facts = append(facts, fact())
		}
	}
	h, key, lie := il.locks.points[p.ID], il.points[p.ID].received, il.Out.Points[p.ID]
	add(!il.inService(p.Station), func() Reason { return il.outOfService(p.Station) })
	add(p.Working == layouts.Central && il.In.Points[p.ID] != lie, func() Reason {
		return Reason{Cause: PointsAstray, Subject: Label(lie.String()), Obstacle: ref}
	})
	add(h != nil, func() Reason { return il.lockReason(PointsLocked, ref, h) })
	add(e.driven[p.ID].rule != nil, func() Reason { return il.drivenReason(p) })
	add(e.local[p.ID] != nil, func() Reason { return ruleReason(e.local[p.ID], ref) })
	add(e.disabled[p.ID] != nil, func() Reason { return ruleReason(e.disabled[p.ID], ref) })
	add(key != layouts.NoLie, func() Reason { return Reason{Cause: PointsKeyed, Subject: Label(key.String()), Obstacle: ref} })
	add(il.covered(p), func() Reason { return Reason{Cause: PointsCovered, Obstacle: ref} })
	add(p.Lever != nil, func() Reason { return Reason{Cause: PointsByLever, Subject: ref, Obstacle: Label(p.Lever.Name)} })
	add(!p.Remote(), func() Reason { return Reason{Cause: PointsLocal, Subject: ref} })
	add(facts == nil, func() Reason { return Reason{Cause: PointsFree, Subject: ref} })
	for _, c := range il.layout.Couplings {
		add(c.Follower == p, func() Reason {
			return Reason{
				Cause: PointsFollow, Subject: Label(c.FollowerLie.String()), Obstacle: Label(c.LeaderLie.String()),
				Owner: PointsRef(c.Leader), Clause: c.Clause,
			}
		})
	}
	return facts
}

// InspectSections says of some sections whether they read as occupied, who locks them and how their line is set.
func (il *Interlocking) InspectSections(whole Ref, sections []*layouts.Section) []Reason {
	var facts []Reason
	for _, s := range sections {
		if il.Occupied(s) {
			facts = append(facts, Reason{Cause: SectionOccupied, Obstacle: SectionRef(s)})
		}
	}
	switch {
	case sections[0].Undetected:
		facts = append(facts, Reason{Cause: SectionUnwired, Obstacle: whole})
	case facts == nil:
		facts = append(facts, Reason{Cause: SectionClear, Obstacle: whole})
	}
	if h := il.locks.sections[sections[0].ID]; h != nil {
		facts = append(facts, il.lockReason(SectionLocked, whole, h))
	}
	if t := sections[0].Track; t != nil {
		if h := il.locks.tracks[t.ID]; h != nil {
			facts = append(facts, il.lockReason(SectionLocked, TrackRef(t), h))
		}
		if line := il.lines[t.ID]; line.direction != 0 {
			cause := LineSet
			if line.taken {
				cause = LineInUse
			}
			facts = append(facts, Reason{Cause: cause, Subject: directionRef(line.direction), Obstacle: TrackRef(t)})
		}
	}
	return facts
}

// InspectCrossing says whether a crossing is told to warn, and for how long it has been.
func (il *Interlocking) InspectCrossing(c *layouts.Crossing) []Reason {
	if !il.Out.Warning[c.ID] {
		return []Reason{{Cause: CrossingResting, Subject: CrossingRef(c), Clause: c.Clause}}
	}
	return []Reason{{Cause: CrossingWarns, Subject: CrossingRef(c), Obstacle: secondsRef(il.now - il.crossings[c.ID]), Clause: c.Clause}}
}

// InspectControl says where a control stands, and what bars its other positions.
func (il *Interlocking) InspectControl(c *layouts.Control) []Reason {
	fact := Reason{Cause: IsButton, Subject: Label(c.Name), Clause: c.Clause}
	if c.Positions != nil {
		fact.Cause, fact.Obstacle = SwitchStands, Label(c.Positions[il.Position(c)])
	}
	facts := []Reason{fact}
	for position := range layouts.Position(max(len(c.Positions), 2)) {
		if why := il.barred(c, position); why.Given() && position != il.Position(c) {
			facts = append(facts, why)
		}
	}
	return facts
}
