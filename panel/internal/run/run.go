// Package run is one railway that several people look at. A Run holds what
// they share, and a Viewer what is one person's own. Nothing else in the panel
// touches a shift.
package run

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"tco/interlocking/shift"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
)

// Run is a shift on a clock, with its viewers. Any goroutine may use it.
type Run struct {
	runner guardedRunner
	stage  *stage
	// halts is the railway's, so that a Halt that changes nothing need not wait for it.
	halts atomic.Uint32
}

// New returns a run that stands still until KeepTime. A speed of 0 leaves that to the shift.
func New(s *shift.Shift, folder shift.Folder, pace sim.Pace) *Run {
	r := &railway{common: &common{folder: folder, trainee: s.Trainee()}}
	r.begin(s)
	r.setSpeed(cmp.Or(pace.Speed, r.pace.Speed))
	r.pace.Paused = pace.Paused
	st := &stage{railway: r}
	// The runner only beats: the pace is the railway's, so that it changes under the same lock as the rest.
	return &Run{runner: guardedRunner{sim.NewRunner(st, sim.Pace{Speed: 1}), st}, stage: st}
}

// KeepTime runs the clock until the context ends.
func (r *Run) KeepTime(ctx context.Context) { r.runner.Run(ctx) }

// Beat is one beat of the clock, for a test that keeps time itself.
func (r *Run) Beat() { r.runner.Do(func() { r.stage.Advance(1) }) }

// Skip plays beats at a speed for a test, whatever the pace and the holds are. It ends early if the clock stops by itself.
func (r *Run) Skip(beats, speed int) {
	r.runner.Do(func() {
		railway := r.stage.railway
		for stops := railway.stop.serial; beats > 0 && railway.stop.serial == stops; beats-- {
			railway.advance(speed)
		}
	})
}

// Close saves the journal and lets go of it.
func (r *Run) Close() { r.runner.Do(func() { r.stage.railway.leave() }) }

// Unsaved tries once more to write what has failed, and returns why it still cannot.
func (r *Run) Unsaved() (failure error) {
	r.runner.Do(func() {
		r.stage.railway.saveAgain()
		failure = r.stage.railway.failure()
	})
	return failure
}

// Journal returns the path of the journal, which it makes if nothing has been done yet. Only then does it wait for the railway.
func (r *Run) Journal() (string, error) {
	if path, failure := r.JournalSoFar(); path == "" && failure == nil {
		r.runner.Do(func() { r.stage.railway.shift.SaveNow() })
	}
	return r.JournalSoFar()
}

// JournalSoFar is Journal as it was at the last frame, and never waits.
func (r *Run) JournalSoFar() (string, error) {
	if kept := r.stage.kept.Load(); kept != nil {
		return kept.path, kept.failure
	}
	return "", nil
}

// Join adds a viewer, for whom all that has happened so far is old news.
// Hear is called on the viewer's own goroutine, whenever the viewer takes a frame.
func (r *Run) Join(phrases *wording.Phrases, granted Permissions, hear func(News)) *Viewer {
	v := &Viewer{run: r, phrases: phrases, granted: granted, hear: hear, frames: make(chan *Frame, 1)}
	s := r.stage
	if v.seen = r.runner.Runner.Do(func() { s.viewers, s.actor = append(s.viewers, v), v })[v]; v.seen == nil {
		last := *s.last // the run has crashed, so this no longer changes
		last.granted, last.JournalFailure, last.stop = granted, nil, Stop{}
		v.seen = &last
	}
	return v
}

// frames is one moment, as each viewer sees it.
type frames map[*Viewer]*Frame

// stage puts the railway before its viewers. Only the runner touches it, and work inside the runner's Do.
type stage struct {
	railway *railway
	viewers []*Viewer
	// actor gets the next frame in hand, and so needs none sent.
	actor *Viewer
	// calling is true if a viewer was on the telephone at the last frame.
	calling bool
	// kept is how the journal was at the last frame. Anybody may read it.
	kept atomic.Pointer[keptJournal]
	// seats is how many posts the railway had then.
	seats atomic.Int32
	// last is what the viewers shared of the last whole frame.
	last *Frame
	// fuse is nil unless the run is contained.
	fuse *fuse
}

type keptJournal struct {
	path    string
	failure error
}

// Advance is part of sim.Railway.
func (s *stage) Advance(beats int) (changed bool) {
	s.fuse.guard(func() { changed = s.advance(beats) })
	return changed
}

func (s *stage) advance(beats int) (changed bool) {
	if s.standsStill() {
		s.railway.pause.lasted += layouts.Tick(beats)
		return s.railway.saveAgain()
	}
	if s.calling {
		return s.railway.advance(beats)
	}
	return s.railway.advance(beats * s.railway.pace.Speed)
}

func (s *stage) heldBy(v *Viewer) bool {
	return v.holds&^OnTheTelephone != 0 && v.check(v.at(), HoldClock) == nil
}

// followTelephone gives back the speed that a ring has taken, once the last call has been dealt with in its menus.
func (s *stage) followTelephone() {
	r, was := s.railway, s.calling
	s.calling = slices.ContainsFunc(s.viewers, func(v *Viewer) bool { return v.holds&OnTheTelephone != 0 && v.check(r, HoldClock) == nil })
	if s.calling || slices.ContainsFunc(r.posts, func(post *railway) bool { return post.worked && len(post.shift.Sim().Ringing()) > 0 }) {
		return
	}
	if was && r.beforeRing > 0 {
		r.setSpeed(r.beforeRing)
	}
	r.beforeRing = 0
}

// Frame is part of sim.Railway. It is nil once the run has crashed.
func (s *stage) Frame() (all frames) {
	s.fuse.guard(func() { all = s.publish() })
	return all
}

// publish sends the viewers their frames. One that has not been taken yet gives way to the new one, so nobody waits.
func (s *stage) publish() frames {
	s.followTelephone()
	s.followPause()
	path, failure := s.railway.shift.Journal()
	s.kept.Store(&keptJournal{path, failure})
	s.seats.Store(int32(len(s.railway.posts)))
	shared, all := map[*railway]*Frame{}, make(frames, len(s.viewers))
	due := s.due()
	for _, v := range due {
		if post := v.at(); shared[post] == nil {
			shared[post] = new(post.frame())
		}
	}
	if s.last = cmp.Or(shared[s.railway], s.last); len(s.viewers) == 0 || s.last == nil {
		s.last = new(s.railway.frame())
	}
	for _, v := range due {
		post := v.at()
		own := *shared[post]
		if own.standsStill, own.Pace.Speed = s.standsStill(), s.railway.pace.Speed; s.calling {
			own.Pace.Speed = 1
		}
		own.granted, own.Inspection, own.Forecast, own.Line = v.granted, v.inspect(post), v.foresee(post), v.overlook(post)
		own.JournalFailure, own.stop.Unsaved = v.withoutPaths(own.JournalFailure), v.withoutPaths(own.stop.Unsaved)
		if own.Withholds() {
			own.withhold()
		}
		own.place(v, post)
		all[v] = &own
		select {
		case <-v.frames:
		default:
		}
		if v != s.actor {
			v.frames <- &own
		}
	}
	s.actor = nil
	return all
}
