package ways

import (
	"math"
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/terms"
	"tco/layouts"
)

const (
	slow = interlocking.SlowSpeed
	// pace is the step in which a run is worked out.
	pace = 10 * layouts.Metre
	// Above fullPower, acceleration falls off.
	fullPower layouts.Speed = 60
)

// Run is a train going one way from one point to another, with nothing in its way.
type Run struct {
	terms.Stock
	// First is the track that it starts on, and Hops lead on from there.
	First     *layouts.Track
	Hops      []*Hop
	Direction layouts.Direction
	From, To  layouts.Distance
	// Starts and Stops are true where it stands, and false where it passes.
	Starts, Stops bool
}

// Time returns about how long a driver takes.
func (r Run) Time() layouts.Tick {
	limits, warned := r.limits()
	step, brake := float64(pace/layouts.Metre), float64(r.Brake)/1000
	if r.Stops {
		limits[len(limits)-1] = 0
	}
	for i := len(limits) - 2; i >= 0; i-- {
		limits[i] = min(limits[i], math.Sqrt(limits[i+1]*limits[i+1]+2*brake*step))
	}
	speed, seconds := limits[0], 0.0
	if r.Starts {
		speed = 0
	}
	for i, limit := range limits[1:] {
		accel := float64(r.Accel) / 1000 * min(1, metresPerSecond(fullPower)/max(speed, 1))
		next := min(limit, math.Sqrt(speed*speed+2*accel*step))
		if i >= warned {
			next = min(next, max(metresPerSecond(slow), math.Sqrt(max(speed*speed-2*brake*step, 0))))
		}
		seconds, speed = seconds+2*step/max(speed+next, 1), next
	}
	// Whole seconds, so that every machine finds the same.
	return layouts.Tick(math.Round(seconds)) * layouts.Second
}

func metresPerSecond(s layouts.Speed) float64 { return float64(s) / 3.6 }

// limits returns the speed allowed at each pace, and the pace at which the driver passes yellow before a stop.
func (r Run) limits() (limits []float64, warned int) {
	d := r.Direction
	index := func(x layouts.Distance) int { return int(d.Along(r.From, x) / pace) }
	limits = slices.Repeat([]float64{metresPerSecond(r.MaxSpeed)}, max(index(r.To), 0)+1)
	limit := func(from, to layouts.Distance, speed layouts.Speed) {
		for i := max(index(from), 0); i <= min(index(d.Advance(to, r.Length)), len(limits)-1); i++ {
			limits[i] = min(limits[i], metresPerSecond(speed))
		}
	}
	way, last := slices.Clone(r.First.Segments), r.First
	for _, h := range r.Hops {
		way, last = append(append(way, h.Segments...), h.To.Segments...), h.To
		switch start := h.From.End(d).X; {
		case h.Foreign && h.From.Block == "", h.Route != nil && h.Route.Modes[0] == layouts.BS:
			limit(start, h.To.End(d).X, interlocking.SightSpeed)
		case h.Route != nil && h.Route.Turnout > 0:
			limit(start, h.To.End(d.Opposite()).X, h.Route.Turnout)
		}
	}
	warned = -1
	for _, s := range way {
		limit(s.End(d.Opposite()).X, s.End(d).X, s.Speed)
		if n := s.End(d); n.Signal(d).Main() && index(n.X) < len(limits)-1 {
			warned = max(warned, index(n.X))
		}
	}
	if !r.Stops || warned < 0 || d.Along(r.To, last.End(d).X) > layouts.Kilometre {
		warned = len(limits)
	}
	return limits, warned
}
