package interlocking

import (
	"slices"

	"tco/layouts"
)

// Copy makes this logic the same as another of the same layout. Its wires stay those to its own field.
func (il *Interlocking) Copy(from *Interlocking) {
	il.In.copy(from.In)
	il.Out.copy(from.Out)
	il.seen.copy(from.seen)
	copy(il.awake, from.awake)
	il.alarms = append(il.alarms[:0], from.alarms...)
	il.staleLocks, il.unreceived = true, from.unreceived
	il.style, il.now, il.due, il.revision, il.chatters = from.style, from.now, from.due, from.revision, from.chatters
	il.effects.copy(&from.effects)
	// These are replaced and never changed, so they can be shared.
	il.selection, il.reminders = from.selection, from.reminders
	copy(il.wasOccupied, from.wasOccupied)
	copy(il.headings, from.headings)
	copy(il.points, from.points)
	copy(il.signals, from.signals)
	copy(il.turns, from.turns)
	copy(il.lines, from.lines)
	copy(il.farEnds, from.farEnds)
	copy(il.crossings, from.crossings)
	copy(il.announced, from.announced)
	copy(il.claims, from.claims)
	copy(il.relays, from.relays)
	copy(il.rules, from.rules)
	copy(il.duties.called, from.duties.called)
	il.duties.asked, il.duties.changed = from.duties.asked, from.duties.changed
	copy(il.selfSetting, from.selfSetting)
	copy(il.stations, from.stations)
	copy(il.controls, from.controls)
	copy(il.knobs, from.knobs)
	copy(il.leverLocks, from.leverLocks)
	for i, call := range from.calls {
		il.calls[i].expected, il.calls[i].since = call.expected, call.since
		copy(il.calls[i].marks, call.marks)
	}
	il.holds, il.passages = copyHolds(il.holds, from.holds), copyHolds(il.passages, from.passages)
	il.indexLocks()
}

func copyHolds(into, from []*hold) []*hold {
	into, copies := into[:0], make([]hold, len(from))
	for i, h := range from {
		copies[i] = *h
		into = append(into, &copies[i])
	}
	return into
}

func (d *Detection) copy(from *Detection) {
	copy(d.Occupied, from.Occupied)
	copy(d.Points, from.Points)
	copy(d.DeadBulbs, from.DeadBulbs)
	copy(d.HeldDown, from.HeldDown)
	copy(d.DeadCrossings, from.DeadCrossings)
	copy(d.StuckLines, from.StuckLines)
	copy(d.Offered, from.Offered)
	copy(d.Supplies, from.Supplies)
	copy(d.Faults, from.Faults)
	d.Frost = from.Frost
}

func (c *Controls) copy(from *Controls) {
	copy(c.Points, from.Points)
	copy(c.Motors, from.Motors)
	copy(c.Heated, from.Heated)
	copy(c.Aspects, from.Aspects)
	copy(c.Dimmed, from.Dimmed)
	copy(c.DimmedNumbers, from.DimmedNumbers)
	copy(c.Warning, from.Warning)
	copy(c.OpenBridges, from.OpenBridges)
}

// Due returns when the next timer runs out, or Never.
func (il *Interlocking) Due() layouts.Tick { return il.due }

// AppendState adds the position of every relay and control, but not how long its timers still have to run.
// Two logics with the same state react alike to the same events in the same order.
func (il *Interlocking) AppendState(state []byte) []byte {
	for id, occupied := range il.In.Occupied {
		if occupied {
			state = append(state, byte(id), byte(id>>8), byte(il.headings[id]))
		}
	}
	for id, p := range il.points {
		state = append(state, byte(p.key)|byte(p.received)<<2|byte(il.Out.Points[id])<<4|byte(il.In.Points[id])<<6)
	}
	for id, aspect := range il.Out.Aspects {
		knob := &il.knobs[id]
		state = append(state, byte(aspect.Beam)|bits(knob.turned == layouts.BS, knob.turned == layouts.AUT, knob.asked != "")<<4)
	}
	for _, r := range il.relays {
		state = append(state, bits(r.fed, r.up, r.when))
	}
	for _, c := range il.controls {
		state = append(state, byte(c.position)|byte(c.received)<<4)
	}
	for _, line := range il.lines {
		state = append(state, byte(line.direction)<<1|bits(line.taken))
	}
	for _, ends := range il.claims {
		state = append(state, bits(ends > il.now))
	}
	for _, call := range il.calls {
		state = append(state, bits(call.expected, call.since == layouts.Never))
	}
	for _, s := range il.selfSetting {
		state = append(state, bits(s.active, s.asking, s.pending))
	}
	for _, s := range il.stations {
		state = append(state, bits(s.wasDead))
	}
	for _, h := range slices.Concat(il.holds, []*hold{nil}, il.passages) {
		state = h.appendState(state, il.now)
	}
	return state
}

func (h *hold) appendState(state []byte, now layouts.Tick) []byte {
	if h == nil {
		return append(state, 0xff, 0xff)
	}
	return append(state, byte(h.route.ID), byte(h.route.ID>>8), byte(h.next), byte(h.reached),
		bits(h.mode == layouts.BS, h.mode == layouts.AUT, h.call == Stop, h.entered, h.cancelled, h.inDoubt, h.byApproach, h.freeAt > now))
}

func bits(flags ...bool) (b byte) {
	for i, set := range flags {
		if set {
			b |= 1 << i
		}
	}
	return b
}
