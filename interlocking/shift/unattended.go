package shift

import (
	"strings"

	"tco/interlocking"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/layouts"
	"tco/layouts/source"
)

// Demonstrate plays a demonstration to its end without a screen, and tells each step and action, or a drill's story.
func (s *Shift) Demonstrate(tell func(string)) {
	if story := s.Story(); story != nil {
		for _, line := range story.Lines(s.Session.Phrases) {
			tell(line)
		}
		s.playOut()
		return
	}
	told, explained := -1, layouts.Text{}
	for t := s.Tutor; t.Outcome() == lesson.Running; {
		if told != t.Step() {
			told = t.Step()
			tell(s.Sim().Now().Clock() + "  " + t.Lesson.Steps[told].Say.In(s.Session.Phrases.Language))
		}
		st, ready := t.Next()
		if !ready {
			s.Step()
			continue
		}
		if advice, given := t.Advice(); given && advice.Goal != explained {
			explained = advice.Goal
			tell(s.Sim().Now().Clock() + "   " + advice.Why.In(s.Session.Phrases.Language) + ". " + advice.Goal.In(s.Session.Phrases.Language) + ".")
		}
		tell(s.Sim().Now().Clock() + "    " + st.Text)
		if err := s.Perform(); err != nil {
			tell(err.Error())
		}
	}
}

// Perform does the next action of a demonstration.
func (s *Shift) Perform() error {
	st, _ := s.Tutor.Next()
	err := s.Session.Do(st)
	if err != nil && !script.IsFailure(err) {
		s.Tutor.Acted(st, interlocking.Reason{}) // it names a train that is not there; go on without it
	}
	return err
}

// Sit plays commands as a candidate, and lets the rest of the time pass.
// It skips what is refused, and what is not a dispatcher's to do.
func (s *Shift) Sit(file source.File, skipped func(error)) error {
	pos := source.Pos{File: file.Name}
	for line := range strings.Lines(file.Text) {
		pos.Line++
		st, err := s.Session.Parse(strings.TrimPrefix(strings.TrimSpace(line), "try "))
		switch {
		case err != nil:
			return &script.LineError{Pos: pos, Err: err}
		case s.Tutor.Outcome() != lesson.Running, st.IsQuestion():
		case st.Wait > 0:
			s.sitOut(st)
		case st.Help || st.NamesPost() || !st.IsAction() || st.Role != script.AtPanel && st.Role != script.AtDesk && st.Control == nil:
			skipped(source.Problem{Pos: pos, What: s.Session.Phrases.Say("status.not-in-exam")})
		default:
			if err := s.Session.Do(st); err != nil {
				skipped(&script.LineError{Pos: pos, Err: err})
			}
		}
	}
	for s.Tutor.Outcome() == lesson.Running {
		s.Step()
	}
	return nil
}

// sitOut lets a wait pass, for as long as the lesson runs.
func (s *Shift) sitOut(wait script.Statement) {
	end := s.Sim().Now() + wait.Wait
	for s.Sim().Now() < end && s.Tutor.Outcome() == lesson.Running && (wait.Until == nil || !wait.Until.Holds(s.Session)) {
		s.Step()
	}
}

// PerformDue does all that a demonstration has to do at this moment.
func (s *Shift) PerformDue() {
	for _, due := s.Tutor.Next(); due; _, due = s.Tutor.Next() {
		_ = s.Perform() // the expert goes on to something else
	}
}

// playOut plays a demonstration to its end without a word.
func (s *Shift) playOut() {
	printer := s.Session.Print
	s.Session.Print = nil
	for s.PerformDue(); s.Tutor.Outcome() == lesson.Running; s.PerformDue() {
		s.Step()
	}
	s.Session.Print = printer
}
