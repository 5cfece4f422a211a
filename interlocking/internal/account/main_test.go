package account_test

import (
	"runtime/debug"
	"testing"
)

func TestMain(m *testing.M) {
	debug.SetGCPercent(400) // the heap is small, and the tests make much garbage
	m.Run()
}
