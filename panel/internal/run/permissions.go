package run

import (
	"errors"

	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/wording"
)

// Permissions is a set of things that a viewer may do.
type Permissions uint

const (
	// Work is the dispatcher's job: the panel and the telephone.
	Work Permissions = 1 << iota
	// UseAids is seeing more than a dispatcher does: overlay, inspector, hints, questions, the debriefing.
	UseAids
	// Instruct is setting the scene: trains, faults, weather, who plays whom.
	Instruct
	// Rewind is going to another time.
	Rewind
	// ControlClock is pausing, stepping, waiting and changing the speed.
	ControlClock
	// HoldClock makes the clock wait while the viewer reads a page or cannot see the panel.
	HoldClock
	// ChooseShift is starting another shift, taking a replay over, and reloading the layout.
	ChooseShift

	// Everything is for somebody who has a run to themselves.
	Everything = ChooseShift<<1 - 1

	// Oversee lifts the limits of an exam, for the instructor of a class.
	Oversee = ChooseShift << 1
	// Confined is a restriction, for a trainee in a class: no files, no list of faults, and no word over the instructor's.
	Confined = Oversee << 1
)

// situation is what limits all viewers alike.
type situation struct {
	replay bool
	// mode is empty in free play. The lesson is underWay until it has an outcome.
	mode     lesson.Mode
	underWay bool
	// practice is true once the shift has been rewound, resumed or taken over.
	practice bool
	// A demonstration by the expert can be wound back, and handed over to a person.
	byExpert, handedOver bool
	halts                Halts
	paused               bool
	// onlyRecorded is true in a replay that the logic no longer follows.
	onlyRecorded bool
}

func (s situation) playsItself() bool { return s.replay || s.mode == lesson.Demo && !s.handedOver }

func (s situation) running() situation {
	s.halts, s.paused = 0, false
	return s
}

// denial decides every question of permission. It returns why not, or "".
func denial(granted Permissions, now situation, wanted Permissions) wording.Key {
	exam := now.mode == lesson.Exam && !now.replay && granted&Oversee == 0
	switch {
	case wanted&^granted != 0:
		return "status.not-permitted"
	case wanted&(Work|ControlClock) != 0 && granted&Confined != 0 && now.halts&ByInstructor != 0:
		return "class.paused"
	case wanted&(Work|Instruct) != 0 && now.playsItself(), wanted&Rewind != 0 && now.mode == lesson.Demo && !now.byExpert:
		if granted&ChooseShift == 0 {
			return "status.only-watching"
		}
		return "status.watching"
	case wanted&(Work|ControlClock) == Work && exam && now.examCounts() && now.paused: // waiting works nothing
		return "ui.covered"
	// An exam cannot be rewound even when it is over, so that it has one result only.
	case wanted&(UseAids|Instruct) != 0 && exam && now.underWay, wanted&Rewind != 0 && exam:
		return "status.not-in-exam"
	}
	return ""
}

// neededFor returns what it takes to give a command.
func neededFor(st script.Statement) Permissions {
	dispatchers := st.Role == script.AtPanel || st.Role == script.AtDesk || st.Control != nil
	switch {
	case st.NamesPost():
		return Instruct
	case st.Help:
		return Work | UseAids
	case st.IsQuestion() && (dispatchers || st.Text == ""):
		return 0
	case st.IsQuestion():
		return UseAids
	case st.Until != nil: // which tells when something hidden comes true
		return Work | ControlClock | UseAids
	case st.Wait > 0:
		return Work | ControlClock
	case dispatchers:
		return Work
	case st.Role == script.Outside:
		return Work | UseAids
	}
	return Instruct
}

// May reports whether the viewer had all of some permissions at this moment.
func (f *Frame) May(wanted Permissions) bool { return denial(f.granted, f.situation, wanted) == "" }

// Offers is May without regard to a pause, so that what a screen offers does not come and go with it.
func (f *Frame) Offers(wanted Permissions) bool {
	return denial(f.granted, f.situation.running(), wanted) == ""
}

// SitsExam reports whether the viewer is a candidate in an exam that counts, and is not over.
func (f *Frame) SitsExam() bool {
	return f.situation.examCounts() && f.granted&(Work|Oversee) == Work
}

// Check is May for the frame last taken, with the reason in the viewer's language.
func (v *Viewer) Check(wanted Permissions) error { return v.checkIn(v.seen.situation, wanted) }

// check goes by the railway itself, which a slow viewer's frame may be behind.
func (v *Viewer) check(r *railway, wanted Permissions) error { return v.checkIn(r.situation(), wanted) }

func (v *Viewer) checkIn(now situation, wanted Permissions) error {
	if why := denial(v.granted, now, wanted); why != "" {
		return errors.New(v.Say(why))
	}
	return nil
}
