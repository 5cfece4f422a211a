// Package probe is what every guard goes through in the rewritten logic. It follows one run at a time.
package probe

import "sync/atomic"

// Guard is the number of a guard.
type Guard int32

const (
	recording Guard = -1
	stopped   Guard = -2
)

var (
	// watched holds the removed guard, or one of the two states in which all are watched.
	watched  atomic.Int32
	mattered []bool
)

// Record leaves all guards in place, and sets marks[g] once the removal of g would have changed a value.
func Record(marks []bool) {
	mattered = marks
	watched.Store(int32(recording))
}

// Remove puts one guard's stand-in in its place.
func Remove(g Guard) { watched.Store(int32(g)) }

// Stop makes the next guard panic. Any goroutine may call it.
func Stop() { watched.Store(int32(stopped)) }

// Value is called for each guard. It is small enough to be inlined.
func Value(g Guard, value, standIn bool) bool {
	switch Guard(watched.Load()) {
	case g:
		return standIn
	case recording:
		if value != standIn {
			mattered[g] = true
		}
	case stopped:
		panic("the script does not come to an end")
	}
	return value
}
