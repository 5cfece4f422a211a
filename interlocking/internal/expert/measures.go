package expert

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/circuit"
	"tco/layouts/source"
)

// dutyOf words one of the layout's own measures as the book does.
func dutyOf(m *layouts.Measure) *Duty {
	d := &Duty{Name: "measure", Part: WorkRound, Goal: m.Goal, Why: m.Why, Within: m.Within}
	if m.Restores {
		d.Part = Restore
	}
	return d
}

// inForce lists the measures that the storing calls for, whether or not they can be taken yet.
func (e *Expert) inForce() (measures []*layouts.Measure) {
	for _, m := range e.layout.Measures {
		if e.troubled && (m.Job == nil || m.Job.Control.On(e.sim.Style)) && e.logic.Holds(m.When) {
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
		case m.Pass != nil:
			steps = append(steps, e.passWorked(m)...)
		case m.Automate != nil && !e.onAUT(m.Automate) && !e.logic.HandsOff().Given():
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
	for j := range e.present() {
		if m.Still != nil && j.Train.Running() && e.concerns(j.Train, m.Still) {
			return false
		}
		wanted = wanted || e.waitsAt(j.Train, m.For.From) && e.suits(j, m.For)
	}
	return wanted
}

func (e *Expert) job(m *layouts.Measure) []Step {
	c := m.Job.Control
	if c.Outside && e.shunter.busy {
		return nil
	}
	return []Step{{Duty: dutyOf(m), Subject: interlocking.Label(c.Name), Move: m.Job.ControlPosition}}
}

func (e *Expert) automate(m *layouts.Measure) []Step {
	r := m.Automate
	q := interlocking.Request{Mode: layouts.AUT, From: r.From, To: r.To}
	if r.StopDoor != nil {
		q.Call = interlocking.Door
	}
	if _, why := e.logic.Check(q); why.Given() || e.standing(r.From) != nil || !e.inService(r.From.Station) || e.unfitForAUT(r) || !e.unhindered(nil, r) {
		return nil
	}
	return []Step{{Duty: dutyOf(m), Subject: interlocking.SignalRef(r.From), Command: routeLine(q)}}
}

// passWorked gives STS at another post's signal, whose frame holds the points.
func (e *Expert) passWorked(m *layouts.Measure) []Step {
	s := m.Pass
	way := e.wayFrom(s.Beyond(), s.Faces)
	unheld := func(need layouts.Setting) bool { return !e.proved(need) || !e.logic.Locked(need.Points) }
	for j := range e.present() {
		if t := j.Train; e.waitsAt(t, s) && !t.Holds(field.STS) && e.onlyFalselyOccupied(t, layouts.Block{Sections: sectionsOf(way)}) && !slices.ContainsFunc(settingsOf(way, s.Faces), unheld) {
			return startingOrder(t, s, way, field.STS, dutyOf(m))
		}
	}
	return nil
}

func sectionsOf(way []*layouts.Segment) (sections []*layouts.Section) {
	for _, s := range way {
		sections = circuit.Add(sections, s.Section)
	}
	return sections
}

// selfSetting returns the route that a signal sets by itself, if it has one and no choice.
func (e *Expert) selfSetting(s *layouts.Signal) (found *layouts.SelfSetting) {
	for _, self := range e.layout.SelfSettings {
		if self.Route.From == s && found != nil {
			return nil
		} else if self.Route.From == s {
			found = self
		}
	}
	return found
}

// suits reports whether a route, and those that set themselves after it, take a train where it must go, and onto no track under work.
func (e *Expert) suits(j *sim.Journey, r *layouts.Route) bool {
	d := r.From.Faces
	for {
		passesBy := func(other *layouts.Route) bool { return !keepsCalls(j.Train, other.To, r.To) }
		if e.trouble(field.Fault{Kind: works, Line: r.To}) != nil || !e.sim.Reaches(j, r.To, d) || slices.ContainsFunc(r.From.Routes, passesBy) {
			return false
		}
		turns := slices.ContainsFunc(j.Train.Calls(), func(c field.Call) bool { return c.Reverse && c.Serves(r.To) })
		next := e.selfSetting(r.To.End(d).Signal(d))
		if next == nil || turns {
			return true
		}
		r = next.Route
	}
}

// misleads returns the signal that would send a train the wrong way by itself, now or once its station is left to that; or nil.
func (e *Expert) misleads(j *sim.Journey) *layouts.Signal {
	t := j.Train
	s := e.nextSignal(t)
	for s != nil && s.Kind != layouts.Controlled {
		s = s.Ahead.Next
	}
	self := e.selfSetting(s)
	if self == nil || self.Ask != nil || j.Service == nil || s.Faces.Along(t.Head(), s.Node.X) > settingDistance {
		return nil
	}
	if !e.logic.Holds(self.While) && (e.logic.In.Supplies[s.Station.ID].Linked || e.standing(s) != nil) || e.suits(j, self.Route) {
		return nil
	}
	return s
}

func (e *Expert) holdingBack() (steps []Step) {
	if !e.troubled {
		return nil
	}
	for j := range e.present() {
		switch t, s := j.Train, e.misleads(j); {
		case s != nil && !t.Halted():
			steps = append(steps, Step{Duty: duty("hold-back"), Subject: t.ID.Ref(), Object: interlocking.SignalRef(s), Command: "halt " + source.Quote(string(t.ID))})
		case s == nil && t.Halted() && e.note(t).heldBack && !e.note(t).stopped:
			steps = append(steps, Step{Duty: duty("go-on"), Subject: t.ID.Ref(), Command: "drive " + source.Quote(string(t.ID))})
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
	for j := range e.present() {
		note := e.note(j.Train)
		note.heldBack = j.Train.Halted() && (note.heldBack || e.misleads(j) != nil)
	}
}
