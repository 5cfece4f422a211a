package account

import (
	"slices"
	"sort"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/chronicle"
	"tco/interlocking/lesson"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/source"
)

// near is how long before or after a mistake something can still belong to it. It is assumed.
const near = 10 * layouts.Minute

// moment is a fact with a time. The book has it as {name}, and its time as {name-at}. The zero one is not on record.
type moment struct {
	at   layouts.Tick
	text string
}

func (m moment) say(time bool) string {
	switch {
	case m.at == 0:
		return ""
	case time:
		return m.at.Clock()
	}
	return strings.TrimSuffix(source.Printable(m.text), ".")
}

var moments = map[string]func(teller) moment{
	// What was done.
	"action":      func(t teller) moment { return t.lastAction(0, func(action) bool { return true }) },
	"cause":       func(t teller) moment { return t.lastAction(t.At, t.caused) },
	"meantime":    func(t teller) moment { return t.lastAction(t.since(), func(action) bool { return true }) },
	"ordered":     func(t teller) moment { return t.objectOf(t.before(t.At-near, is(field.OrderGiven, t.train()))) },
	"told":        func(t teller) moment { return t.lastAction(t.At-near, t.sendsOn) },
	"worked":      func(t teller) moment { return t.lastAction(0, t.works) },
	"set":         func(t teller) moment { return t.time(t.before(0, is(interlocking.RouteWasSet, t.About))) },
	"granted":     func(t teller) moment { return t.time(t.before(0, is(sim.TrackGranted, t.Object))) },
	"route-there": func(t teller) moment { return t.subjectOf(t.before(t.At-near, t.leadsThere)) },

	// What was said.
	"call":      func(t teller) moment { return t.words(t.tellingCall()) },
	"read-back": func(t teller) moment { return t.words(t.before(t.At-near, is(sim.Spoke, t.About), readsBack)) },
	"driver":    func(t teller) moment { return t.words(t.before(t.At-near, is(sim.Spoke, t.train()), tellsWhere)) },
	"all-clear": func(t teller) moment { return t.words(t.before(0, says(sim.TrackIsClear, t.About))) },
	"found":     func(t teller) moment { return t.words(t.after(t.shift.end, says(sim.FoundNothing, t.About))) },
	"rang":      func(t teller) moment { return moment{at: t.unansweredSince()} },
	"answered":  func(t teller) moment { return t.time(t.answer()) },

	// What came afterwards.
	"accident": func(t teller) moment { return t.whole(t.after(t.At+near, t.befalls)) },
	"braked": func(t teller) moment {
		return t.time(t.after(t.At+layouts.Minute, is(field.TrainBrakesHard, t.train())))
	},
	"next-order": func(t teller) moment { return t.objectOf(t.after(t.shift.end, is(field.OrderGiven, t.train()))) },
	"entered":    func(t teller) moment { return t.subjectOf(t.after(t.shift.end, t.entersWorks)) },
	"held": func(t teller) moment {
		return t.objectOf(t.before(t.since()-near, is(field.TrainHeld, t.train()), t.atItsSignal))
	},
	"settled":  func(t teller) moment { return moment{at: layouts.Tick(t.duty().Done)} },
	"reported": func(t teller) moment { return moment{at: layouts.Tick(t.faultThere().Reported)} },
	"mended":   func(t teller) moment { return moment{at: layouts.Tick(t.faultThere().Mended)} },
}

type test = func(interlocking.Event) bool

func is(kind interlocking.EventKind, subject interlocking.Ref) test {
	return func(e interlocking.Event) bool { return e.Kind == kind && e.Subject == subject }
}

func says(cause interlocking.Cause, subject interlocking.Ref) test {
	return func(e interlocking.Event) bool {
		return e.Kind == sim.Spoke && e.Detail.Cause == cause && e.Detail.Subject == subject
	}
}

func readsBack(e interlocking.Event) bool { return strings.HasPrefix(string(e.Detail.Cause), "reads-") }

func tellsWhere(e interlocking.Event) bool {
	return e.Detail.Obstacle.Kind == interlocking.ASignal && !readsBack(e) || e.Detail.Owner.Kind == interlocking.ASignal
}

func (a *Account) befalls(e interlocking.Event) bool {
	place, _ := a.Place()
	return field.IsAccident(e.Kind) && (e.Subject == a.train() || e.Object == a.train() || a.train().Kind == "" && e.Object == place)
}

func (a *Account) entersWorks(e interlocking.Event) bool {
	return e.Kind == sim.EnteredWorks && e.Object == a.About
}

func (a *Account) route(ref interlocking.Ref) *layouts.Route {
	for _, r := range a.shift.layout.Routes {
		if interlocking.RouteRef(r) == ref {
			return r
		}
	}
	return nil
}

func (a *Account) leadsThere(e interlocking.Event) bool {
	if e.Kind != interlocking.RouteWasSet {
		return false
	}
	r := a.route(e.Subject)
	return r != nil && interlocking.TrackRef(r.To) == a.Object
}

func (a *Account) atItsSignal(e interlocking.Event) bool {
	r := a.route(a.Object)
	return r != nil && e.Object == interlocking.SignalRef(r.From)
}

