package material

import (
	"cmp"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// Post is a layout, and the name by which it is opened from any folder.
type Post struct {
	Name   string
	Layout *layouts.Layout
}

// PostOf returns a layout that has been opened as a post.
func PostOf(l *layouts.Layout) Post {
	if l.Railway != nil {
		return Post{layouts.SeatName(l.Railway.Path(), l.Name), l}
	}
	return Post{l.Path(), l}
}

// OwnName is the name of its file or folder, and empty for a built-in post.
func (p Post) OwnName() string {
	if len(p.Layout.Files) == 0 {
		return ""
	}
	return source.Printable(filepath.Base(p.Name))
}

// Part is a lesson, a drill or an exam.
type Part struct {
	Kind Kind
	// Mode is empty if the course does not say how it is taken.
	Mode lesson.Mode
	// Lesson is set for a lesson, and Post for the others.
	Lesson *lesson.Lesson
	Post   Post
	// Faults are a drill's. Without any, the seed chooses.
	Faults []string
	// Seed, unless 0, makes it the same for everybody.
	Seed int
}

// TakenAs returns its own mode, or else the one that is asked for.
func (p Part) TakenAs(asked lesson.Mode) lesson.Mode { return cmp.Or(p.Mode, asked) }

// Title does not give a drill's faults away.
func (p Part) Title(phrases *wording.Phrases) string {
	switch p.Kind {
	case ADrill:
		return phrases.Say("drill.title", p.Post.Layout.Title)
	case AnExam:
		return phrases.Say("exam.title", p.Post.Layout.Title)
	}
	return p.Lesson.Title.In(phrases.Language)
}

// Name is what a search finds it by, besides its title: that of a lesson's file, or of a post.
func (p Part) Name() string {
	if p.Kind != ALesson {
		return p.Post.Layout.Name
	}
	return source.Printable(strings.TrimSuffix(filepath.Base(p.Lesson.Name), ".toml"))
}

// Make returns it as a lesson, which may take seconds. The seed counts unless the part has its own.
func (p Part) Make(asked lesson.Mode, seed int, phrases *wording.Phrases) (*lesson.Lesson, error) {
	switch seed = cmp.Or(p.Seed, seed); {
	case p.Kind == ADrill:
		return lesson.DrillOf(p.Post.Name, p.Faults, seed, phrases)
	case p.Kind == AnExam:
		return lesson.GenerateExam(p.Post.Name, seed, phrases)
	case p.TakenAs(asked) == lesson.Exam:
		return p.Lesson.Vary(seed), nil
	}
	return p.Lesson, nil
}

// Start is Make, and begins the lesson.
func (p Part) Start(asked lesson.Mode, seed int, phrases *wording.Phrases) (*shift.Shift, error) {
	l, err := p.Make(asked, seed, phrases)
	if err != nil {
		return nil, err
	}
	return shift.StartLesson(l, p.TakenAs(asked), phrases)
}

// Made reports whether Make can have given a lesson its name, which a result has too.
func (p Part) Made(name string) bool {
	if p.Kind == ALesson {
		return name == p.Lesson.Name
	}
	post := p.Post.Layout.Name
	if r := p.Post.Layout.Railway; r != nil {
		post = layouts.SeatName(r.Name, post)
	}
	rest, fits := strings.CutPrefix(name, string(p.Kind)+" "+post+": ")
	if p.Kind == AnExam {
		return fits && (p.Seed == 0 || rest == strconv.Itoa(p.Seed))
	}
	// A lesson's name has no slash, and points are known with and without one.
	plain := strings.NewReplacer("/", " ", `\`, " ", `"`, "")
	return fits && !slices.ContainsFunc(p.Faults, func(fault string) bool { return !strings.Contains(plain.Replace(rest), plain.Replace(fault)) })
}

// Reached returns the first part that a trainee has no pass for, or their number. Each result counts for one part.
func (c *Course) Reached(results []shift.Result, trainee string) int {
	passes := slices.DeleteFunc(slices.Clone(results), func(r shift.Result) bool {
		return r.Outcome != lesson.Passed || !strings.EqualFold(r.Trainee, trainee)
	})
	for i, p := range c.Parts {
		at := slices.IndexFunc(passes, func(r shift.Result) bool { return p.Made(r.Lesson) && r.Mode == p.TakenAs(lesson.Guided) })
		if at < 0 {
			return i
		}
		passes = slices.Delete(passes, at, at+1)
	}
	return len(c.Parts)
}
