package interlocking

import (
	"cmp"

	"tco/layouts"
)

// Why a beginknop is refused, or waits.
const (
	NoKnobs      Cause = "no-knobs"
	KnobIsTurned Cause = "knob-is-turned"
	KnobIsNormal Cause = "knob-is-normal"
	KnobRefuses  Cause = "knob-refuses"
	NoEndButtons Cause = "no-end-buttons"
	AwaitsPoints Cause = "awaits-points"
)

// knobState belongs to a beginknop of an NX or AR panel.
type knobState struct {
	// turned is BS with the dot down and AUT with the dot up. A pushed knob springs back.
	turned layouts.Mode
	// asked is what an AR knob wants while the points lie for no route.
	asked layouts.Mode
}

// Dot returns BS if a knob's dot is down, AUT if it is up, and otherwise "".
func (il *Interlocking) Dot(s *layouts.Signal) layouts.Mode { return il.knobs[s.ID].turned }

// WorkKnob pushes a beginknop (NORM), or turns its dot down (BS) or up (AUT).
func (il *Interlocking) WorkKnob(s *layouts.Signal, mode layouts.Mode) Reason {
	il.DropSelection()
	why := il.knobRefuses(s)
	switch h := il.locks.standing[s.ID]; {
	case why.Given():
		return why
	case !allows(s, mode):
		return Reason{Cause: KnobRefuses, Subject: SignalRef(s), Obstacle: Ref{AGesture, string(mode)}, Clause: s.Routes[0].ModesClause}
	case h != nil:
		return Reason{Cause: AlreadySet, Subject: SignalRef(s), Owner: RouteRef(h.route)}
	case il.Dot(s) != "":
		return Reason{Cause: KnobIsTurned, Subject: SignalRef(s)}
	case il.style == layouts.NX:
		il.selection = Selection{Choice: Choice(mode), From: s}
	default:
		why = il.outOfService(s.Station)
		if r := il.laidRoute(s, mode); r != nil {
			why = il.obstacle(r, mode, true)
		}
		// A dot can be turned up without power, and then waits for it.
		if why.Given() && (mode != layouts.AUT || il.inService(s.Station)) {
			return why
		}
		il.knobs[s.ID].asked = mode
	}
	if mode != layouts.NORM {
		il.knobs[s.ID].turned = mode
		il.wake(il.wires.ofSignal[s.ID])
	}
	il.settle()
	return Reason{}
}

func (il *Interlocking) knobRefuses(s *layouts.Signal) Reason {
	switch {
	case !il.style.HasKnobs():
		return Reason{Cause: NoKnobs}
	case s.Kind != layouts.Controlled:
		return Reason{Cause: NoButton, Subject: SignalRef(s)}
	}
	return cmp.Or(il.capped(SignalRef(s)), il.unreachable(s.Station))
}

// PullKnob cancels a route that was set by pushing.
func (il *Interlocking) PullKnob(s *layouts.Signal) Reason {
	if why := il.knobRefuses(s); why.Given() {
		return why
	}
	if il.Dot(s) != "" {
		return Reason{Cause: KnobIsTurned, Subject: SignalRef(s)}
	}
	defer il.settle()
	if il.forgetKnob(s) {
		return Reason{}
	}
	return il.cancel(s)
}

// TurnKnobBack returns the dot to normal, which cancels the route if that still stands.
func (il *Interlocking) TurnKnobBack(s *layouts.Signal) Reason {
	if why := il.knobRefuses(s); why.Given() {
		return why
	}
	if il.Dot(s) == "" {
		return Reason{Cause: KnobIsNormal, Subject: SignalRef(s)}
	}
	defer il.settle()
	il.forgetKnob(s)
	if il.locks.standing[s.ID] != nil {
		return il.cancel(s)
	}
	return Reason{}
}

// forgetKnob makes a knob normal, and reports whether it was still waiting for its route.
func (il *Interlocking) forgetKnob(s *layouts.Signal) (waiting bool) {
	waiting = il.knobs[s.ID].asked != "" || il.selection.From == s
	il.resetKnob(s)
	if il.selection.From == s || il.selection.From == nil {
		il.selection = Selection{}
	}
	return waiting
}

func (il *Interlocking) resetKnob(s *layouts.Signal) {
	il.knobs[s.ID] = knobState{}
	il.wake(il.wires.ofSignal[s.ID])
}

// pressKnob is a press on a beginknop. A keuzeknop stands in for the hand: it says whether to push, turn or pull.
func (il *Interlocking) pressKnob(s *layouts.Signal) Reason {
	switch selection := il.selection; {
	case selection.From != nil || selection.Choice == "":
		return il.WorkKnob(s, layouts.NORM)
	case selection.Choice != Herr:
		return il.WorkKnob(s, layouts.Mode(selection.Choice))
	}
	il.DropSelection()
	if il.Dot(s) != "" {
		return il.TurnKnobBack(s)
	}
	return il.PullKnob(s)
}

// laidRoute returns the route for which the points have been laid, or nil.
func (il *Interlocking) laidRoute(s *layouts.Signal, mode layouts.Mode) *layouts.Route {
	for _, r := range s.Routes {
		laid := r.Allows(mode)
		for _, need := range r.Points {
			laid = laid && (need.Points.Working != layouts.Central || il.Out.Points[need.Points.ID] == need.Lie)
		}
		if laid {
			return r
		}
	}
	return nil
}

// setAskedRoutes locks the routes that AR knobs wait for. A dot that is up keeps asking, also after a power failure.
func (il *Interlocking) setAskedRoutes() (changed bool) {
	if il.style != layouts.AR {
		return false
	}
	for _, s := range il.layout.Signals.All {
		knob := &il.knobs[s.ID]
		if knob.turned == layouts.AUT && il.locks.standing[s.ID] == nil {
			knob.asked = layouts.AUT
		} else if !il.live(s.Station) {
			knob.asked = ""
		}
		if knob.asked == "" {
			continue
		}
		if r := il.laidRoute(s, knob.asked); r != nil && !il.obstacle(r, knob.asked, true).Given() {
			il.set(&hold{route: r, mode: knob.asked})
			knob.asked, changed = "", true
		}
	}
	return changed
}

// knobWaits returns why an AR knob has no route yet.
func (il *Interlocking) knobWaits(s *layouts.Signal) Reason {
	mode := il.knobs[s.ID].asked
	if r := il.laidRoute(s, mode); r != nil {
		return il.obstacle(r, mode, true)
	}
	return Reason{Cause: AwaitsPoints, Subject: SignalRef(s)}
}
