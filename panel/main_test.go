package panel

import (
	"flag"
	"runtime/debug"
	"testing"

	"tco/layouts/sweep"
)

// TestMain fixes the seed of the property tests; -rapid.seed=0 draws a new one.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	if !sweep.On() {
		_ = flag.Set("rapid.checks", "25") // it is a number
	}
	debug.SetGCPercent(400) // the heap is small, and the tests make much garbage
	m.Run()
}
