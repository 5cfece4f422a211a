package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
)

// report holds the outcomes against the explanations, and prints what does not agree as it comes.
type report struct {
	out          io.Writer
	verbose      bool
	explanations explanations

	killed, explained, unexplained, stale int
}

func (r *report) add(g guard, o outcome) {
	line := r.explanations[g.name]
	switch {
	case o.killer != nil:
		r.killed++
		if line != 0 {
			r.addStale(g.name, "is killed by "+o.killer.Error())
		} else if r.verbose {
			r.printf("%s: killed: %s // %v\n", g.start, g.name, o.killer)
		}
	case line != 0:
		r.explained++
	default:
		r.unexplained++
		r.printf("%s: survives %d scripts: %s\n", g.start, o.played, g.name)
	}
}

func (r *report) addStale(name guardName, why string) {
	r.stale++
	r.printf("%s:%d: stale: %s %s\n", survivorsPath, r.explanations[name], name, why)
}

// finish looks for explanations of guards that are gone, and prints the totals.
func (r *report) finish(all []guard) error {
	for _, name := range slices.Sorted(maps.Keys(r.explanations)) {
		if !slices.ContainsFunc(all, func(g guard) bool { return g.name == name }) {
			r.addStale(name, "is not in the source")
		}
	}
	r.printf("guards: %d\nkilled: %d\nexplained: %d\nunexplained: %d\nstale: %d\n",
		r.killed+r.explained+r.unexplained, r.killed, r.explained, r.unexplained, r.stale)
	if r.unexplained+r.stale > 0 {
		return errFindings
	}
	return nil
}

func (r *report) printf(format string, args ...any) {
	_, _ = fmt.Fprintf(r.out, format, args...) // the exit status tells the same
}
