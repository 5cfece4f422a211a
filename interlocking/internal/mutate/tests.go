package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"tco/interlocking/internal/mutate/probe"
)

// goTests runs the logic's own Go tests on a mutant.
type goTests struct {
	overlay, program string
	// sound holds the tests that have passed on the logic as it is.
	sound map[string]bool
}

func (g *goTests) fails(test string, m mutant) (bool, error) {
	if g.program == "" {
		g.program, g.sound = filepath.Join(filepath.Dir(g.overlay), "logic.test.exe"), map[string]bool{}
		build := exec.Command("go", "test", "-c", "-vet=off", "-overlay", g.overlay, "-o", g.program, "./"+logicDir)
		if output, err := build.CombinedOutput(); err != nil {
			return false, fmt.Errorf("the tests of the rewritten logic do not build: %s\n%s", err.Error(), output)
		}
	}
	if !g.sound[test] && !g.passes(test, "") {
		return false, fmt.Errorf("%s fails on the logic as it is", test)
	}
	g.sound[test] = true
	return !g.passes(test, fmt.Sprint(m.number)), nil
}

func (g *goTests) passes(test, mutant string) bool {
	run := exec.Command(g.program, "-test.run", "^"+test+"$", "-test.failfast", "-test.timeout", "2m")
	run.Dir, run.Env = logicDir, append(os.Environ(), probe.Env+"="+mutant)
	return run.Run() == nil
}
