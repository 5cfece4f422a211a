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
	// journal is nil until Keep. It is open until Close.
	journal *journalFile
	open    bool
	// actions and at are how far the shift was at Keep.
	actions int
	at      layouts.Tick
	// wanted asks for a file whatever has been done.
	wanted bool
	// failure is why the file is behind.
	failure error
	// binding is only for a railway.
	binding *binding
}

// keeping returns the one that the posts of a railway share.
func (s *Shift) keeping() *keeper { return &s.all()[0].keeper }

// actions counts the users' at all posts.
func (s *Shift) actions() (count int) {
	for _, post := range s.all() {
		count += len(post.recorder.entries)
	}
	return count
}

// text returns the journal as it stands.
func (s *Shift) text() (head, lines string) {
	if s.team == nil {
		return s.recorder.head(), s.recorder.text.String()
	}
	return s.keeping().binding.bind(s.team.posts)
}

// backlog holds the writes that have failed, and those behind them, in their order. It outlasts a journal.
type backlog struct {
	writes  []func() error
	failure error
}

// add does a write, now or when it can.
func (b *backlog) add(write func() error) {
	b.writes = append(b.writes, write)
	b.retry()
}

func (b *backlog) retry() {
	for ; len(b.writes) > 0; b.writes = b.writes[1:] {
		if b.failure = b.writes[0](); b.failure != nil {
			return
		}
	}
}

// Keep gives the shift a journal of its own in a folder. The file is made at the user's first action,
// or once a restored shift has been wound back or has run on for a minute.
func (s *Shift) Keep(folder Folder) {
	*s.keeping() = keeper{
		journal: &journalFile{folder: folder}, open: folder != "", binding: &binding{},
		actions: s.actions(), at: s.Sim().Now(), failure: folder.writable(),
	}
	for _, post := range s.all() {
		if post.opening.restored && !post.opening.recovered {
			post.opening.sitting.Practice = true
		}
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

// begun reports whether the journal has a file, or is waiting for one.
func (s *Shift) begun() bool {
	k, now := s.keeping(), s.Sim().Now()
	movedOn := s.opening.restored && (now-k.at >= layouts.Minute || now < k.at)
	k.wanted = k.wanted || k.open && (s.actions() != k.actions || movedOn)
	return k.wanted
}

func (s *Shift) flush() {
	switch k := s.keeping(); {
	case !k.open:
	case s.begun():
		k.failure = k.journal.store(s.text())
	case k.failure != nil:
		k.failure = k.journal.folder.writable()
	}
}

// Save brings the journal up to the present moment. Actions are saved as they are done; time is saved by this.
// It also tries again all that could not be written before, even after Close.
func (s *Shift) Save() {
	for _, post := range s.all() {
		post.recorder.save()
	}
	s.flush()
	for _, post := range s.all() {
		post.backlog.retry()
	}
}

// SaveNow is Save, and makes the file even if nothing has been done yet.
func (s *Shift) SaveNow() {
	k := s.keeping()
	k.wanted = k.wanted || k.open
	s.Save()
}

// Journal returns the path of the journal file, and why it cannot be written. The path is "" while there is no file.
func (s *Shift) Journal() (string, error) {
	switch k := s.keeping(); {
	case k.journal == nil:
		return "", nil
	case k.open || !k.wanted:
		return k.journal.path, k.failure
	default:
		return k.journal.path, s.all()[0].backlog.failure
	}
}

// Unsaved returns why some of the shift's journals and results are not on disk yet, or nil.
func (s *Shift) Unsaved() error {
	if k := s.keeping(); k.open && k.failure != nil {
		return k.failure
	}
	for _, post := range s.all() {
		if post.backlog.failure != nil {
			return post.backlog.failure
		}
	}
	return nil
}

// Close ends the journal and lets go of its file.
func (s *Shift) Close() {
	s.Save()
	k := s.keeping()
	if k.open && s.begun() {
		closing, ends := journal.Write(journal.Closed, s.Sim().Now(), journal.Sitting{Date: thisSitting().Date}), ""
		for i, post := range s.all() {
			if post.recorder.roundOff(); s.team != nil {
				ends += journal.PostMark(i)
			}
			ends += closing
		}
		file := k.journal
		head, lines := s.text()
		s.all()[0].backlog.add(func() error { return file.finish(head, lines+ends) })
	}
	k.open = false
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
