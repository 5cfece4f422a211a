package layouts

import (
	"slices"

	"tco/layouts/source"
)

// readCircuits reads what is special to the post: its relays, and the rules that hang on them.
func (l *loader) readCircuits() {
	for _, t := range l.tables("fault") {
		f := &Fault{ID: len(l.Faults.All), Name: t.Need("name").Text(), Title: TextOf(t.Get("title")), Shows: TextOf(t.Get("shows"))}
		register(&l.Faults, t, "fault", f.Name, f)
		symptom, who, sees := t.Get("symptom"), t.Get("who"), t.Get("sees")
		if f.Who = TextOf(who); who == nil && sees != nil || who != nil && sees == nil && symptom == nil {
			t.Failf(`"who" and "sees" go together, unless he sees the "symptom"`)
		}
		l.later = append(l.later, func() {
			if f.Symptom, f.Sees = l.condition(symptom), l.condition(sees); who != nil && sees == nil {
				f.Sees = f.Symptom
			}
		})
	}
	for _, t := range l.tables("relay") {
		r := &Relay{ID: len(l.Relays), Name: t.Need("name").Text(), Pick: DurationOf(t.Get("pick")), Drop: DurationOf(t.Get("drop")), Pos: t.Pos}
		l.Relays = append(l.Relays, r)
		register(&l.relayNames, t, "relay", r.Name, r)
		when, reset := t.Need("when"), t.Get("reset")
		clauseOf(t)
		l.later = append(l.later, func() { r.When, r.Reset = l.condition(when), l.condition(reset) })
	}
	for _, t := range l.tables("rule") {
		l.readRule(t)
	}
	for _, t := range l.tables("self_setting") {
		l.readSelfSetting(t)
	}
	l.readBridges()
	l.readDuties()
	l.readWorkplaces()
	l.readMeasures()
	for _, p := range l.Points.All {
		if p.Working == ByLever && p.Lever == nil {
			l.problems.Addf(p.Turnouts[0].Node.Pos, "no lever works points %s", p.Name)
		}
	}
}

func (l *loader) readRule(t *source.Table) {
	signals := func(key string) []*Signal { return source.LookupAll(t.Get(key), WantSignal, &l.Signals) }
	points := func(key string) []*Points { return source.LookupAll(t.Get(key), WantPoints, &l.Points) }
	r := &Rule{
		When: l.condition(t.Need("when")), Why: TextOf(t.Need("why")), Instead: TextOf(t.Get("instead")), Clause: clauseOf(t),
		Hold: signals("hold"), White: signals("white"), Clear: signals("clear"), Dim: signals("dim"), DimNumber: signals("dim_number"),
		Forbid: l.routesOf(t.Get("forbid")), Cancel: l.routesOf(t.Get("cancel")),
		NoOnSight: t.Get("no_on_sight").Bool(), HandsOff: t.Get("hands_off").Bool(),
		ForbidModes: modesOf(t.Get("modes")), KeepOut: source.LookupAll(t.Get("keep_out"), WantTrack, &l.Tracks), Mistake: t.Get("mistake").Bool(),
		Disable: points("disable"), Local: points("local"), Heat: points("heat"),
	}
	for _, v := range t.Get("drive").List() {
		if s, ok := l.settingOf(v); ok {
			r.Drive = append(r.Drive, s)
		}
	}
	for _, v := range t.Get("bar").List() {
		v.Parse(func(w *source.Words) { r.Bar = append(r.Bar, l.readJob(w).ControlPosition) })
	}
	l.addRule(t, r)
}

func (l *loader) addRule(t *source.Table, r *Rule) {
	for _, s := range r.Clear {
		if s.Kind != Worked {
			t.Failf(`signal %s needs kind = "worked" to be cleared like this`, s.Name)
		}
	}
	r.ID, r.Pos = len(l.Rules), t.Pos
	l.Rules = append(l.Rules, r)
}

func (l *loader) readSelfSetting(t *source.Table) {
	s := &SelfSetting{ID: len(l.SelfSettings), While: l.condition(t.Need("while")), Ask: l.condition(t.Get("ask")), Clause: clauseOf(t)}
	t.Need("route")
	if s.Route = l.oneRoute(t, "route"); s.Route != nil {
		l.SelfSettings = append(l.SelfSettings, s)
	}
}

// oneRoute reads a key that must name a single route. It returns nil without one.
func (l *loader) oneRoute(t *source.Table, key string) *Route {
	if t.Get(key) == nil {
		return nil
	}
	routes := l.routesIn(l.routesOf(t.Get(key)))
	if len(routes) > 1 {
		routes = slices.DeleteFunc(routes, func(r *Route) bool { return !r.Preferred })
	}
	if len(routes) > 1 {
		t.Failf(`%q must name one route, but fits %s and %s`, key, routes[0].Name, routes[1].Name)
	}
	if len(routes) != 1 {
		return nil
	}
	return routes[0]
}
