// Package sweep lets a test take a sample by default, and all of its cases when TCO_SWEEP is set, as .ci/run does.
//
// It supports the tests of the other packages, and is not offered to other programs.
package sweep

import (
	"os"
	"testing"
)

// On reports whether all cases are wanted.
func On() bool { return os.Getenv("TCO_SWEEP") != "" }

// Only skips a test that takes too long for every run.
func Only(t *testing.T) {
	t.Helper()
	if !On() {
		t.Skip("set TCO_SWEEP=1 to run it")
	}
}

// Or returns all cases in a sweep, and otherwise the sample.
func Or[T any](all []T, sample ...T) []T {
	if On() {
		return all
	}
	return sample
}

// OneIn returns all cases in a sweep, and otherwise the first of every so many.
func OneIn[T any](n int, all []T) (sample []T) {
	for i := 0; i < len(all); i += n {
		sample = append(sample, all[i])
	}
	return Or(all, sample...)
}
