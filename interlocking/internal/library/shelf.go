package library

import (
	"cmp"
	"path/filepath"
	"slices"

	"tco/interlocking/timetable"
	"tco/layouts"
	"tco/layouts/source"
)

// Shelf keeps the files of one run, so that it can be played again whatever has become of them.
type Shelf struct {
	// Beyond supplies what is not on the shelf. Without it the shelf is sealed, and opens no file.
	Beyond Library
	// LayoutFiles, if there are any, are the layout under whatever name.
	LayoutFiles []source.File
	// Timetables is in the order of loading, and the run has come to the first Reached of them.
	// A file that was edited and loaded again is there twice.
	Timetables []*Timetable
	Reached    int
}

// Timetable is a timetable on a shelf.
type Timetable struct {
	source.File
	// Typed is the name that it was asked for by, and Found the one that it was found under.
	Typed, Found string

	parsed    *timetable.Timetable
	parsedFor *layouts.Layout
}

// Layout is part of Library.
func (s *Shelf) Layout(name string) (*layouts.Layout, string, error) {
	switch {
	case s.LayoutFiles != nil:
		l, err := layouts.Parse(s.LayoutFiles)
		return l, name, err
	case s.Beyond == nil:
		return nil, name, notCarried(name)
	}
	return s.Beyond.Layout(name)
}

// Timetable is part of Library. Unless the shelf is sealed, a file on disk is read anew each time.
func (s *Shelf) Timetable(name string, l *layouts.Layout) (*timetable.Timetable, string, error) {
	kept := s.find(name)
	if s.Beyond == nil && kept == nil {
		return nil, name, notCarried(cmp.Or(name, l.Timetable))
	}
	if s.Beyond == nil || kept != nil && !onDisk(kept.Found) {
		return kept.read(l)
	}
	t, found, err := s.Beyond.Timetable(name, l)
	if err == nil && (kept == nil || kept.File != t.Source || kept.Found != found) {
		s.Timetables = append(slices.Clip(s.Timetables), &Timetable{t.Source, name, found, t, l})
		s.Reached = len(s.Timetables)
	}
	return t, found, err
}

// find prefers the latest that the run has come to. A lesson reads its files before it comes to them.
func (s *Shelf) find(name string) *Timetable {
	named := func(t *Timetable) bool { return name == t.Typed || name == t.Found }
	for _, t := range slices.Backward(s.Timetables[:s.Reached]) {
		if named(t) {
			return t
		}
	}
	at := slices.IndexFunc(s.Timetables, named)
	if at < 0 {
		return nil
	}
	s.Reached = at + 1
	return s.Timetables[at]
}

// Reach notes that the run has come to so many timetables.
func (s *Shelf) Reach(count int) { s.Reached = min(max(s.Reached, count), len(s.Timetables)) }

// Sealed returns the same files, for a run that starts again and opens no others.
func (s *Shelf) Sealed() *Shelf { return &Shelf{LayoutFiles: s.LayoutFiles, Timetables: s.Timetables} }

func (t *Timetable) read(l *layouts.Layout) (*timetable.Timetable, string, error) {
	if t.parsedFor != l {
		parsed, err := timetable.Parse(t.File, l)
		if err != nil {
			return nil, t.Found, err
		}
		t.parsed, t.parsedFor = parsed, l
	}
	return t.parsed, t.Found, nil
}

func onDisk(name string) bool {
	if !filepath.IsAbs(name) {
		return false
	}
	_, found := Disk{}.find(name)
	return found
}

func notCarried(name string) error {
	return source.Problem{Pos: source.Pos{File: name}, What: "the journal does not carry this file, and opens no other"}
}
