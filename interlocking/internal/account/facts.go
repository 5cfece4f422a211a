package account

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/internal/chronicle"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/circuit"
)

// mostListed keeps a list within a sentence readable.
const mostListed = 6

// facts holds what the book can name besides the moments. One that is empty is not on record.
// Those of the panel have only what the dispatcher could see: lamps, keys, the worksheet and the list of trains.
var facts = map[string]func(teller) string{
	// The mistake itself.
	"at":               func(t teller) string { return t.At.Clock() },
	"end":              func(t teller) string { return t.shift.judgedUntil(t.At).Clock() },
	"what":             func(t teller) string { return t.What.In(t.p.Language) },
	"detail":           func(t teller) string { return t.Detail.In(t.p.Language) },
	"clause":           func(t teller) string { return t.p.Clause(t.localRule().Clause) },
	"instead":          func(t teller) string { return t.localRule().Instead.In(t.p.Language) },
	"beyond-edge":      teller.beyondEdge,
	"subject":          func(t teller) string { return t.p.Ref(t.About) },
	"object":           func(t teller) string { return t.p.Ref(t.Object) },
	"obstacle":         func(t teller) string { return t.p.Ref(t.Obstacle) },
	"train":            func(t teller) string { return t.p.Ref(t.train()) },
	"place":            func(t teller) string { place, _ := t.Place(); return t.p.Ref(place) },
	"object-is-signal": func(t teller) string { return flag(t.Object.Kind == interlocking.ASignal) },
	"refused":          func(t teller) string { return flag(t.refused()) },
	"topics":           teller.topics,
	"right-hand-over":  teller.rightHandOver,

	// The duty.
	"since":   func(t teller) string { return t.since().Clock() },
	"timed":   func(t teller) string { return flag(t.Rule != lesson.DutyUndone) },
	"allowed": func(t teller) string { return duration(t.At - t.since()) },
	"took":    func(t teller) string { return duration(layouts.Tick(t.duty().Done) - t.since()) },
	"message": func(t teller) string { return t.duty().Message.In(t.p.Language) },
	"goal":    func(t teller) string { return t.Advice.Goal.In(t.p.Language) },
	"reason":  func(t teller) string { return t.Advice.Why.In(t.p.Language) },
	"command": func(t teller) string { return t.Advice.Command },

	// The storing.
	"sign-of":    func(t teller) string { return t.p.Ref(t.Sign.About) },
	"sign-since": func(t teller) string { return moment{at: layouts.Tick(t.Sign.Since)}.say(true) },
	"symptom":    func(t teller) string { return t.Sign.Symptom.In(t.p.Language) },
	"caller":     func(t teller) string { return t.p.Ref(t.tellingCall().Subject) },
	"melder":     func(t teller) string { melder, _ := t.reading(); return t.p.Ref(melder) },
	"reading":    func(t teller) string { _, number := t.reading(); return number },
	"fault":      func(t teller) string { return t.faultThere().Command },

	// The panel and the worksheet.
	"at-signal":     noted(sim.NotedAtSignal),
	"on-track":      noted("noted-on-track"),
	"before-signal": noted("noted-before"),
	"on-line":       noted("noted-on-line"),
	"orders":        teller.orders,
	"halted":        func(t teller) string { return flag(t.line().Halted) },
	"points":        ofPoints(func(t teller, p *layouts.Points) string { return t.p.Ref(interlocking.PointsRef(p)) }),
	"has-key":       ofPoints(func(_ teller, p *layouts.Points) string { return flag(p.Working == layouts.Central) }),
	"lie":           ofPoints(teller.lie),
	"key-lie":       ofPoints(func(t teller, p *layouts.Points) string { return sign(t.shown(p).Key) }),
	"noted":         func(t teller) string { return list(t.Panel.InForce, t.note) },
	"routes":        teller.routes,
	"standing":      teller.standing,
	"late-trains":   teller.lateTrains,

	// The train afterwards.
	"astray":     func(t teller) string { return t.trainRecord().Astray },
	"left-late":  func(t teller) string { return lateness(t.trainRecord(), true) },
	"still-late": func(t teller) string { return lateness(t.trainRecord(), false) },

	// The lesson.
	"task": teller.task,
	"step": func(t teller) string { return t.lessonStep().Say.In(t.p.Language) },
	"step-commands": func(t teller) string {
		return list(t.lessonStep().Do, func(do string) string { return "“" + do + "”" })
	},
	"routes-set":   teller.routesSet,
	"other-duties": teller.otherDuties,
	"lapses":       teller.lapses,
}

