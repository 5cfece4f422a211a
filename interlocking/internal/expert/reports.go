package expert

import (
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/internal/seat"
	"tco/layouts"
)

// matchReports finds the troubles that the technician is on his way to, in whatever words he was called.
func (e *Expert) matchReports() {
	for _, t := range e.troubles {
		if t.visit == nil {
			t.visit = e.Reported(t.Suspect)
		}
	}
}

// Unreported is true while the technician should be called for it.
func (t *Trouble) Unreported() bool {
	switch t.Suspect.Kind {
	case seat.Sighting, seat.TrackWorks, seat.DeadLamp, seat.Promise:
		return false
	}
	return t.visit == nil && t.explained == 0 && !t.checked && !t.real && !t.keptElsewhere()
}

func (e *Expert) reports() (steps []Step) {
	for _, t := range e.troubles {
		switch f := t.Suspect; {
		case f.Kind == seat.DeadLamp:
			steps = append(steps, Step{Duty: duty("replace-lamp"), Subject: f.Subject(), Action: seat.ReplaceLamp{Lamp: f.Lamp}})
		case t.Unreported():
			report := seat.Report{Place: e.placeOf(f), Symptom: t.symptom}
			steps = append(steps, Step{Duty: reportOf(f), Subject: f.Subject(), Object: kindOf(f), Action: report})
		}
	}
	return steps
}

// reportOf words the report of a station's failure, or of a post's own fault, which has a title for that.
func reportOf(f seat.Suspect) *Duty {
	switch d := duty("report"); {
	case f.Station != nil:
		return d.as("station")
	case f.Own != nil && f.Own.Title != layouts.Text{}:
		own := *d.as("own")
		own.Goal.English = strings.ReplaceAll(own.Goal.English, "{subject}", f.Own.Title.In(layouts.English))
		own.Goal.Dutch = strings.ReplaceAll(own.Goal.Dutch, "{subject}", f.Own.Title.In(layouts.Dutch))
		return &own
	default:
		return d
	}
}

// kindOf tells a station's power from its transmission.
func kindOf(f seat.Suspect) interlocking.Ref {
	if f.Station != nil {
		return interlocking.Ref{Kind: interlocking.AStaff, Name: string(f.Kind)}
	}
	return interlocking.Ref{}
}

// placeOf names a section by its track, its points or the signal before it, as one does on the telephone.
func (e *Expert) placeOf(f seat.Suspect) seat.Suspect {
	switch {
	case f.Section == nil:
		return f
	case f.Section.Track != nil:
		return seat.Suspect{Kind: f.Kind, Track: f.Section.Track}
	case len(f.Section.Turnouts) > 0:
		return failedPoints(f.Section.Turnouts[0].Points)
	}
	on := func(r *layouts.Route) bool { return slices.Contains(r.Sections, f.Section) }
	for _, s := range e.Layout.Signals.All {
		if slices.Contains(s.Ahead.Sections, f.Section) || slices.ContainsFunc(s.Routes, on) {
			return heldSignal(s)
		}
	}
	return f
}
