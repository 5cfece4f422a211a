package sim

import (
	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/planning"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

// Advice is the next route that a timetabled train needs.
type Advice struct {
	Train field.TrainID
	// Bound is the neighbour that the train must go to.
	Bound string
	interlocking.Request
	// Distance is from the train to the signal.
	Distance layouts.Distance
	// Early is true if the train has a call to finish first, for which the route need not stand.
	Early bool
	// Obstacle is why the route is best not set now.
	Obstacle interlocking.Reason
}

// Advise looks ahead of a train for the first signal without a route. There is no advice while another train is nearer to that signal.
// It goes by where the trains really are, which the dispatcher cannot.
func (s *Sim) Advise(j *Journey) (Advice, bool) {
	a, ok := s.planner().Advise(s.planned(j))
	if !ok {
		return Advice{}, false
	}
	return adviceFor(j, a), true
}

// seatsAdvice is Advise by the dispatcher's worksheet, if one is being kept.
func (s *Sim) seatsAdvice(j *Journey) (Advice, bool) {
	if s.expert == nil {
		return s.Advise(j)
	}
	if t := s.expert.Train(terms.TrainID(j.ID)); t != nil && j.present() {
		if a, ok := s.expert.Planner.Advise(t.Planned); ok {
			return adviceFor(j, a), true
		}
	}
	return Advice{}, false
}

// Ways is Advise for every track by which the train can still get where it must, the planned one first.
func (s *Sim) Ways(j *Journey) (all []Advice) {
	for _, a := range s.planner().Ways(s.planned(j)) {
		all = append(all, adviceFor(j, a))
	}
	return all
}

func adviceFor(j *Journey, a planning.Advice) Advice {
	return Advice{j.ID, j.To.Neighbour, a.Request, a.Distance, a.Early, a.Obstacle}
}

// Reaches reports whether a train can still get where it must from a track.
func (s *Sim) Reaches(j *Journey, track *layouts.Track, d layouts.Direction) bool {
	return planning.Reaches(s.planned(j), track, d)
}
