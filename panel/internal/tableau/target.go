package tableau

import (
	"image"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
	"tco/layouts/source"
)

// Target is something in the picture that can be pointed at. One field after Area says what.
type Target struct {
	Area         image.Rectangle
	Signal       *layouts.Signal
	Track        *layouts.Track
	Points       *layouts.Points
	Control      *layouts.Control
	Announcement *layouts.Announcement
	Pair         *layouts.StopDoor
	Crossing     *layouts.Crossing
	Melder       *layouts.Storingsmelder
	Lamp         *layouts.Lamp
	Section      *layouts.Section
	Train        field.TrainID
	// Socket is the socket for testing lamps.
	Socket bool
	// Call says which button of Pair.
	Call interlocking.Call
}

// Is reports whether two targets are the same thing, wherever they are drawn.
func (t Target) Is(other Target) bool {
	t.Area, other.Area = image.Rectangle{}, image.Rectangle{}
	return t == other && t != Target{}
}

// Subject returns the thing's name as `inspect` takes it, or "".
func (t Target) Subject() string {
	switch {
	case t.Signal != nil:
		return "signal " + source.Quote(t.Signal.Name)
	case t.Announcement != nil:
		return "signal " + source.Quote(t.Announcement.Signal.Name)
	case t.Pair != nil:
		return "signal " + source.Quote(t.Pair.Signal.Name)
	case t.Track != nil:
		return "track " + source.Quote(t.Track.Name)
	case t.Points != nil:
		return "points " + source.Quote(t.Points.Name)
	case t.Crossing != nil:
		return "crossing " + source.Quote(t.Crossing.Name)
	case t.Train != "":
		return "train " + source.Quote(string(t.Train))
	case t.Section != nil:
		return "section " + t.Section.Address()
	case t.Control != nil && (t.Control.Kind == layouts.Switch || t.Control.Kind == layouts.Button):
		return string(t.Control.Kind) + " " + source.Quote(t.Control.Name)
	case t.Control != nil:
		return "control " + source.Quote(t.Control.Name)
	case t.Melder != nil:
		return "storingsmelder " + source.Quote(t.Melder.Name)
	}
	return ""
}

// LampName returns the name of the thing's lamp as scripts take it, or "".
func (t Target) LampName() string {
	switch {
	case t.Lamp != nil:
		return t.Lamp.Name
	case t.Announcement != nil:
		return t.Announcement.Lamp.Name
	case t.Section != nil && t.Section.Lamp != nil:
		return t.Section.Lamp.Name
	case t.Signal != nil && t.Signal.Lamp != nil, t.Track != nil && !t.Track.Yard, t.Points != nil && t.Points.Working == layouts.Central:
		return t.Subject()
	}
	return ""
}

// Ref names the thing as the interlocking does. It is zero for what cannot carry a reminder.
func (t Target) Ref() interlocking.Ref {
	switch {
	case t.Signal != nil:
		return interlocking.SignalRef(t.Signal)
	case t.Track != nil:
		return interlocking.TrackRef(t.Track)
	case t.Points != nil:
		return interlocking.PointsRef(t.Points)
	case t.Control != nil:
		return interlocking.Label(t.Control.Name)
	}
	return interlocking.Ref{}
}

// Workable reports whether the thing is a button, key or switch on the panel.
func (t Target) Workable() bool {
	switch {
	case t.Signal != nil:
		return t.Signal.Kind == layouts.Controlled
	case t.Track != nil:
		return !t.Track.Yard
	case t.Points != nil:
		return t.Points.Working == layouts.Central
	}
	return t.Control != nil || t.Announcement != nil || t.Pair != nil || t.Socket
}
