package script

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/expert"
	"tco/layouts"
)

const (
	// The expert looks for routes to set this often, and every second while something is wrong.
	expertsGlance = 5 * layouts.Second
	// mostAtOnce bounds what it does in one second.
	mostAtOnce = 12
	// retryAfter passes before anything that was refused is tried or advised again.
	retryAfter = 20 * layouts.Second
)

// knowledge is a session's expert, which follows the railway whether or not it is the dispatcher.
type knowledge struct {
	*expert.Expert
	// refused holds when each command was last refused.
	refused map[string]layouts.Tick
	// The same advice is asked for every second, so these keep what it reads as.
	statements memo[string, Statement]
	texts      memo[wordingKey, layouts.Text]
}

// memo remembers answers until there are too many.
type memo[K comparable, V any] map[K]V

func (m *memo[K, V]) get(key K, answer func() V) V {
	const most = 256
	value, known := (*m)[key]
	if !known {
		if *m == nil || len(*m) == most {
			*m = memo[K, V]{}
		}
		value = answer()
		(*m)[key] = value
	}
	return value
}

// expert returns the session's expert. One that is made late knows only what the panel shows.
func (s *Session) expert() *knowledge {
	if s.knowledge == nil {
		s.knowledge = &knowledge{Expert: expert.New(s.Sim), refused: map[string]layouts.Tick{}}
		s.knowledge.Look()
	}
	return s.knowledge
}

// acted is told of each action, the expert's own too.
func (k *knowledge) acted(st Statement, refused bool, now layouts.Tick) {
	if refused {
		k.refused[st.Text] = now
	}
	k.Follow()
}

// statementOf returns a step's command, unless that has just been refused, or the panel must be left alone.
func (s *Session) statementOf(step expert.Step) (Statement, bool) {
	command := step.Command
	switch c := step.Move.Control; {
	case c != nil:
		command = choose(c.Outside, "call shunter ", "") + MoveText(step.Move)
	case step.Form.Order != "":
		command = FormText(field.TrainID(step.Subject.Name), step.Form)
	}
	st := s.knowledge.statements.get(command, func() Statement {
		st, _ := s.Parse(command) // which is then no action
		return st
	})
	_, refused := s.knowledge.refused[st.Text]
	return st, st.IsAction() && !refused && (st.Role != AtPanel || !s.Sim.Logic.HandsOff().Given())
}

// stepExpert is called every second.
func (s *Session) stepExpert() {
	k, now := s.knowledge, s.Sim.Now()
	k.Look()
	for command, at := range k.refused {
		if now-at >= retryAfter {
			delete(k.refused, command)
		}
	}
	if !s.Sim.ExpertDispatcher || !k.Busy() && now%expertsGlance != 0 || s.Sim.Logic.Selection().Choice != "" {
		return
	}
	for i := 0; i < mostAtOnce && s.takeStep(); i++ {
		continue
	}
}

// takeStep does the most pressing thing. Like the automatic dispatcher's, that is no action of the user.
func (s *Session) takeStep() bool {
	for _, step := range s.knowledge.Steps() {
		if st, ok := s.statementOf(step); ok && !step.Advisory {
			why := st.act(s)
			s.Sim.Settle()
			s.Monitor.Look()
			s.knowledge.acted(st, why.Given(), s.Sim.Now())
			return true
		}
	}
	return false
}

// reportedFact is true once the technician has been called for a thing, in whatever words.
func (p *parser) reportedFact() Condition {
	suspect, concerns := p.suspect()
	return stateIs("reported", func(s *Session) string {
		for _, r := range s.Sim.Reports() {
			if r.Suspect == suspect && suspect.Kind != interlocking.AStaff || slices.ContainsFunc(supplies(s.Sim.Layout), func(f field.Fault) bool { return concerns(f) && r.Concerns(f) }) ||
				slices.ContainsFunc(r.Found, concerns) {
				return "reported"
			}
		}
		return "not reported"
	})
}

// supplies lists the faults that are named by their kind, with a station.
func supplies(l *layouts.Layout) (faults []field.Fault) {
	for _, s := range l.Stations.All {
		faults = append(faults, field.Fault{Kind: field.PowerFailure, Station: s}, field.Fault{Kind: field.TransmissionFailure, Station: s})
	}
	return faults
}

// storingFact is true from when a storing can be noticed until all is put back.
func storingFact() Condition {
	return stateIs("storing", func(s *Session) string {
		return choose(s.Unsettled(), "storing", "normal working")
	})
}
