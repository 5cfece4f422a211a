package lesson

import (
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/layouts"
)

const (
	// repeatGap makes the same mistake within this time count once: a route is several presses.
	repeatGap = layouts.Minute
	// aftermath is how long after a lapse something can still follow from it. It is assumed.
	aftermath = 10 * layouts.Minute
)

func (r *Referee) note(rule Rule, e interlocking.Event) { r.book(Mistake{Rule: rule, Event: e}) }

// book enters a mistake. One that follows from another costs only what it is worse, so that one lapse costs once.
func (r *Referee) book(m Mistake) {
	m.At = r.session.Sim.Now()
	if slices.Contains(r.allowed, m.Rule) || r.SkipNewRules && slices.Contains(newRules, m.Rule) {
		return
	}
	for i, earlier := range slices.Backward(r.mistakes) {
		switch age := m.At - earlier.At; {
		case age > aftermath:
		case age < repeatGap && m.repeats(earlier):
			return
		case !r.SkipDuties && r.follows(m, earlier):
			m.follow(earlier, i)
		}
	}
	r.mistakes = append(r.mistakes, m)
}

func (m *Mistake) follow(earlier Mistake, index int) {
	if paid := min(penalties[earlier.Rule], penalties[m.Rule]); paid > m.paid {
		m.paid, m.cause = paid, index+1
	}
}

// CauseOf returns the earlier mistake that one of the referee's follows from, and has partly or wholly been paid by.
func (r *Referee) CauseOf(m Mistake) (cause Mistake, follows bool) {
	if m.cause == 0 {
		return cause, false
	}
	return r.mistakes[m.cause-1], true
}

// runOutOfTime books the step at which a lesson ends. If that waits for a duty that has been missed, the two are one lapse.
func (r *Referee) runOutOfTime(step layouts.Text, waitsFor func(script.Advice) bool) {
	m := Mistake{Rule: Unfinished, Event: interlocking.Event{Detail: interlocking.Reason{Cause: sim.Says, Why: withoutFullStop(step)}}}
	for i, earlier := range r.mistakes {
		if slices.ContainsFunc(r.owed, func(o owing) bool { return o.missed && o.entry+1 == earlier.duty && waitsFor(o.Advice) }) {
			m.follow(earlier, i)
		}
	}
	r.book(m)
}

func (m Mistake) repeats(earlier Mistake) bool {
	switch {
	case m.Rule == metFaultyCrossing && earlier.Rule == Accident:
		return m.Subject == earlier.Subject && m.Object == earlier.Object
	case m.Rule != earlier.Rule:
		return false
	case m.Rule == groundless, m.Subject == earlier.Subject && m.Kind == earlier.Kind:
		return true
	}
	return m.At == earlier.At && m.Rule != Accident && m.Rule != falseReport && !m.metDanger()
}

// follows reports whether a mistake comes of an earlier one.
func (r *Referee) follows(m, earlier Mistake) bool {
	sameTrain := m.Subject == earlier.Subject && m.Subject.Kind == interlocking.ATrain
	switch {
	case earlier.Rule == PhoneIgnored:
		call, _ := r.DutyBehind(earlier)
		if duty, _ := r.DutyBehind(m); duty.Name == handOverDuty { // the relief's ring brings that duty
			return call.About == duty.About && duty.Since-call.Since <= dutiesGlance
		}
		told := func(ref interlocking.Ref) bool {
			return ref.Kind != "" && (ref == call.Message.Subject || ref == call.Message.Obstacle)
		}
		return (m.missedDuty() || m.metDanger()) && (told(m.Subject) || told(m.Object))
	case m.metDanger() && earlier.missedDuty():
		return sameTrain && earlier.Kind != routeDuty
	case m.metDanger():
		return sameTrain && (earlier.Rule == m.Rule || slices.Contains(dangers[m.Rule], earlier.Rule))
	case m.Rule == NoCrossingOrder && earlier.missedDuty():
		return sameTrain && m.Object == earlier.Object
	}
	return false
}

func (m Mistake) metDanger() bool {
	_, is := dangers[m.Rule]
	return is
}

func (m Mistake) missedDuty() bool {
	return m.Rule == DutyMissed || m.Rule == DutyLate || m.Rule == DutyUndone
}

func withoutFullStop(t layouts.Text) layouts.Text {
	return layouts.Text{English: strings.TrimSuffix(t.English, "."), Dutch: strings.TrimSuffix(t.Dutch, ".")}
}
