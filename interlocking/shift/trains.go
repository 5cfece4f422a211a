package shift

import (
	"slices"

	"tco/interlocking/field"
	"tco/interlocking/internal/journal"
	"tco/interlocking/sim"
	"tco/interlocking/timetable"
	"tco/layouts"
)

// trainState is the content of a train record. Number and Due together tell which train it is.
type trainState struct {
	Number field.TrainID  `json:"number"`
	Kind   timetable.Kind `json:"kind,omitempty"`
	For    string         `json:"for,omitempty"`
	Due    journal.Moment `json:"due,omitzero"`
	In     journal.Moment `json:"in,omitzero"`
	Out    journal.Moment `json:"out,omitzero"`
	// Timed is true if there is a plan to be Late on.
	Timed   bool `json:"timed,omitempty"`
	Late    int  `json:"seconds_late,omitempty"`
	Gone    bool `json:"gone,omitempty"`
	Wrecked bool `json:"wrecked,omitempty"`
	// Astray is the wrong neighbour that it left for.
	Astray string `json:"astray,omitempty"`
}

// headsInMetres is the content of a trace record.
type headsInMetres map[field.TrainID]int

func stateOf(j *sim.Journey, now layouts.Tick) trainState {
	state := trainState{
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

func (p precision) round(state trainState) trainState {
	state.Late /= int(p)
	return state
}

// trainWatch records each train when its state changes, until it has gone.
type trainWatch struct {
	following []*sim.Journey
	recorded  map[*sim.Journey]trainState
}

func (w *trainWatch) record(s *sim.Sim, p precision, trace bool, write func(string)) {
	w.followNew(s)
	for _, j := range w.following {
		if state := stateOf(j, s.Now()); p.round(state) != p.round(w.recorded[j]) {
			w.recorded[j] = state
			write(journal.Write(journal.Train, s.Now(), state))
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
		w.recorded = map[*sim.Journey]trainState{}
	}
	for _, j := range s.Journeys() {
		if _, known := w.recorded[j]; !known && !j.Train.Gone() {
			w.following, w.recorded[j] = append(w.following, j), trainState{}
		}
	}
}

func (w *trainWatch) trace(now layouts.Tick, write func(string)) {
	heads := headsInMetres{}
	for _, j := range w.following {
		if j.Entered > 0 && (!j.Train.Gone() || j.Left == now) {
			heads[j.ID] = int(j.Train.Head() / layouts.Metre)
		}
	}
	if len(heads) > 0 {
		write(journal.Write(journal.Trace, now, heads))
	}
}
