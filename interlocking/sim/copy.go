package sim

import (
	"slices"

	"tco/layouts"
)

// Copy makes this railway the same as another of the same layout, but for its list of past events and who observes it.
// What is to happen later by After belongs to one railway, so the other must have none of that.
func (s *Sim) Copy(from *Sim) {
	if len(from.agenda) > 0 {
		panic("a railway with appointments cannot be copied")
	}
	s.Logic.Copy(from.Logic)
	s.Field.Copy(from.Field)
	s.ledger.Copy(from.ledger)
	s.Style, s.Seed, s.AutoStaff, s.AutoDispatcher = from.Style, from.Seed, from.AutoStaff, from.AutoDispatcher
	s.now, s.digest, s.totals, s.faultGap, s.mishaps = from.now, from.digest, from.totals, from.faultGap, slices.Clip(from.mishaps)
	s.events, s.agenda, s.expert, s.ExpertDispatcher = nil, nil, nil, from.ExpertDispatcher
	s.crew.Copy(from.crew)
	s.technician.Copy(from.technician)
	s.foreman.Copy(from.foreman)

	t := &s.traffic
	t.timetable, t.cursor, t.delays = from.traffic.timetable, from.traffic.cursor, from.traffic.delays
	t.active, t.admitted, t.offering = t.active[:0], from.traffic.admitted, from.traffic.offering
	t.tracks, t.replans = from.traffic.tracks, from.traffic.replans
	t.planned, t.planner = nil, nil
	clear(t.latest)
	for _, theirs := range from.traffic.active {
		s.register(s.copyJourney(theirs, from))
	}
	for id, theirs := range from.traffic.latest {
		if t.latest[id] == nil {
			s.traffic.remember(theirs) // it has gone, and changes no more
		}
	}
	s.phone.Copy(from.phone)
}

func (s *Sim) copyJourney(theirs *Journey, from *Sim) *Journey {
	j := *theirs
	j.plan, j.booking, j.refused = nil, nil, moment{}
	if at := slices.Index(from.Field.Trains(), j.Train); at >= 0 {
		j.Train = s.Field.Trains()[at]
	} else {
		j.Train = j.Train.Clone()
	}
	return &j
}

// Leap lets time pass to just before the interlocking's next timer, or a limit, if nothing can happen before that.
// It reports whether nothing can. What is done by the second, such as telephoning and the timetable, is left out.
func (s *Sim) Leap(limit layouts.Tick) bool {
	waiting := func(j *Journey) bool {
		return j.Entered == 0 && !j.Train.Gone() && s.traffic.admitted != s.Logic.Revision()
	}
	if !s.Field.AtRest() || len(s.agenda) > 0 || slices.ContainsFunc(s.traffic.active, waiting) || s.crew.Busy(s.AutoStaff) {
		return false
	}
	if to := min(s.Logic.Due(), limit) - 1; to > s.now {
		s.now = to
		s.Field.Step(to)
		s.Logic.Advance(to)
	}
	return true
}

// AppendState adds what tells this railway from another of its layout, but for times, speeds and places within a section.
func (s *Sim) AppendState(state []byte) []byte {
	state = s.Field.AppendState(s.Logic.AppendState(state))
	for _, j := range s.traffic.active {
		if j.Entered == 0 && !j.Train.Gone() {
			state = append(state, j.ID...)
		}
	}
	if s.AutoStaff {
		state = s.crew.AppendState(state)
	}
	return state
}
