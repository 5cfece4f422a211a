package shift

import (
	"cmp"
	"errors"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"tco/interlocking/internal/journal"
	"tco/interlocking/internal/library"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/layouts"
	"tco/layouts/source"
)

// open makes the shift that the file's first lines describe.
func (r *restorer) open() error {
	from, err := r.start()
	if err != nil {
		return err
	}
	r.Shift, err = open(from, r.phrases)
	if err != nil && r.contents.Format != journal.Script && from.lesson != nil && !r.lessonLost {
		r.loseLesson(from.lesson.Name, err)
		return r.open()
	}
	if err == nil {
		r.clock = r.recorder.started
	}
	return err
}

func (r *restorer) start() (from start, err error) {
	if from.opening, err = r.readOpening(); err != nil {
		return from, err
	}
	switch from.restored = true; r.contents.Format {
	case journal.Script: // which is no record of anybody's work
		from.sitting.Practice = true
	case journal.Checked:
		from.withoutDuties, from.sitting = true, journal.Sitting{Date: dateInName(r.file.Name), Format: journal.Checked}
	default:
		if from.past, err = readPast(r.onRecord(), layouts.Never); err != nil {
			return from, err
		}
		from.past.actions = math.MaxInt // until they have been counted
		from.withoutDuties = from.past.Format() == journal.Checked
	}
	r.following, from.shelf = true, r.contents.Shelf
	from.prepare = func(session *script.Session) { session.Watchers = append(session.Watchers, restoreWatcher{r, session}) }
	return from, nil
}

// onRecord returns the file without any commands that were added to it.
func (r *restorer) onRecord() source.File {
	return source.File{Name: r.file.Name, Text: r.file.Text[:r.contents.Size]}
}

func (r *restorer) loseLesson(name string, cause error) {
	if _, err := lesson.Load(name); err != nil && r.contents.Format == journal.Checked {
		cause = err // which has the line
	}
	r.lessonLost, r.notes = true, append(r.notes, r.phrases.Say("script.lesson-lost", strings.ReplaceAll(r.phrases.Problem(cause), "\n", "; ")))
}

// standIn returns a lesson that does nothing and never ends, under the name of one that is lost.
func standIn(name string) (*lesson.Lesson, error) {
	title := strconv.Quote(source.Printable(filepath.Base(name)))
	text := "format = 1\nlayout = ''\nlimit = '744h'\ntitle = " + title + "\ntask = " + title + "\n" +
		"[[step]]\nsay = ''\ndone = 'accident and not accident'\n"
	return lesson.Parse(source.File{Name: name, Text: text}, name)
}

func (r *restorer) readOpening() (o opening, err error) {
	probe := &script.Session{Phrases: r.phrases, Dir: r.dir, Library: r.contents.Shelf, Print: func(line string) {
		if !slices.Contains(r.notes, line) {
			r.notes = append(r.notes, line)
		}
	}}
	for line := range journal.Lines(r.file) {
		switch words := source.Split(line.Text); {
		case line.Kind != journal.Command, !words.More() && words.OK():
		case o.layout == nil:
			o, err = openingOf(probe, line.Text)
		case words.Accept("time"):
			o.time, err = line.Text, probe.Exec(line.Text)
		case !words.Accept("journal") || words.Accept("check"):
			return o, nil
		default:
			err = r.readJournalLine(&o, probe, line.Text)
		}
		if err != nil {
			return o, &script.LineError{Pos: line.Pos, Err: err}
		}
		r.headLines = line.Pos.Line
	}
	if o.layout == nil {
		err = &script.LineError{Pos: source.Pos{File: r.file.Name, Line: 1}, Err: errors.New(r.phrases.Say("script.empty"))}
	}
	return o, err
}

func (r *restorer) readJournalLine(o *opening, probe *script.Session, line string) error {
	st, err := probe.Parse(line)
	switch {
	case err != nil:
		return err
	case st.Lesson == "":
		return probe.Do(st)
	}
	o.lesson, err = r.lesson(st.Lesson, probe.Dir)
	if err == nil {
		o.lesson = cmp.Or(o.lesson.Seat(o.layout.Name), o.lesson)
		o.mode, o.dir = lesson.Mode(st.Mode), o.lesson.Dir()
	}
	return err
}

func (r *restorer) lesson(name, dir string) (*lesson.Lesson, error) {
	switch r.contents.Format {
	case journal.Script:
		l, err := lesson.Load(name)
		if err == nil {
			r.contents.Shelf.Beyond = library.Disk{Dir: l.Dir()}
		}
		return l, err
	case journal.Checked:
		if !r.lessonLost {
			l, err := r.namedLesson(name, dir)
			if err == nil {
				return l, nil
			}
			r.loseLesson(name, err)
		}
		return standIn(name)
	}
	carried, err := lesson.Parse(r.contents.Lesson, name)
	if err != nil || !r.lessonLost {
		return carried, err
	}
	l, err := standIn(name)
	if err == nil {
		l.Title, l.Task, l.Closing = carried.Title, carried.Task, carried.Closing
	}
	return l, err
}

func (r *restorer) namedLesson(name, dir string) (*lesson.Lesson, error) {
	file, err := library.Frozen{Disk: library.Disk{Dir: dir}}.Lesson(name)
	if err != nil {
		return nil, err
	}
	r.contents.Shelf.Beyond = library.Frozen{Disk: library.Disk{Dir: filepath.Dir(file.Name)}}
	return lesson.Parse(file, name)
}
