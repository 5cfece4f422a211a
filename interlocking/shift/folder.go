package shift

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/adrg/xdg"
	"github.com/pelletier/go-toml/v2"

	"tco/interlocking/lesson"
	"tco/layouts/source"
)

const resultFormat = 1

// Folder is where a user's journals, results and reports are kept.
type Folder string

// StateFolder returns the user's own.
func StateFolder() Folder { return Folder(filepath.Join(xdg.StateHome, "tco")) }

// create makes a file whose name starts with the time, and that no other process has.
func (f Folder) create(kind, extension string) (*os.File, error) {
	dir := filepath.Join(string(f), kind)
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	return os.CreateTemp(dir, time.Now().Format("2006-01-02-150405")+"-*"+extension)
}

func (f Folder) newJournal() (*os.File, error) { return f.create("journals", ".tco") }

// NewReport makes a file for a debriefing.
func (f Folder) NewReport() (*os.File, error) { return f.create("reports", ".html") }

// NewScript makes a file for a run that is saved as a script.
func (f Folder) NewScript() (*os.File, error) { return f.create("scripts", ".tco") }

func (f Folder) list(kind, extension string) (paths []string) {
	entries, _ := os.ReadDir(filepath.Join(string(f), kind)) // a folder that is not there holds nothing
	for _, e := range entries {
		if strings.HasSuffix(e.Name(), extension) && !strings.HasPrefix(e.Name(), ".") {
			paths = append(paths, filepath.Join(string(f), kind, e.Name()))
		}
	}
	return paths
}

// LastJournal returns the path of the journal that was written last.
func (f Folder) LastJournal() (path string, found bool) {
	var newest time.Time
	for _, candidate := range f.list("journals", ".tco") {
		if info, err := os.Stat(candidate); err == nil && info.Size() > 0 && !info.ModTime().Before(newest) {
			path, newest = candidate, info.ModTime()
		}
	}
	return path, path != ""
}

// Result is how one go at a lesson ended. Each has its own file, so that two programs never write the same one.
type Result struct {
	Format  int            `toml:"format"`
	Lesson  string         `toml:"lesson"`
	Mode    lesson.Mode    `toml:"mode"`
	Outcome lesson.Outcome `toml:"outcome"`
	Score   int            `toml:"score"`
	Date    time.Time      `toml:"date"`
	Journal string         `toml:"journal"`
}

// SaveResult stores how a shift's lesson has ended.
func (f Folder) SaveResult(s *Shift) error {
	journal, _ := s.Journal() // a result is worth keeping without it
	file, err := f.create("results", ".toml")
	if err != nil {
		return err
	}
	result := Result{resultFormat, s.Tutor.Lesson.Name, s.Tutor.Mode, s.Tutor.Outcome(), s.Referee.Score(), time.Now().Truncate(time.Second), journal}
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
		if err == nil {
			err = toml.Unmarshal([]byte(file.Text), &result)
		}
		if err != nil || result.Format != resultFormat {
			problems.Addf(source.Pos{File: path}, "this is not a result in format %d", resultFormat)
			continue
		}
		results = append(results, result)
	}
	return results, problems.Err()
}
