// Package shift is one sitting at the panel: a railway with its referee, its
// lesson if it has one, and its journal. Resuming, replaying and rewinding play
// the journal's commands again; the debriefing and the verdict are read from its records.
package shift

import (
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/internal/library"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/source"
)

// Shift is a run that can be wound back.
type Shift struct {
	Session *script.Session
	// Referee and Tutor judge by today's rules; Verdict says what counts. Tutor is nil in free play.
	Referee *lesson.Referee
	Tutor   *lesson.Tutor

	opening  opening
	shelf    *library.Shelf
	recorder *recorder
	keeper   keeper
	// ahead holds what a replay has yet to play, until end.
	ahead     []entry
	end       layouts.Tick
	replaying bool
	// dropped holds the actions that made no sense when they were played again.
	dropped []entry
}

// Sim returns the railway. After Seek that is another one.
func (s *Shift) Sim() *sim.Sim { return s.Session.Sim }

// Began returns the earliest time that the shift can be wound back to.
func (s *Shift) Began() layouts.Tick { return s.recorder.began }

// End returns where a replay ends, and whether this is one.
func (s *Shift) End() (layouts.Tick, bool) { return s.end, s.replaying }

// Step lets one tick pass. It reports false at the end of a replay.
func (s *Shift) Step() bool {
	if s.replaying && s.Sim().Now() >= s.end {
		return false
	}
	s.Session.Step()
	s.playDue()
	return true
}

func (s *Shift) playDue() {
	for len(s.ahead) > 0 && s.ahead[0].at <= s.Sim().Now() {
		s.shelf.Reach(s.ahead[0].timetables)
		if err := s.Session.Exec(s.ahead[0].text); err != nil && !script.IsFailure(err) {
			s.dropped = append(s.dropped, s.ahead[0])
		}
		s.ahead = s.ahead[1:]
	}
}

// Replay turns the shift into a recording of itself, and goes to its start.
func (s *Shift) Replay() error {
	s.end, s.replaying = s.Sim().Now(), true
	return s.Seek(s.Began())
}

// TakeOver ends a replay where it stands, so that the user can carry on from there.
func (s *Shift) TakeOver() {
	s.ahead, s.replaying, s.opening.sitting.Practice = nil, false, true
	if s.recorder.retracing() {
		s.recorder.adopt(s.recorder.pastUntil(s.Sim().Now()))
	}
}

// Seek goes to another time. A replay keeps what lies ahead; a live shift takes it back.
func (s *Shift) Seek(to layouts.Tick) error {
	to = max(to, s.Began())
	if to < s.Sim().Now() {
		if err := s.windBack(to); err != nil {
			return err
		}
	}
	for s.Sim().Now() < to && s.Step() {
		continue
	}
	return nil
}

func (s *Shift) windBack(to layouts.Tick) error {
	past := s.recorder.past
	if !s.replaying {
		past, s.opening.sitting.Practice = s.recorder.pastUntil(to), true
	}
	again, err := s.rerun(to, s.shelf.Sealed(), past)
	switch {
	case err != nil:
		return err
	case s.replaying:
		s.become(again, nil)
	default:
		s.become(again, again.ahead)
	}
	return nil
}

// Reload plays the shift again, up to now, on another version of its layout and on its timetables as they are now.
// It returns the actions that name something that is no longer there.
func (s *Shift) Reload(l *layouts.Layout) (dropped []string, err error) {
	edited := s.opening
	edited.layout = l
	if !slices.Contains(l.Styles, edited.style) {
		edited.style = l.Styles[0]
		edited.command = "layout " + source.Quote(l.Files[0])
	}
	again, err := open(edited, s.opening.freshShelf(), nil, s.Session.Phrases)
	if err != nil {
		return nil, err
	}
	again.playUntil(s.Sim().Now(), slices.Concat(s.recorder.entries, s.ahead)) // under the monitor, since this layout has not been judged
	for _, e := range again.dropped {
		if strings.HasPrefix(e.text, "timetable ") {
			return nil, again.Session.Exec(e.text) // without its trains the run would be lost
		}
		dropped = append(dropped, e.text)
	}
	// What has happened on the old layout stays on record. The run goes on in a new journal.
	fresh := keeper{folder: s.keeper.folder, actions: len(again.recorder.entries), at: s.Sim().Now(), wanted: s.keeper.file != nil}
	s.Close()
	s.keeper = fresh
	s.become(again, again.dropped)
	s.Save()
	if dropped != nil {
		err = s.Session.Exec("drop") // a route may have been left half chosen
	}
	return dropped, err
}

// become goes on as a rerun of itself, in the same journal. Undone lists the actions that are not in the rerun.
func (s *Shift) become(again *Shift, undone []entry) {
	again.Session.Print, again.shelf.Beyond = s.Session.Print, s.shelf.Beyond
	again.keeper, again.end, again.replaying = s.keeper, s.end, s.replaying
	if !s.replaying {
		again.ahead = nil
	}
	again.recorder.takeBack(s.recorder, undone)
	again.recorder.shift = s
	*s = *again
	s.rewriteJournal()
}

// rerun plays the shift again on a new railway, up to a time.
func (s *Shift) rerun(to layouts.Tick, shelf *library.Shelf, past *past, prepare ...func(*script.Session)) (*Shift, error) {
	again, err := open(s.opening, shelf, past, s.Session.Phrases, prepare...)
	if err != nil {
		return nil, err
	}
	again.Session.Monitor.Idle = true
	again.playUntil(to, slices.Concat(s.recorder.entries, s.ahead))
	again.Session.Monitor.Idle = false
	return again, nil
}

func (s *Shift) playUntil(to layouts.Tick, entries []entry) {
	s.ahead = entries
	for s.playDue(); s.Sim().Now() < to; {
		s.Step()
	}
}

// Demonstrate plays a demonstration to its end without a screen, and tells each step and action.
func (s *Shift) Demonstrate(tell func(string)) {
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
