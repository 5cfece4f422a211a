package lesson

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
)

func (r *Referee) judgeOrder(e interlocking.Event) {
	s, t := r.session.Sim, r.train(e.Subject)
	signal := s.Field.NextSignal(t)
	order := field.Order(e.Object.Name)
	if order != field.STS && order != field.Pass || signal == nil || t.MayPass() != signal {
		return
	}
	e.Object = interlocking.SignalRef(signal)
	way := s.Field.AppendWay(nil, signal)
	if why := s.Logic.WhySignal(signal); !r.SkipDuties && why.Cause == interlocking.ByRule && slices.ContainsFunc(way, onBridge) {
		r.note(OrderOntoBridge, e)
	}
	if order == field.Pass {
		return
	}
	if signal.Kind == layouts.Automatic {
		r.note(STSAtAutomatic, e)
		return
	}
	if t.Running() {
		r.note(OrderOnTheMove, e)
	}
	for i, segment := range way[:len(way)-1] {
		if turnout := segment.End(signal.Faces).Turnout; turnout != nil && !r.held(turnout.Points, turnout.LieFor(segment, way[i+1])) {
			r.note(PointsNotHeld, interlocking.Event{Subject: e.Subject, Object: interlocking.PointsRef(turnout.Points)})
		}
	}
	if e.Detail = r.conflict(signal, way); e.Detail.Given() {
		r.note(OrderIntoConflict, e)
	}
}

// held reports whether points lie right for a move and are kept there by their key or their bolt.
func (r *Referee) held(p *layouts.Points, lie layouts.Lie) bool {
	s := r.session.Sim
	switch p.Working {
	case layouts.Hand:
		return true
	case layouts.Bolted, layouts.ByLever:
		return s.Field.Blades(p) == lie && s.Logic.Locked(p)
	}
	known := s.Logic.Indicated(p) == lie || s.Field.Cranked(p) || r.SkipDuties // to lie right by luck is not enough
	return s.Field.Blades(p) == lie && s.Logic.Key(p) == lie && known
}

// conflict returns what else has a right to the way from a signal.
func (r *Referee) conflict(signal *layouts.Signal, way []*layouts.Segment) interlocking.Reason {
	logic := r.session.Sim.Logic
	for _, segment := range way {
		for _, lock := range logic.Locks() {
			other := lock.Route
			opposes := other.To == segment.Track && other.From.Faces != signal.Faces
			if other.From != signal && (slices.Contains(lock.Sections, segment.Section) || opposes) {
				return interlocking.Reason{
					Cause: interlocking.SectionLocked, Obstacle: interlocking.SectionRef(segment.Section), Owner: interlocking.RouteRef(other),
				}
			}
		}
		if track := segment.Track; track != nil {
			// A line that is only set the other way is safe while nobody at its far end can send a train.
			edge := track.End(signal.Faces).Edge
			unguarded := edge != nil && !r.session.Sim.Holding(edge.Neighbour) && !r.session.Sim.Granted(track)
			if why := logic.Opposed(track, signal.Faces); why.Cause == interlocking.LineInUse || why.Given() && unguarded {
				return why
			}
			for _, route := range layouts.RoutesBetween(signal, track) {
				if why := logic.Forbids(route, layouts.BS); why.Given() {
					return why
				}
			}
		}
	}
	return interlocking.Reason{}
}

// judgeCrossings wants the crossing order for a train that passes a signal at stop with crossings behind it.
func (r *Referee) judgeCrossings(e interlocking.Event) {
	signal := r.signal(e.Object)
	for _, segment := range r.session.Sim.Field.AppendWay(nil, signal) {
		if c := segment.End(signal.Faces).Crossing; c != nil && c.Kind.Public() && !r.train(e.Subject).WarnedOf(c) {
			r.note(NoCrossingOrder, interlocking.Event{
				Subject: e.Subject, Object: interlocking.CrossingRef(c), Detail: interlocking.Reason{Clause: c.Clause},
			})
		}
	}
}
