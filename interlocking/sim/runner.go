package sim

import (
	"context"
	"sync"
	"time"

	"tco/layouts"
)

// MaxSpeed is the most times faster than real time that a Runner goes.
const MaxSpeed = 60

// Pace is how a Runner's clock goes.
type Pace struct {
	Speed  int
	Paused bool
}

// Railway is what a Runner drives. F is what it shows of itself, which must never change afterwards.
type Railway[F any] interface {
	// Advance lets up to some ticks pass, and reports whether there is anything new to show.
	Advance(ticks int) (changed bool)
	Frame() F
}

// Runner is the only place where the wall clock meets the railway. Faster
// time means more ticks, never longer ones. A slow reader misses frames, and
// never holds the railway up.
type Runner[F any] struct {
	mutex   sync.Mutex
	railway Railway[F]
	pace    Pace
	frames  chan F
}

// NewRunner returns a runner that stands still until Run.
func NewRunner[F any](railway Railway[F], pace Pace) *Runner[F] {
	return &Runner[F]{railway: railway, pace: pace, frames: make(chan F, 1)}
}

// Frames delivers the newest frame whenever time has changed something.
func (r *Runner[F]) Frames() <-chan F { return r.frames }

// Run keeps time until the context ends.
func (r *Runner[F]) Run(ctx context.Context) {
	ticker := time.NewTicker(layouts.TickLength)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			r.beat()
		}
	}
}

func (r *Runner[F]) beat() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.pace.Paused || !r.railway.Advance(r.pace.Speed) {
		return
	}
	r.dropFrame()
	r.frames <- r.railway.Frame()
}

func (r *Runner[F]) dropFrame() {
	select {
	case <-r.frames:
	default:
	}
}

// Do runs work between two ticks, and returns the frame that results.
func (r *Runner[F]) Do(work func()) F {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	work()
	r.dropFrame()
	return r.railway.Frame()
}

// SetPace changes the speed, or pauses.
func (r *Runner[F]) SetPace(pace Pace) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.pace = pace
}
