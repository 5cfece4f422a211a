package lesson

import (
	"slices"
	"strconv"

	"tco/interlocking"
	"tco/interlocking/script"
	"tco/layouts"
)

// Duty is one occasion on which something had to be done in a given time.
type Duty struct {
	// Name is that in the procedures, or "answer" for a call.
	Name      string
	Goal, Why layouts.Text
	// Since is when it was called for, and Done when it no longer was, or 0.
	Since, Done      layouts.Tick
	Critical, Missed bool
	// ByOther is true if the expert or the instructor has done it.
	ByOther bool
	// About is what it is done to, and Command how the expert would do it.
	About   interlocking.Ref
	Command string
	// Message is what a caller has to say.
	Message interlocking.Reason
}

// Met reports whether the dispatcher has done it in time.
func (d Duty) Met() bool { return d.Done > 0 && !d.Missed && !d.ByOther }

// Duties lists those so far, in the order in which they came up.
func (r *Referee) Duties() []Duty { return slices.Clone(r.ledger) }

// DutyBehind returns the duty whose missing is one of the referee's mistakes.
func (r *Referee) DutyBehind(m Mistake) (d Duty, missed bool) {
	if m.duty == 0 {
		return d, false
	}
	return r.ledger[m.duty-1], true
}

func (r *Referee) enter(a script.Advice) int {
	r.ledger = append(r.ledger, Duty{
		Name: a.Duty, Goal: a.Goal, Why: a.Why, Since: r.session.Sim.Now(), Critical: a.Critical,
		About: a.Subject, Command: a.Statement.Text,
	})
	return len(r.ledger) - 1
}

func (r *Referee) settle(entry int) {
	r.ledger[entry].Done, r.ledger[entry].ByOther = r.session.Sim.Now(), r.session.Sim.ExpertDispatcher || r.session.Actor == script.TheInstructor
}

// judgeShare sets the duties that are not critical, and were met, against the minor mistakes.
func (r *Referee) judgeShare(least int) {
	met, lapses := 0, 0
	for _, d := range r.ledger {
		if d.Met() && !d.Critical {
			met++
		}
	}
	for _, m := range r.mistakes {
		if !m.Serious() && m.Penalty() > 0 {
			lapses++
		}
	}
	if 100*met < least*(met+lapses) {
		share, asked := strconv.Itoa(100*met/(met+lapses)), strconv.Itoa(least)
		r.note(tooManyLapses, interlocking.Event{Subject: interlocking.Label(share), Object: interlocking.Label(asked)})
	}
}
