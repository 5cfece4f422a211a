package lesson

import (
	"slices"

	"tco/interlocking/field"
	"tco/interlocking/internal/expert"
	"tco/interlocking/internal/search"
	"tco/interlocking/script"
	"tco/layouts"
	"tco/layouts/circuit"
)

// drillWatch follows a drill's faults: what they have shown, and how much of that the pupil may be told.
type drillWatch struct {
	session *script.Session
	// staged lists the faults that have struck, and disclosed those that the pupil has reported or been told of.
	staged, disclosed []field.Fault
	shown             []shownStoring
	// requests counts the hints that had been asked for at the last look.
	requests int
	// busyAt is when a storing or the technician last gave something to wait for. The longest time without that is longestLull.
	busyAt, longestLull layouts.Tick
}

// shownStoring is a storing that could be noticed.
type shownStoring struct {
	script.Storing
	trouble *expert.Trouble
	// faults lists the staged ones that the technician would find there. One that only follows from them has none.
	faults []field.Fault
	named  bool
}

// look is called every second from the strike on, and after each action.
func (w *drillWatch) look() {
	s, help := w.session.Sim, w.session.Help
	w.staged = circuit.Add(w.staged, s.Field.Faults()...)
	asked := help.Shown() <= script.HintGoal || help.Asked > w.requests
	w.requests = help.Asked
	dispatcher, _ := s.Seat()
	for i, trouble := range dispatcher.Troubles() {
		at := slices.IndexFunc(w.shown, func(known shownStoring) bool { return known.trouble == trouble })
		if at < 0 {
			at, w.shown = len(w.shown), append(w.shown, w.describe(trouble, w.session.Storingen()[i]))
		}
		if storing := &w.shown[at]; asked || dispatcher.Reported(trouble.Suspect) != nil {
			storing.named, w.disclosed = true, circuit.Add(w.disclosed, storing.faults...)
		}
	}
	attended := false
	for _, report := range s.Reports() {
		attended, w.disclosed = attended || !report.Done, circuit.Add(w.disclosed, report.Found...)
	}
	if w.busyAt == 0 || attended || w.session.Unsettled() {
		w.busyAt = s.Now()
	}
	w.longestLull = max(w.longestLull, s.Now()-w.busyAt)
}

func (w *drillWatch) describe(trouble *expert.Trouble, storing script.Storing) shownStoring {
	_, finds := search.At(w.session.Sim.Layout, trouble.Suspect)
	faults := slices.DeleteFunc(slices.Clone(w.staged), func(f field.Fault) bool { return !finds(f) })
	return shownStoring{Storing: storing, trouble: trouble, faults: faults}
}

// principal returns the storing by which each staged fault has first been traced, or else the first of all.
func (w *drillWatch) principal(among func(shownStoring) bool) (all []script.Storing) {
	shown := slices.DeleteFunc(slices.Clone(w.shown), func(s shownStoring) bool { return !among(s) })
	for _, fault := range w.staged {
		if at := slices.IndexFunc(shown, func(s shownStoring) bool { return slices.Contains(s.faults, fault) }); at >= 0 {
			all = circuit.Add(all, shown[at].Storing)
		}
	}
	if all == nil && len(shown) > 0 {
		return []script.Storing{shown[0].Storing}
	}
	return all
}

// drillsInVain reports whether there will be nothing to drill: all was mended before it showed,
// or a fault stays hidden too long, although no train is waiting for the pupil.
func (t *Tutor) drillsInVain() bool {
	w, s := &t.drill, t.session.Sim
	if !slices.ContainsFunc(w.staged, s.Field.Has) {
		return len(w.staged) > 0 && len(w.shown) == 0
	}
	return len(t.moves) == 0 && s.Now()-w.busyAt > t.Lesson.patience
}

// watchDrill does nothing in another kind of lesson, or before the faults have struck.
func (t *Tutor) watchDrill() {
	if t.Lesson.IsDrill() && t.at > 0 && t.outcome == Running {
		t.drill.look()
	} else {
		t.drill.requests = t.session.Help.Asked
	}
}

// Withholds reports whether a drill must not name its symptom or its fault: the hints are off or on request,
// and the pupil has neither reported it nor asked.
func (t *Tutor) Withholds() bool {
	w := &t.drill
	if !t.Lesson.IsDrill() || t.Mode != Guided || t.session.Help.Shown() <= script.HintGoal {
		return false
	}
	hidden := func(f field.Fault) bool { return t.session.Sim.Field.Has(f) && !slices.Contains(w.disclosed, f) }
	return len(w.staged) == 0 || slices.ContainsFunc(w.staged, hidden)
}

// Storingen lists those of a drill that may be named to the pupil.
func (t *Tutor) Storingen() []script.Storing {
	withholds := t.Withholds()
	return t.drill.principal(func(s shownStoring) bool { return s.named || !withholds })
}
