package lesson

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/layouts"
)

// noteLostRoutes keeps the trains that stand in a station without power. No signal vouches for their way afterwards.
func (r *Referee) noteLostRoutes() {
	s := r.session.Sim
	dead := func(segment *layouts.Segment) bool {
		station := segment.Section.Station
		return station != nil && s.Logic.Holds(layouts.Supplied{Station: station, State: layouts.Dead})
	}
	r.routeless = slices.DeleteFunc(r.routeless, func(t *field.Train) bool { return t.Gone() || !t.Halted() })
	for _, t := range s.Field.Trains() {
		if t.Halted() && !slices.Contains(r.routeless, t) && slices.ContainsFunc(t.Path(), dead) {
			r.routeless = append(r.routeless, t)
		}
	}
}

// judgeRestart wants the points ahead of such a train cranked or held, when it is told to go on.
func (r *Referee) judgeRestart(st script.Statement) {
	s, words := r.session.Sim, gist(st)
	if len(words) == 0 || words[0] != "drive" {
		return
	}
	for _, t := range r.routeless {
		if t.Halted() {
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
}

func (r *Referee) keptRight(p *layouts.Points, lie layouts.Lie) bool {
	s := r.session.Sim
	dead := s.Logic.Holds(layouts.Supplied{Station: p.Station, State: layouts.Dead})
	return s.Field.Blades(p) == lie && (s.Field.Cranked(p) || !dead && (s.Logic.Key(p) == lie || s.Logic.Locked(p) || s.Style == layouts.AR))
}
