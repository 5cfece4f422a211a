// Package noquery keeps Bubble Tea's init from asking the terminal for its background colour,
// which takes 5 s if nothing answers. The question is skipped while CI is set.
//
// Of the packages that are ready, Go initialises the first by import path. This one is ready once syscall is,
// and sorts before time, which Bubble Tea needs. So it must import nothing else.
package noquery

import "syscall"

const variable = "CI"

var original, wasSet = syscall.Getenv(variable)

func init() { _ = syscall.Setenv(variable, "true") } // at worst the question is asked

// Restore puts the environment back. Call it from the init of a package that imports Bubble Tea.
func Restore() {
	// Neither call can refuse what came from the environment.
	if wasSet {
		_ = syscall.Setenv(variable, original)
		return
	}
	_ = syscall.Unsetenv(variable)
}
