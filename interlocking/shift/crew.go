package shift

import (
	"slices"
	"strings"

	"tco/interlocking/internal/chronicle"
	"tco/interlocking/script"
	"tco/layouts/source"
)

// crew lists who have worked a run, its owner first.
func crew(c *chronicle.Chronicle) []string {
	names := []string{c.Trainee()}
	for _, a := range c.Actions {
		if name, signs := actorIn(a); signs && name != "" && name != script.TheInstructor && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// actorIn returns whose the actions after an `actor` line are.
func actorIn(a chronicle.Action) (name string, signs bool) {
	rest, signs := strings.CutPrefix(a.Text, "actor ")
	return source.Printable(source.Split(rest).Typed(source.WantKeyword)), signs && !a.Refused
}

// candidates lists who get a result. Whoever resumes a shared journal does so alone.
func (s *Shift) candidates(c *chronicle.Chronicle) []string {
	if s.opening.restored && !s.opening.recovered {
		return []string{s.Trainee()}
	}
	names := crew(c)
	for name := range s.provisional { // a rewind may have taken back all that a partner did
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}
