package sim

import (
	"slices"

	"tco/layouts"
)

// appointment is something that will happen by itself.
type appointment struct {
	at layouts.Tick
	// early puts it before the field's own step.
	early bool
	do    func()
}

// After has something done when some time has passed, or at once.
func (s *Sim) After(wait layouts.Tick, do func()) {
	if wait == 0 {
		do()
		return
	}
	s.appoint(appointment{at: s.now + wait, do: do})
}

// Within has work in the field done just before some time is up, and so before a battery runs out or ice forms at that moment.
func (r railway) Within(wait layouts.Tick, do func()) {
	r.appoint(appointment{at: r.now + wait, early: true, do: func() {
		if do(); r.fieldChanged() {
			r.update()
		}
	}})
}

func (s *Sim) appoint(a appointment) {
	at := slices.IndexFunc(s.agenda, func(other appointment) bool { return other.at > a.at || other.at == a.at && a.early && !other.early })
	if at < 0 {
		at = len(s.agenda)
	}
	s.agenda = slices.Insert(s.agenda, at, a)
}

func (s *Sim) keepAppointments(onlyEarly bool) {
	for len(s.agenda) > 0 && s.agenda[0].at <= s.now && (s.agenda[0].early || !onlyEarly) {
		due := s.agenda[0]
		s.agenda = s.agenda[1:]
		due.do()
	}
}
