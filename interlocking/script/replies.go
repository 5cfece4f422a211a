package script

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/source"
)

// askAgain passes before staff who have been told no put their question again. It is assumed.
const askAgain = 5 * layouts.Minute

const noQuestion interlocking.Cause = "no-question"

// Question returns the duty of the layout whose question has just been put on the telephone, or nil.
func Question(l *layouts.Layout, said interlocking.Reason) *layouts.Duty {
	for _, d := range l.Duties {
		if d.Yes.Control != nil && said.Cause == sim.Says && said.Why == d.Say {
			return d
		}
	}
	return nil
}

func (p *parser) reply() action {
	agrees := source.OneOf(p.Words, "yes", "no") == "yes"
	p.answeredBy(interlocking.Cause(choose(agrees, "ack-yes", "ack-no")))
	return func(s *Session) interlocking.Reason {
		railway, line := s.Sim, s.Sim.Telephone()
		d := Question(railway.Layout, line.Said)
		switch {
		case railway.Reply(agrees):
		case d == nil:
			return interlocking.Reason{Cause: noQuestion}
		case agrees:
			if why := railway.Work(d.Yes.Control, d.Yes.Position); why.Given() {
				return why
			}
		default:
			railway.After(askAgain, func() {
				if railway.Logic.Holds(d.When) {
					railway.Ring(line.With, line.Said)
				}
			})
		}
		railway.HangUp()
		return interlocking.Reason{}
	}
}

// Acknowledged lists the latest answers to messages that are carried out without an event. The list never changes afterwards.
func (s *Session) Acknowledged() []interlocking.Event { return slices.Clip(s.acknowledged) }

func (s *Session) acknowledge(st Statement, onTheLine interlocking.Ref) {
	const kept = 200
	if st.answer.Cause == "" {
		return
	}
	who := onTheLine
	if st.Train != "" {
		who = st.Train.Ref()
	}
	answer := interlocking.Event{At: s.Sim.Now(), Kind: sim.Spoke, Subject: who, Detail: st.answer}
	s.acknowledged = append(slices.Clip(s.acknowledged[max(len(s.acknowledged)-kept, 0):]), answer)
}

// answeredBy notes what is said back to a message.
func (p *parser) answeredBy(cause interlocking.Cause) { p.about.answer.Cause = cause }
