package sim

import (
	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/timetable"
)

const (
	willFetch    interlocking.Cause = "will-fetch"
	notStranded  interlocking.Cause = "not-stranded"
	hasOwnDuty   interlocking.Cause = "has-own-duty"
	nowhereToPut interlocking.Cause = "nowhere-to-push"
)

// AskToFetch has a train without a destination go up behind a stranded one, to push it on to its neighbour.
func (s *Sim) AskToFetch(j, stranded *Journey) interlocking.Reason {
	switch why := (interlocking.Reason{Subject: stranded.ID.Ref()}); {
	case !stranded.present() || !s.isStranded(stranded):
		why.Cause = notStranded
		return why
	case stranded.Service == nil || stranded.Ends() || front(stranded.Train).Track == nil:
		why.Cause = nowhereToPut
		return why
	case !j.present() || j.Service != nil:
		return interlocking.Reason{Cause: hasOwnDuty, Subject: j.ID.Ref()}
	}
	j.Service = &timetable.Service{Kind: timetable.Other, To: stranded.To}
	if why := s.Plan(j, front(stranded.Train).Track); why.Given() {
		j.Service, j.plan = nil, nil
		return why
	}
	j.fetches = stranded.ID
	s.phone.Say(j.ID.Ref(), interlocking.Reason{Cause: willFetch, Subject: stranded.ID.Ref()})
	return s.Field.Proceed(j.Train, nil)
}

func (s *Sim) isStranded(j *Journey) bool {
	return s.Field.Has(field.Fault{Kind: field.StrandedTrain, Train: j.ID})
}

// fetched returns the stranded train that another is on its way to, or nil.
func (s *Sim) fetched(j *Journey) *Journey {
	if other := s.Journey(j.fetches); j.fetches != "" && other != nil && other.present() && s.isStranded(other) {
		return other
	}
	return nil
}
