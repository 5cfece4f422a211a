package field

import (
	"tco/interlocking/internal/changes"
	"tco/layouts"
)

const (
	flashTime = 5 * layouts.Second
	lowerTime = 12 * layouts.Second
	riseTime  = 8 * layouts.Second
	// After warning for longTime a crossing reports a fault.
	longTime = 5 * layouts.Minute
)

// CrossingState is what a road user sees.
type CrossingState string

// The states of a crossing. One without barriers is only ever Open or Flashing.
const (
	Open     CrossingState = "open"
	Flashing CrossingState = "flashing"
	Lowering CrossingState = "lowering"
	Closed   CrossingState = "closed"
	Rising   CrossingState = "rising"
)

// Warning reports whether the lights are on for a train.
func (s CrossingState) Warning() bool { return s != Open && s != Rising }

type crossingState struct {
	warning bool
	since   layouts.Tick
	// lowered is true if the barriers had begun to fall when the last warning ended.
	lowered bool
	// These follow from the faults.
	dead, stuck bool
	// reportedFar is all that counts for one that another post keeps.
	reportedFar bool
}

// follow returns the state after obeying the interlocking.
func (f *Field) follow(c *layouts.Crossing) crossingState {
	state := f.crossings[c.ID]
	if warning := (f.controls.Warning[c.ID] || state.stuck) && !state.dead; warning != state.warning {
		state.lowered = f.now-state.since > flashTime
		state.warning, state.since = warning, f.now
	}
	return state
}

func (f *Field) watchCrossings() {
	for id := range changes.Between(f.warning, f.controls.Warning) {
		f.obey(id)
	}
	for i := range f.faults {
		if c := f.faults[i].Crossing; c != nil {
			f.obey(c.ID)
		}
	}
}

func (f *Field) obey(crossing int) {
	f.crossings[crossing] = f.follow(f.layout.Crossings.All[crossing])
	f.warning[crossing] = f.crossings[crossing].warning
}

// Crossing returns what a crossing really does.
func (f *Field) Crossing(c *layouts.Crossing) CrossingState {
	state := f.follow(c)
	switch age := f.now - state.since; {
	case !state.warning && c.Kind.Barriers() && state.lowered && age < riseTime:
		return Rising
	case !state.warning:
		return Open
	case !c.Kind.Barriers() || age < flashTime:
		return Flashing
	case age < flashTime+lowerTime:
		return Lowering
	}
	return Closed
}

// ReportsFault reports whether a crossing is dead, or has warned too long.
func (f *Field) ReportsFault(c *layouts.Crossing) bool {
	return f.now >= f.soundUntil && f.reportsFault(c)
}

// Shown returns the first crossing of a storingsmelder that reports a fault, or nil. The melder itself may be dead.
func (f *Field) Shown(m *layouts.Storingsmelder) *layouts.Crossing {
	if f.now < f.soundUntil {
		return nil
	}
	for _, c := range m.Crossings {
		if f.reportsFault(c.Crossing) {
			return c.Crossing
		}
	}
	return nil
}

// firstReport returns the earliest time at which any crossing can report a fault, unless a new one strikes.
func (f *Field) firstReport() layouts.Tick {
	first := f.now + longTime
	for _, state := range f.crossings {
		if state.dead || state.reportedFar {
			return 0
		} else if state.warning {
			first = min(first, state.since+longTime)
		}
	}
	return first
}

func (f *Field) reportsFault(c *layouts.Crossing) bool {
	if c.Keeper() != nil {
		return f.crossings[c.ID].reportedFar
	}
	if state := &f.crossings[c.ID]; !state.warning && !state.dead {
		return false
	}
	state := f.follow(c)
	return state.dead || state.warning && f.now-state.since >= longTime
}

// Protects reports whether road users are kept off a crossing.
func (f *Field) Protects(c *layouts.Crossing) bool {
	state := f.Crossing(c)
	return !c.Kind.Public() || state == Closed || state == Flashing && !c.Kind.Barriers()
}