func flag(holds bool) string {
	if holds {
		return "yes"
	}
	return ""
}

func duration(t layouts.Tick) string {
	switch minutes, seconds := t.Seconds()/60, t.Seconds()%60; {
	case t < 0:
		return ""
	case minutes == 0:
		return fmt.Sprintf("%d s", seconds)
	case seconds == 0:
		return fmt.Sprintf("%d min", minutes)
	default:
		return fmt.Sprintf("%d min %d s", minutes, seconds)
	}
}

func list[T any](all []T, word func(T) string) string {
	var words []string
	for _, one := range all {
		if text := word(one); text != "" {
			words = circuit.Add(words, text)
		}
	}
	if more := len(words) - mostListed; more > 1 {
		words = append(words[:mostListed], "+"+strconv.Itoa(more))
	}
	return strings.Join(words, "; ")
}

// judgedUntil returns until when the duties that were open at a time were followed.
func (s *Shift) judgedUntil(at layouts.Tick) layouts.Tick {
	if v := s.records.Last(); v.Over() && at <= v.At {
		return v.At
	}
	return s.end
}

func (t teller) beyondEdge() string {
	c, found := t.shift.layout.Crossings.Find(t.Object.Name)
	return flag(found && len(c.Nodes) == 0)
}

func (a *Account) refused() bool {
	return slices.ContainsFunc(a.shift.actions, func(done action) bool {
		return done.At == a.At && done.Refused && done.Text == a.Object.Name
	})
}

// topics names all that a hand-over got wrong in one way, which counts as one mistake.
func (t teller) topics() string {
	var topics []string
	for _, e := range t.shift.between(t.At, t.At) {
		if string(e.Kind) == string(t.Rule) {
			topics = append(topics, t.p.Ref(e.Object))
		}
	}
	return cmp.Or(strings.Join(topics, " "+t.p.Say("debrief.or")+" "), t.p.Ref(t.Object))
}

func (t teller) rightHandOver() string {
	told, words := strings.Fields(strings.ToLower(t.lastAction(t.At, t.caused).text)), []string{"handover"}
	for _, topic := range script.Topics {
		was := func(kind interlocking.EventKind) bool {
			return slices.ContainsFunc(t.shift.between(t.At, t.At), func(e interlocking.Event) bool {
				return e.Kind == kind && e.Object.Name == string(topic)
			})
		}
		if was(script.HandOverLacks) || slices.Contains(told, string(topic)) && !was(script.HandOverWrong) {
			words = append(words, string(topic))
		}
	}
	return strings.Join(words, " ")
}

// reading returns the storingsmelder that shows the crossing of the mistake, and its number there.
func (a *Account) reading() (melder interlocking.Ref, number string) {
	place, _ := a.Place()
	for i, m := range a.shift.layout.Storingsmelders.All {
		for _, c := range m.Crossings {
			if number := strconv.Itoa(c.Number); interlocking.CrossingRef(c.Crossing) == place && a.Panel.Readings[i] == number {
				return interlocking.Ref{Kind: interlocking.AMelder, Name: m.Name}, number
			}
		}
	}
	return melder, ""
}

func (a *Account) line() sim.SheetLine {
	for _, e := range a.Panel.Expected {
		if e.ID.Ref() == a.train() {
			return e.Sheet
		}
	}
	return sim.SheetLine{}
}

func noted(how interlocking.Cause) func(teller) string {
	return func(t teller) string {
		if where := t.line().Where; where.Cause == how {
			return where.Obstacle.Name
		}
		return ""
	}
}

func (t teller) note(e interlocking.Event) string {
	return t.p.About(wording.Key("event."+e.Kind), e)
}

func ofPoints(word func(teller, *layouts.Points) string) func(teller) string {
	return func(t teller) string {
		place, _ := t.Place()
		if p, found := t.shift.layout.Points.Find(place.Name); found && place.Kind == interlocking.APoints {
			return word(t, p)
		}
		return ""
	}
}

// lie is empty for points that have no lamp on the panel.
func (t teller) lie(p *layouts.Points) string {
	if p.Working != layouts.Central {
		return ""
	}
	return sign(t.shown(p).Lamp)
}

