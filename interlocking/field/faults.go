package field

import (
	"slices"

	"tco/interlocking"
	"tco/layouts"
)

// FaultKind is a way in which the field can fail.
type FaultKind string

// The kinds of fault. Each uses the fields of Fault that its comment names.
const (
	PowerFailure        FaultKind = "power"          // Station
	TransmissionFailure FaultKind = "transmission"   // Station
	StuckPoints         FaultKind = "stuck"          // Points
	LostDetection       FaultKind = "detection"      // Points
	FrozenPoints        FaultKind = "frozen"         // Points
	FalseOccupancy      FaultKind = "occupied"       // Section
	DeadBulb            FaultKind = "bulb"           // Signal, Colour
	DeadLamp            FaultKind = "lamp"           // Lamp
	DeadCrossing        FaultKind = "crossing"       // Crossing
	StuckCrossing       FaultKind = "closed"         // Crossing
	DeadMelder          FaultKind = "storingsmelder" // Melder
	StuckLine           FaultKind = "direction"      // Line
	StrandedTrain       FaultKind = "stranded"       // Train
	OwnFault            FaultKind = "own"            // Own
)

// Fault is one failure. Equal values are the same fault.
type Fault struct {
	Kind     FaultKind
	Station  *layouts.Station
	Points   *layouts.Points
	Section  *layouts.Section
	Signal   *layouts.Signal
	Colour   layouts.Colour
	Lamp     *layouts.Lamp
	Crossing *layouts.Crossing
	Melder   *layouts.Storingsmelder
	Line     *layouts.Track
	Train    TrainID
	Own      *layouts.Fault
}

// Outage is the form that a power failure takes.
type Outage struct {
	// Battery is how long the station carries on.
	Battery layouts.Tick
	// Silent is the form without red lamp and buzzer.
	Silent bool
}

type activeFault struct {
	Fault
	Outage
	since layouts.Tick
}

// Break puts a fault into the field. Its symptoms follow by themselves.
func (f *Field) Break(fault Fault, outage Outage) {
	if !f.Has(fault) {
		f.struck++
	}
	f.faults = slices.DeleteFunc(f.faults, func(a activeFault) bool { return a.Fault == fault })
	f.faults = append(f.faults, activeFault{fault, outage, f.now})
	f.applyFaults()
}

// Repair takes a fault out, and reports whether it was there. Frozen points lose the weather's ice too.
func (f *Field) Repair(fault Fault) bool {
	found := f.Has(fault)
	if fault.Kind == FrozenPoints {
		m := &f.machines[fault.Points.ID]
		found, m.iced, m.chill = found || m.iced, false, 0
	}
	f.faults = slices.DeleteFunc(f.faults, func(a activeFault) bool { return a.Fault == fault })
	f.applyFaults()
	return found
}

// FaultCount returns how many faults have struck, and how many of them have been repaired.
func (f *Field) FaultCount() (struck, repaired int) { return f.struck, f.struck - len(f.faults) }

// Faults lists the faults that are present, the oldest first.
func (f *Field) Faults() []Fault {
	faults := make([]Fault, len(f.faults))
	for i, a := range f.faults {
		faults[i] = a.Fault
	}
	return faults
}

// OutageOf returns the form in which a power failure has struck.
func (f *Field) OutageOf(fault Fault) Outage {
	if at := slices.IndexFunc(f.faults, func(a activeFault) bool { return a.Fault == fault }); at >= 0 {
		return f.faults[at].Outage
	}
	return Outage{}
}

// LampWorks reports whether a panel lamp can burn.
func (f *Field) LampWorks(lamp *layouts.Lamp) bool {
	return !slices.Contains(f.DeadLamps(), lamp)
}

// DeadLamps lists those that cannot.
func (f *Field) DeadLamps() (lamps []*layouts.Lamp) {
	for i := range f.faults {
		if f.faults[i].Kind == DeadLamp {
			lamps = append(lamps, f.faults[i].Lamp)
		}
	}
	return lamps
}

