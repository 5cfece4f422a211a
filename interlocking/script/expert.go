package script

import (
	"maps"

	"tco/interlocking"
	"tco/interlocking/internal/expert"
	"tco/layouts"
)

const (
	// mostAtOnce bounds the steps that the expert takes in one second.
	mostAtOnce = 12
	// retryAfter passes before anything that was refused is tried or advised again.
	retryAfter = 20 * layouts.Second
)

// knowledge is what a session keeps beside the railway's expert.
type knowledge struct {
	// refused holds when each command was last refused.
	refused map[string]layouts.Tick
	// dealtWith is the news at which the expert last found nothing to do.
	dealtWith expert.News
	// The same advice is asked for every second, so this keeps what it reads as.
	texts memo[wordingKey, layouts.Text]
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

// expert returns the one that follows the railway, whether or not it is the dispatcher.
// One that is made late knows only what it sees then.
func (s *Session) expert() *expert.Expert {
	if s.knowledge == nil {
		s.knowledge = &knowledge{refused: map[string]layouts.Tick{}}
	}
	follower, _ := s.Sim.Seat()
	return follower
}

// noteAction lets the expert see what has come of an action. Only the dispatcher's own are refused to his face.
func (s *Session) noteAction(st Statement, refusal interlocking.Reason) {
	follower := s.expert()
	if refusal.Given() {
		s.knowledge.refused[st.Text] = s.Sim.Now()
	}
	if st.Role == AtPanel {
		follower.Learn(refusal)
	}
	follower.Look()
}

// commandFor returns a step's command, unless that has just been refused.
func (s *Session) commandFor(step expert.Step) (Statement, bool) {
	st := s.statementOf(step.Action)
	at, refused := s.knowledge.refused[st.Text]
	return st, !refused || s.Sim.Now()-at >= retryAfter
}

// stepExpert is called every second.
func (s *Session) stepExpert() {
	now := s.Sim.Now()
	if len(s.knowledge.refused) > 0 {
		maps.DeleteFunc(s.knowledge.refused, func(_ string, at layouts.Tick) bool { return now-at >= retryAfter })
	}
	if !s.Sim.ExpertDispatcher {
		if s.Routine.Delegated {
			s.stepRoutine()
		}
		return
	}
	follower := s.expert()
	if follower.Choosing() || now%expert.Glance != 0 && (!follower.Busy() || follower.News() == s.knowledge.dealtWith) {
		return
	}
	for range mostAtOnce {
		if !s.takeStep(follower.Steps()) {
			s.knowledge.dealtWith = follower.News()
			break
		}
	}
}

// takeStep does the most pressing thing. Like the automatic dispatcher's, that is no action of the user.
func (s *Session) takeStep(steps []expert.Step) bool {
	for _, step := range steps {
		if st, ok := s.commandFor(step); ok && !step.Advisory {
			why := st.act(s)
			s.look()
			s.noteAction(st, why)
			return true
		}
	}
	return false
}
