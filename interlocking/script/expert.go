package script

import (
	"tco/interlocking"
	"tco/interlocking/internal/expert"
	"tco/layouts"
)

const (
	// The expert looks for routes to set this often, and every second while something is wrong.
	expertsGlance = 5 * layouts.Second
	// mostAtOnce bounds what it does in one second.
	mostAtOnce = 12
	// retryAfter passes before it tries again what was refused.
	retryAfter = 20 * layouts.Second
)

// Advice is something that a dispatcher should do now, in the words of the storing procedures.
type Advice struct {
	// Duty names it, as assets/procedures does.
	Duty      string
	Goal, Why string
	// Danger is true if it protects a train.
	Danger bool
	// Statement is one way to do it.
	Statement Statement
	// Within, unless 0, is the time allowed once Owed is true. To miss that for a Critical duty fails an exercise.
	Within         layouts.Tick
	Owed, Critical bool
	Subject        interlocking.Ref
}

// knowledge is a session's expert, which follows the railway whether or not it is the dispatcher.
type knowledge struct {
	*expert.Expert
	// refused holds when each command was last refused.
	refused map[string]layouts.Tick
}

// expert returns the session's expert. One that is made late knows only what the panel shows.
func (s *Session) expert() *knowledge {
	if s.knowledge == nil {
		s.knowledge = &knowledge{expert.New(s.Sim), map[string]layouts.Tick{}}
		s.knowledge.Look()
	}
	return s.knowledge
}

// Advice lists what the procedures ask now, danger first, and then the routes that trains need.
func (s *Session) Advice() (all []Advice) {
	for _, step := range s.expert().Steps() {
		if st, err := s.Parse(step.Command); err == nil {
			all = append(all, Advice{
				Duty: step.Name, Goal: step.Say(step.Goal, s.Phrases), Why: step.Say(step.Why, s.Phrases), Danger: step.Part == expert.Protect, Statement: st,
				Within: step.Within, Owed: !step.Idle, Critical: step.Critical, Subject: step.Subject,
			})
		}
	}
	return all
}

// stepExpert is called every second.
func (s *Session) stepExpert() {
	k, now := s.knowledge, s.Sim.Now()
	k.Look()
	if !s.Sim.ExpertDispatcher || !k.Busy() && now%expertsGlance != 0 || s.Sim.Logic.Selection().Choice != "" {
		return
	}
	for command, at := range k.refused {
		if now-at >= retryAfter {
			delete(k.refused, command)
		}
	}
	for i := 0; i < mostAtOnce && s.takeStep(); i++ {
		continue
	}
}

// takeStep does the most pressing thing that has not just been refused. Like the automatic dispatcher's, it is no action of the user.
func (s *Session) takeStep() bool {
	k := s.knowledge
	for _, step := range k.Steps() {
		if _, refused := k.refused[step.Command]; refused {
			continue
		}
		st, err := s.Parse(step.Command)
		if err != nil || st.act(s).Given() {
			k.refused[step.Command] = s.Sim.Now()
		}
		s.Sim.Settle()
		s.Monitor.Look()
		k.Follow()
		return true
	}
	return false
}

func (s *Session) showAdvice() {
	all := s.Advice()
	if len(all) == 0 {
		s.print(s.Phrases.Say("script.no-advice"))
		return
	}
	s.print(s.Phrases.Say("script.advice", all[0].Why, all[0].Goal, all[0].Statement.Text))
}

// reportedFact is true once the technician has been called for a thing.
func (p *parser) reportedFact() Condition {
	suspect, _ := p.suspect()
	return stateIs("reported", func(s *Session) string {
		for _, r := range s.Sim.Reports() {
			if r.Suspect == suspect {
				return "reported"
			}
		}
		return "not reported"
	})
}
