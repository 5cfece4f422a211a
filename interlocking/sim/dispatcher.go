package sim

import (
	"slices"

	"tco/layouts"
)

const (
	// The automatic dispatcher looks at the panel this often.
	glance = 5 * layouts.Second
	// settingDistance sets a route early enough for the driver to see only green.
	settingDistance = 4 * layouts.Kilometre
	// patience is how long a train may stand before it is sent by another track.
	patience = 3 * layouts.Minute
)

// playDispatcher works the timetable through the same buttons as the user.
func (s *Sim) playDispatcher() {
	if !s.AutoDispatcher || s.now%glance != 0 || s.Logic.Selection().Choice != "" {
		return
	}
	for _, a := range s.Layout.Announcements.All {
		s.Logic.Acknowledge(a)
	}
	if s.ExpertDispatcher {
		return
	}
	s.Answer()
	for _, j := range s.traffic.active {
		if signal := s.firstUnset(j); signal != nil && j.Train.Direction().Along(j.Train.Head(), signal.Node.X) <= settingDistance {
			s.dispatch(j, signal)
		}
	}
}

// dispatch sets a route only when it can clear, so no route ever waits with its points locked.
func (s *Sim) dispatch(j *Journey, signal *layouts.Signal) {
	if !slices.ContainsFunc(signal.Routes, func(r *layouts.Route) bool { return r.StopDoor != nil }) && s.callsFirst(j, signal.Approach().Track) {
		return
	}
	moves := s.movesFrom(j, signal)
	if held, since := j.Train.HeldAt(); held != signal || s.now-since < patience {
		moves = moves[:min(len(moves), 1)]
	}
	for i, move := range moves {
		if i > 0 && move.Against() {
			continue // a train on the left track could meet one that it cannot pass
		}
		a := s.adviceFor(j, signal, move.Hop)
		if !a.Early && !a.Obstacle.Given() {
			s.SetRoute(a.Request)
			return
		}
	}
}
