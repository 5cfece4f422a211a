// Package assets holds the data files that are built into the program.
package assets

import (
	"embed"
	"io/fs"
	"path"
	"strings"

	"tco/layouts/source"
)

//go:embed courses lessons places procedures text themes timetables
var files embed.FS

const extension = ".toml"

// Names lists the files in a folder, without their extension.
func Names(folder string) []string {
	names, _ := fs.Glob(files, path.Join(folder, "*"+extension)) // a bad pattern simply matches nothing
	for i, name := range names {
		names[i] = strings.TrimSuffix(path.Base(name), extension)
	}
	return names
}

// Open reads a file that Names lists.
func Open(folder, name string) (source.File, error) {
	file := folder + "/" + strings.ToLower(name) + extension // not cleaned, so that ./name is a user's file
	return source.Open(files, file, file)
}

// Text reads a file that must be there, which the tests see to.
func Text(folder, name string) string {
	file, err := Open(folder, name)
	if err != nil {
		panic(err)
	}
	return file.Text
}

// Table reads a file that must be there and must be valid TOML.
func Table(folder, name string) *source.Table {
	return Parse(source.File{Name: folder + "/" + name + extension, Text: Text(folder, name)})
}

// Parse is Table for a part of such a file.
func Parse(file source.File) *source.Table {
	var problems source.Problems
	table := source.ParseTOML(file, &problems)
	if table == nil {
		panic(problems.Err())
	}
	return table
}
