package lesson

import (
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/layouts"
)

// dutiesGlance is how often the referee looks at what is owed.
const dutiesGlance = 2 * layouts.Second

// owing is a duty that is called for, and not done yet.
type owing struct {
	script.Advice
	since  layouts.Tick
	missed bool
}

// watchDuties times the duties that have a time. Each ends when the procedures no longer ask it, however that came about.
func (r *Referee) watchDuties() {
	now := r.session.Sim.Now()
	var owed []owing
	for _, a := range r.session.Duties() {
		if a.Within == 0 || !a.Owed || r.falseAlarm(a) {
			continue
		}
		o := owing{Advice: a, since: now}
		if at := slices.IndexFunc(r.owed, func(old owing) bool { return old.Goal == a.Goal }); at >= 0 {
			o = r.owed[at]
		}
		if !o.missed && now-o.since >= o.Within {
			o.missed = true
			r.noteDuty(o.Advice, choose(o.Critical, DutyMissed, DutyLate))
		}
		owed = append(owed, o)
	}
	r.owed = owed
}

// falseAlarm reports whether a report would be of something that is not broken, such as a track with a wagon on it.
func (r *Referee) falseAlarm(a script.Advice) bool {
	return a.Duty == "report" && !slices.ContainsFunc(r.session.Sim.Field.Faults(), func(f field.Fault) bool { return f.Subject() == a.Subject })
}

// closeDuties counts the critical duties that an exercise ends without.
func (r *Referee) closeDuties() {
	r.watchDuties()
	for _, o := range r.owed {
		if o.Critical && !o.missed {
			r.noteDuty(o.Advice, DutyUndone)
		}
	}
}

func (r *Referee) noteDuty(a script.Advice, rule Rule) {
	text := layouts.Text{English: a.Goal.English + ". " + a.Why.English, Dutch: a.Goal.Dutch + ". " + a.Why.Dutch}
	r.note(rule, interlocking.Event{Kind: interlocking.EventKind(a.Duty), Subject: a.Subject, Detail: interlocking.Reason{Cause: sim.Says, Why: text}})
}

func choose[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}

// emergency reports whether something is wrong on the way behind a signal, so that taking it back cannot wait.
func (r *Referee) emergency(s *layouts.Signal) bool {
	f := r.session.Sim.Field
	return slices.ContainsFunc(f.Faults(), func(fault field.Fault) bool { return f.Endangers(fault, s) })
}

func unstopped(t layouts.Text) layouts.Text {
	return layouts.Text{English: strings.TrimSuffix(t.English, "."), Dutch: strings.TrimSuffix(t.Dutch, ".")}
}
