// Package gradebook gathers the results of a class, and writes them as tables or as CSV.
package gradebook

import (
	"cmp"
	"slices"
	"strings"

	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts/source"
)

// Book holds attempts.
type Book struct {
	phrases  *wording.Phrases
	note     func(string)
	attempts []attempt
}

// attempt is a result, and any reason not to trust it.
type attempt struct {
	shift.Result
	doubt shift.Doubt
}

// New returns an empty book. Note is told of what is left out without being wrong.
func New(phrases *wording.Phrases, note func(string)) *Book {
	return &Book{phrases: phrases, note: note}
}

// sorted returns the attempts by trainee, and then by date.
func (b *Book) sorted() []attempt {
	return slices.SortedStableFunc(slices.Values(b.attempts), func(x, y attempt) int {
		return cmp.Or(cmp.Compare(strings.ToLower(x.Trainee), strings.ToLower(y.Trainee)), x.Date.Compare(y.Date))
	})
}

func dutiesOf(attempts []attempt) map[string]shift.Tally {
	sums := map[string]shift.Tally{}
	for _, r := range attempts {
		for duty, tally := range r.Duties {
			sums[duty] = shift.Tally{Met: sums[duty].Met + tally.Met, Missed: sums[duty].Missed + tally.Missed}
		}
	}
	return sums
}

// word returns the phrase for a value from a file, or that value itself if there is none.
func (b *Book) word(group, value string) string {
	return source.Printable(strings.TrimSuffix(strings.TrimPrefix(b.phrases.Say(wording.Key(group+value)), group), "."))
}
