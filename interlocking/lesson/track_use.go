package lesson

import (
	"slices"

	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/layouts"
)

// trackUse holds when a train last ran over each section, in each direction, in the rehearsals of an exam.
// It saves rehearsing faults that no train would meet.
type trackUse map[passage]layouts.Tick

type passage struct {
	section   *layouts.Section
	direction layouts.Direction
}

func (u trackUse) note(railway *sim.Sim) {
	for _, t := range railway.Field.Trains() {
		if path := t.Path(); t.Running() {
			at := passage{path[len(path)-1].Section, t.Direction()}
			u[at] = max(u[at], railway.Now())
		}
	}
}

// after reports whether a train comes to a fault's place after a time. It is true for a fault that has no one place.
func (u trackUse) after(time layouts.Tick, f field.Fault) bool {
	used := func(s *layouts.Section) bool {
		return max(u[passage{s, layouts.Left}], u[passage{s, layouts.Right}]) > time
	}
	switch {
	case f.Signal != nil:
		return u[passage{f.Signal.Beyond().Section, f.Signal.Faces}] > time
	case f.Section != nil:
		return used(f.Section)
	case f.Points != nil:
		return slices.ContainsFunc(f.Points.Turnouts, func(t *layouts.Turnout) bool { return used(t.Section()) })
	case f.Line != nil:
		return slices.ContainsFunc(f.Line.Sections, used)
	}
	return true
}
