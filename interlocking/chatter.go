package interlocking

import (
	"slices"

	"tco/layouts"
)

// RelaysChatter says that a layout's relays or rules undo each other without end. Its subject names one of them.
const RelaysChatter EventKind = "relays-chatter"

// Chattering is why all signals are at stop while they do.
const Chattering Cause = "chattering"

// Chatters returns the name or the place of a relay or rule that does not come to rest, or "".
func (il *Interlocking) Chatters() string { return il.chatters }

// restless runs the relays on, and names the first relay or rule that still moves.
func (il *Interlocking) restless() string {
	relays, rules := slices.Clone(il.relays), slices.Clone(il.rules)
	for range il.maxPasses() {
		il.pass()
		for _, r := range il.layout.Relays {
			if il.relays[r.ID].up != relays[r.ID].up && r.Name != "" {
				return r.Name
			}
		}
		for _, r := range il.layout.Rules {
			if il.rules[r.ID] != rules[r.ID] {
				return r.Pos.String()
			}
		}
	}
	return il.layout.Name
}

// failSafe puts all signals to stop after an evaluation that did not end. Of what that reported it keeps only the first events.
func (il *Interlocking) failSafe(eventsKept int) {
	shown := slices.Clone(il.Out.Aspects)
	for _, t := range slices.Backward(il.turned) {
		shown[t.signal.ID] = t.was
	}
	culprit := il.restless()
	il.log.events = il.log.events[:eventsKept]
	if il.chatters == "" {
		il.chatters = culprit
		il.report(RelaysChatter, Label(culprit), Ref{})
	}
	for _, s := range il.layout.Signals.All {
		il.signals[s.ID] = signalState{}
		if il.show(s, Aspect{}); s.Kind == layouts.Distant {
			il.show(s, Aspect{Beam: Yellow})
		}
		if s.Kind == layouts.Controlled && shown[s.ID].Passable() {
			il.report(SignalChanged, SignalRef(s), AspectRef(Aspect{}))
		}
	}
	il.due = il.now + layouts.Second
	il.wakeAll()
}
