package prove

import (
	"slices"

	"tco/interlocking/field"
	"tco/layouts"
	"tco/layouts/source"
)

// slowStock stops within 50 m, so in any part of a throat.
const slowStock = " length 100 speed 30"

// reversalSlice searches a route whose train changes ends, anywhere past the signal, and runs back.
// At a signal it gets a route for that.
func (w *workshop) reversalSlice(route *layouts.Route) *slice {
	from := route.From
	sl := w.sliceOn(Reversal, route, route.Modes)
	comes := placing(0, "", nil)
	comes.lines = []string{"train 1 before " + source.Quote(from.Name) + slowStock}
	outward := func(r *rig) *field.Train {
		if r.turned || !r.beyond(from) {
			return nil
		}
		return r.train(trainIDs[0])
	}
	sl.moves = append(sl.moves, comes,
		move{lines: []string{"halt 1"}, cost: upset, when: func(r *rig) bool { t := outward(r); return t != nil && t.Running() && !t.Halted() }},
		move{
			lines: []string{"reverse 1", "drive 1"},
			when:  func(r *rig) bool { t := outward(r); return t != nil && !t.Running() },
			then:  func(p *progress) { p.turned = true },
		})
	if back := routeBack(route); back != nil {
		set := w.setting(back, back.Modes[:1], nil)[0]
		set.when = func(r *rig) bool {
			t := r.train(trainIDs[0])
			return r.turned && r.second == nil && t != nil && r.Sim.Field.NextSignal(t) == back.From && settable(r, back, back.Modes[0])
		}
		set.then = func(p *progress) { p.second = back }
		sl.moves = append(sl.moves, set)
	}
	hasLeft := sl.beyond
	sl.beyond = func(t *field.Train) bool {
		tail := t.Path()[0]
		backOnLine := t.Direction() != from.Faces && tail.OnLine() && tail.Section != from.Approach().Section
		return hasLeft(t) || backOnLine && from.Faces.Along(t.Tail(), from.Node.X) > 0
	}
	sl.aim = func(r *rig) bool { return r.turned }
	return sl
}

// routeBack returns a route from the track where another ends, against its direction:
// to where that one began, if there is one. It may be nil.
func routeBack(route *layouts.Route) (back *layouts.Route) {
	d := route.From.Faces.Opposite()
	s := route.To.End(d).Signal(d)
	if s == nil {
		return nil
	}
	usable := slices.DeleteFunc(slices.Clone(s.Routes), func(r *layouts.Route) bool { return len(r.Modes) == 0 })
	if len(usable) == 0 {
		return nil
	}
	return usable[max(slices.IndexFunc(usable, func(r *layouts.Route) bool { return r.To == route.From.Approach().Track }), 0)]
}
