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

func inputsOf(c layouts.Condition) (in circuit.Inputs) {
	in.Trace(c)
	return in
}

// hear takes what somebody says on the telephone.
func (e *Expert) hear(who interlocking.Ref, says interlocking.Reason) {
	switch {
	case who == sim.Shunter:
		e.hearShunter(says)
	case who == sim.Technician:
		e.hearTechnician(says)
	case says.Cause == sim.CrossingFaulty:
		if c, ok := e.layout.Crossings.Find(says.Subject.Name); ok {
			e.open(crossingFault(c))
		}
	case says.Cause == sim.HadIncident && says.Obstacle.Kind == interlocking.ACrossing:
		if c, ok := e.layout.Crossings.Find(says.Obstacle.Name); ok {
			e.open(crossingFault(c))
		}
	case says.Cause == sim.SawPeople, says.Cause == sim.SawObstacle, says.Cause == sim.SawNothing:
		e.hearSighting(says)
	case says.Cause == field.Stranded:
		e.open(field.Fault{Kind: field.StrandedTrain, Train: field.TrainID(says.Subject.Name)})
	case says.Cause == sim.SignalIsDark, says.Cause == field.Overran:
		if s, ok := e.layout.Signals.Find(says.Obstacle.Name); ok && !e.explained(s, says.Cause) {
			e.open(signalFault(s))
		}
	}
}

// explained reports whether the panel shows why a driver has found a signal dark, or suddenly at stop.
func (e *Expert) explained(s *layouts.Signal, complaint interlocking.Cause) bool {
	if e.station(s.Station, layouts.Dead) || e.station(s.Station, layouts.Restored) {
		return true
	}
	_, route := e.logic.RouteFrom(s)
	return complaint == field.Overran && slices.ContainsFunc(e.troubles, func(t *Trouble) bool {
		f := t.Suspect
		return slices.Contains(s.Ahead.Sections, f.Section) || route != nil && (slices.Contains(route.Block.Sections, f.Section) || f.Points != nil && route.Needs(f.Points) != layouts.NoLie)
	})
}

func (e *Expert) hearTechnician(says interlocking.Reason) {
	e.matchReports()
	var unexplained []*layouts.Points
	e.close(func(t *Trouble) bool {
		answered := t.report != nil && t.report.Suspect == says.Subject && t.report.Done
		switch f := t.Suspect; {
		case f.Kind == sighted || f.Kind == works:
			return false
		case says.Cause == sim.Says: // in his own words, from a lesson
			return true
		case answered && says.Cause == sim.FoundNothing && f.Kind == field.FalseOccupancy && e.logic.Occupied(f.Section):
			t.real = true
			return false
		case answered && says.Cause == sim.FoundNothing && f.Points != nil:
			unexplained = append(unexplained, f.Points)
		}
		return answered
	})
	for _, p := range unexplained {
		e.suspectHeating(p)
	}
}

// suspectHeating goes for the cause of points that fail although nothing is wrong with them.
func (e *Expert) suspectHeating(p *layouts.Points) {
	for _, r := range e.layout.Rules {
		if slices.Contains(r.Heat, p) && e.logic.In.Frost {
			for _, own := range inputsOf(r.When).Faults {
				e.open(field.Fault{Kind: field.OwnFault, Own: own})
			}
		}
	}
}

// matchReports finds the troubles that the technician is on his way to, in whatever words he was called.
func (e *Expert) matchReports() {
	for _, t := range e.troubles {
		for _, r := range e.sim.Reports() {
			if t.report == nil && !r.Done && r.Concerns(t.Suspect) {
				t.report = r
			}
		}
	}
}

func (e *Expert) reports() (steps []Step) {
	for _, t := range e.troubles {
		switch f := t.Suspect; {
		case f.Kind == field.DeadLamp:
			if !e.sim.Field.LampWorks(f.Lamp) {
				steps = append(steps, Step{Duty: duty("replace-lamp"), Subject: f.Subject(), Command: "replace lamp " + f.Lamp.Name})
			}
		case t.report == nil && f.Kind != sighted && f.Kind != works:
			call := "call technician " + e.thing(f)
			if t.symptom != "" {
				call += " symptom " + string(t.symptom)
			}
			steps = append(steps, Step{Duty: duty("report"), Subject: f.Subject(), Object: kindOf(f), Command: call})
		}
	}
	return steps
}

// kindOf tells a station's power from its transmission.
func kindOf(f field.Fault) interlocking.Ref {
	if f.Station != nil {
		return interlocking.Ref{Kind: interlocking.AStaff, Name: string(f.Kind)}
	}
	return interlocking.Ref{}
}

// thing names a suspect as the technician wants it.
func (e *Expert) thing(f field.Fault) string {
	name := source.Quote(f.Subject().Name)
	switch {
	case f.Station != nil:
		return string(f.Kind) + " " + name
	case f.Own != nil:
		return name
	case f.Section == nil:
		return string(f.Subject().Kind) + " " + name
	case f.Section.Track != nil:
		return "track " + source.Quote(f.Section.Track.Name)
	case len(f.Section.Turnouts) > 0:
		return "points " + source.Quote(f.Section.Turnouts[0].Points.Name)
	}
	for _, s := range e.layout.Signals.All {
		if slices.Contains(s.Ahead.Sections, f.Section) || slices.ContainsFunc(s.Routes, func(r *layouts.Route) bool { return slices.Contains(r.Sections, f.Section) }) {
			return "signal " + source.Quote(s.Name)
		}
	}
	return f.Section.Address()
}
