package layouts

import (
	"slices"

	"tco/layouts/source"
)

// crossingReach gives 28 s of warning at 140 km/h.
const crossingReach = 1100 * Metre

func (l *loader) readCrossings() {
	for _, t := range l.tablesAbout("crossing", "name") {
		c := source.Lookup(t.Need("name"), "a crossing that stands on a rail", &l.Crossings)
		if c == nil {
			c = &Crossing{}
		}
		if v := t.Get("reach"); v != nil {
			c.Reach = Distance(v.Int(0, 10000)) * Metre
		}
		c.Only, c.AtOnce, c.Clause = directionOf(t.Get("only")), l.routesOf(t.Get("at_once")), clauseOf(t)
		when, unless := t.Get("when"), t.Get("unless")
		l.later = append(l.later, func() { c.When, c.Unless = l.condition(when), l.condition(unless) })
	}
	l.readDelays()
	l.readStopDoors()
}

func (l *loader) readDelays() {
	for _, t := range l.tables("delay") {
		time, clause := DurationOf(t.Need("time")), clauseOf(t)
		crossings := source.LookupAll(t.Need("crossings"), WantCrossing, &l.Crossings)
		routes := l.routesIn(l.routesOf(t.Need("routes")))
		// With "beyond", a route also waits for crossings that lie past its end.
		beyond := t.Get("beyond").Bool()
		used := len(routes) == 0 || len(crossings) == 0
		for _, r := range routes {
			passed := slices.DeleteFunc(slices.Clone(crossings), func(c *Crossing) bool { return !beyond && !slices.Contains(r.Crossings, c) })
			if len(passed) > 0 {
				r.Delays = append(r.Delays, &Delay{time, passed, clause})
				used = true
			}
		}
		if !used {
			t.Failf("none of these routes passes these crossings")
		}
	}
}

func (l *loader) readStopDoors() {
	for _, t := range l.tables("stop_door") {
		pair := &StopDoor{
			ID: len(l.StopDoors.All), Name: t.Need("name").Text(), Signal: source.Lookup(t.Need("signal"), WantSignal, &l.Signals),
			Routes: l.routesOf(t.Need("routes")), Time: DurationOf(t.Need("time")), Lead: DurationOf(t.Get("lead")),
			Crossings:  source.LookupAll(t.Get("crossings"), WantCrossing, &l.Crossings),
			DoorForAUT: t.Get("door_for_aut").Bool(), Widget: l.widgetOf(t, ""),
		}
		pair.Timing = l.approachOf(t.Need("timing_from_km"), pair.Signal)
		if pair.Lead > pair.Time {
			t.Failf(`"lead" (%v) is longer than "time" (%v)`, pair.Lead, pair.Time)
		}
		for _, r := range l.routesIn(pair.Routes) {
			if r.StopDoor != nil {
				t.Failf("route %s has the STOP and DOOR buttons of %s already", r.Name, r.StopDoor.Name)
			}
			r.StopDoor = pair
		}
		register(&l.StopDoors, t, "stop_door", pair.Name, pair)
	}
}
