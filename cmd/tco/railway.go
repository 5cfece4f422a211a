package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/interlocking/timetable"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// postFlag is --post, which chooses a seat in a railway.
type postFlag struct{ name string }

func addPostFlag(cmd *cobra.Command) *postFlag {
	f := &postFlag{}
	cmd.Flags().StringVar(&f.name, "post", "", "which post of a railway; the computer has the others")
	return f
}

// layout returns the name by which the layout in the arguments is opened, or that post of it.
func (f *postFlag) layout(args []string) (string, error) {
	name := append(args, layouts.Default)[0]
	if f.name != "" && !layouts.IsRailway(name) {
		return "", f.notIn(name)
	}
	return layouts.SeatName(name, f.name), nil
}

func (f *postFlag) notIn(name string) error {
	return fmt.Errorf("%s is no railway, so it has no post %q", source.Printable(name), f.name)
}

// index finds it in the railway that a layout is part of. It is -1 if no post has been asked for.
func (f *postFlag) index(l *layouts.Layout) (int, error) {
	if f.name == "" {
		return -1, nil
	}
	if l.Railway == nil {
		return 0, f.notIn(l.Name)
	}
	post, err := l.Railway.Seat(f.name)
	return slices.Index(l.Railway.Posts.All, post), err
}

func (f *postFlag) shift(s *shift.Shift) (*shift.Shift, error) {
	at, err := f.index(s.Sim().Layout)
	if at < 0 || err != nil {
		return s, err
	}
	return s.Posts()[at], nil
}

func (f *postFlag) debrief(d *shift.Debrief) (*shift.Debrief, error) {
	at, err := f.index(d.Layout)
	if at < 0 || err != nil {
		return d, err
	}
	return d.Team.Posts[at], nil
}

func (f *postFlag) lesson(l *lesson.Lesson) (*lesson.Lesson, error) {
	if f.name == "" {
		return l, nil
	}
	if l.Railway == "" {
		return nil, f.notIn(l.Name)
	}
	if seat := l.Seat(f.name); seat != nil {
		return seat, nil
	}
	var posts []string
	for _, seat := range l.Seats() {
		posts = append(posts, seat.Post)
	}
	return nil, fmt.Errorf("the lesson has no seat at %q; choose from %s", f.name, source.Printable(strings.Join(posts, ", ")))
}

// playRailwayJournal is `tco run` for one. It fails if the railway no longer goes as is on record.
func playRailwayJournal(cmd *cobra.Command, file source.File, phrases *wording.Phrases) error {
	_, notes, err := shift.Restore(file, phrases)
	for _, note := range notes {
		cmd.PrintErrln(source.Printable(file.Name) + ": " + note)
	}
	if err == nil && notes != nil {
		return reported{exitFailure}
	}
	return err
}

// checkRailway reads the links, and has the expert work all posts for the first hours of the railway's day.
func checkRailway(cmd *cobra.Command, name, day string, quick bool, phrases *wording.Phrases) error {
	const trial = 3 * layouts.Hour
	r, err := layouts.LoadRailway(name)
	if err != nil {
		return err
	}
	for _, l := range r.Posts.All {
		if name := cmp.Or(day, r.Timetable); name != "" {
			if _, err := timetable.Load(name, l); err != nil {
				return fmt.Errorf("%s: %s: %w", source.Printable(r.Source.Name), source.Printable(l.Name), err)
			}
		}
	}
	out, failed := cmd.OutOrStdout(), false
	if !quick {
		s, err := shift.Start(shift.Plan{Layout: name, Timetable: day}, phrases)
		if err == nil {
			err = errors.Join(s.SetComputer(true), s.Seek(s.Sim().Now()+trial))
		}
		if err != nil {
			return err
		}
		for _, post := range s.Posts() {
			place, totals := source.Printable(post.Sim().Layout.Place()), post.Sim().Totals()
			for _, e := range post.Session.Monitor.Violations() {
				failed = true
				fmt.Fprintln(out, place+": "+e.At.Clock()+" "+phrases.Event(e))
			}
			for _, m := range post.Verdict().Mistakes {
				failed = true
				fmt.Fprintln(out, place+": "+m.At.Clock()+" "+m.What(phrases))
			}
			fmt.Fprintln(out, phrases.Say("check.post", place, strconv.Itoa(totals.Trains), strconv.Itoa(totals.Late)))
		}
	}
	if failed {
		return reported{exitFailure}
	}
	fmt.Fprintln(out, phrases.Say("check.railway", source.Printable(r.Name), strconv.Itoa(len(r.Posts.All)), strconv.Itoa(len(r.Links))))
	return nil
}
