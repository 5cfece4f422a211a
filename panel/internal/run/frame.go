package run

import (
	"slices"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// Frame is all that one viewer's screen is drawn from. It never changes.
type Frame struct {
	*sim.Snapshot
	Pace     sim.Pace
	Score    int
	Mistakes []shift.Mistake
	// Inspection is what is known of the thing that the viewer watches.
	Inspection []string
	// Forecast is which train is expected on which track, if the viewer has asked for it.
	Forecast []sim.Stay
	// Line has all posts of a railway, if the viewer has asked for it.
	Line []PostView
	// JournalFailure is why a journal or a result is not on disk yet.
	JournalFailure error
	// A replay runs from Began to End.
	Replay     bool
	Began, End layouts.Tick
	// Sketched is true if a replay has only the events to draw from.
	Sketched bool
	// Difference is from when this run differs from the journal that it came from, or nil.
	Difference *shift.Difference
	// Resumed is true if the shift was under way when the run took it up.
	Resumed bool
	Trainee string
	// ReliefWaits is true while the shift is to be handed over.
	ReliefWaits bool
	// Counsel is what the procedures ask first, or nil. Unsettled is true during a storing.
	Counsel *script.Advice
	// Offered lists the orders that the telephone would offer for the train that Counsel dictates to.
	Offered []field.Form
	// Acknowledged lists the answers to the dispatcher's latest messages.
	Acknowledged []interlocking.Event
	Unsettled    bool
	Help         script.Help
	// Paths lists those that the route being chosen could take now.
	Paths []*layouts.Route
	// Lesson is nil in free play.
	Lesson *Progress
	// Telling is nil unless the demonstration of a drill has the keyboard.
	Telling  *Telling
	Staffing Staffing
	// Files is how the layout's files were when they were last read.
	Files Stamp

	granted        Permissions
	situation      situation
	standsStill    bool
	serial, shifts int
	// post counts from 0 in a railway.
	post          int
	stop          Stop
	demo          demonstration
	tally, atJump tally
}

// Progress is how far a lesson has come.
type Progress struct {
	*lesson.Lesson
	Mode     lesson.Mode
	Step     int
	Outcome  lesson.Outcome
	Deadline layouts.Tick
	// Next is the action that is due, if HasNext.
	Next    script.Statement
	HasNext bool
	// Why is the expert's word for it, if it comes from there.
	Why       *script.Advice
	Checklist []lesson.Check
	// HandedOver is true while a person has the keyboard in a demonstration.
	HandedOver bool
	// Waits is true while the lesson's own way lets time pass on purpose.
	Waits bool
	// Withheld is true while a drill leaves its fault to be noticed. Storingen lists those that it may name.
	Withheld  bool
	Storingen []script.Storing
	Routine   script.Routine
}

// Withholds reports whether the viewer is left to notice a drill's fault. The instructor of a class is not.
func (f *Frame) Withholds() bool {
	return f.Lesson != nil && f.Lesson.Withheld && f.granted&Oversee == 0
}

// withhold takes out all that would name the fault unasked.
func (f *Frame) withhold() {
	seen := *f.Snapshot
	seen.Faults, seen.Waiting = nil, nil
	f.Snapshot, f.Mistakes = &seen, slices.Clone(f.Mistakes)
	for i, m := range f.Mistakes {
		f.Mistakes[i] = m.Unnamed()
	}
}

// InMode reports whether there is a lesson, and it is taken in this mode.
func (f *Frame) InMode(mode lesson.Mode) bool { return f.Lesson != nil && f.Lesson.Mode == mode }

// Lines returns the answer, and after it the refusal.
func (p *Performance) Lines(phrases *wording.Phrases) []string {
	if p.Refusal == nil {
		return p.Answer
	}
	return append(slices.Clone(p.Answer), Explain(phrases, p.Refusal))
}

// Explain words why something did not go through.
func Explain(phrases *wording.Phrases, err error) string {
	if why := script.ReasonOf(err); why.Given() {
		return phrases.Say("status.refused", phrases.Reason(why))
	}
	return wording.Capital(source.Printable(phrases.Problem(err)))
}

// advise adds what the logic and the expert make of this moment.
func (f *Frame) advise(s *shift.Shift) {
	f.Help, f.Unsettled, f.Acknowledged = s.Session.Help, s.Session.Unsettled(), s.Session.Acknowledged()
	if all := s.Session.Advice(); len(all) > 0 {
		if f.Counsel = &all[0]; f.Counsel.Statement.Forms != nil {
			f.Offered = s.Sim().FormsAhead(s.Sim().Journey(f.Counsel.Statement.Train))
		}
	}
	f.Paths = pathsFrom(s.Sim().Logic)
}

// show puts a recording in the place of all that the logic has.
func (f *Frame) show(r shift.Recording) {
	f.Snapshot, f.Sketched, f.ReliefWaits = r.Snapshot, r.Sketched, false
	if l := f.Lesson; l != nil {
		*l = Progress{Lesson: l.Lesson, Mode: l.Mode, Outcome: l.Outcome, Step: r.Step, Deadline: r.Deadline, Checklist: r.Checklist}
	}
}

// Present returns the step that is being worked, unless that is not known.
func (p *Progress) Present() (step lesson.Step, known bool) {
	if p.Outcome != lesson.Running || p.Step < 0 || p.Step >= len(p.Steps) {
		return step, false
	}
	return p.Steps[p.Step], true
}
