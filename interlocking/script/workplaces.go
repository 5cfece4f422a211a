package script

import (
	"tco/interlocking"
	"tco/interlocking/internal/bilingual"
	"tco/layouts"
	"tco/layouts/source"
)

// WorkplaceDuty names the duty of a person at a workplace outside.
const WorkplaceDuty = "workplace"

// taskTime is what such a person gets for all the moves of one task. It is assumed.
const taskTime = 3 * layouts.Minute

const notOutside interlocking.Cause = "not-outside"

// staffAt reads the rest of `staff at PLACE by NAME` and `staff at PLACE auto`.
func (p *parser) staffAt() action {
	place := source.Pick(p.Words, layouts.WantWorkplace, &p.layout.Workplaces)
	var name string
	if source.OneOf(p.Words, "by", "auto") == "by" {
		name = source.Printable(p.Typed(wantName))
	}
	p.about.Workplace = place
	return func(s *Session) interlocking.Reason {
		if place.ByDispatcher {
			return interlocking.Reason{Cause: notOutside, Subject: interlocking.Label(place.Name)}
		}
		s.Sim.SetWorker(place, name)
		return interlocking.Reason{}
	}
}

// AdviceAt lists the moves that the person at a workplace has to make now, in order. They all have the same Why.
func (s *Session) AdviceAt(place *layouts.Workplace) (all []Advice) {
	task := s.Sim.TaskAt(place)
	for _, job := range task.Jobs {
		why := job.Why
		switch {
		case task.To != nil:
			why = bilingual.Say("place.shunt", string(task.Train), task.To.Name)
		case task.Train != "":
			why = bilingual.Say("place.shunted", string(task.Train))
		case why == layouts.Text{}:
			why = bilingual.Say("place.due", place.Name)
		}
		st, _ := s.Parse(jobText(job)) // the layout has read the same words
		all = append(all, Advice{Duty: WorkplaceDuty, Goal: layouts.Text{English: st.Text}, Why: why, Statement: st})
	}
	return all
}

func jobText(job layouts.Job) string {
	switch {
	case job.Control == nil:
		return "throw " + source.Quote(job.Throw.Points.Name) + " " + job.Throw.Lie.String()
	case job.Control.Kind == layouts.Button && job.Position == layouts.On && !job.Press:
		return "hold " + source.Quote(job.Control.Name)
	}
	return MoveText(job.ControlPosition)
}

// WorkplaceDuties has one for each person outside who has a task. It is not owed while its next move has just been refused.
func (s *Session) WorkplaceDuties() (all []Advice) {
	for _, place := range s.Sim.Layout.Workplaces.All {
		moves := s.AdviceAt(place)
		if moves == nil {
			continue
		}
		duty, last := moves[0], moves[len(moves)-1].Statement.Text
		duty.Goal, duty.Within, duty.Owed = bilingual.Say("place.goal", place.Name, last), taskTime, true
		duty.Subject, duty.Object = interlocking.Label(place.Name), interlocking.Label(last)
		if s.knowledge != nil {
			_, refused := s.knowledge.refused[duty.Statement.Text]
			duty.Owed = !refused
		}
		all = append(all, duty)
	}
	return all
}
