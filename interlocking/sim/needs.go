package sim

import (
	"tco/interlocking"
	"tco/layouts"
)

// need returns the first signal at which a train has no route, and about when it gets there or is due to leave it.
func (s *Sim) need(j *Journey) (*layouts.Signal, layouts.Tick) {
	t := j.Train
	if j.Entered == 0 {
		return entryNeed(j.edge, max(j.readyAt, j.Enter)-s.now, t.MaxSpeed)
	}
	signal := s.planner().FirstAhead(s.planned(j), s.wantsDispatcher)
	if held, _ := t.HeldAt(); held != nil && held.Kind == layouts.Controlled && (held == signal || j.Service == nil) {
		return held, 0
	}
	if signal == nil {
		return nil, 0
	}
	in := travelTime(t.Direction().Along(t.Head(), signal.Node.X), max(t.Speed(), interlocking.SlowSpeed))
	if leavesAt, calling := t.LeavesAt(); calling {
		return signal, max(leavesAt-s.now, 0) + in
	}
	for _, c := range t.Calls() {
		if c.Serves(signal.Approach().Track) && c.Dwell != layouts.Never {
			in = max(in+c.Dwell, c.Depart-s.now)
		}
	}
	return signal, in
}

// wantsDispatcher reports whether a signal is at stop for anything but a delay that ends by itself.
func (s *Sim) wantsDispatcher(signal *layouts.Signal) bool {
	if state, _ := s.Logic.RouteFrom(signal); state != interlocking.Set {
		return true
	}
	switch s.Logic.WhySignal(signal).Cause {
	case interlocking.Shows, interlocking.Delayed, interlocking.AwaitsTrain, interlocking.AwaitsCall:
		return false
	}
	return true
}

func entryNeed(edge *layouts.Edge, after layouts.Tick, speed layouts.Speed) (*layouts.Signal, layouts.Tick) {
	if edge.Node.Edge != edge {
		return nil, max(after, 0) // it starts at the post, and may yet change ends
	}
	for segment := range edge.Node.Straight(edge.Inward) {
		speed = min(speed, segment.Speed)
		if signal := segment.End(edge.Inward).Signal(edge.Inward); signal != nil && signal.Kind == layouts.Controlled {
			return signal, max(after, 0) + travelTime(edge.Inward.Along(edge.Node.X, signal.Node.X), speed)
		}
	}
	return nil, 0
}

func travelTime(d layouts.Distance, speed layouts.Speed) layouts.Tick {
	return layouts.Tick(max(d, 0)) * layouts.Hour / layouts.Tick(layouts.Kilometre) / layouts.Tick(max(speed, 1))
}