// between returns the events from one time up to and including another.
func (s *Shift) between(from, to layouts.Tick) []interlocking.Event {
	after := func(t layouts.Tick) int {
		return sort.Search(len(s.events), func(i int) bool { return s.events[i].At > t })
	}
	return s.events[after(from-1):after(max(to, from-1))]
}

func passes(e interlocking.Event, tests []test) bool {
	return !slices.ContainsFunc(tests, func(holds test) bool { return !holds(e) })
}

// before returns the last event up to the mistake that passes some tests, or the zero one.
func (a *Account) before(from layouts.Tick, tests ...test) interlocking.Event {
	for _, e := range slices.Backward(a.shift.between(from, a.At)) {
		if passes(e, tests) {
			return e
		}
	}
	return interlocking.Event{}
}

// after returns the first event from the mistake on that passes some tests, or the zero one.
func (a *Account) after(until layouts.Tick, tests ...test) interlocking.Event {
	return first(a.shift.between(a.At, until), tests...)
}

func first(events []interlocking.Event, tests ...test) interlocking.Event {
	for _, e := range events {
		if passes(e, tests) {
			return e
		}
	}
	return interlocking.Event{}
}

func (teller) time(e interlocking.Event) moment        { return moment{at: e.At} }
func (t teller) whole(e interlocking.Event) moment     { return moment{e.At, t.p.Event(e)} }
func (t teller) words(e interlocking.Event) moment     { return moment{e.At, t.p.Reason(e.Detail)} }
func (t teller) subjectOf(e interlocking.Event) moment { return moment{e.At, t.p.Ref(e.Subject)} }
func (t teller) objectOf(e interlocking.Event) moment  { return moment{e.At, t.p.Ref(e.Object)} }

// tellingCall returns the words from which the storing was known.
func (a *Account) tellingCall() interlocking.Event {
	since := layouts.Tick(a.Sign.Since)
	return first(a.shift.between(since, min(since+layouts.Second, a.At)), func(e interlocking.Event) bool {
		names := e.Detail.Subject.Name == a.Sign.About.Name || e.Detail.Obstacle.Name == a.Sign.About.Name
		return e.Kind == sim.Spoke && e.Detail.Cause == a.Sign.Said && names
	})
}

// unansweredSince returns when a call about the place began to ring that was ignored, or 0.
func (a *Account) unansweredSince() layouts.Tick {
	place, _ := a.Place()
	for _, earlier := range slices.Backward(a.shift.Accounts[:a.Number-1]) {
		if earlier.Rule == lesson.PhoneIgnored && earlier.Obstacle == place {
			return earlier.since()
		}
	}
	return 0
}

// answer returns the words with which an ignored call was taken after all.
func (a *Account) answer() interlocking.Event {
	done := layouts.Tick(a.duty().Done)
	return first(a.shift.between(max(done-layouts.Second, a.At), done), is(sim.Spoke, a.About))
}

// since returns when the duty that was missed came up.
func (a *Account) since() layouts.Tick { return layouts.Tick(a.Since) }

// duty returns the record of the one that was missed, or the zero one.
func (a *Account) duty() chronicle.Duty {
	name := a.Kind
	if a.Rule == lesson.PhoneIgnored {
		name = chronicle.Answer
	}
	for _, d := range slices.Backward(a.shift.records.Duties) {
		if d.Missed && d.Name == name && d.About == a.About && d.Since <= a.Since && d.Advice.Goal == a.Advice.Goal {
			return d
		}
	}
	return chronicle.Duty{}
}

func (t teller) lastAction(from layouts.Tick, wanted func(action) bool) moment {
	all := t.shift.actions
	for _, done := range slices.Backward(all[:sort.Search(len(all), func(i int) bool { return all[i].At > t.At })]) {
		switch {
		case done.At < from:
			return moment{}
		case !wanted(done):
		case done.Refused:
			return moment{done.At, t.p.Say("debrief.refused", done.Text)}
		default:
			return moment{done.At, done.Text}
		}
	}
	return moment{}
}

// caused tells the action that was the mistake from others of the same moment.
func (a *Account) caused(done action) bool {
	if a.Rule == falseReport {
		return done.Concerns != nil && strings.Contains(strings.ToLower(done.Text), strings.ToLower(a.About.Name))
	}
	return done.Verb == "handover" && !done.Refused
}

func (a *Account) isTold(done action) bool {
	return !done.Refused && strings.EqualFold(string(done.Train), a.train().Name)
}

func (a *Account) sendsOn(done action) bool {
	return a.isTold(done) && (done.Order != "" || done.Verb == "drive")
}

// works reports whether an action is on the points of the mistake, or on anything that a local rule hangs on.
func (a *Account) works(done action) bool {
	things := []interlocking.Ref{a.Object}
	if a.Rule == lesson.LocalRule {
		things = a.ruleInputs()
	}
	return !done.Refused && (done.Points != nil && slices.Contains(things, interlocking.PointsRef(done.Points)) ||
		done.Control != nil && slices.Contains(things, interlocking.Label(done.Control.Name)))
}
