package run

import (
	"slices"

	"tco/interlocking/wording"
)

// Holds is a set of reasons for which a viewer would have the clock wait, or slow down.
type Holds uint

// The reasons.
const (
	ReadingPage Holds = 1 << iota
	WindowTooSmall
	// OnTheTelephone only keeps the clock at 1x.
	OnTheTelephone
)

// Viewer is one person's place at a run. Its methods are for one goroutine, though any may receive from Frames.
type Viewer struct {
	run     *Run
	phrases *wording.Phrases
	granted Permissions
	frames  chan *Frame
	hear    func(News)

	// The clock reads these, so they change only inside the runner's Do.
	watch      string
	holds      Holds
	foreseeing bool
	actor      string
	// follows names the trainee whose post an instructor is at, unless visiting names a post.
	follows, visiting string
	overlooking       bool
	outlook           outlook
	// asking counts the requests for a hint since the last action, at a workplace outside.
	asking int

	// seen is the last frame taken: all that is in it has been acknowledged.
	seen  *Frame
	muted bool
}

// Frames delivers the newest frame whenever time or another viewer has changed something. Leave closes it.
func (v *Viewer) Frames() <-chan *Frame { return v.frames }

// Frame returns the frame last taken.
func (v *Viewer) Frame() *Frame { return v.seen }

// Take acknowledges a frame and passes on its news, unless a newer frame has overtaken it.
func (v *Viewer) Take(f *Frame) {
	if f == nil || f.serial <= v.seen.serial {
		return
	}
	news := f.newsSince(v.seen)
	news.Bell = news.Bell && !v.muted
	v.seen = f
	v.hear(news)
}

// Leave takes the viewer, and its holds on the clock, out of the run.
func (v *Viewer) Leave() {
	s := v.run.stage
	v.run.runner.Runner.Do(func() { // which a crash does not prevent
		if at := slices.Index(s.viewers, v); at >= 0 {
			s.viewers = slices.Delete(s.viewers, at, at+1)
			close(v.frames)
		}
	})
}

// Phrases returns the viewer's language.
func (v *Viewer) Phrases() *wording.Phrases { return v.phrases }

// Say returns a phrase in the viewer's language.
func (v *Viewer) Say(key wording.Key, parts ...string) string { return v.phrases.Say(key, parts...) }

// ActAs has the journal say that the viewer's actions are somebody's.
func (v *Viewer) ActAs(name string) { v.do(func(*railway) { v.actor = name }) }

// Muted reports whether the viewer's bell is off.
func (v *Viewer) Muted() bool { return v.muted }

// SetMuted turns the viewer's bell off or on.
func (v *Viewer) SetMuted(muted bool) { v.muted = muted }

// Hold replaces the viewer's holds. They count only with HoldClock.
func (v *Viewer) Hold(holds Holds) {
	if holds != v.holds {
		v.do(func(*railway) { v.holds = holds })
	}
}

// Watch has the viewer's frames carry what `inspect` says of a subject; "" ends that.
func (v *Viewer) Watch(subject string) {
	if subject != v.watch {
		v.do(func(*railway) { v.watch = subject })
	}
}

func (v *Viewer) inspect(r *railway) []string {
	if v.watch == "" || v.check(r, UseAids) != nil {
		return nil
	}
	if r.situation().onlyRecorded {
		return []string{v.Say("status.only-recorded")}
	}
	// A train that a rewind has unmade has nothing to show.
	lines, _ := r.listen(v.phrases, func() error { return r.shift.Session.Exec("inspect " + v.watch) })
	return lines
}

// do runs work between two ticks, and takes the frame that results.
func (v *Viewer) do(work func(*railway)) {
	s := v.run.stage
	v.Take(v.run.runner.Do(func() {
		work(v.at())
		s.actor = v
	})[v])
}

// try is do for work that needs permission.
func (v *Viewer) try(needed Permissions, work func(*railway) error) (err error) {
	v.do(func(r *railway) {
		err = v.check(r, needed)
		if err == nil {
			err = work(r)
		}
	})
	if caught := v.run.Crash(); caught != nil {
		return caught
	}
	return err
}
