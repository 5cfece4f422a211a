package layouts

import (
	"slices"

	"tco/layouts/source"
)

// Style is a type of panel.
type Style string

// The styles.
const (
	Integra Style = "integra"
	VNX     Style = "v-nx"
	NX      Style = "nx"
	AR      Style = "ar"
)

// Styles lists them all.
var Styles = []Style{Integra, VNX, NX, AR}

// HasKnobs reports whether routes start with a beginknop, and not with a keuzeknop.
func (s Style) HasKnobs() bool { return s == NX || s == AR }

// Widget is what controls, lamps and captions share: where they are, and who says so.
type Widget struct {
	At Cell
	// Label is the text beside it or on it.
	Label string
	// Group is the title under which it stands on the desk, with its neighbours in the row. Without one, its lettering decides.
	Group string
	// Outside widgets are beside the track, not on the panel.
	Outside bool
	// Styles limits it to some panels; empty means all.
	Styles []Style
	// Station is the one whose transmission it needs, or nil if it has its own wire.
	Station *Station
	Clause  Clause
	Pos     source.Pos
}

// On reports whether a panel of some style has the widget.
func (w *Widget) On(style Style) bool { return len(w.Styles) == 0 || slices.Contains(w.Styles, style) }

// Position is a control's place in its Positions.
type Position int

// The positions of a button, and the first two of a switch.
const (
	Off Position = iota
	On
)

// ControlKind is a sort of control.
type ControlKind string

// The kinds of control.
const (
	Button ControlKind = "button"
	Switch ControlKind = "switch"
	// Key is a physical key. It is On while out of its lock.
	Key    ControlKind = "key"
	Lever  ControlKind = "lever"
	Krukje ControlKind = "krukje"
)

// Control is something that a layout defines for people to work.
type Control struct {
	ID   int
	Kind ControlKind
	Name string
	// Positions holds their labels; a button has none.
	Positions []string
	// Latches makes a button stay in until it is pulled.
	Latches bool
	// Spoken is a request by telephone. It works as a button, and is not in the picture.
	Spoken bool
	// Overrides marks a control that undoes a protection, on the responsibility of whoever works it.
	Overrides bool
	// A lever works Points or Signals.
	Points  []*Points
	Signals []*Signal
	// Plates says what a krukje or a lever is for, by position.
	Plates []string
	// Hold is how long a button must be held to have effect.
	Hold Tick
	// Shortcut is the key that offers it.
	Shortcut string
	// Ring is the colour of a button's ring.
	Ring Colour
	// Boards are the stop boards at which drivers press this button.
	Boards []*Signal
	Widget
}

// ControlPosition is a control in a position.
type ControlPosition struct {
	Control  *Control
	Position Position
}

// Colour is the colour of a lamp. Empty is off.
type Colour string

// The colours.
const (
	Red    Colour = "red"
	Yellow Colour = "yellow"
	Green  Colour = "green"
	White  Colour = "white"
	Blue   Colour = "blue"
)

// Colours lists them all.
var Colours = []Colour{Red, Yellow, Green, White, Blue}

// Light is what a lamp shows. The zero value is off.
type Light struct {
	Colour   Colour
	Flashing bool
}

func (l Light) String() string {
	switch {
	case l.Colour == "":
		return "off"
	case l.Flashing:
		return string(l.Colour) + " flashing"
	}
	return string(l.Colour)
}

// Lamp is one bulb. At most one of the fields after Name is set, and says what feeds it.
type Lamp struct {
	ID int
	// Name is how scripts call it after the word "lamp", such as `signal 262`.
	Name         string
	Signal       *Signal
	Leg          Setting
	Section      *Section
	Track        *Track
	Arrow        Arrow
	Announcement *Announcement
	Cases        []LampCase
	// InTrack lamps are let into the track line.
	InTrack bool
	Widget
}

// Arrow shows that a line is set for a direction.
type Arrow struct {
	Line      *Track
	Direction Direction
}

// LampCase lights a lamp while a condition holds. The first that holds counts.
type LampCase struct {
	When  Condition
	Light Light
}

// LampGroup is the lamps that share a name.
type LampGroup struct {
	Name  string
	Lamps []*Lamp
}

// Buzzer sounds while a condition holds.
type Buzzer struct {
	Name string
	When Condition
	// Outside buzzers sound at another post.
	Outside bool
}

// Storingsmelder shows the number of a faulty crossing.
type Storingsmelder struct {
	ID   int
	Name string
	// Off is what it shows when it is out of order itself.
	Off       string
	Crossings []NumberedCrossing
	Widget
}

// NumberedCrossing is a crossing's place on a storingsmelder.
type NumberedCrossing struct {
	Number int
	*Crossing
}

// Fault is a failure that the layout's own conditions give meaning to.
type Fault struct {
	ID   int
	Name string
	// Title, if given, names what has failed within a sentence.
	Title Text
	// Symptom, if given, is how a dispatcher can tell that it is there.
	Symptom Condition
	// Shows says that in words.
	Shows Text
	// Who, of the other staff, rings about it once Sees holds. Without him Sees is nil.
	Who  Text
	Sees Condition
}

// CaptionKind says how a caption is drawn.
type CaptionKind string

// The kinds of caption.
const (
	// Heading names a station.
	Heading CaptionKind = "heading"
	// Note is small print.
	Note CaptionKind = "note"
	// Girders draws a bridge of some width, with the label on it.
	Girders CaptionKind = "bridge"
	// Socket is the socket in which lamps are tested.
	Socket CaptionKind = "socket"
)

// Caption is lettering or scenery in the picture.
type Caption struct {
	Kind  CaptionKind
	Width int
	Widget
}
