// Package catalogue translates messages that have been worded in English already, by recognising their formats.
// So the code that finds a mistake needs no language, and the messages of libraries and of the system are covered too.
package catalogue

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"tco/layouts/source"
)

// Entries maps English formats, as fmt takes them, to translations.
// There {1} copies what the first verb has printed, and {1*} translates it too.
type Entries map[string]string

// Catalogue holds the translations into one language. It is safe for concurrent use.
type Catalogue struct {
	// A term is only recognised inside a message, where {1*} asks for it. So a user's names stay as they are.
	messages, terms []*entry
	hint            *entry
}

// HintFormat is the end that source.Hint gives to a message. The messages must have it.
const HintFormat = `%s; did you mean "%s"?`

const (
	// mostPlaces is how many places, such as "day.toml:3: " and "path: ", may stand before a message.
	mostPlaces = 6
	// longestLine keeps a huge value that a message quotes from taking long.
	longestLine = 4 * source.MaxLine
)

// New returns a catalogue of whole messages, and of the terms that they hold.
func New(messages, terms Entries) *Catalogue {
	return &Catalogue{messages: ranked(messages), terms: ranked(terms), hint: newEntry(HintFormat, messages[HintFormat])}
}

// ranked puts the formats with the most fixed text first, since those say most about a line that fits several.
func ranked(entries Entries) (all []*entry) {
	for format, translation := range entries {
		all = append(all, newEntry(format, translation))
	}
	slices.SortFunc(all, func(a, b *entry) int { return cmp.Or(b.weight-a.weight, cmp.Compare(a.format, b.format)) })
	return all
}

// Translate translates each line that it recognises, and leaves the others as they are.
func (c *Catalogue) Translate(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if len(line) <= longestLine {
			lines[i] = c.line(line)
		}
	}
	return strings.Join(lines, "\n")
}

// fileAndLine is the one place that is known for sure, whatever the file is called.
var fileAndLine = regexp.MustCompile(`^[^"]*?:\d+: `)

func (c *Catalogue) line(line string) string {
	if place := fileAndLine.FindString(line); place != "" {
		return place + c.line(line[len(place):])
	}
	if args, ok := c.hint.match(line); ok {
		return c.hint.fill(args, c.line)
	}
	// A colon most likely ends a place. Only if that leads nowhere is it taken as part of a name.
	for _, colonsInNames := range []bool{false, true} {
		for _, start := range starts(line) {
			for _, e := range c.messages {
				if args, ok := e.match(line[start:]); ok && (colonsInNames || !e.swallowsPlace(args)) {
					return line[:start] + e.fill(args, c.part)
				}
			}
		}
	}
	return line
}

// starts lists where the message may start in a line: at once, or after a colon that is not in quotes.
func starts(line string) []int {
	offsets, at := []int{0}, 0
	for place := range strings.SplitAfterSeq(line, ": ") {
		if at += len(place); at == len(line) || len(offsets) > mostPlaces || strings.Count(line[:at], `"`)%2 == 1 {
			break
		}
		offsets = append(offsets, at)
	}
	return offsets
}

// part translates a message inside another, or a term. What is in quotes is the user's.
func (c *Catalogue) part(text string) string {
	if _, err := strconv.Unquote(text); err == nil {
		return text
	}
	if translated := c.line(text); translated != text {
		return translated
	}
	for _, e := range c.terms {
		if args, ok := e.match(text); ok {
			return e.fill(args, c.part)
		}
	}
	return text
}
