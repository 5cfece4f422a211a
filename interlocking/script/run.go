package script

import (
	"errors"
	"io"
	"os"
	"slices"

	"tco/interlocking"
	"tco/interlocking/internal/journal"
	"tco/layouts"
	"tco/layouts/source"
)

const maxMistakes = 50

// Read reads a script or a journal. A journal may be larger than other files, and its end may be torn.
func Read(r io.Reader, name string) (source.File, error) { return journal.Read(r, name) }

// ReadPath is Read for a file on disk.
func ReadPath(path string) (source.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return source.File{}, source.Unreadable(path, err)
	}
	defer file.Close()
	return Read(file, path)
}

// IsJournal reports whether a file is a journal, of any format.
func IsJournal(file source.File) bool { return journal.FormatOf(file.Text) != journal.Script }

// Run plays a script. It reads all of it first, so that every mistake is
// reported before any time is spent, and then stops at the first failure.
// A journal runs on the files that it ran on then, and fails where it goes differently.
func (s *Session) Run(file source.File) error {
	contents, err := journal.Unpack(file, s.library(), s.Dir, s.Phrases)
	if err != nil {
		return err
	}
	defer func(own Library, watchers []Watcher) { s.Library, s.Watchers = own, watchers }(s.Library, s.Watchers)
	s.Library, s.Watchers = contents.Shelf, append(slices.Clip(s.Watchers), comparer{contents.Comparison})
	layoutLine, err := s.proofread(file, contents)
	if err != nil {
		return err
	}
	// Each line is read again as it is played: to keep them all would take sixty times the file's size.
	contents.Shelf = contents.Shelf.Sealed()
	s.Library = contents.Shelf
	for line := range contents.Commands(file) {
		if line.Pos.Line <= layoutLine {
			continue
		}
		if err := s.play(line, contents.Comparison); err != nil {
			return err
		}
	}
	return s.differs(contents.Comparison.Before(layouts.Never))
}

// proofread parses all lines. It opens the layout, without which the rest cannot be read, and returns that line.
func (s *Session) proofread(file source.File, contents *journal.Contents) (layoutLine int, err error) {
	var mistakes []error
	for line := range contents.Commands(file) {
		st, err := s.Parse(line.Text)
		if err == nil && s.Sim == nil {
			layoutLine, err = line.Pos.Line, s.Do(st)
		}
		if err == nil && st.addresses {
			err = s.Do(st)
		}
		if err != nil {
			mistakes = append(mistakes, &LineError{line.Pos, err})
		}
		if err != nil && s.Sim == nil || len(mistakes) == maxMistakes {
			break
		}
	}
	if s.addressed != nil {
		s.address(s.posts[:1])
	}
	if s.Sim == nil && mistakes == nil {
		return 0, &LineError{source.Pos{File: file.Name, Line: 1}, errors.New(s.Phrases.Say("script.empty"))}
	}
	return layoutLine, errors.Join(mistakes...)
}

func (s *Session) play(line journal.Line, comparison *journal.Comparison) error {
	st, err := s.Parse(line.Text)
	if err == nil {
		st.Pos = line.Pos
		err = s.Do(st)
	}
	switch violation, post := s.violation(); {
	case post != nil:
		unsafe := &Unmet{s.Phrases.Say("script.violation", violation.At.Clock(), s.Phrases.Event(violation))}
		return &LineError{line.Pos, post.at(s.posts != nil, unsafe)}
	case err == nil:
		return s.differs(comparison.Before(s.Sim.Now()))
	case IsFailure(err) && comparison.Before(s.Sim.Now()+1) != nil:
		return s.differs(comparison.Before(s.Sim.Now())) // which is why the line has failed
	}
	return &LineError{line.Pos, err}
}

func (s *Session) differs(d *journal.Difference) error {
	if d == nil {
		return nil
	}
	return &LineError{d.Pos, &Unmet{s.Phrases.Say("script.journal-differs", d.At.Clock())}}
}

// comparer makes a Watcher of a comparison.
type comparer struct{ *journal.Comparison }

func (comparer) Acted(Statement, interlocking.Reason) {}

func (comparer) Ticked() {}

func (comparer) Dozes() bool { return true }
