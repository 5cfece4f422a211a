// Package shift is one sitting at the panel: a railway with its referee, its
// lesson if it has one, and its journal. Resuming and rewinding play the journal's
// commands again; the verdict, the debriefing and what a replay shows are read from its records.
package shift

import (
	"errors"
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

	// team is nil for a post alone.
	team     *team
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

// playDue does the actions that have come up, at whichever post, in the order in which they were done.
func (s *Shift) playDue() {
	for post := s.nextDue(); post != nil; post = s.nextDue() {
		e := post.ahead[0]
		post.shelf.Reach(e.timetables)
		if err := post.Session.Exec(e.text); err != nil && !script.IsFailure(err) {
			post.dropped = append(post.dropped, e)
		}
		post.ahead = post.ahead[1:]
	}
}

func (s *Shift) nextDue() (next *Shift) {
	for _, post := range s.all() {
		if len(post.ahead) > 0 && post.ahead[0].at <= s.Sim().Now() && (next == nil || post.ahead[0].before(next.ahead[0])) {
			next = post
		}
	}
	return next
}

// Snapshot is Sim's, which it does not take again if the journal has just done so.
func (s *Shift) Snapshot() *sim.Snapshot {
	if s.recorder.shot == nil {
		return s.Sim().Snapshot()
	}
	return s.recorder.shot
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
	var starts []start
	for _, post := range s.all() {
		past := post.recorder.past
		if !s.replaying {
			past, post.opening.sitting.Practice = post.recorder.pastUntil(to), true
		}
		starts = append(starts, start{opening: post.opening, shelf: post.shelf.Sealed(), past: past})
	}
	again, err := s.rerun(to, starts...)
	if err != nil {
		return err
	}
	for _, post := range again {
		if !s.replaying {
			post.recorder.takeBack(post.ahead)
		}
	}
	s.become(again...)
	return nil
}

// Reload plays the shift again, up to now, on another version of its layout and on its timetables as they are now.
// It returns the actions that name something that is no longer there.
func (s *Shift) Reload(l *layouts.Layout) (dropped []string, err error) {
	if s.team != nil {
		return nil, errors.New("a post of a railway cannot be read again while it runs; start the railway anew")
	}
	edited := s.opening
	edited.layout = l
	if !slices.Contains(l.Styles, edited.style) {
		edited.style = l.Styles[0]
		edited.command = "layout " + source.Quote(l.Files[0])
	}
	again, err := open(start{opening: edited, shelf: s.opening.freshShelf()}, s.Session.Phrases)
	if err != nil {
		return nil, err
	}
	again.ahead = slices.Concat(s.recorder.entries, s.ahead)
	again.playUntil(s.Sim().Now()) // under the monitor, since this layout has not been judged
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

// become goes on as a rerun of itself, in the same journal. In a railway each post does.
func (s *Shift) become(reruns ...*Shift) {
	posts := s.all()
	for i, post := range posts {
		again := reruns[i]
		again.Session.Print, again.shelf.Beyond = post.Session.Print, post.shelf.Beyond
		again.keeper, again.backlog, again.provisional = post.keeper, post.backlog, post.provisional
		again.end, again.replaying, again.projector = post.end, post.replaying, post.projector
		if !post.replaying {
			again.ahead = nil
		}
		again.recorder.shift = post
		*post = *again
	}
	if s.team != nil {
		s.team.posts = posts
	}
	s.Save()
}

// rerun plays the shift again on a new railway, up to a time. It takes a start for each post.
func (s *Shift) rerun(to layouts.Tick, starts ...start) ([]*Shift, error) {
	again, err := openAll(starts, s.Session.Phrases)
	if err != nil {
		return nil, err
	}
	for i, post := range s.all() {
		again[i].ahead, again[i].Session.Monitor.Idle = slices.Concat(post.recorder.entries, post.ahead), true
	}
	again[0].playUntil(to)
	for _, post := range again {
		post.Session.Monitor.Idle = false
	}
	return again, nil
}

// startsUntil returns what each post is played again from, with its past up to a time.
func (s *Shift) startsUntil(end layouts.Tick, prepare func(*script.Session)) (starts []start) {
	for _, post := range s.all() {
		starts = append(starts, start{opening: post.opening, shelf: post.shelf.Sealed(), past: post.recorder.pastUntil(end), prepare: prepare})
	}
	return starts
}

func (s *Shift) playUntil(to layouts.Tick) {
	for s.playDue(); s.Sim().Now() < to; {
		s.Step()
	}
}

func (s *Shift) exec(commands ...string) error {
	for _, command := range commands {
		if err := s.Session.Exec(command); err != nil {
			return err
		}
	}
	return nil
}
