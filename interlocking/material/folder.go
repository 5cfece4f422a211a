package material

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"tco/interlocking/lesson"
	"tco/interlocking/timetable"
	"tco/layouts"
	"tco/layouts/source"
)

// Folder is an instructor's own material, in the order of the files' names.
type Folder struct {
	Lessons []*lesson.Lesson
	Courses []*Course
	Posts   []Post
	// Problems says why the other files are left out.
	Problems source.Problems

	// days holds the paths of the timetables that fit each post.
	days map[string][]string
}

// ReadFolders reads the files in some folders, and the layouts that have a folder there.
// The error is for a folder that cannot be listed; the others are read all the same.
func ReadFolders(dirs ...string) (*Folder, error) {
	f := &Folder{days: map[string][]string{}}
	var paths []string
	var failures []error
	for _, dir := range dirs {
		listed, err := filesIn(dir)
		paths, failures = append(paths, listed...), append(failures, err)
	}
	kinds := map[Kind][]string{}
	for _, path := range paths {
		kind := KindOf(path)
		if _, err := openRegular(path); err != nil && !isFolder(path) {
			f.note(path, err)
			continue
		}
		kinds[kind] = append(kinds[kind], path)
	}
	f.readPosts(kinds[ALayout])
	f.readDays(kinds[ATimetable])
	for _, path := range kinds[ALesson] {
		if l, err := lesson.Load(path); f.note(path, err) {
			f.Lessons = append(f.Lessons, l)
		}
	}
	for _, path := range kinds[ACourse] {
		if c, err := LoadCourse(path); f.note(path, err) {
			f.Courses = append(f.Courses, c)
		}
	}
	return f, errors.Join(failures...)
}

// filesIn leaves out what is hidden, and what is plainly something else, such as a hand-out or an editor's backup.
func filesIn(dir string) (paths []string, err error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, source.Unreadable(dir, err)
	}
	if dir, err = filepath.Abs(dir); err != nil {
		return nil, err
	}
	for _, e := range entries {
		path := filepath.Join(dir, e.Name())
		isFile := !isFolder(path) && (isSheet(path) || strings.EqualFold(filepath.Ext(path), ".toml"))
		if !strings.HasPrefix(e.Name(), ".") && (isFile || isLayoutFolder(path)) {
			paths = append(paths, path)
		}
	}
	return paths, nil
}

// note keeps the problems of a file, and reports whether it has none.
func (f *Folder) note(path string, err error) bool {
	var problems source.Problems
	if problems.Add(err); err != nil && problems == nil {
		problems.Addf(source.Pos{File: path}, "%v", err)
	}
	for _, p := range problems {
		f.Problems.Addf(p.Pos, "%s", p.What)
	}
	return err == nil
}

// readPosts does not complain of a file that is a part of another's layout.
func (f *Folder) readPosts(paths []string) {
	failures := map[string]error{}
	for _, path := range paths {
		l, err := layouts.Load(path)
		if failures[path] = err; err == nil {
			f.Posts = append(f.Posts, Post{path, l})
		}
	}
	for _, path := range paths {
		err := failures[path]
		switch included := func(p Post) bool { return slices.Contains(p.Layout.Files, path) }; {
		case err == nil, slices.ContainsFunc(f.Posts, included):
		case isFolder(path) || mayBeALayout(path):
			f.note(path, err)
		default:
			f.Problems.Addf(source.Pos{File: path}, "this is no lesson, course, layout or timetable")
		}
	}
}

// mayBeALayout is true for a file with a syntax error too, so that the error is told.
func mayBeALayout(path string) bool {
	file, _ := openRegular(path) // it has been opened before
	root := source.ParseTOML(file, new(source.Problems))
	return root == nil || root.Get("name") != nil || root.Get("styles") != nil
}

// readDays gives each timetable to the posts that it fits. One that fits none has the problems of the post that it fits best.
func (f *Folder) readDays(paths []string) {
	if paths == nil {
		return
	}
	posts := f.AllPosts()
	for _, path := range paths {
		var fewest source.Problems
		fits := false
		for _, post := range posts {
			var problems source.Problems
			_, err := timetable.Load(path, post.Layout)
			if problems.Add(err); err == nil {
				fits, f.days[post.Name] = true, append(f.days[post.Name], path)
			} else if fewest == nil || len(problems) < len(fewest) {
				fewest = problems
			}
		}
		if !fits {
			f.note(path, fewest.Err())
		}
	}
}

// AllPosts lists the built-in posts, and then the folder's.
func (f *Folder) AllPosts() (posts []Post) {
	for _, name := range layouts.BuiltIn() {
		if l, err := layouts.Load(name); err == nil { // the tests see to that
			posts = append(posts, Post{name, l})
		}
	}
	return append(posts, f.Posts...)
}

// Days lists a post's timetables by the names that open them: the built-in ones, its own, and the folder's that fit it.
func (f *Folder) Days(post Post) []string {
	names := timetable.BuiltIn(post.Layout)
	for _, name := range append([]string{post.Layout.Timetable}, f.days[post.Name]...) {
		if name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// Timetables counts those of the folder that fit a post.
func (f *Folder) Timetables() int {
	paths := map[string]bool{}
	for _, days := range f.days {
		for _, path := range days {
			paths[path] = true
		}
	}
	return len(paths)
}
