package run

import (
	"unicode/utf8"

	"tco/interlocking/lesson"
	"tco/interlocking/script"
)

// A demonstration stops the clock to be read and followed. These count beats of the runner, ten to the second.
const (
	lettersPerBeat = 2
	pointingBeats  = 12
	pressingBeats  = 4
)

type demonstration struct {
	hold int
	// told counts the steps whose text has had its time; pointed is true once the next button has.
	told    int
	pointed bool
	// last is the latest action, and actions counts them.
	last    Performance
	actions int
	// handedOver is true while a person has the keyboard.
	handedOver bool
}

// Performance is an action of a demonstration.
type Performance struct {
	Action script.Statement
	// Answer is in the language that the shift was started in.
	Answer []string
	// Refusal is why the action did not go through.
	Refusal error
}

// demonstrate tells a new step, points at the next button, or presses it. It reports whether it did.
func (r *railway) demonstrate() bool {
	tutor, d := r.shift.Tutor, &r.demo
	_, due := tutor.Next()
	switch {
	case tutor.Outcome() != lesson.Running:
		return false
	case d.told <= tutor.Step():
		d.told = tutor.Step() + 1
		d.hold = readingBeats(tutor.Lesson.Steps[tutor.Step()].Say.In(r.shift.Session.Phrases.Language))
	case !due:
		return false
	case !d.pointed:
		d.pointed, d.hold = true, pointingBeats
		if advice, given := tutor.Advice(); given && !advice.Routine {
			d.hold += readingBeats(advice.Why.In(r.shift.Session.Phrases.Language))
		}
	default:
		r.perform()
	}
	return true
}

func readingBeats(text string) int { return utf8.RuneCountInString(text) / lettersPerBeat }

func (r *railway) perform() {
	d, phrases := &r.demo, r.shift.Session.Phrases
	d.last.Action, _ = r.shift.Tutor.Next()
	d.last.Answer, d.last.Refusal = r.listen(phrases, r.shift.Perform)
	d.actions, d.pointed, d.hold = d.actions+1, false, pressingBeats
	for _, line := range d.last.Lines(phrases) {
		d.hold += readingBeats(line)
	}
}

// stepDemonstration runs on to the next action or step, and does that one action.
func (r *railway) stepDemonstration() {
	tutor := r.shift.Tutor
	for step := tutor.Step(); tutor.Outcome() == lesson.Running && tutor.Step() == step; {
		if _, due := tutor.Next(); due {
			advice, given := tutor.Advice()
			if r.perform(); given { // there has been no time to read it beforehand
				language := r.shift.Session.Phrases.Language
				r.demo.last.Answer = append([]string{advice.Why.In(language) + ". " + advice.Goal.In(language)}, r.demo.last.Answer...)
			}
			break
		}
		stopped := r.step()
		if stopped {
			break
		}
	}
	r.demo.told, r.demo.hold = tutor.Step()+1, 0
}

// HandOver gives the keyboard to a person in a demonstration by the expert, or takes it back.
func (v *Viewer) HandOver() error {
	return v.try(ChooseShift, func(r *railway) error {
		if now := r.situation(); now.mode != lesson.Demo || !now.byExpert || now.replay {
			return nil
		}
		r.demo.handedOver, r.demo.hold, r.demo.pointed = !r.demo.handedOver, 0, false
		if r.setSpeed(1); !r.demo.handedOver {
			r.setSpeed(r.shift.Tutor.Lesson.Speed)
		}
		err := r.shift.Session.Exec("drop") // a route may have been left half chosen
		if !r.demo.handedOver {
			r.rehearse()
		}
		return err
	})
}
