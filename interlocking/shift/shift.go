// Package shift is one sitting at the panel: a railway with its referee, its
// lesson if it has one, and its journal. Resuming and rewinding play the journal's
// commands again; the verdict, the debriefing and what a replay shows are read from its records.
package shift

import (
	"slices"
	"strings"

	"tco/interlocking/internal/film"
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
	backlog  backlog
	// provisional holds each trainee's file that says the run was abandoned, until the real result takes its place.
	provisional map[string]string
	// projector shows a replay.
	projector *film.Projector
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
func (s *Shift) Began() layouts.Tick {
	if p := s.recorder.past; p != nil && len(p.Verdicts) > 0 {
		return p.Began
	}
	return s.recorder.began
}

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
	case !s.replaying:
		again.recorder.takeBack(again.ahead)
	}
	s.become(again)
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
	fresh := keeper{open: s.keeper.open, actions: len(again.recorder.entries), at: s.Sim().Now(), wanted: s.begun()}
	if fresh.open {
		fresh.journal = &journalFile{folder: s.keeper.journal.folder}
	}
	s.Close()
	s.keeper = fresh
	again.recorder.takeBack(again.dropped)
	s.become(again)
	if dropped != nil {
		err = s.Session.Exec("drop") // a route may have been left half chosen
	}
	return dropped, err
}

// become goes on as a rerun of itself, in the same journal.
func (s *Shift) become(again *Shift) {
	again.Session.Print, again.shelf.Beyond = s.Session.Print, s.shelf.Beyond
	again.keeper, again.backlog, again.provisional = s.keeper, s.backlog, s.provisional
	again.end, again.replaying, again.projector = s.end, s.replaying, s.projector
	if !s.replaying {
		again.ahead = nil
	}
	again.recorder.shift = s
	*s = *again
	s.Save()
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
