package film

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/sim"
	"tco/interlocking/timetable"
	"tco/layouts"
)

// sketch shows a moment of a journal of format 2, which has no reel: the aspects and the routes that its events tell of,
// and its trains in the list. All else is dark or empty, since it was never recorded.
func (p *Projector) sketch(events []interlocking.Event, now layouts.Tick) Still {
	still := newScene(p.layout, p.style).still(now)
	still.Step = -1
	for _, e := range events {
		switch e.Kind {
		case interlocking.SignalChanged:
			if s, known := p.layout.Signals.Find(e.Subject.Name); known {
				still.Aspects[s.ID] = aspectNamed(e.Object.Name)
			}
		case interlocking.RouteWasSet, interlocking.RouteWasCancelled, interlocking.RouteWasReleased:
			still.Locks = p.locksAfter(still.Locks, e)
		}
	}
	for _, lock := range still.Locks {
		for _, need := range lock.Route.Points {
			still.Detected[need.Points.ID], still.Blades[need.Points.ID] = need.Lie, need.Lie
		}
	}
	still.Expected = p.trainsAt(now)
	return still
}

func (p *Projector) locksAfter(locks []interlocking.Lock, e interlocking.Event) []interlocking.Lock {
	named := func(r *layouts.Route) bool { return r.Name == e.Subject.Name }
	locks = slices.DeleteFunc(locks, func(l interlocking.Lock) bool { return named(l.Route) })
	at := slices.IndexFunc(p.layout.Routes, named)
	if at < 0 || e.Kind == interlocking.RouteWasReleased {
		return locks
	}
	route := p.layout.Routes[at]
	// Of several paths between two ends, an event does not say which. Only what they share is drawn.
	shared := *route
	for _, other := range layouts.RoutesBetween(route.From, route.To) {
		shared.Sections = common(shared.Sections, other.Sections)
		shared.Segments, shared.Points = common(shared.Segments, other.Segments), common(shared.Points, other.Points)
	}
	return append(locks, interlocking.Lock{Route: &shared, Sections: shared.Sections, Cancelled: e.Kind == interlocking.RouteWasCancelled})
}

func common[E comparable](a, b []E) []E {
	return slices.DeleteFunc(slices.Clone(a), func(e E) bool { return !slices.Contains(b, e) })
}

func aspectNamed(name string) interlocking.Aspect {
	const fastestShown = 150
	for beam := interlocking.Red; beam <= interlocking.Green; beam++ {
		for speed := layouts.Speed(0); speed <= fastestShown; speed += 10 {
			if a := (interlocking.Aspect{Beam: beam, Speed: speed}); a.String() == name {
				return a
			}
		}
	}
	return interlocking.Aspect{}
}

func (p *Projector) trainsAt(now layouts.Tick) (list []sim.Expected) {
	for _, t := range p.trains {
		if t.Gone && layouts.Tick(t.Out) <= now {
			continue
		}
		e := sim.Expected{Run: timetable.Run{ID: t.Number, Enter: layouts.Tick(t.Due)}, In: max(layouts.Tick(t.Due)-now, 0)}
		if t.For != "" {
			e.Service = &timetable.Service{Kind: t.Kind, To: (&end{Name: t.For}).edge()}
		}
		if t.In > 0 && layouts.Tick(t.In) <= now {
			e.Doing = interlocking.Reason{Cause: onTheRailway}
		}
		list = append(list, e)
	}
	return list
}

const onTheRailway interlocking.Cause = "on-the-railway"
