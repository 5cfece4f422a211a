package seat

import (
	"cmp"

	"tco/interlocking"
	"tco/interlocking/internal/terms"
	"tco/layouts"
	"tco/layouts/circuit"
)

// Failure is what a dispatcher takes to be the matter. Where he can tell the technician so, the value is that symptom.
type Failure string

// The failures. Each uses the field of Suspect that its comment names.
const (
	Power        Failure = "power"          // Station
	Transmission Failure = "transmission"   // Station
	FailedPoints Failure = "stuck"          // Points
	Occupancy    Failure = "occupied"       // Section, or a whole Track
	DarkSignal   Failure = "bulb"           // Signal
	DeadLamp     Failure = "lamp"           // Lamp
	Crossing     Failure = "crossing"       // Crossing
	DeadMelder   Failure = "storingsmelder" // Melder
	Direction    Failure = "direction"      // Track
	Stranded     Failure = "stranded"       // Train
	Apparatus    Failure = "own"            // Own
	// HeldSignal stays at stop for no cause that can be found, and a Sighting and TrackWorks are nothing for the technician.
	HeldSignal Failure = "held"    // Signal
	Sighting   Failure = "sighted" // Section
	TrackWorks Failure = "works"   // Track
	// Promise is no failure here, but what a neighbour has asked because of one.
	Promise Failure = "promise" // Promise, and its Crossing
	// LostDetection is only a symptom, of points.
	LostDetection Failure = "detection"
)

// Suspect is a failure at a place. The real fault may be another, or none.
type Suspect struct {
	Kind     Failure
	Station  *layouts.Station
	Points   *layouts.Points
	Section  *layouts.Section
	Track    *layouts.Track
	Signal   *layouts.Signal
	Lamp     *layouts.Lamp
	Crossing *layouts.Crossing
	Melder   *layouts.Storingsmelder
	Own      *layouts.Fault
	Train    terms.TrainID
	Promise  *terms.Request
}

// Subject names the place.
func (s Suspect) Subject() interlocking.Ref {
	switch {
	case s.Promise != nil:
		return cmp.Or(s.Promise.Danger, interlocking.Label(s.Promise.Neighbour))
	case s.Station != nil:
		return interlocking.StationRef(s.Station)
	case s.Points != nil:
		return interlocking.PointsRef(s.Points)
	case s.Section != nil:
		return interlocking.SectionRef(s.Section)
	case s.Track != nil:
		return interlocking.TrackRef(s.Track)
	case s.Signal != nil:
		return interlocking.SignalRef(s.Signal)
	case s.Lamp != nil:
		return interlocking.LampRef(s.Lamp)
	case s.Crossing != nil:
		return interlocking.CrossingRef(s.Crossing)
	case s.Melder != nil:
		return interlocking.Ref{Kind: interlocking.AMelder, Name: s.Melder.Name}
	case s.Own != nil:
		return interlocking.Label(s.Own.Name)
	}
	return s.Train.Ref()
}

// Sections lists those that an Occupancy may be in.
func (s Suspect) Sections() []*layouts.Section {
	switch {
	case s.Kind != Occupancy:
		return nil
	case s.Track != nil:
		return s.Track.Sections
	}
	return []*layouts.Section{s.Section}
}

// Approaches lists the sections in which anything may keep a crossing warning.
func Approaches(c *layouts.Crossing) (sections []*layouts.Section) {
	var spread func(n *layouts.Node, d layouts.Direction, left layouts.Distance)
	spread = func(n *layouts.Node, d layouts.Direction, left layouts.Distance) {
		for s := range n.Segments() {
			if s.End(d) != n && left > 0 {
				sections = circuit.Add(sections, s.Section)
				spread(s.End(d), d, left-s.Length())
			}
		}
	}
	for _, n := range c.Nodes {
		spread(n, layouts.Left, c.Reach)
		spread(n, layouts.Right, c.Reach)
	}
	return circuit.Add(sections, InputsOf(c.When).Sections...)
}
