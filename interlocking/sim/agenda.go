package sim

import (
	"slices"

	"tco/layouts"
)

// appointment is something that will happen by itself.
type appointment struct {
	at layouts.Tick
	do func()
}

// After has something done when some time has passed, or at once.
func (s *Sim) After(wait layouts.Tick, do func()) {
	if wait == 0 {
		do()
		return
	}
	at := slices.IndexFunc(s.agenda, func(a appointment) bool { return a.at > s.now+wait })
	if at < 0 {
		at = len(s.agenda)
	}
	s.agenda = slices.Insert(s.agenda, at, appointment{s.now + wait, do})
}

func (s *Sim) keepAppointments() {
	for len(s.agenda) > 0 && s.agenda[0].at <= s.now {
		due := s.agenda[0]
		s.agenda = s.agenda[1:]
		due.do()
	}
}
