package interlocking

import (
	"cmp"
	"slices"

	"tco/layouts"
)

// Choice is a keuzeknop: one of the modes, or HERR.
type Choice string

// Herr is the keuzeknop that cancels.
const Herr Choice = "HERR"

// Choices lists the keuzeknoppen in the order of the panel.
var Choices = []Choice{Choice(layouts.NORM), Choice(layouts.BS), Choice(layouts.AUT), Herr}

// Selection is the buttons pressed so far for a route.
type Selection struct {
	Choice Choice
	From   *layouts.Signal
	Call   Call
}

// Pair returns the STOP and DOOR buttons that the selected signal can need, or nil.
func (s Selection) Pair() *layouts.StopDoor {
	if s.From == nil {
		return nil
	}
	for _, r := range onward(s.From) {
		if r.StopDoor != nil {
			return r.StopDoor
		}
	}
	return nil
}

// Ends lists the tracks that a route from the selected signal can end on, with this keuzeknop.
func (s Selection) Ends() []*layouts.Track {
	var tracks []*layouts.Track
	for _, r := range onward(s.From) {
		mode := layouts.Mode(s.Choice)
		if r.Allows(mode) && (r.From == s.From || mode == layouts.NORM) && !slices.Contains(tracks, r.To) {
			tracks = append(tracks, r.To)
		}
	}
	return tracks
}

// Selection returns the buttons pressed so far.
func (il *Interlocking) Selection() Selection { return il.selection }

// DropSelection forgets the buttons pressed so far.
func (il *Interlocking) DropSelection() {
	if from := il.selection.From; from != nil && il.locks.standing[from.ID] == nil {
		il.resetKnob(from)
	}
	il.selection = Selection{}
}

// PressChoice presses a keuzeknop, which starts a new selection.
func (il *Interlocking) PressChoice(c Choice) {
	il.DropSelection()
	il.selection.Choice = c
}

// PressSignal presses a signal button: to start a route, to end one, or to cancel.
func (il *Interlocking) PressSignal(s *layouts.Signal) Reason {
	selection := il.selection
	switch {
	case il.style.HasKnobs():
		return il.pressKnob(s)
	case s.Kind != layouts.Controlled:
		return Reason{Cause: NoButton, Subject: SignalRef(s)}
	case selection.Choice == "":
		return Reason{Cause: ChoiceFirst}
	case il.capped(SignalRef(s)).Given():
		il.DropSelection()
		return il.capped(SignalRef(s))
	case selection.From != nil && s.Approach().Track != nil:
		return il.PressTrack(s.Approach().Track)
	}
	il.DropSelection()
	if selection.From != nil {
		return Reason{Cause: NoPath, Subject: SignalRef(selection.From), Obstacle: SignalRef(s)}
	}
	if why := il.unreachable(s.Station); why.Given() {
		return why
	}
	if selection.Choice == Herr {
		defer il.settle()
		return il.cancel(s)
	}
	mode := layouts.Mode(selection.Choice)
	if !allows(s, mode) {
		return Reason{Cause: ModeNotAllowed, Subject: SignalRef(s), Obstacle: Label(mode), Clause: s.Routes[0].ModesClause}
	}
	il.selection = Selection{Choice: selection.Choice, From: s}
	return Reason{}
}

func allows(s *layouts.Signal, mode layouts.Mode) bool {
	return slices.ContainsFunc(s.Routes, func(r *layouts.Route) bool { return r.Allows(mode) })
}

// PressCall presses STOP or DOOR. A nil pair means the one that the selected signal needs.
func (il *Interlocking) PressCall(call Call, pair *layouts.StopDoor) Reason {
	switch needed := il.selection.Pair(); {
	case il.selection.From == nil:
		return Reason{Cause: SignalFirst}
	case needed == nil || pair != nil && pair != needed:
		return Reason{Cause: NoStopDoor, Subject: SignalRef(il.selection.From)}
	}
	il.selection.Call = call
	return Reason{}
}

// PressTrack presses an end button. The selection ends, unless only STOP or DOOR was missing.
func (il *Interlocking) PressTrack(t *layouts.Track) Reason {
	s := il.selection
	switch {
	case il.style == layouts.AR:
		return Reason{Cause: NoEndButtons}
	case s.Choice == "" && !il.style.HasKnobs():
		return Reason{Cause: ChoiceFirst}
	case s.From == nil:
		return Reason{Cause: SignalFirst}
	}
	why := il.capped(TrackRef(t))
	if !why.Given() {
		why = il.request(Request{layouts.Mode(s.Choice), s.From, t, s.Call})
	}
	if why.Cause != StopDoorNeeded {
		il.DropSelection()
	}
	il.settle()
	return why
}

// controlState holds where a control stands, and what the station has received of that.
type controlState struct{ position, received layouts.Position }

// Position returns where a control stands.
func (il *Interlocking) Position(c *layouts.Control) layouts.Position {
	return il.controls[c.ID].position
}

// Work puts a switch in a position, or holds (On) or releases (Off) a button.
func (il *Interlocking) Work(c *layouts.Control, position layouts.Position) Reason {
	if position == il.Position(c) {
		return Reason{}
	}
	if why := cmp.Or(il.capped(Label(c.Name)), il.barred(c, position)); why.Given() {
		return why
	}
	if why := il.unreachable(c.Station); why.Given() && c.Kind == layouts.Button && position == layouts.On {
		return why
	}
	if c.Overrides && position == layouts.On {
		il.report(Overridden, Label(c.Name), Ref{})
	}
	il.controls[c.ID].position = position
	clear(il.leverLocks)
	il.unreceived = il.unreceived || !il.reachable(c.Station)
	il.wake(il.wires.ofControl[c.ID])
	if il.reachable(c.Station) {
		il.controls[c.ID].received = position
	}
	il.settle()
	return Reason{}
}

// receiveControls carries keys and switches to the stations that the panel can reach.
func (il *Interlocking) receiveControls() {
	if !il.unreceived {
		return
	}
	il.unreceived = false
	for _, p := range il.layout.Points.All {
		if state := &il.points[p.ID]; state.received != state.key && il.reachable(p.Station) {
			state.received = state.key
			il.wake(il.wires.ofPoints[p.ID])
		}
	}
	for _, c := range il.layout.Controls {
		state := &il.controls[c.ID]
		if state.received != state.position && il.reachable(c.Station) && !il.barred(c, state.position).Given() {
			state.received = state.position
			il.wake(il.wires.ofControl[c.ID])
		}
		il.unreceived = il.unreceived || state.received != state.position
	}
}
