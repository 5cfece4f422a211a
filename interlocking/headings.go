package interlocking

import (
	"slices"

	"tco/interlocking/internal/changes"
	"tco/interlocking/internal/walk"
	"tco/layouts"
)

// senseTracks passes on each track circuit that has just dropped or picked up.
// The order in which neighbouring circuits do so tells which way a vehicle moves, with or without a route.
func (il *Interlocking) senseTracks() {
	for id := range changes.Between(il.wasOccupied, il.In.Occupied) {
		il.wake(il.wires.ofSection[id])
		if il.In.Occupied[id] {
			il.senseArrival(il.layout.Sections[id])
		} else {
			il.senseDeparture(il.layout.Sections[id])
		}
	}
	copy(il.wasOccupied, il.In.Occupied)
}

func (il *Interlocking) senseArrival(s *layouts.Section) {
	if il.live(s.Station) { // without power all circuits drop at once, which says nothing of any axle
		il.takeHeading(s)
		il.countAnnounced(s)
	}
	il.carryCalls(s)
	if !il.enterRoutes(s) {
		il.passWithoutRoute(s)
	}
	if d := il.headings[s.ID]; d != 0 && s.Track != nil && s.Track.Block == layouts.Single && il.Direction(s.Track) == 0 {
		il.takeLine(s.Track, d)
	}
}

// takeHeading finds the side from which a section was entered. If both are occupied, their own headings decide.
func (il *Interlocking) takeHeading(s *layouts.Section) {
	left, right := il.occupiedBeside(s, layouts.Left), il.occupiedBeside(s, layouts.Right)
	var drift layouts.Direction
	if left != nil && right != nil {
		drift = il.headings[left.ID] + il.headings[right.ID]
	}
	switch {
	case left != nil && (right == nil || drift > 0):
		il.setHeading(s, layouts.Right)
		il.setHeading(left, layouts.Right)
	case right != nil && (left == nil || drift < 0):
		il.setHeading(s, layouts.Left)
		il.setHeading(right, layouts.Left)
	}
}

// senseDeparture follows a vehicle that backs out of a section, and one that passes a signal unseen.
func (il *Interlocking) senseDeparture(s *layouts.Section) {
	heading := il.headings[s.ID]
	il.setHeading(s, 0)
	if heading != 0 && il.occupiedBeside(s, heading) == nil && !leadsOutOfSight(s, heading) {
		if behind := il.occupiedBeside(s, heading.Opposite()); behind != nil && il.In.Occupied[behind.ID] {
			il.setHeading(behind, heading.Opposite())
		}
	}
	for _, segment := range s.Segments {
		for _, d := range layouts.Directions {
			if signal := segment.End(d).Signal(d); signal != nil && heading != d.Opposite() {
				il.passUnseen(signal)
			}
		}
	}
}

// leadsOutOfSight reports whether a vehicle can leave a section for track without circuits: the neighbour's, or a siding.
func leadsOutOfSight(s *layouts.Section, d layouts.Direction) bool {
	return slices.ContainsFunc(s.Segments, func(segment *layouts.Segment) bool {
		next := segment.End(d).Next(d)
		return segment.End(d).Edge != nil || next != nil && next.Section.Undetected
	})
}

// occupiedBeside returns the section on one side that was occupied at the last look, and that the points lead to; or nil.
func (il *Interlocking) occupiedBeside(s *layouts.Section, d layouts.Direction) *layouts.Section {
	for _, segment := range s.Segments {
		next := segment.End(d).Next(d)
		if next != nil && next.Section != s && il.wasOccupied[next.Section.ID] && il.joined(next, d) && il.joined(segment, d.Opposite()) {
			return next.Section
		}
	}
	return nil
}

// joined reports whether the points lie for a move from a segment to the far side of its section.
func (il *Interlocking) joined(from *layouts.Segment, d layouts.Direction) bool {
	for s := from; s != nil && s.Section == from.Section; s = il.lies().Next(s.End(d), d) {
		if t := s.End(d).Facing(d.Opposite()); t != nil && t.Points.Working != layouts.Hand && !t.Trailable && t.Leg(il.lie(t.Points)) != s {
			return false
		}
	}
	return true
}

// lie returns where points are detected, or failing that where they were sent.
func (il *Interlocking) lie(p *layouts.Points) layouts.Lie {
	if lie := il.In.Points[p.ID]; lie != layouts.NoLie {
		return lie
	}
	return il.Out.Points[p.ID]
}

func (il *Interlocking) lies() walk.Lies {
	return func(t *layouts.Turnout) layouts.Lie { return il.lie(t.Points) }
}

// heads reports whether any of the sections holds a vehicle that was last seen to move in a direction.
func (il *Interlocking) heads(sections []*layouts.Section, d layouts.Direction) bool {
	return slices.ContainsFunc(sections, func(s *layouts.Section) bool { return il.headings[s.ID] == d })
}
