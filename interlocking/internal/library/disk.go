// Package library finds the layouts, timetables and lessons that commands
// name: in the program, on disk, as the first release had them, or in a journal.
package library

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"tco/interlocking/timetable"
	"tco/layouts"
	"tco/layouts/source"
)

// Library supplies files by name. With each it returns the name under which it is found from any folder.
type Library interface {
	Layout(name string) (*layouts.Layout, string, error)
	// Timetable takes "" for the layout's own.
	Timetable(name string, l *layouts.Layout) (*timetable.Timetable, string, error)
}

// Disk has what is built in, and else looks in Dir and then in the working directory.
type Disk struct{ Dir string }

// Layout is part of Library.
func (d Disk) Layout(name string) (*layouts.Layout, string, error) {
	name = d.Locate(name, layouts.BuiltIn())
	l, err := layouts.Load(name)
	return l, name, err
}

// Timetable is part of Library.
func (d Disk) Timetable(name string, l *layouts.Layout) (*timetable.Timetable, string, error) {
	name = d.Locate(cmp.Or(name, l.Timetable), timetable.BuiltIn(l))
	t, err := timetable.Load(name, l)
	return t, name, err
}

// Locate returns the full path of a file, or the name itself if it is built in or there is no such file.
// A name that leads nowhere as typed is tried again without a word processor's dashes and quotes.
func (d Disk) Locate(typed string, builtIn []string) string {
	for _, name := range []string{typed, source.Plain(typed)} {
		if slices.Contains(builtIn, strings.ToLower(name)) {
			return name
		}
		if path, found := d.find(name); found {
			return path
		}
	}
	return typed
}

func (d Disk) find(name string) (full string, found bool) {
	paths := []string{filepath.Join(d.Dir, name), name}
	if filepath.IsAbs(name) {
		paths = paths[1:]
	}
	for _, path := range paths {
		if _, err := os.Stat(path); err == nil {
			full, err := filepath.Abs(path)
			return full, err == nil
		}
	}
	return "", false
}
