package shift

import (
	"slices"

	"tco/interlocking/internal/chronicle"
	"tco/interlocking/internal/journal"
	"tco/interlocking/sim"
	"tco/layouts"
)

func stateOf(j *sim.Journey, now layouts.Tick) chronicle.TrainState {
	state := chronicle.TrainState{
		Number: j.ID, Due: journal.Moment(j.Enter), In: journal.Moment(j.Entered), Out: journal.Moment(j.Left),
		Late: int(j.Late(now) / layouts.Second), Gone: j.Train.Gone(), Wrecked: j.Train.Wrecked(),
	}
	if j.Service != nil {
		state.Kind, state.For, state.Timed = j.Kind, j.To.Neighbour, j.Takes > 0
	}
	if j.Astray() {
		state.Astray = j.Train.Exit().Neighbour
	}
	return state
}

// precision is the seconds by which a delay must have changed to be recorded again.
type precision int

const (
	toTheSecond precision = 1
	toTheMinute precision = 60
)

func (p precision) round(state chronicle.TrainState) chronicle.TrainState {
	state.Late /= int(p)
	return state
}

// trainWatch records each train when its state changes, until it has gone.
type trainWatch struct {
	following []*sim.Journey
	recorded  map[*sim.Journey]chronicle.TrainState
}

func (w *trainWatch) record(s *sim.Sim, p precision, trace bool, write func(string)) {
	w.followNew(s)
	for _, j := range w.following {
		if state := stateOf(j, s.Now()); p.round(state) != p.round(w.recorded[j]) {
			news := chronicle.TrainNews{TrainState: state}
			if state.In != w.recorded[j].In {
				news.Plan = planOf(j)
			}
			w.recorded[j] = state
			write(journal.Write(journal.Train, s.Now(), news))
		}
	}
	if trace {
		w.trace(s.Now(), write)
	}
	w.following = slices.DeleteFunc(w.following, func(j *sim.Journey) bool {
		if j.Train.Gone() {
			delete(w.recorded, j)
		}
		return j.Train.Gone()
	})
}

func (w *trainWatch) followNew(s *sim.Sim) {
	if w.recorded == nil {
		w.recorded = map[*sim.Journey]chronicle.TrainState{}
	}
	for _, j := range s.Journeys() {
		if _, known := w.recorded[j]; !known && !j.Train.Gone() {
			w.following, w.recorded[j] = append(w.following, j), chronicle.TrainState{}
		}
	}
}

func (w *trainWatch) trace(now layouts.Tick, write func(string)) {
	heads := chronicle.Heads{}
	for _, j := range w.following {
		if j.Entered > 0 && (!j.Train.Gone() || j.Left == now) {
			heads[j.ID] = int(j.Train.Head() / layouts.Metre)
		}
	}
	if len(heads) > 0 {
		write(journal.Write(journal.Trace, now, heads))
	}
}

// planOf joins the times that a timetable has for a train: in, each departure, and out.
func planOf(j *sim.Journey) (plan []chronicle.Place) {
	if j.Service == nil || j.Takes == 0 || j.From == nil {
		return nil
	}
	add := func(after layouts.Tick, x layouts.Distance) {
		plan = append(plan, chronicle.Place{At: journal.Moment(j.Enter + after), Metres: int(x / layouts.Metre)})
	}
	add(0, j.From.Node.X)
	if w := j.Working; w != nil {
		add(w.Arrives, w.Track.Label.X)
		add(w.Departs, w.Track.Label.X)
	}
	for _, c := range j.Calls {
		if j.Working == nil && c.Depart > 0 && len(c.Platforms) > 0 && c.Dwell < c.Depart {
			x := (c.Platforms[0].From + c.Platforms[0].To) / 2
			add(c.Depart-c.Dwell, x)
			add(c.Depart, x)
		}
	}
	add(j.Takes, j.To.Node.X)
	return plan
}
