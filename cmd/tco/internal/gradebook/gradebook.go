// Package gradebook gathers the results of a class, and writes them as tables or as CSV.
package gradebook

import (
	"cmp"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts/source"
)

// Book holds attempts.
type Book struct {
	phrases  *wording.Phrases
	note     func(string)
	attempts []shift.Result
}

// New returns an empty book. Note is told of what is left out without being wrong.
func New(phrases *wording.Phrases, note func(string)) *Book {
	return &Book{phrases: phrases, note: note}
}

// ReadFolder adds the stored results. The error names those that cannot be read.
func (b *Book) ReadFolder(folder shift.Folder) error {
	results, err := folder.Results()
	b.attempts = append(b.attempts, results...)
	return err
}

// ReadPaths adds results and journals, and those in folders. A journal whose result is there too counts once.
func (b *Book) ReadPaths(paths []string) error {
	var journals, seen []string
	var problems []error
	for _, top := range paths {
		problems = append(problems, filepath.WalkDir(top, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || slices.Contains(seen, path) {
				return err
			}
			switch seen = append(seen, path); {
			case filepath.Ext(path) == ".toml" && !strings.HasPrefix(entry.Name(), "roster-"):
				result, err := shift.ReadResult(path)
				if problems = append(problems, err); err == nil {
					b.attempts = append(b.attempts, result)
				}
			case filepath.Ext(path) == ".tco" || path == top:
				journals = append(journals, path)
			}
			return nil
		}))
	}
	stored := len(b.attempts)
	for _, path := range journals {
		if !slices.ContainsFunc(b.attempts[:stored], func(r shift.Result) bool { return filepath.Base(r.Journal) == filepath.Base(path) }) {
			problems = append(problems, b.readJournal(path))
		}
	}
	return errors.Join(problems...)
}

// readJournal takes the copies and the sequels of one attempt as one.
func (b *Book) readJournal(path string) error {
	r, isLesson, err := shift.ResultIn(path, b.phrases)
	at := slices.IndexFunc(b.attempts, func(other shift.Result) bool {
		return other.Date.Equal(r.Date) && other.Trainee == r.Trainee && other.Lesson == r.Lesson && other.Mode == r.Mode
	})
	switch {
	case err != nil:
		return err
	case !isLesson:
		b.note(b.phrases.Say("results.no-lesson", source.Printable(path)))
	case at >= 0 && b.attempts[at].Outcome == lesson.Abandoned && r.Outcome != lesson.Abandoned:
		b.attempts[at] = r
	case at < 0 || b.attempts[at].Outcome != r.Outcome && r.Outcome != lesson.Abandoned:
		b.attempts = append(b.attempts, r)
	}
	return nil
}

// sorted returns the attempts by trainee, and then by date.
func (b *Book) sorted() []shift.Result {
	return slices.SortedStableFunc(slices.Values(b.attempts), func(x, y shift.Result) int {
		return cmp.Or(cmp.Compare(strings.ToLower(x.Trainee), strings.ToLower(y.Trainee)), x.Date.Compare(y.Date))
	})
}

func dutiesOf(attempts []shift.Result) map[string]shift.Tally {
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
