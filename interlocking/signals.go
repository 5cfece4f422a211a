package interlocking

import (
	"cmp"
	"slices"

	"tco/layouts"
)

type signalState struct {
	// pass is the speed at which the signal may be passed; 0 if the one before it must warn of a stop.
	pass layouts.Speed
	// aspectHeld is true once the signal has cleared: crossings then delay it no more.
	aspectHeld bool
}

// turn is a signal that has changed, and what it showed before.
type turn struct {
	signal *layouts.Signal
	was    Aspect
}

// farthestFirst orders signals so that each comes after those that it looks ahead to.
func farthestFirst(signals []*layouts.Signal) []*layouts.Signal {
	return slices.SortedStableFunc(slices.Values(signals), func(a, b *layouts.Signal) int {
		return cmp.Compare(a.Faces.Along(a.Node.X, 0), b.Faces.Along(b.Node.X, 0))
	})
}

func (il *Interlocking) updateSignals() (changed bool) {
	for i := range il.woken(il.wires.signals) {
		s := il.signalOrder[i]
		aspect, pass := il.aspect(s)
		state, was := &il.signals[s.ID], il.Out.Aspects[s.ID]
		if now := (signalState{pass, aspect.Passable()}); now != *state || aspect != was {
			*state = now
			il.wake(il.wires.ofAspect[s.ID])
		}
		if aspect == was {
			continue
		}
		il.turned, changed = append(il.turned, turn{s, was}), true
		il.show(s, aspect)
		if s.Kind == layouts.Controlled && (!aspect.Is(layouts.Proceed) || !was.Is(layouts.Proceed)) {
			il.report(SignalChanged, SignalRef(s), AspectRef(aspect))
		}
	}
	return changed
}

func (il *Interlocking) show(s *layouts.Signal, aspect Aspect) {
	il.Out.Aspects[s.ID] = aspect
	il.turns[s.ID]++
}

// Turns counts for each signal, round and round, how often it has been fed another aspect. It is much shorter to compare than
// the aspects themselves. The caller must not change it.
func (il *Interlocking) Turns() []uint16 { return il.turns }

func (il *Interlocking) aspect(s *layouts.Signal) (Aspect, layouts.Speed) {
	h := il.locks.standing[s.ID]
	switch {
	case s.Kind == layouts.Board:
		if il.effects.held[s.ID] != nil {
			return Aspect{}, 0
		}
		return Aspect{Beam: YellowFlashing}, 0
	case !il.live(s.Station):
		return Aspect{Beam: Dark}, 0
	case il.switchedOut(s):
		return Aspect{Beam: White}, 0
	case s.Kind == layouts.Distant:
		return il.proceedAspect(s, s.Ahead, 0)
	case s.Kind == layouts.Controlled && h == nil, il.holdsAtStop(s).Given():
		return Aspect{}, 0
	case s.Kind == layouts.Worked && s.Beyond().OnLine() && il.intoSiding(s):
		return Aspect{Beam: YellowFlashing}, 0
	case s.Kind == layouts.Worked && !s.Beyond().OnLine() && len(s.Ahead.Turnouts) > 0:
		return Aspect{Beam: Yellow}, SlowSpeed // its way depends on points that it does not prove
	case s.Kind != layouts.Controlled:
		return il.proceedAspect(s, s.Ahead, 0)
	case h.mode == layouts.BS:
		return Aspect{Beam: YellowFlashing}, 0
	}
	return il.proceedAspect(s, h.route.Block, h.route.Turnout)
}

func (il *Interlocking) switchedOut(s *layouts.Signal) bool {
	return il.effects.white[s.ID] != nil && il.effects.held[s.ID] == nil && il.locks.standing[s.ID] == nil && il.inService(s.Station)
}

// holdsAtStop returns what keeps a main signal from clearing. A controlled one must have a standing route.
func (il *Interlocking) holdsAtStop(s *layouts.Signal) Reason {
	if rule := il.effects.held[s.ID]; rule != nil {
		return ruleReason(rule, SignalRef(s))
	}
	if s.Kind == layouts.Automatic {
		return il.blockHolds(s)
	}
	if s.Kind == layouts.Worked {
		return il.workedHolds(s)
	}
	h := il.locks.standing[s.ID]
	for _, need := range h.route.Points {
		if why := il.unproven(need.Points, need.Lie); why.Given() {
			return why
		}
	}
	if h.mode == layouts.BS {
		if rule := il.effects.noOnSight[h.route.ID]; rule != nil {
			return ruleReason(rule, SignalRef(s))
		}
	} else if section := il.obstructing(h.route.Block); section != nil {
		return Reason{Cause: SectionOccupied, Obstacle: SectionRef(section)}
	} else if why := il.farEndHolds(s, h.route.Block); why.Given() {
		return why
	}
	switch {
	case il.signals[s.ID].aspectHeld:
		return Reason{}
	case il.callHolding(s) != nil:
		return il.callHolds(il.callHolding(s), h.route.Delays)
	}
	return il.delayHolds(h)
}

