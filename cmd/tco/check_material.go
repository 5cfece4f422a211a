package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	"github.com/spf13/cobra"

	"tco/interlocking/lesson"
	"tco/interlocking/material"
	"tco/interlocking/wording"
	"tco/layouts/source"
)

// materialCheck is `tco check` for lessons, courses and folders of them. It goes on after a failure, to tell of all.
type materialCheck struct {
	cmd     *cobra.Command
	phrases *wording.Phrases
	// quick only reads the files.
	quick bool
	// tried holds the lessons that have been played, by name.
	tried  map[string]bool
	status int
}

func checkMaterial(cmd *cobra.Command, name string, kind material.Kind, quick bool, phrases *wording.Phrases) error {
	c := &materialCheck{cmd: cmd, phrases: phrases, quick: quick, tried: map[string]bool{}}
	switch kind {
	case material.ALesson:
		if l, err := lesson.Load(name); c.sound(err, exitBadInput) {
			c.lesson(l)
		}
	case material.ACourse:
		if course, err := material.LoadCourse(name); c.sound(err, exitBadInput) {
			c.course(course)
		}
	default:
		c.folder(name)
	}
	if c.status != 0 {
		return reported{c.status}
	}
	return nil
}

// sound prints an error, if there is one, and reports whether there is none.
func (c *materialCheck) sound(err error, status int) bool {
	if err != nil {
		c.cmd.PrintErrln(c.phrases.Problem(err))
		c.status = max(c.status, status)
	}
	return err == nil
}

func (c *materialCheck) say(name string, key wording.Key, parts ...string) {
	fmt.Fprintln(c.cmd.OutOrStdout(), source.Printable(nearby(name))+": "+c.phrases.Say(key, parts...))
}

// nearby shortens a full path that lies under the working directory.
func nearby(path string) string {
	dir, _ := os.Getwd() // without it nothing is under it
	if short, err := filepath.Rel(dir, path); err == nil && filepath.IsLocal(short) {
		return short
	}
	return path
}

// lesson reports whether it passes.
func (c *materialCheck) lesson(l *lesson.Lesson) bool {
	if passes, tried := c.tried[l.Name]; tried {
		return passes
	}
	name, steps := l.Source.Name, strconv.Itoa(len(l.Steps))
	if c.tried[l.Name] = c.quick; c.quick {
		c.say(name, "check.lesson-read", steps)
		return true
	}
	trial, err := material.Try(l, c.phrases)
	if !c.sound(err, exitBadInput) {
		return false
	}
	for _, failure := range trial.Failures {
		c.sound(source.Problem{Pos: source.Pos{File: name}, What: failure}, exitFailure)
	}
	for _, warning := range trial.Warnings {
		fmt.Fprintln(c.cmd.OutOrStdout(), warning)
	}
	if c.tried[l.Name] = !trial.Failed(); !trial.Failed() {
		c.say(name, "check.lesson", steps, trial.Took.String(), l.Limit.String())
	}
	return !trial.Failed()
}

// course makes each drill and exam once, since that is when the expert plays it.
func (c *materialCheck) course(course *material.Course) {
	failed := 0
	for i, part := range course.Parts {
		switch {
		case part.Kind == material.ALesson && !c.lesson(part.Lesson):
			failed++
		case part.Kind == material.ALesson, c.quick:
		default:
			if _, err := part.Make(lesson.Guided, 1, c.phrases); err != nil {
				what := c.phrases.Say("check.part", strconv.Itoa(i+1), c.phrases.Problem(err))
				c.sound(source.Problem{Pos: source.Pos{File: course.Name}, What: what}, exitFailure)
				failed++
			}
		}
	}
	if parts := strconv.Itoa(len(course.Parts)); failed > 0 {
		c.say(course.Name, "check.course-fails", parts, strconv.Itoa(failed))
	} else {
		c.say(course.Name, "check.course", parts)
	}
}

func (c *materialCheck) folder(dir string) {
	f, err := material.ReadFolders(dir)
	if !c.sound(err, exitBadInput) {
		return
	}
	c.sound(f.Problems.Err(), exitBadInput)
	for _, l := range f.Lessons {
		c.lesson(l)
	}
	for _, course := range f.Courses {
		c.course(course)
	}
	if len(f.Lessons)+len(f.Courses)+len(f.Posts)+f.Timetables()+len(f.Problems) == 0 {
		c.sound(source.Problem{Pos: source.Pos{File: dir}, What: "this folder has no layout.toml, and no lesson, course or timetable"}, exitBadInput)
		return
	}
	c.say(dir, "check.folder", strconv.Itoa(len(f.Lessons)), strconv.Itoa(len(f.Courses)), strconv.Itoa(len(f.Posts)), strconv.Itoa(f.Timetables()))
}
