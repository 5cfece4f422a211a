package shift

import (
	"maps"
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
	rest, signs := strings.CutPrefix(a.Text+" ", "actor ")
	return source.Printable(source.Split(rest).Typed(source.WantKeyword)), signs && !a.Refused
}

// candidates lists who get a result. Whoever resumes a shared journal does so alone.
func (s *Shift) candidates(c *chronicle.Chronicle) []string {
	if s.opening.restored && !s.opening.recovered {
		return []string{s.Trainee()}
	}
	names := crew(c)
	if s.team != nil && len(names) > 1 && names[0] == "" { // the seat was the computer's at the start
		names = names[1:]
	}
	for name := range s.provisional { // a rewind may have taken back all that a partner did
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// ownDuties leaves those of a workplace outside to whoever worked one, and the others to whoever was at the panel.
// Somebody who has acted at both keeps all.
func ownDuties(all map[string]Tally, c *chronicle.Chronicle, name string) map[string]Tally {
	workers, actor := map[string]string{}, c.Trainee()
	var wasOutside, wasAtPanel bool
	for _, a := range c.Actions {
		words := source.Split(a.Text)
		if signer, signs := actorIn(a); signs {
			actor = signer
		} else if words.Accept("staff") && words.Accept("at") {
			place := words.Typed(source.WantKeyword)
			if workers[place] = ""; words.Accept("by") {
				workers[place] = words.Typed(source.WantKeyword)
			}
			wasOutside = wasOutside || workers[place] == name
		} else if actor == name && len(workers) > 0 && !slices.Contains(slices.Collect(maps.Values(workers)), name) {
			wasAtPanel = true
		}
	}
	duties := maps.Clone(all)
	maps.DeleteFunc(duties, func(duty string, _ Tally) bool {
		if duty == script.WorkplaceDuty {
			return !wasOutside
		}
		return wasOutside && !wasAtPanel
	})
	return duties
}
