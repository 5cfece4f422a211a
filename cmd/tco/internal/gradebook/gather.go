package gradebook

import (
	"cmp"
	"errors"
	"io/fs"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/layouts/source"
)

// ReadFolder adds the stored results, checked against those of their journals that are there.
// The error names the results that cannot be read.
func (b *Book) ReadFolder(folder shift.Folder, replay bool) error {
	results, err := folder.Results()
	var journals []string
	for _, r := range results {
		b.addResult(r)
		journals = append(journals, r.Journal)
	}
	read, _ := b.readJournals(journals, replay) // a result stands without its journal
	for _, h := range read {
		for i := range b.attempts {
			if a := &b.attempts[i]; filepath.Clean(a.Journal) == h.Journal {
				a.confirm(h)
			}
		}
	}
	return err
}

// ReadPaths adds results and journals, and those in folders. Copies count once, and so does a journal with its result.
// With replay, a journal is checked by playing it even if its seal is intact.
func (b *Book) ReadPaths(paths []string, replay bool) error {
	results, journals, err := find(paths)
	problems := []error{err}
	for _, path := range results {
		r, err := shift.ReadResult(path)
		if problems = append(problems, err); err == nil {
			b.addResult(r)
		}
	}
	read, err := b.readJournals(journals, replay)
	b.addJournals(distinct(read))
	return errors.Join(append(problems, err)...)
}

func find(tops []string) (results, journals []string, err error) {
	seen := map[string]bool{}
	for _, top := range tops {
		err = errors.Join(err, filepath.WalkDir(top, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || seen[path] {
				return err
			}
			switch seen[path] = true; {
			case filepath.Ext(path) == ".toml" && !strings.HasPrefix(entry.Name(), "roster-"):
				results = append(results, path)
			case filepath.Ext(path) == ".tco" || path == top:
				journals = append(journals, path)
			}
			return nil
		}))
	}
	return results, journals, err
}

func (b *Book) addResult(r shift.Result) {
	same := func(a attempt) bool {
		return a.Trainee == r.Trainee && a.Lesson == r.Lesson && a.Mode == r.Mode && a.Date.Equal(r.Date) &&
			a.Outcome == r.Outcome && a.Score == r.Score && a.Journal == r.Journal && a.Attempt == r.Attempt
	}
	rival := slices.IndexFunc(b.attempts, func(a attempt) bool {
		return r.Attempt != "" && a.Attempt == r.Attempt && a.Trainee == r.Trainee && a.Date.Equal(r.Date)
	})
	switch {
	case slices.ContainsFunc(b.attempts, same):
	case rival < 0:
		b.attempts = append(b.attempts, attempt{Result: r})
	case r.Score < b.attempts[rival].Score:
		b.attempts[rival] = attempt{r, resultsDiffer}
	default:
		b.attempts[rival].doubt = resultsDiffer
	}
}

const resultsDiffer shift.Doubt = "results-differ"

func (b *Book) readJournals(paths []string, replay bool) ([]*shift.HandedIn, error) {
	read, problems := make([][]*shift.HandedIn, len(paths)), make([]error, len(paths))
	var readers errgroup.Group
	readers.SetLimit(runtime.GOMAXPROCS(0))
	for i, path := range paths {
		readers.Go(func() error {
			read[i], problems[i] = shift.ReadHandedIn(path, b.phrases, replay)
			return nil
		})
	}
	_ = readers.Wait() // each keeps its own problem
	for i, path := range paths {
		if read[i] == nil && problems[i] == nil {
			b.note(b.phrases.Say("results.no-lesson", source.Printable(path)))
		}
	}
	return slices.Concat(read...), errors.Join(problems...)
}

// distinct groups the copies and the sequels of each attempt. The one that has most comes first in its group.
func distinct(journals []*shift.HandedIn) (groups [][]*shift.HandedIn) {
	for _, h := range journals {
		if at := slices.IndexFunc(groups, func(g []*shift.HandedIn) bool { return g[0].Covers(h) }); at >= 0 {
			groups[at] = append(groups[at], h)
			continue
		}
		group := []*shift.HandedIn{h}
		groups = slices.DeleteFunc(groups, func(g []*shift.HandedIn) bool {
			if h.Covers(g[0]) {
				group = append(group, g...)
			}
			return h.Covers(g[0])
		})
		groups = append(groups, group)
	}
	return groups
}

// addJournals adds those that have no result in the book, and marks the results of the others.
func (b *Book) addJournals(groups [][]*shift.HandedIn) {
	stored := b.attempts
	claimed := make([]bool, len(stored))
	var unnamed []*shift.HandedIn
	for _, group := range groups {
		named := false
		for i, a := range stored {
			if slices.ContainsFunc(group, func(h *shift.HandedIn) bool { return h.Names(a.Result) }) {
				named, claimed[i] = true, true
				stored[i].confirm(group[0])
			}
		}
		if !named {
			unnamed = append(unnamed, group[0])
		}
	}
	for _, h := range unnamed {
		at := 0
		for at < len(stored) && (claimed[at] || !h.Resembles(stored[at].Result)) {
			at++
		}
		if at == len(stored) {
			b.attempts = append(b.attempts, attempt{h.Result, h.Doubt})
			continue
		}
		claimed[at] = true
		b.attempts[at].confirm(h)
	}
}

// confirm checks a result against its journal. One that was stored before the end gives way to a journal that goes on to it.
func (a *attempt) confirm(h *shift.HandedIn) {
	a.doubt = cmp.Or(a.doubt, h.DoubtOf(a.Result))
	if a.Outcome == lesson.Abandoned && a.Attempt != "" {
		a.Outcome, a.Score, a.Duties = h.Outcome, h.Score, h.Duties
	}
}
