package lesson

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/bilingual"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
)

// phonePatience is how long the telephone may ring, and alarmPatience how long with word of a danger.
const phonePatience, alarmPatience = 3 * layouts.Minute, layouts.Minute

var alarms = []interlocking.Cause{sim.CrossingFaulty, sim.SawPeople, sim.SawObstacle, field.Overran}

// IsAlarm reports whether a call must be answered within a minute.
func IsAlarm(call sim.PhoneCall) bool { return slices.Contains(alarms, call.Says.Cause) }

// ringingCall is a call that waits, and its place in the ledger.
type ringingCall struct {
	sim.PhoneCall
	entry int
}

// watchCalls times the telephone.
func (r *Referee) watchCalls() {
	s := r.session.Sim
	ringing := s.Ringing()
	if len(r.calls)+len(ringing) == 0 {
		return
	}
	r.calls = slices.DeleteFunc(r.calls, func(c ringingCall) bool {
		over := !slices.Contains(ringing, c.PhoneCall)
		if over {
			r.settle(c.entry)
		}
		return over
	})
	for _, call := range ringing {
		at := slices.IndexFunc(r.calls, func(c ringingCall) bool { return c.PhoneCall == call })
		if at < 0 {
			at, r.calls = len(r.calls), append(r.calls, ringingCall{call, r.enter(answering(call))})
			r.ledger[r.calls[at].entry].Message = call.Says
		}
		if s.Now()-call.Since == choose(!r.SkipDuties && IsAlarm(call), alarmPatience, phonePatience) {
			r.ledger[r.calls[at].entry].Missed = true
			r.book(Mistake{Rule: PhoneIgnored, Event: interlocking.Event{Subject: call.From}, duty: r.calls[at].entry + 1})
			r.dangers.known.hear(s, call.Says) // or it would pay not to answer
		}
	}
}

func answering(call sim.PhoneCall) script.Advice {
	return script.Advice{
		Duty: "answer", Subject: call.From, Statement: script.Statement{Text: "answer"},
		Goal: bilingual.Text(func(p *wording.Phrases) string { return p.Say("debrief.answer", p.Ref(call.From)) }),
		Why:  bilingual.Say("rule.phone-ignored"),
	}
}
