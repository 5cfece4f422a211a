package timetable

import (
	"fmt"
	"slices"

	"tco/layouts/source"
)

const (
	// mostRepeats is how many rows get the same note before the rest are only counted.
	mostRepeats = 3
	mostTexts   = 1000
)

// notebook collects notes, so that what holds for many rows does not crowd out the rest.
type notebook struct {
	entries []*entry
	byText  map[string]*entry
}

type entry struct {
	text string
	// first has the first rows that it is about. More counts the others, of which last is the lowest.
	first []source.Pos
	more  int
	last  source.Pos
}

// Addf takes a note.
func (n *notebook) Addf(pos source.Pos, format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	switch e := n.byText[text]; {
	case e == nil && len(n.entries) < mostTexts:
		if n.byText == nil {
			n.byText = map[string]*entry{}
		}
		n.byText[text] = &entry{text: text, first: []source.Pos{pos}}
		n.entries = append(n.entries, n.byText[text])
	case e == nil, e.last == pos, slices.Contains(e.first, pos):
	case len(e.first) < mostRepeats:
		e.first = append(e.first, pos)
	default:
		e.more, e.last = e.more+1, source.Pos{File: pos.File, Line: max(pos.Line, e.last.Line)}
	}
}

// copyTo gives every note once before it repeats any, since there may not be room for all.
func (n *notebook) copyTo(notes *source.Problems) {
	for _, e := range n.entries {
		notes.Addf(e.first[0], "%s", e.text)
	}
	for _, e := range n.entries {
		if e.more > 1 {
			notes.Addf(e.first[0], "the same goes for %d more rows, down to line %d", len(e.first)-1+e.more, e.last.Line)
			continue
		}
		for _, pos := range e.first[1:] {
			notes.Addf(pos, "%s", e.text)
		}
		if e.more == 1 {
			notes.Addf(e.last, "%s", e.text)
		}
	}
}

// refusal returns the problems, with the notes that may explain them: those on the headings and on the same rows,
// or all if the file as a whole is at fault.
func (r *reader) refusal() error {
	lines := map[int]bool{}
	for _, p := range r.problems {
		lines[p.Pos.Line] = true
	}
	all := r.problems
	for _, note := range r.Notes {
		if lines[0] || lines[note.Pos.Line] || 0 < note.Pos.Line && note.Pos.Line <= r.headings {
			all = append(all, note)
		}
	}
	return all.Err()
}
