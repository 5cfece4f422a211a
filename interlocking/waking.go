package interlocking

import (
	"iter"
	mathbits "math/bits"
	"slices"

	"tco/interlocking/internal/changes"
	"tco/layouts"
)

// waking keeps the circuits whose inputs have changed since they were last evaluated. To evaluate any other would change nothing.
type waking struct {
	// awake has a bit for each circuit.
	awake []uint64
	// vigilant is set while a circuit is evaluated if it reads something without a wire. It then stays awake.
	vigilant bool
	// soonest is set meanwhile to the first moment that it waits for. It then gets an alarm, of which a circuit has at most one.
	soonest layouts.Tick
	alarms  []alarm
	// staleLocks is true if the holds have changed since they were indexed, and unreceived while a key or a switch may have to get through.
	staleLocks, unreceived bool
	// holdsAwake is true if a hold, a track circuit or the clock may have changed since the holds were last looked at.
	holdsAwake bool
	// sleepless evaluates every circuit in every pass, which the tests compare with.
	sleepless bool
}

type alarm struct {
	circuit circuit
	at      layouts.Tick
}

func (il *Interlocking) setAlarm(c circuit) {
	for i := range il.alarms {
		if il.alarms[i].circuit == c {
			il.alarms[i].at = il.soonest
			return
		}
	}
	if il.soonest != layouts.Never {
		il.alarms = append(il.alarms, alarm{c, il.soonest})
	}
}

// ringAlarms wakes the circuits whose moment has come.
func (il *Interlocking) ringAlarms() {
	il.alarms = slices.DeleteFunc(il.alarms, func(a alarm) bool {
		if a.at <= il.now {
			il.wake(readers{a.circuit})
		}
		return a.at <= il.now || a.at == layouts.Never
	})
}

// firstAlarm returns when the next one rings, or Never.
func (il *Interlocking) firstAlarm() layouts.Tick {
	first := layouts.Never
	for _, a := range il.alarms {
		first = min(first, a.at)
	}
	return first
}

func (il *Interlocking) wake(circuits readers) {
	for _, c := range circuits {
		il.awake[c/64] |= 1 << (c % 64)
	}
}

func (il *Interlocking) wakeAll() {
	for i := range il.awake {
		il.awake[i] = ^uint64(0)
	}
	il.staleLocks, il.unreceived, il.holdsAwake = true, true, true
}

// woken yields the index of each circuit of a kind that is awake when its turn comes, and puts it to sleep.
func (il *Interlocking) woken(kind circuits) iter.Seq[int] {
	return func(yield func(int) bool) {
		for c := il.nextAwake(kind.first, kind.end); c < kind.end; c = il.nextAwake(c+1, kind.end) {
			il.beginCircuit(c)
			if !yield(int(c - kind.first)) {
				return
			}
			il.endCircuit(c)
		}
	}
}

func (il *Interlocking) beginCircuit(c circuit) {
	il.awake[c/64] &^= 1 << (c % 64)
	il.vigilant, il.soonest = false, layouts.Never
}

func (il *Interlocking) endCircuit(c circuit) {
	if il.setAlarm(c); il.vigilant {
		il.awake[c/64] |= 1 << (c % 64)
	}
}

func (il *Interlocking) nextAwake(from, end circuit) circuit {
	for ; from < end; from = from&^63 + 64 {
		if rest := il.awake[from/64] >> (from % 64); rest != 0 {
			return from + circuit(mathbits.TrailingZeros64(rest))
		}
	}
	return end
}

// senseChanges wakes the readers of all that has changed outside, but for the track circuits.
func (il *Interlocking) senseChanges() {
	in, seen := il.In, il.seen
	for id := range changes.Between(in.Points, seen.Points) {
		seen.Points[id] = in.Points[id]
		il.wake(il.wires.ofPoints[id])
	}
	for id := range changes.Between(in.Offered, seen.Offered) {
		seen.Offered[id] = in.Offered[id]
		il.wake(il.wires.ofOffer[id])
	}
	crossings := changes.Any(in.DeadCrossings, seen.DeadCrossings) || changes.Any(in.HeldDown, seen.HeldDown)
	faults := crossings || changes.Any(in.Faults, seen.Faults) || changes.Any(in.StuckLines, seen.StuckLines)
	if faults || in.Frost != seen.Frost || !slices.Equal(in.Supplies, seen.Supplies) {
		seen.copy(in)
		il.wakeAll()
	}
}

// routeChanged is told of every change in a hold or a passage.
func (il *Interlocking) routeChanged(r *layouts.Route) {
	il.staleLocks, il.holdsAwake = true, true
	il.wake(il.wires.ofSignal[r.From.ID])
	il.wake(il.wires.ofTrack[r.To.ID])
	for _, s := range r.Sections {
		il.wake(il.wires.ofSection[s.ID])
	}
	for _, need := range r.Points {
		il.wake(il.wires.ofPoints[need.Points.ID])
	}
}

// sectionReleased is routeChanged for a hold that only lets go of one of its sections.
func (il *Interlocking) sectionReleased(r *layouts.Route, section int) {
	il.staleLocks = true
	il.wake(il.wires.ofSignal[r.From.ID])
	il.wake(il.wires.ofSection[r.Sections[section].ID])
	for _, need := range r.Points {
		if need.Until == section {
			il.wake(il.wires.ofPoints[need.Points.ID])
		}
	}
}

// ruleChanged wakes what a rule acts on.
func (il *Interlocking) ruleChanged(r *layouts.Rule) {
	for _, s := range slices.Concat(r.Hold, r.White, r.Clear) {
		il.wake(il.wires.ofSignal[s.ID])
	}
	for _, p := range slices.Concat(r.Disable, r.Local) {
		il.wake(il.wires.ofPoints[p.ID])
	}
	for _, s := range r.Drive {
		il.wake(il.wires.ofPoints[s.Points.ID])
	}
	if r.NoOnSight {
		il.wakeAll()
	}
}

func (il *Interlocking) sendPoints(p *layouts.Points, lie layouts.Lie) {
	if il.Out.Points[p.ID] != lie {
		il.Out.Points[p.ID] = lie
		il.wake(il.wires.ofPoints[p.ID])
	}
}

func (il *Interlocking) setHeading(s *layouts.Section, d layouts.Direction) {
	if il.headings[s.ID] != d {
		il.headings[s.ID] = d
		il.wake(il.wires.ofSection[s.ID])
	}
}

func (il *Interlocking) setLine(t *layouts.Track, line lineState) {
	if il.lines[t.ID] != line {
		il.lines[t.ID] = line
		il.wake(il.wires.ofTrack[t.ID])
	}
}
