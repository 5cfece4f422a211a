package shift

import (
	"errors"
	"os"
	"path/filepath"
	"slices"

	"tco/interlocking/internal/journal"
	"tco/layouts"
)

// keeper puts a journal in a file, once anything has been done that is worth one.
type keeper struct {
	// folder is empty until Keep, and after Close.
	folder Folder
	// actions and at are how far the shift was at Keep.
	actions int
	at      layouts.Tick
	// wanted asks for a file whatever has been done.
	wanted bool
	file   *os.File
	// results holds each trainee's file that says the run was abandoned, until the real result takes its place.
	results map[string]string
	// failure is why the journal is no longer kept on disk.
	failure error
}

// Keep gives the shift a journal of its own in a folder. The file is made at the user's first action,
// or once a restored shift has been wound back or has run on for a minute.
func (s *Shift) Keep(folder Folder) {
	s.keeper = keeper{folder: folder, actions: len(s.recorder.entries), at: s.Sim().Now(), results: s.keeper.results, failure: folder.writable()}
	if s.opening.restored && !s.opening.recovered {
		s.opening.sitting.Practice = true
	}
}

// writable finds out at the start whether there can be a journal.
func (f Folder) writable() error {
	probe, err := f.create("journals", ".probe")
	if err != nil {
		return err
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

func (s *Shift) worthKeeping() bool {
	k := s.keeper
	return k.folder != "" && (k.wanted || len(s.recorder.entries) != k.actions || s.opening.restored && (s.Sim().Now()-k.at >= layouts.Minute || s.Sim().Now() < k.at))
}

func (s *Shift) flush() {
	k, text := &s.keeper, &s.recorder.text
	if k.failure == nil && k.file == nil && s.worthKeeping() {
		k.file, k.failure = k.folder.newJournal()
		if k.failure == nil {
			_, k.failure = k.file.WriteString(s.recorder.head())
		}
	}
	switch {
	case k.failure != nil:
		text.Reset()
	case k.file != nil && k.folder != "":
		_, k.failure = text.WriteTo(k.file)
	}
}

// rewriteJournal replaces the file's text by that of a rerun. The new text is whole before it takes the old one's place.
func (s *Shift) rewriteJournal() {
	k := &s.keeper
	if k.file == nil || k.folder == "" || k.failure != nil {
		return
	}
	s.recorder.catchUp()
	path := k.file.Name()
	_ = k.file.Close() // all of it has been written, or failure would say so
	draft := filepath.Join(filepath.Dir(path), "."+filepath.Base(path))
	k.failure = os.WriteFile(draft, []byte(s.recorder.head()+s.recorder.text.String()), 0o600)
	s.recorder.text.Reset()
	if k.failure == nil {
		k.failure = os.Rename(draft, path)
	}
	if k.failure == nil {
		k.file, k.failure = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	}
}

// Save brings the journal up to the present moment. Actions are saved as they are done; time is saved by this.
func (s *Shift) Save() {
	s.recorder.catchUp()
	s.flush()
}

// SaveNow is Save, and makes the file even if nothing has been done yet.
func (s *Shift) SaveNow() {
	s.keeper.wanted = true
	s.Save()
}

// Journal returns the path of the journal file, or why it cannot be written. The path is "" while there is no file.
func (s *Shift) Journal() (string, error) {
	if s.keeper.file == nil {
		return "", s.keeper.failure
	}
	return s.keeper.file.Name(), s.keeper.failure
}

// Close ends the journal and lets go of its file.
func (s *Shift) Close() {
	s.Save()
	k := &s.keeper
	if k.file != nil && k.folder != "" {
		s.recorder.roundOff()
		s.recorder.write(journal.Write(journal.Closed, s.Sim().Now(), journal.Sitting{Date: thisSitting().Date}))
		s.flush()
		if err := k.file.Close(); k.failure == nil {
			k.failure = err
		}
	}
	k.folder = ""
}

// Inputs lists the files on disk that the shift has been read from, other than its journal.
func (s *Shift) Inputs() []string {
	if s.shelf.LayoutFiles != nil {
		return nil
	}
	paths := slices.Clone(s.opening.layout.Files)
	for _, t := range s.shelf.Timetables {
		paths = append(paths, t.Found)
	}
	if l := s.opening.lesson; l != nil {
		paths = append(paths, l.Name)
	}
	return slices.DeleteFunc(paths, func(path string) bool { return !filepath.IsAbs(path) })
}
