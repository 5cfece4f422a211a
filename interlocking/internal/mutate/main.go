// Mutate makes small changes to the safety logic, one at a time, and wants a script to fail for each.
// A change that no script notices must be explained in survivors.txt. If that names a Go test, the test must fail.
// Run it from the top of the repository:
//
//	go run ./interlocking/internal/mutate [-guards REGEXP] [-scripts GLOB] [-quick] [-v]
//
// It builds itself once more, over a copy of the logic in which any change can be switched on, and that build plays the scripts.
// The exit status is 1 for an unexplained survivor or a stale explanation, and 2 if the mutants could not be tried.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
)

const (
	logicDir      = "interlocking"
	ownDir        = logicDir + "/internal/mutate"
	survivorsPath = ownDir + "/survivors.txt"
	// overlayEnv tells the second build that it is the second, and where the rewritten logic is.
	overlayEnv = "TCO_MUTATE_OVERLAY"
)

var errFindings = errors.New("there are unexplained survivors or stale explanations")

type options struct {
	only    *regexp.Regexp
	scripts string
	quick   bool
	verbose bool
}

func main() {
	o := options{only: regexp.MustCompile("")}
	flag.Func("guards", "try only the mutants whose names match this `regexp`", func(text string) (err error) {
		o.only, err = regexp.Compile(text)
		return err
	})
	flag.StringVar(&o.scripts, "scripts", logicDir+"/script/testdata/*/*.tco", "play the scripts that match this `glob`")
	flag.BoolVar(&o.quick, "quick", false, "take the explanations on trust, which saves most of the time")
	flag.BoolVar(&o.verbose, "v", false, "also print which script kills each mutant")
	flag.Parse()

	var exit *exec.ExitError
	switch err := run(o, os.Stdout); {
	case err == nil:
	case errors.Is(err, errFindings):
		os.Exit(1)
	case errors.As(err, &exit) && exit.Exited():
		os.Exit(exit.ExitCode())
	default:
		fmt.Fprintln(os.Stderr, "mutate:", err)
		os.Exit(2)
	}
}

func run(o options, out io.Writer) error {
	explained, err := readSurvivors(survivorsPath)
	if err != nil {
		return fmt.Errorf("%w (run this from the top of the repository)", err)
	}
	files, mutants, err := readLogic(logicDir)
	if err != nil {
		return err
	}
	overlay := os.Getenv(overlayEnv)
	if overlay == "" {
		return runRewritten(files, os.Args[1:], out)
	}
	b, err := newBench(o.scripts, len(mutants))
	if err != nil {
		return err
	}
	r := report{out: out, verbose: o.verbose, explanations: explained, tallies: map[kind]tally{}}
	tests := goTests{overlay: overlay}
	for _, m := range mutants {
		switch why := explained.of(m.name); {
		case !o.only.MatchString(string(m.name)):
		case o.quick && why.line != 0:
			r.add(m, outcome{})
		case why.test != "":
			fails, err := tests.fails(why.test, m)
			if err != nil {
				return err
			}
			r.addTested(m, fails)
		default:
			r.add(m, b.try(m))
		}
	}
	return r.finish(mutants)
}
