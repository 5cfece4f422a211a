// Package lesson teaches and judges. One lesson file serves as a
// demonstration, a guided lesson and an exam; the Referee watches any run for
// what the interlocking allows but the rules forbid.
package lesson

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"tco/assets"
	"tco/layouts"
	"tco/layouts/source"
)

const (
	formatVersion = 2
	folder        = "lessons"
)

// Lesson is one exercise. Its commands and conditions are kept as text, which Load has checked.
type Lesson struct {
	// Name is that of a built-in lesson, or the full path of a user's.
	Name string
	// Duties is true from format 2 on: the pupil is then held to the storing procedures too.
	Duties bool
	// Order is its place in what Course returns. A file may still give one, but only a course orders lessons.
	Order int
	// Opening is the `layout` command that it starts with.
	Opening string
	// Railway is empty unless it is taken at a Post of a railway. Its Opening is then the `railway` command.
	Railway, Post string
	// Task is said at the start, and Closing at the end. Briefing gives what an exam says.
	Title, Task, Closing layouts.Text
	// Limit is the time in which all steps must be done.
	Limit layouts.Tick
	// Speed is how fast a demonstration runs between actions.
	Speed  int
	Setup  []string
	Steps  []Step
	Forbid []Prohibition
	// Allow lists rules that this situation justifies breaking.
	Allow []Rule
	// Source is the file that it was read from.
	Source source.File

	// seats lists it and those for the other posts, the one with the setup first.
	seats []*Lesson
	paper paper
	// share, unless 0, makes it a practical exam that asks this percentage of the duties that are not critical.
	share int
	// trainKm, unless 0, is how far the expert got all trains together.
	trainKm int
	// variants holds words, and those that can take their place. Late delays the faults of the cues.
	variants []map[string]string
	late     layouts.Tick
	// expertHints takes the hints of a guided lesson from the expert, and leaves Do to the demonstration.
	expertHints bool
	// patience, unless 0, makes it a drill, which waits so long for a fault to show.
	patience layouts.Tick
}

// Step is one stage of a lesson.
type Step struct {
	// Say explains it; an exam leaves that out.
	Say layouts.Text
	// Cue holds the instructor's commands at its start, and Do one way of doing it.
	Cue, Do []string
	// Done is the state that ends it, however that is reached.
	Done string
	// Expert takes the way of doing it from the expert, in place of Do.
	Expert bool
}

// Prohibition fails a lesson when a condition becomes true.
type Prohibition struct {
	When string
	Why  layouts.Text
}

// Course loads the lessons of the built-in course, in order.
func Course() ([]*Lesson, error) {
	var course []*Lesson
	for _, part := range assets.Table("courses", "standard").Get("parts").List() {
		if part.IsTable() { // which is a drill or an exam
			continue
		}
		file, err := assets.Open(folder, part.Text())
		if err != nil {
			return nil, err
		}
		l, err := parse(file, part.Text(), false)
		if err != nil {
			return nil, err
		}
		l.Order, course = len(course)+1, append(course, l)
	}
	return course, nil
}

// Load reads a built-in lesson by name, or a user's from a file. Its error lists every mistake with file and line.
func Load(name string) (*Lesson, error) {
	if file, err := assets.Open(folder, name); err == nil {
		return parse(file, strings.TrimSuffix(path.Base(file.Name), ".toml"), true)
	}
	if _, err := os.Stat(name); err != nil {
		return nil, source.Problem{
			Pos:  source.Pos{File: name},
			What: "no such file, and no built-in lesson of that name" + source.Hint(name, assets.Names(folder)),
		}
	}
	file, err := source.OpenPath(name)
	if err != nil {
		return nil, err
	}
	full, err := filepath.Abs(name)
	if err != nil {
		return nil, err
	}
	return parse(file, full, true)
}

// Parse reads a lesson that is at hand. It opens no layout, so its commands are checked only by NewTutor.
func Parse(file source.File, name string) (*Lesson, error) { return parse(file, name, false) }

// ByExpert reports whether the expert does all steps, as in a drill. Anybody can then take over at any moment.
func (l *Lesson) ByExpert() bool {
	return !slices.ContainsFunc(l.Steps, func(s Step) bool { return !s.Expert })
}

// takenAs returns the lesson with the steps as they are in a mode.
func (l *Lesson) takenAs(mode Mode) *Lesson {
	if !l.expertHints || mode != Guided {
		return l
	}
	hinted := *l
	hinted.Steps = slices.Clone(l.Steps)
	for i := range hinted.Steps {
		hinted.Steps[i].Expert = true
	}
	return &hinted
}

// IsDrill reports whether Drill has made it.
func (l *Lesson) IsDrill() bool { return l.patience > 0 && l.ByExpert() }

// IsPractical reports whether it is a whole shift that is judged by its duties, as a generated exam is.
func (l *Lesson) IsPractical() bool { return l.share > 0 }

// Dir returns the folder in which the lesson's own layout and timetable are looked for.
func (l *Lesson) Dir() string { return filepath.Dir(l.Name) }

func isStartTime(line string) bool { return strings.HasPrefix(strings.ToLower(line), "time ") }

// Start splits the setup into its `time` command, if any, and the rest.
func (l *Lesson) Start() (time string, setup []string) {
	if len(l.Setup) > 0 && isStartTime(l.Setup[0]) {
		return l.Setup[0], l.Setup[1:]
	}
	return "", l.Setup
}
