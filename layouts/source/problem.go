// Package source reads what users write: it decodes their files, keeps the
// line of every value, and reports mistakes with place and cause.
//
// It supports the other packages, and is not offered to other programs beyond
// what their signatures need: File, Pos, Problem, Names, Words and Value, and
// the functions that make them.
package source

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Pos is a line in a file. Line 0 means the file as a whole.
type Pos struct {
	File string
	Line int
}

func (p Pos) String() string {
	if p.Line == 0 {
		return p.File
	}
	return fmt.Sprintf("%s:%d", p.File, p.Line)
}

// Problem is one mistake in a user's file.
type Problem struct {
	Pos  Pos
	What string
}

func (p Problem) Error() string { return Printable(p.Pos.String() + ": " + p.What) }

// maxProblems keeps a file that is all wrong from taking long, and from filling the screen.
const maxProblems = 200

// Problems collects mistakes, so that one run reports them all.
type Problems []Problem

// Addf records a mistake, unless the same one is there already.
func (ps *Problems) Addf(pos Pos, format string, args ...any) {
	switch p := (Problem{pos, fmt.Sprintf(format, args...)}); {
	case len(*ps) > maxProblems, slices.Contains(*ps, p):
	case len(*ps) == maxProblems:
		*ps = append(*ps, Problem{pos, "there are more problems from here on"})
	default:
		*ps = append(*ps, p)
	}
}

// Full reports whether no more problems are taken, so that reading on is pointless.
func (ps Problems) Full() bool { return len(ps) > maxProblems }

// Add records an error that is a Problem, or several.
func (ps *Problems) Add(err error) {
	var (
		one     Problem
		several Problems
	)
	switch {
	case errors.As(err, &several):
		*ps = append(*ps, several...)
	case errors.As(err, &one):
		*ps = append(*ps, one)
	}
}

// Err returns the problems in file order, or nil if there are none.
func (ps Problems) Err() error {
	if len(ps) == 0 {
		return nil
	}
	slices.SortStableFunc(ps, func(a, b Problem) int {
		return cmp.Or(cmp.Compare(a.Pos.File, b.Pos.File), cmp.Compare(a.Pos.Line, b.Pos.Line))
	})
	return ps
}

func (ps Problems) Error() string {
	lines := make([]string, len(ps))
	for i, p := range ps {
		lines[i] = p.Error()
	}
	return strings.Join(lines, "\n")
}