// applyFaults works out afresh all that the faults do.
func (f *Field) applyFaults() {
	d := f.detected
	clear(d.DeadBulbs)
	clear(d.StuckLines)
	clear(d.Faults)
	for i := range d.Supplies {
		d.Supplies[i] = interlocking.Supply{Mains: true, Live: true, Linked: true}
	}
	f.batteryEnds = layouts.Never
	for _, a := range f.faults {
		f.applyFault(a)
	}
	for _, p := range f.layout.Points.All {
		has := func(kind FaultKind) bool { return f.Has(Fault{Kind: kind, Points: p}) }
		m := &f.machines[p.ID]
		m.stuck, m.frozen, m.undetected = has(StuckPoints), has(FrozenPoints), has(LostDetection)
		f.detectPoints(p)
	}
	for _, c := range f.layout.Crossings.All {
		state := &f.crossings[c.ID]
		state.dead, state.stuck = f.Has(Fault{Kind: DeadCrossing, Crossing: c}), f.Has(Fault{Kind: StuckCrossing, Crossing: c})
		d.HeldDown[c.ID], d.DeadCrossings[c.ID] = layouts.Never, state.dead
		if state.stuck && !state.dead {
			d.HeldDown[c.ID] = f.follow(c).since
		}
	}
	for _, s := range f.layout.Sections {
		f.detectSection(s)
	}
	for _, t := range f.trains {
		t.stranded = f.Has(Fault{Kind: StrandedTrain, Train: t.ID})
	}
	f.changed, f.still, f.soundUntil = true, stirred, 0
	f.stir(-farOff, farOff)
}

func (f *Field) applyFault(a activeFault) {
	switch d := f.detected; a.Kind {
	case PowerFailure:
		supply, ends := &d.Supplies[a.Station.ID], a.since+a.Battery
		supply.Mains, supply.Alarm, supply.Live = false, !a.Silent, f.now < ends
		if supply.Live {
			f.batteryEnds = min(f.batteryEnds, ends)
		}
	case TransmissionFailure:
		d.Supplies[a.Station.ID].Linked = false
	case DeadBulb:
		d.DeadBulbs[a.Signal.ID] = append(d.DeadBulbs[a.Signal.ID], a.Colour)
	case StuckLine:
		d.StuckLines[a.Line.ID] = true
	case OwnFault:
		d.Faults[a.Own.ID] = true
	}
}

// Subject names what has failed.
func (f Fault) Subject() interlocking.Ref {
	switch {
	case f.Station != nil:
		return interlocking.StationRef(f.Station)
	case f.Points != nil:
		return interlocking.PointsRef(f.Points)
	case f.Section != nil:
		return interlocking.SectionRef(f.Section)
	case f.Signal != nil:
		return interlocking.SignalRef(f.Signal)
	case f.Lamp != nil:
		return interlocking.LampRef(f.Lamp)
	case f.Crossing != nil:
		return interlocking.CrossingRef(f.Crossing)
	case f.Line != nil:
		return interlocking.TrackRef(f.Line)
	case f.Melder != nil:
		return interlocking.Ref{Kind: interlocking.AMelder, Name: f.Melder.Name}
	case f.Own != nil:
		return interlocking.Label(f.Own.Name)
	}
	return f.Train.Ref()
}

// Describe says what is wrong.
func (f Fault) Describe() interlocking.Reason {
	return interlocking.Reason{Cause: interlocking.Cause("fault-" + f.Kind), Subject: f.Subject()}
}

// Has reports whether a fault is present.
func (f *Field) Has(fault Fault) bool {
	for i := range f.faults {
		if f.faults[i].Kind == fault.Kind && f.faults[i].Fault == fault {
			return true
		}
	}
	return false
}

// Endangers reports whether a fault makes the way behind a signal unsafe, or may: it is in a crossing, points or a section there,
// or it darkens the next signal.
func (f *Field) Endangers(fault Fault, s *layouts.Signal) bool {
	return slices.ContainsFunc(f.AppendWay(nil, s), func(segment *layouts.Segment) bool {
		n := segment.End(s.Faces)
		return fault.Section == segment.Section || fault.Crossing != nil && fault.Crossing == n.Crossing ||
			n.Turnout != nil && fault.Points == n.Turnout.Points || fault.Signal != nil && fault.Signal == n.Signal(s.Faces)
	})
}
