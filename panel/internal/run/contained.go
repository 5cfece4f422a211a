package run

import (
	"sync/atomic"

	"tco/interlocking/shift"
	"tco/interlocking/sim"
	"tco/panel/internal/crash"
)

// NewContained is New for a run whose panic must not end the program. Such a run crashes instead: it keeps its last
// frame, and never touches its shift again, so that the journal stays as it was before anything went wrong.
func NewContained(s *shift.Shift, folder shift.Folder) (r *Run, err error) {
	err = crash.Try(func() error {
		r = New(s, folder, sim.Pace{})
		r.runner.Do(func() {}) // so that there is always a last frame
		r.stage.fuse = &fuse{blown: make(chan struct{})}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return r, nil
}

// Crash returns the panic that has ended a contained run, or nil. It never waits.
func (r *Run) Crash() *crash.Crash {
	if r.stage.fuse == nil {
		return nil
	}
	return r.stage.fuse.caught.Load()
}

// Crashed is closed when there is a Crash.
func (r *Run) Crashed() <-chan struct{} {
	if r.stage.fuse == nil {
		return nil
	}
	return r.stage.fuse.blown
}

// fuse lets work through until some of it panics. A nil fuse lets the panic through too.
type fuse struct {
	caught atomic.Pointer[crash.Crash]
	blown  chan struct{}
}

func (f *fuse) guard(work func()) {
	switch {
	case f == nil:
		work()
	case f.caught.Load() == nil:
		if caught := crash.Catch(work); caught != nil && f.caught.CompareAndSwap(nil, caught) {
			close(f.blown)
		}
	}
}

// guardedRunner puts the viewers' work behind the fuse, as the stage does the clock's.
type guardedRunner struct {
	*sim.Runner[frames]
	stage *stage
}

func (g guardedRunner) Do(work func()) frames {
	return g.Runner.Do(func() { g.stage.fuse.guard(work) })
}