// obstructing returns an occupied section of a block, or one beside it whose points lie so that a vehicle could stand foul; or nil.
func (il *Interlocking) obstructing(b layouts.Block) *layouts.Section {
	if s := il.firstOccupied(b.Sections); s != nil {
		return s
	}
	for _, foul := range b.Fouling {
		if il.In.Occupied[foul.Segment.Section.ID] && il.joined(foul.Segment, foul.Away) {
			return foul.Segment.Section
		}
	}
	return nil
}

// unproven returns why a signal cannot rely on points being in a lie.
func (il *Interlocking) unproven(p *layouts.Points, lie layouts.Lie) Reason {
	switch rule := il.effects.local[p.ID]; {
	case il.In.Points[p.ID] != lie:
		return Reason{Cause: PointsAstray, Subject: Label(lie.String()), Obstacle: PointsRef(p)}
	case rule != nil && p.Working == layouts.Bolted:
		return Reason{Cause: Unbolted, Obstacle: PointsRef(p), Clause: rule.Clause}
	}
	return Reason{}
}

// workedHolds leaves it to its signalman whether a signal clears. On the open line it also proves its block.
func (il *Interlocking) workedHolds(s *layouts.Signal) Reason {
	if il.effects.clear[s.ID] == nil {
		return Reason{Cause: NotCleared, Subject: SignalRef(s)}
	}
	if s.Beyond().OnLine() && !il.intoSiding(s) {
		return il.blockHolds(s)
	}
	return Reason{}
}

// intoSiding reports whether points beyond a signal have been unbolted and thrown off the line.
func (il *Interlocking) intoSiding(s *layouts.Signal) bool {
	return slices.ContainsFunc(s.Ahead.Turnouts, func(t *layouts.Turnout) bool {
		lie := il.In.Points[t.Points.ID]
		return t.Points.Working == layouts.Bolted && lie != layouts.NoLie && lie != t.Straight
	})
}

func (il *Interlocking) blockHolds(s *layouts.Signal) Reason {
	line := s.Beyond().Track
	if direction := il.lines[line.ID].direction; direction == s.Faces.Opposite() {
		return Reason{Cause: LineOpposed, Subject: directionRef(direction), Obstacle: TrackRef(line)}
	}
	if section := il.obstructing(s.Ahead); section != nil {
		return Reason{Cause: SectionOccupied, Obstacle: SectionRef(section)}
	}
	for _, t := range s.Ahead.Turnouts {
		if why := il.unproven(t.Points, t.Straight); why.Given() {
			return why
		}
	}
	if pair := il.callHolding(s); pair != nil {
		return il.callHolds(pair, []*layouts.Delay{{Crossings: pair.Crossings}})
	}
	return il.farEndHolds(s, s.Ahead)
}

// WhySignal returns why a signal is at stop, or else what it shows.
func (il *Interlocking) WhySignal(s *layouts.Signal) Reason {
	aspect := il.Out.Aspects[s.ID]
	switch {
	case il.chatters != "":
		return Reason{Cause: Chattering, Subject: SignalRef(s), Obstacle: Label(il.chatters)}
	case aspect.Beam == Dark:
		return il.outOfService(s.Station)
	case aspect.Beam == White:
		return ruleReason(il.effects.white[s.ID], SignalRef(s))
	case aspect.Passable():
		return Reason{Cause: Shows, Subject: SignalRef(s), Obstacle: AspectRef(aspect)}
	case s.Kind != layouts.Controlled || il.locks.standing[s.ID] != nil:
		return il.holdsAtStop(s)
	}
	switch h := il.lastHold(s); {
	case !il.inService(s.Station):
		return il.outOfService(s.Station)
	case il.knobs[s.ID].asked != "":
		return il.knobWaits(s)
	case h == nil:
		return Reason{Cause: NoRoute, Subject: SignalRef(s)}
	case h.cancelled:
		return il.lockReason(Cancelled, SignalRef(s), h)
	default:
		return il.lockReason(PassedByTrain, SignalRef(s), h)
	}
}
