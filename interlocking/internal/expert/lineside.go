package expert

import (
	"math"
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/seat"
	"tco/interlocking/internal/terms"
	"tco/layouts"
	"tco/layouts/circuit"
	"tco/layouts/source"
)

// clearInspections is how many trains in a row must have seen nothing.
const clearInspections = 2

// grantMargin is added to the time that the foreman asks for.
const grantMargin = 2 * layouts.Minute

func (e *Expert) hearSighting(says interlocking.Reason) {
	section := e.sectionNamed(says.Obstacle)
	if section == nil {
		return
	}
	suspect := seat.Suspect{Kind: seat.Sighting, Section: section}
	if says.Cause == terms.SawNothing {
		if t := e.trouble(suspect); t != nil {
			t.inspected++
		}
		return
	}
	t := e.open(suspect)
	t.inspected, t.at = 0, placeIn(section, layouts.ReadKm(source.Split(says.Owner.Name)))
}

// placeIn returns the place in a section that is nearest to a kilometre.
func placeIn(section *layouts.Section, km layouts.Distance) (x layouts.Distance) {
	off := layouts.Distance(math.MaxInt64)
	for _, s := range section.Segments {
		meant := s.End(layouts.Right).Scale.Place(km)
		if nearest := min(max(meant, s.End(layouts.Left).X), s.End(layouts.Right).X); (nearest - meant).Abs() < off {
			x, off = nearest, (nearest - meant).Abs()
		}
	}
	return x
}

// guards returns the controls that need a reminder to keep routes off a track: its end button, or without those a key or the signal.
func (e *Expert) guards(track *layouts.Track) (controls []interlocking.Ref) {
	for _, r := range e.Layout.Routes {
		switch away := e.keyAway(r, track); {
		case r.To != track:
		case e.Style != layouts.AR:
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
	if r.To != track || e.Style != layouts.AR {
		return layouts.Setting{}
	}
	for _, need := range r.Points {
		barred := func(other *layouts.Route) bool {
			return other.To != track && other.From.Approach().Track != track && other.Needs(need.Points) == need.Lie
		}
		if need.Points.Working == layouts.Central && !slices.ContainsFunc(e.Layout.Routes, barred) {
			return layouts.Setting{Points: need.Points, Lie: need.Lie.Other()}
		}
	}
	return layouts.Setting{}
}

// isOpen reports whether a route could still be set, for all the reminders.
func (e *Expert) isOpen(r *layouts.Route) bool {
	against := func(need layouts.RoutePoints) bool {
		return e.capped(interlocking.PointsRef(need.Points)) && e.Key(need.Points) == need.Lie.Other()
	}
	ended := e.Style != layouts.AR && e.capped(interlocking.TrackRef(r.To))
	return !ended && !e.capped(interlocking.SignalRef(r.From)) && !slices.ContainsFunc(r.Points, against)
}

// inUse reports whether a route leads onto a track, or a train may be on it or is free to run onto it.
func (e *Expert) inUse(track *layouts.Track) bool {
	comes := func(t *train) bool {
		for at := range e.ahead(t) {
			if at.planned || at.Track == track {
				return !at.planned
			}
		}
		return t.MayBeIn(track.Sections...)
	}
	leads := func(l interlocking.Lock) bool { return l.Route.To == track }
	return slices.ContainsFunc(e.Locks(), leads) || e.TrainIn(nil, track.Sections...) || slices.ContainsFunc(e.Present(), comes)
}

// protecting turns the keys that guard a track, and then puts the reminders on.
func (e *Expert) protecting(track *layouts.Track) (steps []Step) {
	for _, r := range e.Layout.Routes {
		away := e.keyAway(r, track)
		if p := away.Points; p != nil && e.Key(p) != away.Lie && !e.capped(interlocking.SignalRef(r.From)) {
			if e.Locked(p) || e.inUse(track) { // a train on the track needs them to get out
				return nil
			}
			return []Step{keying("key-away", away, interlocking.TrackRef(track))}
		}
	}
	for _, control := range e.guards(track) {
		if !e.capped(control) {
			steps = append(steps, Step{
				Duty: duty("remind"), Subject: control, Object: interlocking.TrackRef(track), Action: seat.Remind{Control: control},
			})
		}
	}
	return steps
}

// guarded lists the tracks that no route may lead onto: those under work, and the lines that a stranded train blocks.
// On an AR panel a reminder for such a line would bar the way round too.
func (e *Expert) guarded() (tracks []*layouts.Track) {
	for _, t := range e.troubles {
		switch line := e.strands(t); {
		case t.Suspect.Kind == seat.TrackWorks:
			tracks = append(tracks, t.Suspect.Track)
		case line != nil && e.Style != layouts.AR && line.End(e.Train(t.Suspect.Train).Direction().Opposite()).Edge == nil:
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
	e.reminded = slices.DeleteFunc(e.reminded, func(control interlocking.Ref) bool { return !e.guarding(control) && !e.capped(control) })
}

func (e *Expert) guarding(control interlocking.Ref) bool {
	return slices.ContainsFunc(e.guarded(), func(track *layouts.Track) bool { return slices.Contains(e.guards(track), control) })
}

// reminding bars the line of a stranded train, and takes off the reminders that have served.
func (e *Expert) reminding() (steps []Step) {
	for _, track := range e.guarded() {
		for _, control := range e.guards(track) {
			if e.blocked(track) && !e.capped(control) {
				steps = append(steps, Step{Duty: duty("remind-stranded"), Subject: control, Action: seat.Remind{Control: control}})
			}
		}
	}
	for _, control := range e.reminded {
		if !e.guarding(control) {
			steps = append(steps, Step{Duty: duty("unremind"), Subject: control, Action: seat.Remind{Control: control, Off: true}})
		}
	}
	return steps
}

func (e *Expert) worksSteps() (steps []Step) {
	_, rings := e.Ringing()
	for _, w := range e.Works() {
		track := interlocking.TrackRef(w.Track)
		open := slices.ContainsFunc(e.Layout.Routes, func(r *layouts.Route) bool { return r.To == w.Track && e.isOpen(r) })
		sends := slices.ContainsFunc(e.Layout.Edges, func(edge *layouts.Edge) bool {
			return edge.Track() == w.Track && e.canSend(edge) && !e.Holding(edge.Neighbour)
		})
		switch {
		case w.Clear:
			steps = append(steps, Step{Duty: duty("take-back"), Subject: track, Action: seat.TakeBack{Track: w.Track}})
		case rings && !w.Granted:
		case open:
			steps = append(steps, e.protecting(w.Track)...)
		case !w.Granted && !sends && !e.inUse(w.Track) && e.shown(w.Track):
			grant := seat.Grant{Track: w.Track, Until: e.Now() + w.Takes + grantMargin}
			steps = append(steps, Step{Duty: duty("grant"), Subject: track, Action: grant})
		}
	}
	return steps
}

// shown reports whether the panel shows all the routes that can lead onto a track.
func (e *Expert) shown(track *layouts.Track) bool {
	return !slices.ContainsFunc(e.Layout.Routes, func(r *layouts.Route) bool { return r.To == track && !e.Linked(r.From.Station) })
}
