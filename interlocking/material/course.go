// Package material is what an instructor gives a class: courses, folders of their own files, and lessons
// that are recorded at the panel. It supports the panel and the command line, and is not offered to other programs.
package material

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"tco/assets"
	"tco/interlocking/internal/library"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// Standard names the built-in course.
const Standard = "standard"

const (
	courseFormat = 1
	mostParts    = 500
	// The built-in files are in these folders of package assets.
	coursesFolder, lessonsFolder = "courses", "lessons"
)

// Course lists lessons, drills and exams in order.
type Course struct {
	// Name is that of a built-in course, or the full path of a user's.
	Name  string
	Title layouts.Text
	Parts []Part
}

// LoadCourse reads a built-in course by name, or a user's from a file, with all that it names.
// Its error lists every mistake with file and line.
func LoadCourse(name string) (*Course, error) {
	r := &courseReader{courses: map[string]*Course{}}
	c := r.course(name, nil)
	if err := r.problems.Err(); err != nil {
		return nil, err
	}
	return c, nil
}

type courseReader struct {
	problems source.Problems
	// reading lists the courses that lead to the present one, and courses holds those that have been read.
	reading []string
	courses map[string]*Course
}

// course reads one that another names in a value, or the first with nil.
func (r *courseReader) course(name string, named *source.Value) *Course {
	file, c, err := openCourse(name)
	switch {
	case err != nil:
		r.blame(named, err)
		return &Course{}
	case slices.ContainsFunc(r.reading, func(outer string) bool { return outer == c.Name || sameFile(outer, c.Name) }):
		named.Failf("course %q leads back to itself", filepath.Base(name))
		return c
	case r.courses[c.Name] != nil:
		return r.courses[c.Name]
	}
	r.courses[c.Name] = c
	root := source.ParseTOML(file, &r.problems)
	if root == nil || !root.Format(courseFormat) {
		return c
	}
	r.reading = append(r.reading, c.Name)
	defer func() { r.reading = r.reading[:len(r.reading)-1] }()
	c.Title = layouts.TextOf(root.Need("title"))
	parts := root.Need("parts")
	if len(parts.List()) == 0 {
		parts.Failf("a course needs at least one part")
	}
	for _, v := range parts.List() {
		if c.Parts = append(c.Parts, r.parts(v, library.Disk{Dir: filepath.Dir(c.Name)})...); len(c.Parts) > mostParts {
			v.Failf("a course may have at most %d parts", mostParts)
			c.Parts = nil
			return c
		}
	}
	root.ReportUnknown()
	return c
}

func openCourse(name string) (source.File, *Course, error) {
	if file, err := assets.Open(coursesFolder, name); err == nil {
		return file, &Course{Name: strings.ToLower(name)}, nil
	}
	file, err := openRegular(name)
	if err != nil {
		return file, nil, err
	}
	full, err := filepath.Abs(name)
	return file, &Course{Name: full}, err
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// blame puts a file that cannot be opened on the line that names it. Mistakes in a file have their own lines.
func (r *courseReader) blame(named *source.Value, err error) {
	var inside source.Problems
	if inside.Add(err); named == nil || len(inside) > 0 && inside[0].Pos.Line > 0 {
		for _, p := range inside {
			r.problems.Addf(p.Pos, "%s", p.What)
		}
		return
	}
	named.Failf("%v", err)
}

// parts reads one item of a course. That is one part, unless it names another course.
func (r *courseReader) parts(v *source.Value, disk library.Disk) []Part {
	if !v.IsTable() {
		return r.lesson(v, "", disk)
	}
	t := v.Table()
	named, drill, exam, course := t.Get("lesson"), t.Get("drill"), t.Get("exam"), t.Get("course")
	switch given := slices.DeleteFunc([]*source.Value{named, drill, exam, course}, func(v *source.Value) bool { return v == nil }); {
	case len(given) != 1:
		t.Failf(`a part needs one of "lesson", "drill", "exam" and "course"`)
		return nil
	case course != nil:
		return r.course(disk.Locate(course.Text(), assets.Names(coursesFolder)), course).Parts
	case exam != nil:
		return []Part{{Kind: AnExam, Mode: lesson.Exam, Post: r.post(exam, disk), Seed: seedOf(t)}}
	case drill != nil:
		p := Part{Kind: ADrill, Mode: source.Choice(t.Get("mode"), lesson.Guided, lesson.Demo), Post: r.post(drill, disk), Seed: seedOf(t)}
		for _, fault := range t.Get("faults").List() {
			p.Faults = append(p.Faults, readFault(fault, p.Post.Layout))
		}
		return []Part{p}
	}
	parts := r.lesson(named, source.Choice(t.Get("mode"), lesson.Modes...), disk)
	if seed := seedOf(t); parts != nil {
		parts[0].Seed = seed
	}
	return parts
}

func seedOf(t *source.Table) int { return t.Get("seed").Int(1, math.MaxInt32) }

func (r *courseReader) lesson(v *source.Value, mode lesson.Mode, disk library.Disk) []Part {
	name := v.Text()
	if name == "" {
		v.Failf("a part needs the name of a lesson")
		return nil
	}
	l, err := loadLesson(disk.Locate(name, assets.Names(lessonsFolder)))
	if err != nil {
		r.blame(v, err)
		return nil
	}
	return []Part{{Kind: ALesson, Mode: mode, Lesson: l}}
}

// loadLesson is lesson.Load, but spares a built-in lesson the opening of its layout.
func loadLesson(name string) (*lesson.Lesson, error) {
	if file, err := assets.Open(lessonsFolder, name); err == nil {
		return lesson.Parse(file, strings.ToLower(name))
	}
	if _, err := os.Stat(name); err == nil {
		if _, err := openRegular(name); err != nil {
			return nil, err
		}
	}
	if KindOf(name) == ACourse {
		return nil, source.Problem{Pos: source.Pos{File: name}, What: `this is a course; name it as { course = "…" }`}
	}
	return lesson.Load(name)
}

func (r *courseReader) post(v *source.Value, disk library.Disk) Post {
	p, err := openPost(v.Text(), disk)
	if err != nil {
		r.blame(v, err)
	}
	return p
}

// openPost takes a layout, a railway, or a post of one.
func openPost(name string, disk library.Disk) (Post, error) {
	railway, post := layouts.SplitSeat(name)
	if railway == "" {
		l, name, err := disk.Layout(name)
		return Post{name, l}, err
	}
	r, err := layouts.LoadRailway(railway)
	if err != nil {
		return Post{}, err
	}
	l, err := r.Seat(post)
	if err != nil {
		return Post{}, err
	}
	return PostOf(l), nil
}

// readFault returns a fault as a drill takes it.
func readFault(v *source.Value, l *layouts.Layout) string {
	fault := v.Text()
	if l == nil {
		return fault
	}
	probe := &script.Session{Phrases: wording.For(layouts.English)}
	probe.Open(l, l.Styles[0])
	fault, err := lesson.ReadFault(probe, fault)
	if err != nil {
		v.Failf("%v", err)
	}
	return fault
}
