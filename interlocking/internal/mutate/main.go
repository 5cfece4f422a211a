// Mutate removes each guard of the safety logic in turn, and wants a script to fail for it.
// A guard that no script misses must be explained in survivors.txt. Run it from the top of the repository:
//
//	go run ./interlocking/internal/mutate [-guards REGEXP] [-scripts GLOB] [-quick] [-v]
//
// It builds itself once more, over a copy of the logic in which any guard can be switched off, and that build plays the scripts.
// The exit status is 1 for an unexplained survivor or a stale explanation, and 2 if the guards could not be tried.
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
	// rewrittenEnv tells the second build that it is the second.
	rewrittenEnv = "TCO_MUTATE_REWRITTEN"
)

var errFindings = errors.New("there are unexplained survivors or stale explanations")

type options struct {
	guards  *regexp.Regexp
	scripts string
	quick   bool
	verbose bool
}

func main() {
	o := options{guards: regexp.MustCompile("")}
	flag.Func("guards", "try only the guards whose names match this `regexp`", func(text string) (err error) {
		o.guards, err = regexp.Compile(text)
		return err
	})
	flag.StringVar(&o.scripts, "scripts", logicDir+"/script/testdata/*/*.tco", "play the scripts that match this `glob`")
	flag.BoolVar(&o.quick, "quick", false, "do not check that the explained guards still survive, which takes most of the time")
	flag.BoolVar(&o.verbose, "v", false, "also print which script kills each guard")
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
	files, guards, err := findGuards(logicDir)
	if err != nil {
		return err
	}
	if os.Getenv(rewrittenEnv) == "" {
		return runRewritten(files, os.Args[1:], out)
	}
	b, err := newBench(o.scripts, len(guards))
	if err != nil {
		return err
	}
	r := report{out: out, verbose: o.verbose, explanations: explained}
	for _, g := range guards {
		switch {
		case !o.guards.MatchString(string(g.name)):
		case o.quick && explained[g.name] != 0:
			r.add(g, outcome{})
		default:
			r.add(g, b.try(g))
		}
	}
	return r.finish(guards)
}
