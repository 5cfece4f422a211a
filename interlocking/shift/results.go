package shift

import (
	"errors"
	"path/filepath"
	"strings"
	"time"

	"github.com/BurntSushi/toml"

	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/layouts/source"
)

const resultFormat = 1

// Result is how one go at a lesson ended. Each has its own file, so that two programs never write the same one.
type Result struct {
	Format  int            `toml:"format"`
	Lesson  string         `toml:"lesson"`
	Mode    lesson.Mode    `toml:"mode"`
	Outcome lesson.Outcome `toml:"outcome"`
	Score   int            `toml:"score"`
	Date    time.Time      `toml:"date"`
	Journal string         `toml:"journal"`
	// Hints is the fullest level that was on in a guided lesson, and Asked counts the requests for one.
	Hints string `toml:"hints,omitempty"`
	Asked int    `toml:"hints_asked,omitzero"`
}

// SaveResult stores how a shift's lesson has ended.
func (f Folder) SaveResult(s *Shift) error {
	s.keeper.wanted = true
	s.Save()
	journal, _ := s.Journal() // a result is worth keeping without it
	file, err := f.create("results", ".toml")
	if err != nil {
		return err
	}
	verdict := s.Verdict()
	result := Result{
		resultFormat, strings.ToValidUTF8(s.Tutor.Lesson.Name, "?"), s.Tutor.Mode, verdict.Outcome, verdict.Score,
		time.Now().Truncate(time.Second), strings.ToValidUTF8(journal, "?"), "", s.Session.Help.Asked,
	}
	if s.Tutor.Mode == lesson.Guided {
		result.Hints = s.Session.Help.Fullest.String()
	}
	return errors.Join(toml.NewEncoder(file).Encode(result), file.Close())
}

// Results reads all results that can be read. The error names those that cannot.
func (f Folder) Results() ([]Result, error) {
	var (
		results  []Result
		problems source.Problems
	)
	for _, path := range f.list("results", ".toml") {
		file, err := source.OpenPath(path)
		var result Result
		if err == nil && source.ParseTOML(file, new(source.Problems)) != nil { // which keeps the decoder within the limits
			_, err = toml.Decode(file.Text, &result)
		}
		if err != nil || result.Format != resultFormat {
			problems.Addf(source.Pos{File: path}, "this is not a result in format %d", resultFormat)
			continue
		}
		results = append(results, result)
	}
	return results, problems.Err()
}

// resultOf returns the last result that was stored for a journal, or nil.
// A journal is known by its name, which is unique wherever it is moved, or else by its text.
func (f Folder) resultOf(journal source.File) *Result {
	if f == "" {
		return nil
	}
	results, _ := f.Results() // one that cannot be read says nothing of this journal
	var last *Result
	for i, r := range results {
		if (last == nil || !r.Date.Before(last.Date)) && r.isOf(journal) {
			last = &results[i]
		}
	}
	return last
}

func (r Result) isOf(journal source.File) bool {
	if filepath.Base(r.Journal) == filepath.Base(journal.Name) {
		return true
	}
	if !strings.Contains(journal.Text, "\njournal lesson "+source.Quote(r.Lesson)+" ") {
		return false
	}
	stored, err := script.ReadPath(r.Journal)
	return err == nil && stored.Text == journal.Text
}
