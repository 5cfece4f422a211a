package expert

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/planning"
	"tco/interlocking/internal/seat"
	"tco/layouts"
	"tco/layouts/circuit"
)

// A dispatcher may have left something in place that keeps a train waiting. What the expert has not put there itself may have a
// reason that it cannot know, so it only points that out.

// inTheWay finds a reminder or a key that keeps a waiting train from its route, and that no procedure has put there.
func (e *Expert) inTheWay(t *train, planned planning.Advice) (Step, bool) {
	if !e.hasWaited(t, planned.From, 0) {
		return Step{}, false
	}
	if control := e.reminderOn(planned); control.Kind != "" && !slices.Contains(e.reminded, control) {
		off := seat.Remind{Control: control, Off: true}
		return Step{Duty: duty("reminder-in-the-way"), Subject: control, Object: t.ID().Ref(), Action: off, Advisory: true}, true
	}
	p, _ := e.Layout.Points.Find(planned.Obstacle.Obstacle.Name)
	keyed := planned.Obstacle.Cause == interlocking.PointsKeyed && !e.keyInUse(p) && !e.capped(interlocking.PointsRef(p))
	if keyed {
		return keying("key-in-the-way", layouts.Setting{Points: p}, t.ID().Ref()), true
	}
	return Step{}, false
}

// makingRoom takes back a route that no train is coming for, and that keeps one from starting.
func (e *Expert) makingRoom() (steps []Step) {
	for _, t := range e.All() {
		a := t.Arrival()
		if a == nil || !a.StartsHere || e.Now() < t.Due()+waitForPlan || e.Planner.SpokenFor(a.Edge.Track(), t.Planned) {
			continue
		}
		for _, lock := range e.Locks() {
			if r := lock.Route; r.To == a.Edge.Track() && !lock.Cancelled && e.mayCancel(r.From) {
				steps = append(steps, cancelling("cancel", r))
			}
		}
	}
	return steps
}

// staleRoutes takes back each route that no train is coming for, and that keeps a waiting train from its own;
// and each that stands before a train that it would send the wrong way.
func (e *Expert) staleRoutes() (steps []Step) {
	for _, t := range e.Present() {
		if r := e.misleadingRoute(t); r != nil {
			step := cancelling("wrong-route", r)
			step.Object, step.Advisory = t.ID().Ref(), e.laid[r.From.ID] != r
			steps = append(steps, step)
		}
		s, _ := t.HeldAt()
		if s == nil || !e.hasWaited(t, s, puzzle) {
			continue
		}
		planned, ok := e.needs(t)
		if !ok || planned.Obstacle.Owner.Kind == "" {
			continue
		}
		for _, lock := range e.Locks() {
			r := lock.Route
			if interlocking.RouteRef(r) == planned.Obstacle.Owner && e.Standing(r.From) == r && !e.comesFor(r) && e.mayCancel(r.From) {
				step := cancelling("route-in-the-way", r)
				step.Object, step.Resumes, step.Advisory = t.ID().Ref(), true, e.laid[r.From.ID] != r
				steps = append(steps, step)
			}
		}
	}
	return steps
}

func (e *Expert) misleadingRoute(t *train) *layouts.Route {
	if _, calling := t.LeavesAt(); !calling || t.Running() || t.Plan() == nil || t.Calls()[0].Reverse || t.Calls()[0].Attended {
		return nil
	}
	s := t.NextSignal()
	if s == nil || e.Standing(s) == nil || !e.first(t, s) || planning.Reaches(t.Planned, e.Standing(s).To, s.Faces) || !e.mayCancel(s) {
		return nil
	}
	return e.Standing(s)
}

// comesFor reports whether a train may be on its way to a route that stands.
func (e *Expert) comesFor(r *layouts.Route) bool {
	return slices.ContainsFunc(e.Present(), func(t *train) bool {
		reaches := t.Plan() != nil && slices.Contains(e.Planner.Reach(t.Planned).Over, r.From.Approach())
		return reaches || t.NextSignal() == r.From || t.MayBeIn(r.Sections...)
	})
}

// forgotten finds a train that is still halted, and a neighbour who still holds one, with no storing left to explain it.
func (e *Expert) forgotten() (steps []Step) {
	for _, t := range e.All() {
		switch a := t.Arrival(); {
		case a != nil:
			name := a.Edge.Neighbour
			if e.Holding(name) && !slices.Contains(e.held, name) && e.Now() > max(a.ReadyAt, t.Due()) && !a.StartsHere {
				send := seat.Hold{Neighbour: name, Off: true}
				steps = append(steps, Step{
					Duty: duty("hold-in-the-way"), Subject: interlocking.Label(name), Object: t.ID().Ref(), Action: send, Advisory: true,
				})
			}
		case t.Plan() != nil && len(t.Trail()) > 0 && t.Halted() && !e.concernsTrain(t):
			if why, since := t.Stands(); why.Given() && e.Now()-since >= layouts.Minute && !t.Worked() {
				step := telling("halt-in-the-way", t, seat.GoOn)
				step.Advisory = true
				steps = append(steps, step)
			}
		}
	}
	return steps
}

// undoing finds a control that has been turned out of its time, and by a rule of the post keeps a train waiting.
func (e *Expert) undoing() (steps []Step) {
	for _, t := range e.Present() {
		s, _ := t.HeldAt()
		if s == nil || !e.hasWaited(t, s, puzzle) {
			continue
		}
		for _, c := range e.keeping(t, s) {
			back := layouts.ControlPosition{Control: c, Position: layouts.Off}
			if !c.Outside && c.Positions != nil && e.Position(c) != layouts.Off && !e.Barred(back) && !e.capped(interlocking.Label(c.Name)) {
				step := working(duty("control-in-the-way"), back, t.ID().Ref())
				step.Advisory, step.Resumes = true, true
				steps = append(steps, step)
			}
		}
	}
	return steps
}

// keeping lists the controls that the rules hang on which hold a train's signal, or refuse its route.
func (e *Expert) keeping(t *train, s *layouts.Signal) (controls []*layouts.Control) {
	planned, needed := e.needs(t)
	for _, r := range e.Layout.Rules {
		refuses := needed && r.Forbid.Has(layouts.RoutesBetween(planned.From, planned.To)[0])
		if (refuses || slices.Contains(r.Hold, s)) && e.Holds(r.When) {
			controls = circuit.Add(controls, seat.InputsOf(r.When).Controls...)
		}
	}
	return controls
}
