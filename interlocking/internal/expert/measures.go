package expert

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/planning"
	"tco/interlocking/internal/seat"
	"tco/interlocking/internal/terms"
	"tco/layouts"
	"tco/layouts/circuit"
)

// dutyOf words one of the layout's own measures as the book does.
func dutyOf(m *layouts.Measure) *Duty {
	d := &Duty{Name: "measure", Part: WorkRound, Goal: m.Goal, Why: m.Why, Within: m.Within, Clause: m.Clause}
	if m.Restores {
		d.Part = Restore
	}
	return d
}

// inForce lists the measures that the storing calls for, whether or not they can be taken yet.
func (e *Expert) inForce() (measures []*layouts.Measure) {
	if !e.troubled {
		return nil
	}
	for _, m := range e.Layout.Measures {
		known := m.During == nil || e.trouble(seat.Suspect{Kind: seat.Apparatus, Own: m.During}) != nil
		if known && (m.Job == nil || m.Job.Control.On(e.Style)) && e.Holds(m.When) {
			measures = append(measures, m)
		}
	}
	return measures
}

// measureSteps takes them in the layout's order: a control is worked only when nothing before it is left to do.
func (e *Expert) measureSteps() (steps []Step) {
	waits := false
	for _, m := range e.inForce() {
		switch {
		case m.Pass != nil && m.Pass.Kind != layouts.Controlled:
			steps = append(steps, e.passWorked(m)...)
		case m.Automate != nil && !e.onAUT(m.Automate) && !e.HandsOff():
			steps, waits = append(steps, e.automate(m)...), true
		case m.Job != nil && !waits && e.isDue(m):
			steps, waits = append(steps, e.job(m)...), true
		}
	}
	return steps
}

func (e *Expert) isDue(m *layouts.Measure) bool {
	if m.Still != nil && e.shunter.busy {
		return false
	}
	wanted := m.For == nil
	for _, t := range e.Present() {
		if m.Still != nil && e.mayMoveIn(t, m.Still) {
			return false
		}
		wanted = wanted || e.waitsAt(t, m.For.From) && e.suits(t, m.For)
	}
	return wanted
}

func (e *Expert) job(m *layouts.Measure) []Step {
	c := m.Job.Control
	if c.Outside && e.shunter.busy {
		return nil
	}
	return []Step{working(dutyOf(m), m.Job.ControlPosition, interlocking.Ref{})}
}

func (e *Expert) automate(m *layouts.Measure) []Step {
	r := m.Automate
	q := interlocking.Request{Mode: layouts.AUT, From: r.From, To: r.To}
	if r.StopDoor != nil {
		q.Call = interlocking.Door
	}
	if _, why := e.Check(q); why.Given() || !e.InService(r.From.Station) || e.unfitForAUT(r) || !e.unhindered(nil, r) {
		return nil
	}
	return []Step{{Duty: dutyOf(m), Subject: interlocking.SignalRef(r.From), Action: seat.SetRoute{Request: q}}}
}

// passable reports whether a measure lets trains past one of the panel's signals, although a rule holds it.
func (e *Expert) passable(s *layouts.Signal) bool {
	return s.Kind == layouts.Controlled && slices.ContainsFunc(e.inForce(), func(m *layouts.Measure) bool { return m.Pass == s })
}

// passWorked gives STS at another post's signal, whose frame holds the points.
func (e *Expert) passWorked(m *layouts.Measure) []Step {
	s, loose := m.Pass, func(need layouts.Setting) bool { return !e.proved(need) }
	for _, t := range e.Present() {
		if !e.waitsAt(t, s) || t.MayPass() != nil {
			continue
		}
		way := beyond(t, s)
		if e.onlyFalselyOccupied(t, layouts.Block{Sections: sectionsOf(way)}) && !slices.ContainsFunc(settingsOf(way, s.Faces), loose) {
			return startingOrder(t, s, dutyOf(m))
		}
	}
	return nil
}

// selfSetting returns the route that a signal sets by itself, if it has one and no choice.
func (e *Expert) selfSetting(s *layouts.Signal) (found *layouts.SelfSetting) {
	for _, self := range e.Layout.SelfSettings {
		if self.Route.From == s && found != nil {
			return nil
		} else if self.Route.From == s {
			found = self
		}
	}
	return found
}

// suits reports whether a route, and those that set themselves after it, take a train where it must go, and onto no track under work.
func (e *Expert) suits(t *train, r *layouts.Route) bool {
	d := r.From.Faces
	for {
		passesBy := func(other *layouts.Route) bool { return !keepsCalls(t, other.To, r.To) }
		if e.trouble(worksOn(r.To)) != nil || !planning.Reaches(t.Planned, r.To, d) || slices.ContainsFunc(r.From.Routes, passesBy) {
			return false
		}
		turns := slices.ContainsFunc(t.Calls(), func(c terms.Call) bool { return c.Reverse && c.Serves(r.To) })
		next := e.selfSetting(r.To.End(d).Signal(d))
		if next == nil || turns {
			return true
		}
		r = next.Route
	}
}

// misleads returns the signal that would send a train the wrong way by itself, now or once its station is left to that; or nil.
func (e *Expert) misleads(t *train) *layouts.Signal {

	s := t.NextSignal()
	for s != nil && s.Kind != layouts.Controlled {
		s = s.Ahead.Next
	}
	self := e.selfSetting(s)
	if self == nil || self.Ask != nil || t.Plan() == nil {
		return nil
	}
	if !t.Halted() && s.Faces.Along(t.Most(), s.Node.X) > planning.SettingDistance {
		return nil
	}
	if !e.Holds(self.While) && (!e.Cut(s.Station) || e.Route(s) != nil) || e.suits(t, self.Route) {
		return nil
	}
	return s
}

func (e *Expert) holdingBack() (steps []Step) {
	if !e.troubled {
		return nil
	}
	for _, t := range e.Present() {
		switch s := e.misleads(t); {
		case s != nil && !t.Halted():
			step := telling("hold-back", t, seat.Halt)
			step.Object = interlocking.SignalRef(s)
			steps = append(steps, step)
		case s == nil && t.Halted() && e.note(t).heldBack && !e.note(t).stopped:
			steps = append(steps, telling("go-on", t, seat.GoOn))
		}
	}
	return steps
}

// noteMeasures keeps the routes that were put on AUT for the storing, and the trains that were held back.
func (e *Expert) noteMeasures() {
	if !e.troubled {
		return
	}
	for _, m := range e.inForce() {
		if m.Automate != nil {
			e.automated = circuit.Add(e.automated, m.Automate)
		}
	}
	e.automated = slices.DeleteFunc(e.automated, func(r *layouts.Route) bool { return !e.onAUT(r) })
	for _, t := range e.Present() {
		note := e.note(t)
		// The cause may be gone by the time that the driver says that he has stopped.
		mustWait := e.misleads(t) != nil || e.fetches(t) != nil
		note.heldBack, note.mustWait = t.Halted() && (note.heldBack || note.mustWait || mustWait), mustWait
	}
}