func (a *Account) shown(p *layouts.Points) chronicle.Points {
	if a.Points != nil {
		return *a.Points
	}
	return chronicle.Points{Lamp: a.Panel.Detected[p.ID], Key: a.Panel.Keys[p.ID]}
}

// orders names those that the driver held before the mistake.
func (t teller) orders() string {
	givenNow := func(order string) bool {
		return t.before(t.At, is(field.OrderGiven, t.train()), func(e interlocking.Event) bool { return e.Object.Name == order }).At > 0
	}
	return strings.Join(slices.DeleteFunc(strings.Fields(t.line().Orders), givenNow), ", ")
}

func sign(lie layouts.Lie) string {
	if lie != layouts.Plus && lie != layouts.Minus {
		return ""
	}
	return "“" + lie.String() + "”"
}

func (t teller) routes() string {
	return list(t.Panel.Locks, func(lock interlocking.Lock) string { return lock.Route.Name })
}

// localRule returns the rule of the post that was broken, or an empty one.
func (a *Account) localRule() *layouts.Rule {
	for _, r := range a.shift.layout.Rules {
		if r.Mistake && wording.Capital(r.Why.English) == a.What.English {
			return r
		}
	}
	return &layouts.Rule{}
}

// ruleInputs lists the controls and points that a local rule hangs on.
func (a *Account) ruleInputs() (things []interlocking.Ref) {
	var in circuit.Inputs
	in.Trace(a.localRule().When)
	for _, c := range in.Controls {
		things = append(things, interlocking.Label(c.Name))
	}
	for _, p := range circuit.Add(in.Points, in.Keys...) {
		things = append(things, interlocking.PointsRef(p))
	}
	return things
}

// standing says how the switches and points of a local rule stood.
func (t teller) standing() string {
	l := t.shift.layout
	return list(t.ruleInputs(), func(ref interlocking.Ref) string {
		if p, found := l.Points.Find(ref.Name); found && ref.Kind == interlocking.APoints && t.lie(p) != "" {
			return t.p.Ref(ref) + " " + t.lie(p)
		}
		for _, c := range l.Controls {
			if at := int(t.Panel.Positions[c.ID]); interlocking.Label(c.Name) == ref && at < len(c.Positions) {
				return c.Name + " “" + c.Positions[at] + "”"
			}
		}
		return ""
	})
}

func (t teller) lateTrains() string {
	return list(t.Panel.Expected, func(e sim.Expected) string {
		if e.Late <= sim.Punctual {
			return ""
		}
		return string(e.ID) + " (" + duration(e.Late) + ")"
	})
}

// trainRecord returns how the train of the mistake fared in the end. Its number may be used again later.
func (a *Account) trainRecord() (state chronicle.TrainState) {
	for _, t := range a.shift.trains {
		if t.Number.Ref() == a.train() && (state.Number == "" || t.In != 0 && layouts.Tick(t.In) <= a.At) {
			state = t.TrainState
		}
	}
	return state
}

func lateness(t chronicle.TrainState, gone bool) string {
	if !t.Timed || t.Gone != gone || t.Late < 60 {
		return ""
	}
	return duration(layouts.Tick(t.Late/60) * layouts.Minute)
}

func (t teller) task() string {
	if t.shift.lesson == nil {
		return ""
	}
	_, task := t.shift.lesson.Briefing(t.shift.records.Mode)
	return task.In(t.p.Language)
}

func (a *Account) lessonStep() lesson.Step {
	if l := a.shift.lesson; l != nil && a.step >= 0 {
		return l.Steps[min(a.step, len(l.Steps)-1)]
	}
	return lesson.Step{}
}

func (t teller) routesSet() string {
	count := 0
	for _, e := range t.shift.between(t.shift.records.Began+1, t.At) {
		if e.Kind == interlocking.RouteWasSet {
			count++
		}
	}
	return strconv.Itoa(count)
}

func (t teller) otherDuties() string {
	others := slices.DeleteFunc(slices.Clone(t.shift.records.Duties), func(d chronicle.Duty) bool { return d.Critical })
	return strconv.Itoa(len(others))
}

func (t teller) lapses() string {
	minor := slices.DeleteFunc(slices.Clone(t.shift.Accounts[:t.Number]), func(a *Account) bool { return a.Serious || a.Penalty == 0 })
	return list(groupsOf(minor, (*Account).Topic), func(g Group) string { return fmt.Sprintf("%s (%d×)", g[0].Title(t.p), len(g)) })
}
