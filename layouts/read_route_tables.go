package layouts

import (
	"cmp"
	"slices"

	"tco/layouts/source"
)

// readRouteTables reads the exceptions to what the graph says about routes.
func (l *loader) readRouteTables(head *source.Table) {
	l.readModes()
	l.readPreferences()
	l.readCouplings()
	l.readKeeps()
	l.readCancelling(head)
	l.readThrough()
	l.readClaims()
}

// readModes applies every "add" before every "only", so that the order of the tables does not matter.
func (l *loader) readModes() {
	limits := map[*Route][][]Mode{}
	for _, t := range l.tables("modes") {
		add, only, clause := modesOf(t.Get("add")), modesOf(t.Get("only")), clauseOf(t)
		if (add == nil) == (only == nil) {
			t.Failf(`give either "add" or "only"`)
		}
		for _, r := range l.routesIn(l.routesOf(t.Need("routes"))) {
			r.Modes = append(r.Modes, add...)
			if only != nil {
				limits[r] = append(limits[r], only)
				r.ModesClause = clause
				continue
			}
			for _, beside := range r.From.Routes {
				beside.ModesClause = cmp.Or(beside.ModesClause, clause)
			}
		}
	}
	for _, r := range l.Routes {
		r.Modes = slices.DeleteFunc(slices.Clone(Modes), func(m Mode) bool {
			return !slices.Contains(r.Modes, m) || slices.ContainsFunc(limits[r], func(only []Mode) bool { return !slices.Contains(only, m) })
		})
	}
}

func modesOf(v *source.Value) (modes []Mode) {
	for _, item := range v.List() {
		modes = append(modes, source.Choice(item, Modes...))
	}
	return modes
}

func (l *loader) readPreferences() {
	rank := make([]int, len(l.Routes))
	for _, t := range l.tables("prefer") {
		clauseOf(t)
		for _, r := range l.routesIn(l.routesOf(t.Need("routes"))) {
			rank[r.ID] = -1
		}
	}
	for _, s := range l.Signals.All {
		slices.SortStableFunc(s.Routes, func(a, b *Route) int {
			return cmp.Or(cmp.Compare(a.To.ID, b.To.ID), cmp.Compare(rank[a.ID], rank[b.ID]))
		})
		for i, r := range s.Routes {
			r.Preferred = i == 0 || s.Routes[i-1].To != r.To
		}
	}
}

func (l *loader) readCouplings() {
	for _, t := range l.tables("coupling") {
		leader, leaderOK := l.settingOf(t.Need("when"))
		follower, followerOK := l.settingOf(t.Need("drive"))
		c := &Coupling{
			Leader: leader.Points, Follower: follower.Points, LeaderLie: leader.Lie,
			FollowerLie: follower.Lie, ByKey: t.Get("by_key").Bool(), Clause: clauseOf(t),
		}
		c.Required = t.Get("required").Bool()
		unless := t.Get("unless")
		l.later = append(l.later, func() { c.Unless = l.condition(unless) })
		if !leaderOK || !followerOK {
			continue
		}
		l.Couplings = append(l.Couplings, c)
		for _, r := range l.Routes {
			at := slices.IndexFunc(r.Points, func(p RoutePoints) bool { return p.Points == c.Leader && p.Lie == c.LeaderLie })
			if c.Required && at >= 0 && !r.require(follower, r.Points[at].Until) {
				t.Failf("route %s needs points %s in the other lie", r.Name, c.Follower.Name)
			}
		}
	}
}

// readKeeps reads points that stay locked until the train has left the whole throat.
func (l *loader) readKeeps() {
	for _, t := range l.tables("keep") {
		clauseOf(t)
		points := source.LookupAll(t.Need("points"), WantPoints, &l.Points)
		for _, r := range l.routesIn(l.routesOf(t.Need("routes"))) {
			for _, p := range points {
				if lie := r.Needs(p); lie != NoLie {
					r.require(Setting{p, lie}, len(r.Sections)-1)
				}
			}
		}
	}
}

func (l *loader) readCancelling(head *source.Table) {
	usual := cmp.Or(DurationOf(head.Get("cancel_time")), 120*Second)
	for _, s := range l.Signals.All {
		s.Cancel.Time = usual
		if s.Station != nil {
			s.Cancel.Clause = s.Station.cancelClause
		}
	}
	for _, t := range l.tablesAbout("cancel", "signal") {
		s := source.Lookup(t.Need("signal"), WantSignal, &l.Signals)
		c := Cancelling{Time: cmp.Or(DurationOf(t.Get("time")), usual), Approach: l.approachOf(t.Get("clear_from_km"), s), Clause: clauseOf(t)}
		if s != nil {
			s.Cancel = c
		}
	}
}

// approachOf reads the kilometre of a joint before a signal, and lists the sections from the signal back to it.
func (l *loader) approachOf(v *source.Value, s *Signal) []*Section {
	if v == nil || s == nil {
		return nil
	}
	joint := l.jointAt(kmOf(v), s.Node)
	if joint == nil || s.Faces.Along(joint.X, s.Node.X) <= 0 {
		v.Failf("impossible kilometre: the rail before signal %s has no joint at km %s", s.Name, formatKm(kmOf(v)))
		return nil
	}
	return sectionsBetween(s.Node, joint)
}

func (l *loader) readThrough() {
	for _, t := range l.tablesAbout("through", "signal") {
		s := source.Lookup(t.Need("signal"), WantSignal, &l.Signals)
		through := &Through{Routes: l.routesOf(t.Get("routes")), Clause: clauseOf(t)}
		through.Clear = l.approachOf(t.Get("clear_from_km"), s)
		for _, turnout := range source.LookupAll(t.Get("clear_points"), WantPoints, &l.Turnouts) {
			through.Clear = append(through.Clear, turnout.Section())
		}
		if s != nil {
			s.Through = through
		}
	}
}

func (l *loader) readClaims() {
	for _, t := range l.tables("claim") {
		c := &Claim{ID: len(l.Claims.All), Name: t.Need("name").Text()}
		t.Need("terms")
		for _, row := range t.Tables("terms") {
			term := &ClaimTerm{Routes: l.routesOf(row.Need("routes")), Time: DurationOf(row.Get("time")), Clause: clauseOf(row)}
			if past := source.Lookup(row.Get("past"), WantPoints, &l.Turnouts); past != nil {
				term.Past = past.Section()
				for _, r := range l.routesIn(term.Routes) {
					if !slices.Contains(r.Sections, term.Past) {
						row.Failf("route %s does not pass points %s", r.Name, past.Name)
					}
				}
			}
			c.Terms = append(c.Terms, term)
		}
		register(&l.Claims, t, "claim", c.Name, c)
	}
}
