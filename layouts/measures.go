package layouts

import (
	"slices"

	"tco/layouts/source"
)

// Measure is a step in a post's own storing procedure. It is called for while When holds.
// It has one of Job, Automate, Hold and Pass.
type Measure struct {
	When Condition
	// During, if given, is a fault of the post's own that the dispatcher must have learnt of.
	During    *Fault
	Goal, Why Text
	Clause    Clause
	// Within is the time allowed, or 0 if it is only one way among others.
	Within Tick
	// Restores is true if it puts something back after the storing.
	Restores bool

	// Job works a control: on the panel, or through the shunter.
	Job *Job
	// Automate is to stand as AUT, and Hold is a neighbour who is to send nothing.
	Automate *Route
	Hold     *Edge
	// Pass is a signal at which a waiting train gets STS.
	Pass *Signal

	// For, if given, wants a train waiting for that route.
	// Still wants the shunter back, and no train moving in or towards that station.
	For   *Route
	Still *Station
}

func (l *loader) readMeasures() {
	for _, t := range l.tables("measure") {
		m := &Measure{
			When: l.measureWhen(t), Goal: TextOf(t.Need("goal")), Why: TextOf(t.Need("why")), Clause: clauseOf(t),
			Within: DurationOf(t.Get("within")), Restores: t.Get("restores").Bool(),
			Automate: l.oneRoute(t, "automate"),
			For:      l.oneRoute(t, "for"), Still: source.Lookup(t.Get("still"), WantStation, &l.Stations),
		}
		t.Get("do").Parse(func(w *source.Words) {
			job := l.readJob(w)
			m.Job = &job
		})
		if hold := t.Get("hold"); hold != nil {
			m.Hold = l.edgeTo(hold)
		}
		given := slices.DeleteFunc([]string{"do", "automate", "hold", "pass"}, func(key string) bool { return t.Get(key) == nil })
		switch {
		case len(given) != 1:
			t.Failf(`a measure needs exactly one of "do", "automate", "hold" and "pass"`)
		case m.Job != nil && m.Job.Wait > 0:
			t.Get("do").Failf(`a measure cannot wait; put the time in its "when"`)
		case m.Automate != nil && !slices.Contains(m.Automate.Modes, AUT):
			t.Get("automate").Failf("route %s does not take AUT", m.Automate.Name)
		}
		l.addMeasure(*m, source.LookupAll(t.Get("during"), "a fault", &l.Faults), source.LookupAll(t.Get("pass"), WantSignal, &l.Signals))
	}
}

// addMeasure adds one for each fault and each signal that it names.
func (l *loader) addMeasure(m Measure, during []*Fault, pass []*Signal) {
	for _, m.During = range orNil(during) {
		for _, m.Pass = range orNil(pass) {
			l.Measures = append(l.Measures, new(m))
		}
	}
}

func orNil[T any](list []*T) []*T {
	if len(list) == 0 {
		return []*T{nil}
	}
	return list
}

func (l *loader) edgeTo(v *source.Value) *Edge {
	var names []string
	for _, e := range l.Edges {
		if names = append(names, e.Neighbour); e.Neighbour == v.Text() {
			return e
		}
	}
	v.Failf("no edge leads to %q%s", v.Text(), source.Hint(v.Text(), names))
	return nil
}

// measureWhen reads its condition. One that is for a fault may have none, and then always holds.
func (l *loader) measureWhen(t *source.Table) Condition {
	if t.Get("during") != nil && t.Get("when") == nil {
		return AllOf{}
	}
	return l.condition(t.Need("when"))
}
