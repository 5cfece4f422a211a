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

// Troubles that are no faults, and so are nothing for the technician.
const (
	sighted = field.FaultKind("sighted") // Section
	works   = field.FaultKind("works")   // Line, which is any track
)

// clearInspections is how many trains in a row must have seen nothing.
const clearInspections = 2

func (e *Expert) hearSighting(says interlocking.Reason) {
	at := slices.IndexFunc(e.layout.Sections, func(s *layouts.Section) bool { return interlocking.SectionRef(s) == says.Obstacle })
	if at < 0 {
		return
	}
	suspect := field.Fault{Kind: sighted, Section: e.layout.Sections[at]}
	if says.Cause != sim.SawNothing {
		e.open(suspect)
		e.trouble(suspect).inspected = 0
	} else if t := e.trouble(suspect); t != nil {
		t.inspected++
	}
}

func (e *Expert) worksSymptoms() (found []field.Fault) {
	for _, w := range e.sim.Telephone().Works {
		found = append(found, field.Fault{Kind: works, Line: w.Track})
	}
	return found
}

// readBack deals with one that waits, before anything else is said on the line.
func (e *Expert) readBack() []Step {
	switch line := e.sim.Telephone(); {
	case !line.Dictated.Given():
		return nil
	case line.Said == line.Dictated:
		return []Step{{Duty: duty("confirm"), Subject: line.With, Command: "confirm"}}
	default:
		return []Step{{Duty: duty("correct"), Subject: line.With, Command: "correct"}}
	}
}

// guards returns the controls that need a reminder to keep routes off a track: its end button, or without those a key or the signal.
func (e *Expert) guards(track *layouts.Track) (controls []interlocking.Ref) {
	for _, r := range e.layout.Routes {
		switch away := e.keyAway(r, track); {
		case r.To != track:
		case e.sim.Style != layouts.AR:
			return []interlocking.Ref{interlocking.TrackRef(track)}
		case away.Points != nil:
			controls = circuit.Add(controls, interlocking.PointsRef(away.Points))
		default:
			controls = circuit.Add(controls, interlocking.SignalRef(r.From))
		}
	}
	return controls
}

// keyAway returns points that can be held against a route onto a track on an AR panel, and leave the other tracks open; or none.
func (e *Expert) keyAway(r *layouts.Route, track *layouts.Track) layouts.Setting {
	if r.To != track || e.sim.Style != layouts.AR {
		return layouts.Setting{}
	}
	for _, need := range r.Points {
		barred := func(other *layouts.Route) bool {
			return other.To != track && other.From.Approach().Track != track && other.Needs(need.Points) == need.Lie
		}
		if need.Points.Working == layouts.Central && !slices.ContainsFunc(e.layout.Routes, barred) {
			return layouts.Setting{Points: need.Points, Lie: need.Lie.Other()}
		}
	}
	return layouts.Setting{}
}

// protecting turns the keys that guard a track, and then puts the reminders on.
func (e *Expert) protecting(track *layouts.Track) (steps []Step) {
	for _, r := range e.layout.Routes {
		away := e.keyAway(r, track)
		if p := away.Points; p != nil && e.logic.Key(p) != away.Lie && !slices.Contains(e.logic.Reminders(), interlocking.SignalRef(r.From)) {
			// A train on the track needs them to get out.
			if e.logic.Locked(p) || e.sim.TrackUser(track).Kind != "" {
				return nil
			}
			return []Step{{Duty: duty("key-away"), Subject: interlocking.PointsRef(p), Object: interlocking.TrackRef(track), Command: "key " + source.Quote(p.Name) + " " + away.Lie.String()}}
		}
	}
	for _, control := range e.guards(track) {
		if !slices.Contains(e.logic.Reminders(), control) {
			steps = append(steps, Step{Duty: duty("remind"), Subject: control, Object: interlocking.TrackRef(track), Command: remindLine(control)})
		}
	}
	return steps
}

// guarded lists the tracks that no route may lead onto: those under work, and the lines that a stranded train blocks.
func (e *Expert) guarded() (tracks []*layouts.Track) {
	for _, t := range e.troubles {
		if t.Suspect.Kind == works {
			tracks = append(tracks, t.Suspect.Line)
		} else if line := e.strands(t); line != nil && line.End(e.train(t.Suspect.Train.Ref()).Direction().Opposite()).Edge == nil &&
			e.sim.Style != layouts.AR { // there it would bar the way round too
			tracks = append(tracks, line)
		}
	}
	return tracks
}

// noteReminders keeps those that guard a track, so that they come off afterwards.
func (e *Expert) noteReminders() {
	for _, track := range e.guarded() {
		e.reminded = circuit.Add(e.reminded, e.guards(track)...)
	}
	e.reminded = slices.DeleteFunc(e.reminded, func(control interlocking.Ref) bool {
		return !e.guarding(control) && !slices.Contains(e.logic.Reminders(), control)
	})
}

func (e *Expert) guarding(control interlocking.Ref) bool {
	return slices.ContainsFunc(e.guarded(), func(track *layouts.Track) bool { return slices.Contains(e.guards(track), control) })
}

// reminding bars the line of a stranded train, and takes off the reminders that have served.
func (e *Expert) reminding() (steps []Step) {
	for _, track := range e.guarded() {
		for _, control := range e.guards(track) {
			if e.blocked(track) && !slices.Contains(e.logic.Reminders(), control) {
				steps = append(steps, Step{Duty: duty("remind-stranded"), Subject: control, Command: remindLine(control)})
			}
		}
	}
	for _, control := range e.reminded {
		if !e.guarding(control) {
			steps = append(steps, Step{Duty: duty("unremind"), Subject: control, Command: remindLine(control) + " off"})
		}
	}
	return steps
}

func remindLine(control interlocking.Ref) string {
	return "remind " + string(control.Kind) + " " + source.Quote(control.Name)
}

func (e *Expert) worksSteps() (steps []Step) {
	for _, w := range e.sim.Telephone().Works {
		track, name := interlocking.TrackRef(w.Track), "track "+source.Quote(w.Track.Name)
		switch open := e.sim.Unprotected(w.Track); {
		case w.Stage == sim.WorksClear:
			steps = append(steps, Step{Duty: duty("take-back"), Subject: track, Command: "takeback " + name})
		case len(e.sim.Ringing()) > 0 && w.Stage == sim.WorksAsked:
		case len(open) > 0 && open[0].Kind == interlocking.ASignal:
			steps = append(steps, e.protecting(w.Track)...)
		case len(open) == 0 && w.Stage == sim.WorksAsked && e.sim.TrackUser(w.Track).Kind == "":
			steps = append(steps, Step{Duty: duty("grant"), Subject: track, Command: "grant " + name + " until " + (e.sim.Now() + w.Takes + 2*layouts.Minute).HourMinute()})
		}
	}
	return steps
}
