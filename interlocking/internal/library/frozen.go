package library

import (
	"archive/zip"
	"cmp"
	_ "embed"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"tco/interlocking/timetable"
	"tco/layouts"
	"tco/layouts/source"
)

// frozenArchive is the `git archive` of the first release's layouts, timetables and lessons. It is never changed.
//
//go:embed format-1.zip
var frozenArchive string

var frozenFiles = sync.OnceValue(func() fs.FS {
	files, err := zip.NewReader(strings.NewReader(frozenArchive), int64(len(frozenArchive)))
	if err != nil {
		panic(err)
	}
	return files
})

// Frozen is the library of a journal in format 1, which names its files and does not carry them.
// Built-in names mean what they did in the release that wrote that format.
type Frozen struct{ Disk }

func openFrozen(folder, name string) (source.File, error) {
	file := folder + "/" + strings.ToLower(name) + ".toml"
	return source.Open(frozenFiles(), file, strings.TrimPrefix(file, "assets/"))
}

// Layout is part of Library.
func (f Frozen) Layout(name string) (*layouts.Layout, string, error) {
	folder := "layouts/" + strings.ToLower(name)
	entries, err := fs.ReadDir(frozenFiles(), folder)
	if err != nil {
		return f.Disk.Layout(name)
	}
	var files []source.File
	for _, entry := range entries {
		file, err := source.Open(frozenFiles(), path.Join(folder, entry.Name()), entry.Name())
		switch {
		case err != nil:
			return nil, name, err
		case entry.Name() == "layout.toml":
			files = slices.Insert(files, 0, file)
		default:
			files = append(files, file)
		}
	}
	l, err := layouts.Parse(files)
	return l, name, err
}

// Timetable is part of Library.
func (f Frozen) Timetable(name string, l *layouts.Layout) (*timetable.Timetable, string, error) {
	name = cmp.Or(name, l.Timetable)
	file, err := openFrozen("assets/timetables/"+l.Name, name)
	if err != nil {
		return f.Disk.Timetable(name, l)
	}
	t, err := timetable.Parse(file, l)
	return t, name, err
}

// Lesson returns the file of a lesson.
func (f Frozen) Lesson(name string) (source.File, error) {
	if file, err := openFrozen("assets/lessons", name); err == nil {
		return file, nil
	}
	return source.OpenPath(f.Locate(name, nil))
}
