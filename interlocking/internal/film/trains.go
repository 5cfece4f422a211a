package film

import (
	"slices"
	"strconv"

	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/layouts"
)

// A train is recorded again only when it is further than drift from where its last speed would have brought it.
const drift = 15 * layouts.Metre

type train struct {
	ID        field.TrainID     `json:"id"`
	Direction layouts.Direction `json:"d"`
	Metres    int               `json:"length"`
	Wrecked   bool              `json:"wrecked,omitempty"`
	// Path runs from tail to head, which is at so many metres.
	Path  []int         `json:"path"`
	Head  int           `json:"head"`
	Speed layouts.Speed `json:"speed"`
}

func trainOf(v sim.TrainView) *train {
	return &train{
		v.ID, v.Direction, int(v.Direction.Along(v.Tail, v.Head) / layouts.Metre), v.Wrecked,
		numbers(v.Path, func(s *layouts.Segment) int { return s.ID }), int(v.Head / layouts.Metre), v.Speed,
	}
}

func (t *train) view(path []*layouts.Segment) sim.TrainView {
	head := layouts.Distance(t.Head) * layouts.Metre
	return sim.TrainView{
		ID: t.ID, Direction: t.Direction, Path: path, Speed: t.Speed, Wrecked: t.Wrecked,
		Head: head, Tail: t.Direction.Advance(head, -layouts.Distance(t.Metres)*layouts.Metre),
	}
}

// byName keys trains by their numbers, and vehicles without one by their order.
func byName(views []sim.TrainView) map[string]sim.TrainView {
	named, vehicles := make(map[string]sim.TrainView, len(views)), 0
	for _, v := range views {
		name := string(v.ID)
		if name == "" {
			vehicles++
			name = " " + strconv.Itoa(vehicles)
		}
		named[name] = v
	}
	return named
}

// rolled returns a train after it has kept its speed for a time, over the blades as they lie.
func rolled(v sim.TrainView, time layouts.Tick, blades []layouts.Lie) sim.TrainView {
	d, by := v.Direction, layouts.Distance(v.Speed)*layouts.Kilometre*layouts.Distance(time)/layouts.Distance(layouts.Hour)
	v.Head, v.Tail = d.Advance(v.Head, by), d.Advance(v.Tail, by)
	for front := v.Path[len(v.Path)-1]; d.Along(front.End(d).X, v.Head) > 0; {
		if front = front.End(d).Onward(d, blades); front == nil {
			break
		}
		v.Path = append(slices.Clip(v.Path), front)
	}
	for len(v.Path) > 1 && d.Along(v.Path[0].End(d).X, v.Tail) > 0 {
		v.Path = v.Path[1:]
	}
	return v
}

// passesFor reports whether a train that was rolled on is near enough to the real one.
func passesFor(guess, truth sim.TrainView) bool {
	near := func(a, b layouts.Distance) bool { return max(a-b, b-a) <= drift }
	return near(guess.Head, truth.Head) && near(guess.Tail, truth.Tail) &&
		guess.Direction == truth.Direction && guess.Wrecked == truth.Wrecked && (guess.Speed == 0) == (truth.Speed == 0) &&
		slices.ContainsFunc(guess.Path, func(s *layouts.Segment) bool { return slices.Contains(truth.Path, s) })
}
