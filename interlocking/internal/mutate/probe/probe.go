// Package probe is what every mutated expression goes through in the rewritten logic. It follows one run at a time.
package probe

import (
	"cmp"
	"math"
	"os"
	"strconv"
)

// Mutant is the number of one change to the logic.
type Mutant int32

const (
	recording Mutant = -1
	none      Mutant = -2
)

// Env names the variable that holds the mutant of a test binary, which has no other way to be told.
const Env = "TCO_MUTANT"

var (
	// watched holds the change that is made, or one of the states above.
	watched  = fromEnv()
	mattered []bool
	// calls counts the probes that a run has met, unless limit is 0. Unlike time, that does not depend on the machine's load.
	calls, limit int
)

func fromEnv() Mutant {
	m, err := strconv.Atoi(os.Getenv(Env))
	if err != nil {
		return none
	}
	return Mutant(m)
}

// Record leaves the logic as it is, and sets marks[m] once m would have changed a value.
func Record(marks []bool) { watched, mattered, calls, limit = recording, marks, 0, math.MaxInt }

// Apply makes one change. A run that then meets more probes than a limit panics.
func Apply(m Mutant, mostCalls int) { watched, calls, limit = m, 0, mostCalls }

// Calls returns how many probes the run has met.
func Calls() int { return calls }

// applies reports whether a change is to be made here.
func applies(m Mutant, differs bool) bool {
	if limit > 0 {
		if calls++; calls > limit {
			panic("the script does not come to an end")
		}
	}
	if watched == recording && differs {
		mattered[m] = true
	}
	return watched == m && differs
}

// Guard gives a condition's stand-in for its value.
func Guard(m Mutant, value, standIn bool) bool { return value != applies(m, value != standIn) }

// Less is <, and changes to <=.
func Less[T cmp.Ordered](m Mutant, a, b T) bool { return applies(m, a == b) || a < b }

// More is >, and changes to >=.
func More[T cmp.Ordered](m Mutant, a, b T) bool { return Less(m, b, a) }

// AtMost is <=, and changes to <.
func AtMost[T cmp.Ordered](m Mutant, a, b T) bool { return !Less(m, b, a) }

// AtLeast is >=, and changes to >.
func AtLeast[T cmp.Ordered](m Mutant, a, b T) bool { return !Less(m, a, b) }

// Shift takes back the 1 that has been added to a value, or taken from it.
func Shift[T ~int | ~int8 | ~int32 | ~int64 | ~uint8 | ~uint32](m Mutant, value T, back int) T {
	if applies(m, true) {
		return value + T(back)
	}
	return value
}

// First cuts a list down to its first item.
func First[S ~[]E, E any](m Mutant, list S) S {
	if applies(m, len(list) > 1) {
		return list[:1:1]
	}
	return list
}

// ButLast drops the last item of a list.
func ButLast[S ~[]E, E any](m Mutant, list S) S {
	if last := len(list) - 1; applies(m, last >= 0) {
		return list[:last:last]
	}
	return list
}
