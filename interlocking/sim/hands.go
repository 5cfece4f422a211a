package sim

import (
	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/plain"
	"tco/interlocking/internal/search"
	"tco/interlocking/internal/seat"
	"tco/layouts"
)

// do carries out what the computer's dispatcher has chosen.
func (s *Sim) do(action seat.Action) (why interlocking.Reason) {
	switch a := action.(type) {
	case seat.SetRoute:
		why = s.SetRoute(a.Request)
		s.did(a, why)
	case seat.Cancel:
		return s.Cancel(a.Signal)
	case seat.TurnKey:
		why = s.Logic.TurnKey(a.Points, a.Lie)
		s.did(a, why)
	case seat.Work:
		why = s.workOrSend(a)
		s.did(a, why)
	case seat.Acknowledge:
		s.Logic.Acknowledge(a.Announcement)
	case seat.Remind:
		s.Logic.Remind(a.Control, !a.Off)
	case seat.ReplaceLamp:
		for _, lamp := range s.Field.DeadLamps() {
			if lamp.Name == a.Lamp.Name { // one name can cover several
				s.Field.Repair(field.Fault{Kind: field.DeadLamp, Lamp: lamp})
			}
		}
		s.Report(LampReplaced, interlocking.LampRef(a.Lamp), interlocking.Ref{})
	default:
		return s.telephone(action)
	}
	return why
}

func (s *Sim) did(action seat.Action, why interlocking.Reason) {
	if s.expert != nil {
		s.expert.Did(action, why.Given())
	}
}

func (s *Sim) workOrSend(a seat.Work) interlocking.Reason {
	c := a.Control
	work := func() interlocking.Reason {
		if c.Kind == layouts.Button && a.Position == layouts.On && c.Hold == 0 && !a.Held {
			return s.press(c)
		}
		return s.Work(c, a.Position)
	}
	if !c.Outside {
		return work()
	}
	s.CallShunter(func() interlocking.Reason {
		why := work()
		if c.Hold > 0 && !why.Given() {
			s.After(c.Hold+layouts.Second, func() { s.Work(c, layouts.Off) })
		}
		return why
	})
	return interlocking.Reason{}
}

func (s *Sim) telephone(action seat.Action) interlocking.Reason {
	switch a := action.(type) {
	case seat.Answer:
		return s.Answer()
	case seat.Confirm:
		return s.Confirm()
	case seat.Correct:
		return s.Correct()
	case seat.Dictate:
		return s.DictateAll(s.Journey(field.TrainID(a.Train)), plain.Forms(a))
	case seat.Tell:
		return s.tell(s.Journey(field.TrainID(a.Train)), a.Request)
	case seat.Fetch:
		return s.AskToFetch(s.Journey(field.TrainID(a.Locomotive)), s.Journey(field.TrainID(a.Stranded)))
	case seat.Report:
		name, scope := search.At(s.Layout, a.Place)
		s.ReportSymptom(name, field.FaultKind(a.Symptom), scope)
	case seat.Crank:
		s.CallShunter(func() interlocking.Reason { return s.Field.Crank(a.Points, a.Lie) })
	case seat.Hold:
		s.CallNeighbour(a.Neighbour, !a.Off)
	case seat.Warn:
		return s.WarnNeighbour(a.Neighbour, a.Danger, !a.Off)
	case seat.AskTrack:
		return s.AskForTrack(a.Track, field.TrainID(a.Train), !a.Off)
	case seat.TellBlocked:
		return s.TellBlocked(a.Track, !a.Off)
	case seat.TellPost:
		return s.TellPost(a.Crossing.Keeper(), a.Crossing, !a.Sound)
	case seat.Reply:
		s.Reply(a.Yes)
	case seat.Grant:
		return s.Grant(a.Track, (a.Until-a.Until%layouts.Minute)%layouts.Day)
	case seat.TakeBack:
		return s.TakeBack(a.Track)
	}
	return interlocking.Reason{}
}

func (s *Sim) tell(j *Journey, request seat.Request) interlocking.Reason {
	switch request {
	case seat.Halt:
		return s.Field.Halt(j.Train)
	case seat.GoOn:
		return s.Field.Proceed(j.Train, nil)
	case seat.Couple:
		return s.AskToCouple(j)
	case seat.Reverse:
		return s.AskToReverse(j)
	}
	return s.AskWhy(j)
}
