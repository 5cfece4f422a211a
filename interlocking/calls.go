package interlocking

import "tco/layouts"

// Call says whether a train will stop at the platform before a signal.
type Call string

// The buttons of a STOP/DOOR pair.
const (
	NoCall Call = ""
	Stop   Call = "STOP"
	Door   Call = "DOOR"
)

// callState belongs to one pair of STOP and DOOR buttons.
type callState struct {
	// expected is true while the next train for the pair's signal was sent with STOP.
	expected bool
	// since is when a train reached the timing sections, or Never.
	since layouts.Tick
	// marks travel with such a train from section to section, when its signal is far from the route.
	marks []bool
}

func newCalls(l *layouts.Layout) []callState {
	calls := make([]callState, len(l.StopDoors.All))
	for i := range calls {
		calls[i] = callState{since: layouts.Never, marks: make([]bool, len(l.Sections))}
	}
	return calls
}

// markCall gives a train that enters a route the route's STOP or DOOR.
func (il *Interlocking) markCall(h *hold) {
	if pair := h.route.StopDoor; pair != nil {
		il.calls[pair.ID].marks[h.section(0).ID] = h.call == Stop
	}
}

// carryCalls hands marks on to a section that has just become occupied.
func (il *Interlocking) carryCalls(s *layouts.Section) {
	for _, pair := range il.layout.StopDoors.All {
		marks, back := il.calls[pair.ID].marks, pair.Signal.Faces.Opposite()
		marks[s.ID] = false
		for _, segment := range s.Segments {
			behind := segment.End(back).Next(back)
			if behind != nil && behind.Section != s && il.In.Occupied[behind.Section.ID] && marks[behind.Section.ID] && il.inPath(segment) {
				marks[s.ID] = true
			}
		}
	}
}

// inPath reports whether the points at a segment's ends lie for it.
func (il *Interlocking) inPath(s *layouts.Segment) bool {
	for _, d := range layouts.Directions {
		if t := s.End(d).Facing(d.Opposite()); t != nil && t.Leg(il.Out.Points[t.Points.ID]) != s {
			return false
		}
	}
	return true
}

// expectsCall looks back from the pair's signal for the next train, or for the route that will bring it.
func (il *Interlocking) expectsCall(pair *layouts.StopDoor) bool {
	d := pair.Signal.Faces
	for n := pair.Signal.Node; ; {
		if s := n.Signal(d); s != nil {
			if h := il.locks.standing[s.ID]; h != nil && h.route.StopDoor == pair {
				return h.call == Stop
			}
			if s == pair.Signal && s.Kind == layouts.Controlled {
				return false
			}
		}
		segment := n.Onward(d.Opposite(), il.Out.Points)
		if segment == nil {
			return false
		}
		if id := segment.Section.ID; il.In.Occupied[id] {
			return il.calls[pair.ID].marks[id]
		}
		n = segment.End(d.Opposite())
	}
}

func (il *Interlocking) timeCalls() (changed bool) {
	for _, pair := range il.layout.StopDoors.All {
		call := &il.calls[pair.ID]
		expected, since := il.expectsCall(pair), layouts.Never
		if il.Occupied(pair.Timing...) {
			since = min(call.since, il.now)
		}
		if expected != call.expected || since != call.since {
			il.wake(il.wires.ofSignal[pair.Signal.ID])
		}
		changed = changed || expected != call.expected
		call.expected, call.since = expected, since
	}
	return changed
}

// callHolding returns the pair whose STOP applies to a signal now, or nil.
func (il *Interlocking) callHolding(s *layouts.Signal) *layouts.StopDoor {
	for _, pair := range il.layout.StopDoors.All {
		if pair.Signal == s && il.calls[pair.ID].expected {
			return pair
		}
	}
	return nil
}

// callCuts reports whether STOP still keeps the crossings behind a signal open.
func (il *Interlocking) callCuts(s *layouts.Signal) bool {
	pair := il.callHolding(s)
	return pair != nil && il.until(il.calls[pair.ID].since+pair.Time-pair.Lead) > 0
}

// callHolds keeps a signal at stop during the call. Crossings that began to close
// early shorten it; if the route comes late, they still get their time.
func (il *Interlocking) callHolds(pair *layouts.StopDoor, delays []*layouts.Delay) Reason {
	il.vigilant = true
	since := il.calls[pair.ID].since
	if since == layouts.Never {
		return Reason{Cause: AwaitsTrain, Subject: SignalRef(pair.Signal), Clause: pair.Clause}
	}
	end := since + pair.Time
	if len(delays) > 0 && len(delays[0].Crossings) > 0 {
		end -= pair.Lead
	}
	for _, delay := range delays {
		for _, c := range delay.Crossings {
			end = max(end, il.warnsSince(c, since+pair.Time-pair.Lead)+pair.Lead)
		}
	}
	if left := il.until(end); left > 0 {
		return Reason{Cause: AwaitsCall, Subject: SignalRef(pair.Signal), Left: left, Clause: pair.Clause}
	}
	return Reason{}
}
