package lesson

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/layouts"
)

// noteLostRoutes keeps the trains that stand in a station without power. No signal vouches for their way afterwards.
func (r *Referee) noteLostRoutes() {
	s := r.session.Sim
	dead := func(segment *layouts.Segment) bool {
		station := segment.Section.Station
		return station != nil && s.Logic.Holds(layouts.Supplied{Station: station, State: layouts.Dead})
	}
	for _, t := range s.Field.Trains() {
		if t.Halted() && !slices.Contains(r.routeless, t) && slices.ContainsFunc(t.Path(), dead) {
			r.routeless = append(r.routeless, t)
		}
	}
}

// judgeRestarts wants the points ahead of such a train cranked or held, when it goes on.
// Staff send their shunting moves on too, so it counts only if the dispatcher can have given the word.
func (r *Referee) judgeRestarts(byDispatcher bool) {
	s := r.session.Sim
	for _, t := range r.routeless {
		if t.Halted() || !byDispatcher {
			continue
		}
		way := s.Field.WayAhead(t, 1)
		for i := 1; i < len(way); i++ {
			turnout := way[i-1].End(t.Direction()).Turnout
			if turnout != nil && turnout.Points.Working == layouts.Central && !r.keptRight(turnout.Points, turnout.LieFor(way[i-1], way[i])) {
				r.note(RestartUnheld, interlocking.Event{Subject: t.ID.Ref(), Object: interlocking.PointsRef(turnout.Points)})
			}
		}
	}
	r.routeless = slices.DeleteFunc(r.routeless, func(t *field.Train) bool { return t.Gone() || !t.Halted() })
}

func (r *Referee) keptRight(p *layouts.Points, lie layouts.Lie) bool {
	s := r.session.Sim
	dead := s.Logic.Holds(layouts.Supplied{Station: p.Station, State: layouts.Dead})
	return s.Field.Blades(p) == lie && (s.Field.Cranked(p) || !dead && (s.Logic.Key(p) == lie || s.Logic.Locked(p) || s.Style == layouts.AR))
}
