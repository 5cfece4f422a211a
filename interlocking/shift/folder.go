package shift

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/adrg/xdg"

	"tco/interlocking/internal/journal"
	"tco/interlocking/script"
)

// nameLayout is how the name of each file starts.
const nameLayout = "2006-01-02-150405"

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
	return os.CreateTemp(dir, time.Now().Format(nameLayout)+"-*"+extension)
}

func (f Folder) newJournal() (*os.File, error) { return f.create("journals", ".tco") }

// NewReport makes a file for a debriefing.
func (f Folder) NewReport() (*os.File, error) { return f.create("reports", ".html") }

// NewScript makes a file for a run that is saved as a script.
func (f Folder) NewScript() (*os.File, error) { return f.create("scripts", ".tco") }

// NewLesson makes a file, in the folder that Lessons names, for a run that is saved as a lesson.
func (f Folder) NewLesson() (*os.File, error) { return f.create("lessons", ".toml") }

// Lessons returns where the runs are that have been saved as lessons. That folder may not be there yet.
func (f Folder) Lessons() string { return filepath.Join(string(f), "lessons") }

func (f Folder) list(kind, extension string) (paths []string) {
	entries, _ := os.ReadDir(filepath.Join(string(f), kind)) // a folder that is not there holds nothing
	for _, e := range entries {
		if strings.HasSuffix(e.Name(), extension) && !strings.HasPrefix(e.Name(), ".") {
			paths = append(paths, filepath.Join(string(f), kind, e.Name()))
		}
	}
	return paths
}

// LastJournal returns the path of the journal that was written last, of those in which anything was done.
func (f Folder) LastJournal() (path string, found bool) {
	paths, written := f.list("journals", ".tco"), map[string]time.Time{}
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			written[path] = info.ModTime()
		}
	}
	slices.SortStableFunc(paths, func(a, b string) int { return written[a].Compare(written[b]) })
	for _, path := range slices.Backward(paths) {
		// One that cannot be read is returned, so that the user hears why.
		if file, err := script.ReadPath(path); err != nil || !journal.Idle(file.Text) {
			return path, true
		}
	}
	return "", false
}
