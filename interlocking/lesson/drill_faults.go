package lesson

import (
	"slices"
	"strings"

	"tco/interlocking/field"
	"tco/interlocking/script"
	"tco/layouts/source"
)

// namedFault is one that the user has asked for. Its name may cover several lamps.
type namedFault struct {
	text   string
	faults []field.Fault
}

// readFaults checks each against a railway, and leaves out one that is named twice.
func readFaults(probe *script.Session, texts []string) (named []namedFault, err error) {
	for _, text := range texts {
		if text, err = ReadFault(probe, text); err != nil {
			return nil, err
		}
		before := len(probe.Sim.Field.Faults())
		if err := probe.Exec("fault " + text); err != nil {
			return nil, err
		}
		if struck := probe.Sim.Field.Faults()[before:]; len(struck) > 0 {
			named = append(named, namedFault{text, struck})
		}
	}
	return named, nil
}

// longestName is the most words that are tried as one name.
const longestName = 6

// ReadFault returns a fault as a drill takes it. It puts back the quotes that a shell has taken off a name with a space.
// The error is that of the text as it was given.
func ReadFault(probe *script.Session, text string) (string, error) {
	// As a condition, since that takes neither `random` nor a time to strike.
	read := func(text string) (string, error) {
		c, err := probe.ParseCondition("fault " + text)
		if err == nil {
			_, err = probe.Parse("fault " + text)
		}
		return strings.TrimPrefix(c.Text, "fault "), err
	}
	plain, refusal := read(text)
	if refusal == nil {
		return plain, nil
	}
	words := strings.Fields(text)
	for length := min(len(words), longestName); length > 0; length-- {
		for from := 0; from+length <= len(words); from++ {
			name := source.Quote(strings.Join(words[from:from+length], " "))
			if quoted, err := read(strings.Join(slices.Concat(words[:from], []string{name}, words[from+length:]), " ")); err == nil {
				return quoted, nil
			}
		}
	}
	return "", refusal
}

// together stages named faults at each moment of the timetable in turn, and then with trains of their own.
func (g *stager) together(named []namedFault, moments []int) (all []staging) {
	var plain staging
	own := make([][]staging, len(named))
	for i, n := range named {
		plain.faults = append(plain.faults, n.text)
		plain.frost = plain.frost || slices.ContainsFunc(n.faults, g.stopsHeating)
		for _, f := range n.faults {
			own[i] = append(own[i], g.ownStagings(f, n.text)...)
		}
	}
	for _, n := range moments {
		all = append(all, plain)
		all[len(all)-1].after = strikeMoment(n)
	}
	most := len(slices.MaxFunc(own, func(a, b []staging) int { return len(a) - len(b) }))
	for try := range most {
		s := plain
		for i, stagings := range own {
			if len(stagings) > 0 {
				trains := stagings[try%len(stagings)]
				s.with = slices.Concat(s.with, renumbered(trains.with, i))
				s.before = slices.Concat(s.before, renumbered(trains.before, i))
			}
		}
		all = append(all, s)
	}
	return all
}
