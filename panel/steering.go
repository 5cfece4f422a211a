package panel

import (
	"cmp"
	"slices"
	"time"

	"tco/interlocking"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/panel/internal/run"
	"tco/panel/internal/tableau"
)

// steer takes the view to what a new hint speaks of while the user is being led, once he has seen what the last action did.
// For one who only watches, it follows the first train meanwhile.
func (m *tableauModel) steer(now time.Time, options tableau.Options, suggested tableau.Target) {
	b, f := &m.board, m.viewer.Frame()
	if len(f.Paths) > 0 && len(b.choices) == 0 && b.wanted == noTarget {
		b.wanted = tableau.Target{Signal: f.Paths[0].From}
	}
	b.choices = f.Paths
	counsel, watches := counselShown(f), !f.May(run.Work)
	spoken := cmp.Or(suggested, placeOf(f, counsel, options.Overlay))
	led := watches || f.Lesson != nil || f.Selection.Choice != "" || counsel != nil || f.WorksOutside()
	ready := now.After(b.followAt) || f.Selection.From != nil || watches
	if led && spoken != b.spoken && ready && m.entry.kind == noEntry && !b.mapped {
		if b.suggested, b.spoken = suggested, spoken; b.cursor == noTarget && spoken != noTarget {
			b.reveal(spoken)
			if demonstrates(f) {
				b.leadOutside(spoken.Control != nil && spoken.Control.Outside && !spoken.Control.Spoken)
			}
		}
	}
	if watches && options.Overlay && b.cursor == noTarget && !b.outside && spoken == noTarget && now.After(b.followAt) {
		b.followTrain(f.Snapshot)
	}
}

func demonstrates(f *run.Frame) bool { return f.InMode(lesson.Demo) && !f.Lesson.HandedOver }

// leadOutside opens the view outside for what is worked there, and shuts it afterwards unless the user had opened it.
func (b *board) leadOutside(on bool) {
	if on != b.outside && (on || b.ledOutside) {
		b.showOutside(on)
		b.ledOutside = on
	}
}

// counselShown returns the step of a procedure that the hint or the demonstration explains, or nil.
func counselShown(f *run.Frame) *script.Advice {
	switch {
	case !f.May(run.UseAids) || f.Replay:
		return nil
	case f.Telling != nil:
		about := append(slices.Clip(f.Telling.Scene().About), f.Telling.Places[f.Telling.Scene().Place].Fault.Subject(), interlocking.Ref{})
		return &script.Advice{Subject: about[0], Object: about[1]}
	case demonstrates(f):
		return f.Lesson.Why
	case !f.May(run.Work) || f.ExpertDispatcher || f.Help.Shown() > script.HintGoal || f.Counsel == nil || f.Counsel.Routine:
		return nil
	}
	return f.Counsel
}

// placeOf returns what a step is about: a thing on the panel rather than a train, and a train only if it shows.
func placeOf(f *run.Frame, step *script.Advice, trainsShow bool) (train tableau.Target) {
	if step == nil {
		return noTarget
	}
	for _, ref := range []interlocking.Ref{step.Subject, step.Object} {
		switch t := targetFor(f.Layout, ref); {
		case t == noTarget:
		case t.Train == "":
			return t
		case trainsShow && slices.ContainsFunc(f.Trains, func(view sim.TrainView) bool { return view.ID == t.Train }):
			train = t
		}
	}
	return train
}
