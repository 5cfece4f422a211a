package script

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/expert"
	"tco/layouts/source"
)

// Routine says who does the work of normal traffic in a drill.
type Routine struct {
	// Delegated is true while the computer does. Barred keeps it from that, in a shift that is scored on its routes.
	Delegated, Barred bool
}

const onlyInDrill interlocking.Cause = "only-in-drill"

func (p *parser) autoRoutes() action {
	delegated := source.OneOf(p.Words, "on", "off") == "on"
	p.about.Help = true
	return func(s *Session) interlocking.Reason {
		if s.Routine.Barred {
			return interlocking.Reason{Cause: onlyInDrill}
		}
		s.expert() // which follows the railway from here on
		s.Routine.Delegated = delegated
		return interlocking.Reason{}
	}
}

// isDelegated is true of what the computer can be left to do. The telephone is never that: answering it is noticing.
func isDelegated(step expert.Step) bool {
	return step.Routine && !step.Advisory && step.Part != expert.Notice
}

// stepsLeft lists the steps that are the dispatcher's own to take.
func (s *Session) stepsLeft() []expert.Step {
	steps := s.expert().Steps()
	if s.Routine.Delegated {
		return slices.DeleteFunc(steps, isDelegated)
	}
	return steps
}

// routineSteps lists the others. A train gets no route while the dispatcher owes it something, such as an order.
func (s *Session) routineSteps() []expert.Step {
	steps := s.expert().Steps()
	waits := func(step expert.Step) bool {
		return step.Subject.Kind == interlocking.ATrain && slices.ContainsFunc(steps, func(duty expert.Step) bool {
			return duty.Part == expert.Protect && duty.Subject == step.Subject
		})
	}
	return slices.DeleteFunc(slices.Clone(steps), func(step expert.Step) bool { return !isDelegated(step) || waits(step) })
}

// stepRoutine is called every second. It keeps its hands off while the dispatcher chooses a route, or hears a read-back.
func (s *Session) stepRoutine() {
	follower := s.expert()
	if s.Sim.Now()%expert.Glance != 0 || follower.Choosing() || follower.Line().ReadBack {
		return
	}
	for range mostAtOnce {
		if !s.takeStep(s.routineSteps()) {
			return
		}
	}
}
