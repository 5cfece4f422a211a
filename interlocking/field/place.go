package field

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/terms"
	"tco/interlocking/internal/walk"
	"tco/layouts"
)

// vehicleLength is short enough to fit between any two joints that matter.
const vehicleLength = 6 * layouts.Metre

// Place is a spot on the railway.
type Place struct {
	Segment *layouts.Segment
	X       layouts.Distance
}

// PlaceAt returns the place of a node.
func PlaceAt(n *layouts.Node) Place {
	s := n.Next(layouts.Right)
	if s == nil {
		s = n.Next(layouts.Left)
	}
	return Place{s, n.X}
}

// PlaceAround returns where the head of a train is that stands round a track's label, as far as the track allows.
func PlaceAround(t *layouts.Track, d layouts.Direction, length layouts.Distance) Place {
	x := d.Advance(t.Label.X, min(length/2, d.Along(t.Label.X, t.End(d).X)-stopMargin))
	at := slices.IndexFunc(t.Segments, func(s *layouts.Segment) bool { return s.End(layouts.Right).X >= x })
	return Place{t.Segments[max(at, 0)], x}
}

// StopPlace returns where a train stands that waits for a signal.
func StopPlace(s *layouts.Signal) Place {
	return Place{s.Approach(), terms.StopBefore(s)}
}

// Stand puts a train on the railway at rest, with its head at a place.
func (f *Field) Stand(t *Train, head Place, d layouts.Direction) interlocking.Reason {
	t.direction, t.head, t.scale, t.path = d, head.X, head.Segment.End(d).Scale, []*layouts.Segment{head.Segment}
	back := d.Opposite()
	for n := head.Segment.End(back); n.Edge == nil && back.Along(n.X, t.Tail()) > 0; n = t.path[0].End(back) {
		behind := n.Onward(back, f.blades)
		if behind == nil || n.Facing(d) != nil && n.Onward(d, f.blades) != t.path[0] {
			return interlocking.Reason{Cause: NoRoom, Subject: t.ref()}
		}
		t.path = slices.Insert(t.path, 0, behind)
	}
	for _, s := range t.path {
		if other := f.overlapping(t, s); other != nil {
			return interlocking.Reason{Cause: PlaceTaken, Obstacle: other.ref()}
		}
	}
	f.add(t)
	f.plan(t)
	f.report(TrainPlaced, t.ref(), interlocking.SectionRef(head.Segment.Section))
	return interlocking.Reason{}
}

func (f *Field) add(t *Train) {
	f.trains = append(f.trains, t)
	t.stranded = f.Has(Fault{Kind: StrandedTrain, Train: t.ID})
	for _, s := range t.path {
		f.count(s, 1)
	}
}

// Park leaves a vehicle at a place.
func (f *Field) Park(at Place) interlocking.Reason {
	// It faces away from the segment's nearer end, so that its tail may lie over that node.
	d := layouts.Right
	if at.Segment.End(layouts.Right).X-at.X < at.X-at.Segment.End(layouts.Left).X {
		d = layouts.Left
	}
	if t := at.Segment.End(d.Opposite()).Facing(d); t != nil && t.Node.X == at.X && f.blades[t.Points.ID] != layouts.NoLie {
		at.Segment = t.Leg(f.blades[t.Points.ID])
	}
	vehicle := NewTrain("", Stock{Length: vehicleLength}, nil)
	vehicle.driver.halted = true
	return f.Stand(vehicle, Place{at.Segment, d.Advance(at.X, min(vehicleLength, at.Segment.Length())/2)}, d)
}

// Parked returns the vehicle in some sections that is nearest to x, or nil.
func (f *Field) Parked(sections []*layouts.Section, x layouts.Distance) (nearest *Train) {
	for _, t := range f.trains {
		there := slices.ContainsFunc(t.path, func(s *layouts.Segment) bool { return slices.Contains(sections, s.Section) })
		if t.ID == "" && there && (nearest == nil || (t.head-x).Abs() < (nearest.head-x).Abs()) {
			nearest = t
		}
	}
	return nearest
}

// Unpark takes away the vehicle in some sections that is nearest to x.
func (f *Field) Unpark(sections []*layouts.Section, x layouts.Distance) interlocking.Reason {
	nearest := f.Parked(sections, x)
	if nearest == nil {
		return interlocking.Reason{Cause: NothingThere}
	}
	f.Remove(nearest)
	return interlocking.Reason{}
}

// Remove lifts a train off the railway.
func (f *Field) Remove(t *Train) {
	for _, s := range t.path {
		f.count(s, -1)
	}
	t.path, t.gone, t.speed = nil, true, 0
	f.forgetGone()
}

// EntryBlocked returns why a neighbour cannot send a train: the block up to the first signal is not clear.
func (f *Field) EntryBlocked(e *layouts.Edge) interlocking.Reason {
	for s := range e.Node.Straight(e.Inward) {
		if f.detected.Occupied[s.Section.ID] || f.onSegment[s.ID] > 0 {
			return interlocking.Reason{Cause: interlocking.SectionOccupied, Obstacle: interlocking.SectionRef(s.Section)}
		}
		if s.End(e.Inward).Signal(e.Inward).Main() {
			break
		}
	}
	return interlocking.Reason{}
}

// Enter brings a train in at an edge, as fast as the signals ahead allow.
func (f *Field) Enter(t *Train, e *layouts.Edge) {
	first := e.Node.Next(e.Inward)
	t.direction, t.head, t.scale, t.path = e.Inward, e.Node.X, e.Node.Scale, []*layouts.Segment{first}
	f.add(t)
	// The neighbour's last signal has told the driver what to expect.
	if s := f.NextSignal(t); s == nil {
		t.driver.expect = interlocking.Unlimited
	} else if f.Aspect(s).Is(layouts.Proceed) {
		t.driver.expect = passingSpeed(f.Aspect(s))
	}
	t.speed = velocityOf(min(t.MaxSpeed, first.Speed))
	f.plan(t)
	t.speed = t.curveBelow(t.driver.plan.limit)
	f.report(TrainEntered, t.ref(), interlocking.Label(e.Neighbour))
}

// NextSignal returns the main signal that a train comes to next, as the points lie now, or nil.
func (f *Field) NextSignal(t *Train) *layouts.Signal {
	if len(t.path) == 0 {
		return nil
	}
	if t.driver.overhung != nil {
		return t.driver.overhung
	}
	return f.lies().Signal(t.front(), t.direction)
}

// lies is the driver's idea of the way ahead.
func (f *Field) lies() walk.Lies {
	return func(t *layouts.Turnout) layouts.Lie { return f.blades[t.Points.ID] }
}

// TrainAhead reports whether something else is on a segment, ahead of a train.
func (f *Field) TrainAhead(t *Train, s *layouts.Segment) bool {
	if f.onSegment[s.ID] == 0 {
		return false
	}
	return slices.ContainsFunc(f.trains, func(other *Train) bool {
		left, right, on := other.span(s)
		return other != t && on && t.direction.Along(t.head, (left+right)/2) > 0
	})
}

// Count returns how many trains and vehicles are on a segment.
func (f *Field) Count(s *layouts.Segment) int { return f.onSegment[s.ID] }

// AppendWay adds the segments from a signal to the next main one, as the blades lie now.
func (f *Field) AppendWay(way []*layouts.Segment, s *layouts.Signal) []*layouts.Segment {
	return f.lies().Append(way, s.Beyond(), s.Faces, 1)
}
