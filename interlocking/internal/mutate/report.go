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

	tallies map[kind]tally
	stale   int
}

type tally struct{ killed, tested, explained, unexplained int }

func (r *report) add(m mutant, o outcome) {
	why, t := r.explanations.of(m.name), r.tallies[m.kind]
	switch {
	case o.killer != nil:
		t.killed++
		if why.line != 0 && !why.general {
			r.addStale(m.name, "is killed by "+o.killer.Error())
		} else if r.verbose {
			r.printf("%s: killed: %s // %v\n", m.start, m.name, o.killer)
		}
	case why.test != "":
		t.tested++
	case why.line != 0:
		t.explained++
	default:
		t.unexplained++
		r.printf("%s: survives %d scripts: %s\n", m.start, o.played, m.name)
	}
	r.tallies[m.kind] = t
}

func (r *report) addTested(m mutant, fails bool) {
	if fails {
		r.add(m, outcome{})
	} else {
		r.addStale(m.name, "passes "+r.explanations.of(m.name).test)
	}
}

func (r *report) addStale(name mutantName, why string) {
	r.stale++
	r.printf("%s:%d: stale: %s %s\n", survivorsPath, r.explanations.of(name).line, name, why)
}

// finish looks for explanations of mutants that are gone, and prints the totals.
func (r *report) finish(all []mutant) error {
	for _, name := range slices.Sorted(maps.Keys(r.explanations)) {
		if !slices.ContainsFunc(all, func(m mutant) bool { return slices.Contains(m.name.aliases(), name) }) {
			r.addStale(name, "is not in the source")
		}
	}
	findings := r.stale
	for _, k := range kinds {
		t := r.tallies[k]
		r.printf("%s: %d killed by a script, %d by a Go test, %d explained, %d unexplained\n", k, t.killed, t.tested, t.explained, t.unexplained)
		findings += t.unexplained
	}
	r.printf("stale: %d\n", r.stale)
	if findings > 0 {
		return errFindings
	}
	return nil
}

func (r *report) printf(format string, args ...any) {
	_, _ = fmt.Fprintf(r.out, format, args...) // the exit status tells the same
}
