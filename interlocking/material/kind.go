package material

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"tco/assets"
	"tco/layouts"
	"tco/layouts/source"
)

// Kind is a sort of file, or of part in a course.
type Kind string

// The kinds. A drill and an exam are no files, and a lesson that is made from one has its kind in front of its name.
const (
	ALayout    Kind = "layout"
	ATimetable Kind = "timetable"
	ALesson    Kind = "lesson"
	ACourse    Kind = "course"
	AFolder    Kind = "folder"
	ADrill     Kind = "drill"
	AnExam     Kind = "exam"
)

// telltales are lines that only one kind of file has. They are looked for in the text, so that a file with a
// syntax error is still known for what it is.
var telltales = []struct {
	kind Kind
	line *regexp.Regexp
}{
	{ALayout, regexp.MustCompile(`(?m)^\s*((styles|include)\s*=|\[\[\s*(rail|station)\s*]])`)},
	{ACourse, regexp.MustCompile(`(?m)^\s*(parts?\s*=|\[\[\s*parts?\s*]])`)},
	{ALesson, regexp.MustCompile(`(?m)^\s*((step|setup|limit|task)\s*[=.]|\[\[\s*step\s*]]|\[\s*task\s*])`)},
	{ATimetable, regexp.MustCompile(`(?m)^\s*((service|train)\s*=\s*\[|\[\[\s*(service|train)\s*]])`)},
}

// KindOf says what a built-in name or a path stands for. Whatever shows no other sign is taken for a layout.
func KindOf(name string) Kind {
	switch lower := strings.ToLower(name); {
	case slices.Contains(layouts.BuiltIn(), lower):
		return ALayout
	case slices.Contains(assets.Names(lessonsFolder), lower):
		return ALesson
	case slices.Contains(assets.Names(coursesFolder), lower):
		return ACourse
	case isFolder(name) && !isLayoutFolder(name):
		return AFolder
	case isSheet(name):
		return ATimetable
	}
	file, _ := openRegular(name) // whoever reads it as a layout says what is wrong
	for _, t := range telltales {
		if t.line.MatchString(file.Text) {
			return t.kind
		}
	}
	return ALayout
}

func isSheet(path string) bool {
	return slices.Contains([]string{".csv", ".tsv", ".tab"}, strings.ToLower(filepath.Ext(path)))
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func isLayoutFolder(path string) bool {
	_, err := os.Stat(filepath.Join(path, "layout.toml"))
	return err == nil
}

// openRegular refuses a pipe or a device, which could keep the desk waiting for ever.
func openRegular(path string) (source.File, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return source.File{}, source.Problem{Pos: source.Pos{File: path}, What: "this is not an ordinary file"}
	}
	return source.OpenPath(path)
}
