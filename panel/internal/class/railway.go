package class

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"tco/interlocking/shift"
	"tco/panel/internal/crash"
	"tco/panel/internal/run"
)

// railway is a trainee's run. A run can be busy for seconds, so the room only tells it what is wanted, and a
// goroutine of its own does the waiting.
type railway struct {
	*run.Run
	attended atomic.Bool
	hands    atomic.Pointer[[]run.Hand]
	wake     chan struct{}
	stop     context.CancelFunc

	// settling keeps an older wish from overtaking a newer one.
	settling sync.Mutex
	settled  *[]run.Hand
	// changing is held while a shift is begun or ended, so that none begins after the last.
	changing sync.Mutex
	closed   bool

	// course is guarded by the room's mutex. GoingOn is true while its next part is being made.
	course  *Enrolment
	goingOn atomic.Bool
}

// newRailway is slow. It returns one that stands still, and has its journal.
func (r *Room) newRailway(owner string, start func() (*shift.Shift, error)) (*railway, error) {
	w := &railway{wake: make(chan struct{}, 1)}
	err := crash.Try(func() error {
		first, err := start()
		if err == nil {
			first.Sign(owner)
			w.Run, err = run.NewContained(first, r.folder)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	w.settle()
	var ctx context.Context
	ctx, w.stop = context.WithCancel(context.Background())
	go w.KeepTime(ctx)
	go w.tend(ctx, func() { r.noteStop(owner, w.Crash()) })
	return w, nil
}

func (w *railway) tend(ctx context.Context, crashed func()) {
	defer w.stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-w.Crashed():
			crashed()
			return
		case <-w.wake:
			w.settle()
		}
	}
}

// attend says whether anybody is there, and does not wait.
func (w *railway) attend(attended bool) {
	if w.attended.Swap(attended) != attended {
		w.nudge()
	}
}

// staff says who work it, and does not wait.
func (w *railway) staff(hands []run.Hand) {
	if old := w.hands.Load(); old == nil || !slices.Equal(*old, hands) {
		w.hands.Store(&hands)
		w.nudge()
	}
}

// nudge has the railway settle soon.
func (w *railway) nudge() {
	select {
	case w.wake <- struct{}{}:
	default:
	}
}

// settle waits until the clock and the hands are as was last asked, and the shift has a journal for the roster to name.
func (w *railway) settle() {
	w.settling.Lock()
	defer w.settling.Unlock()
	if hands := w.hands.Load(); hands != w.settled {
		w.SetHands(*hands)
		w.settled = hands
	}
	w.Halt(run.Unattended, !w.attended.Load())
	_, _ = w.Journal() // Save reports the failure
}

func (w *railway) close() {
	w.changing.Lock()
	defer w.changing.Unlock()
	w.closed = true
	w.stop()
	w.Close()
}
