//go:build !unix

package main

import "testing"

// mustReplayTheSame needs a pseudo-terminal.
func mustReplayTheSame(*testing.T, program, program, string) {}
