package lesson

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/layouts"
)

const (
	// dutiesGlance is how often the referee looks at what is owed.
	dutiesGlance = 2 * layouts.Second
	// routeTime is how long a practical exam lets a train go without the route that it could have.
	routeTime = 10 * layouts.Minute
	// notEntered is the entry of a duty that is not in the ledger. A route gets there only when it is late.
	notEntered = -1
	// The names of the duties that the referee treats apart.
	routeDuty, reportDuty, handOverDuty = "route", "report", "hand-over"
)

// dutyID is what a duty is known by, however it is worded.
type dutyID struct {
	name            string
	subject, object interlocking.Ref
}

func idOf(a script.Advice) dutyID { return dutyID{a.Duty, a.Subject, a.Object} }

// owing is a duty that is called for, and not done yet.
type owing struct {
	script.Advice
	since  layouts.Tick
	missed bool
	entry  int
}

func (r *Referee) timedDuties() []script.Advice {
	var all []script.Advice
	if r.practical {
		all = r.session.Advice()
	} else {
		all = r.session.Duties()
	}
	all = append(all, r.session.WorkplaceDuties()...)
	for i, a := range all {
		if r.practical && a.Duty == routeDuty {
			all[i].Within, all[i].Owed, all[i].Critical = routeTime, true, true
		}
	}
	return slices.DeleteFunc(all, func(a script.Advice) bool { return a.Within == 0 || !a.Owed || r.falseAlarm(a) })
}

// watchDuties times the duties that have a time. Each ends when the procedures no longer ask it, however that came about.
func (r *Referee) watchDuties() {
	now := r.session.Sim.Now()
	var owed []owing
	for _, a := range r.timedDuties() {
		same := func(o owing) bool { return idOf(o.Advice) == idOf(a) }
		if slices.ContainsFunc(owed, same) {
			continue
		}
		o := owing{Advice: a, since: now, entry: notEntered}
		if at := slices.IndexFunc(r.owed, same); at >= 0 {
			o = r.owed[at]
			r.owed = slices.Delete(r.owed, at, at+1)
		} else if !a.Routine {
			o.entry = r.enter(a)
		}
		if !o.missed && now-o.since >= o.Within {
			r.miss(&o, choose(o.Critical, DutyMissed, DutyLate))
		}
		owed = append(owed, o)
	}
	for _, over := range r.owed {
		if over.entry != notEntered {
			r.settle(over.entry)
		}
	}
	r.owed = owed
}

func (r *Referee) miss(o *owing, rule Rule) {
	if o.entry == notEntered {
		o.entry = r.enter(o.Advice)
	}
	o.missed, r.ledger[o.entry].Missed, r.ledger[o.entry].Since = true, true, o.since
	text := layouts.Text{English: o.Goal.English + ". " + o.Why.English, Dutch: o.Goal.Dutch + ". " + o.Why.Dutch}
	r.book(Mistake{Rule: rule, duty: o.entry + 1, Event: interlocking.Event{
		Kind: interlocking.EventKind(o.Duty), Subject: o.Subject, Object: o.Object, Detail: interlocking.Reason{Cause: sim.Says, Why: text},
	}})
}

// falseAlarm reports whether a report would be of something that is not broken, such as a track with a wagon on it.
func (r *Referee) falseAlarm(a script.Advice) bool {
	return a.Duty == reportDuty && !slices.ContainsFunc(r.session.Sim.Field.Faults(), a.Statement.Concerns)
}

// closeDuties counts the critical duties that an exercise ends without.
func (r *Referee) closeDuties() {
	r.watchDuties()
	for i, o := range r.owed {
		if o.Critical && !o.missed && !o.Routine {
			r.miss(&r.owed[i], DutyUndone)
		}
	}
}

func choose[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}
