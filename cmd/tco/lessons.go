package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"tco/interlocking/lesson"
	"tco/interlocking/material"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel"
)

var errPostOfACourse = errors.New("--post needs the name of a lesson")

func completeLessons(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	course, _ := lesson.Course() // completion has nowhere to report to
	names := make([]string, len(course))
	for i, l := range course {
		names[i] = l.Name
	}
	return names, cobra.ShellCompDirectiveDefault
}

func lessonCommand(lang *language) *cobra.Command {
	cmd := &cobra.Command{
		Use:               "lesson [NAME]",
		Short:             "Take a lesson; without a name, choose one",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeLessons,
	}
	screen, exam := addScreenFlags(cmd, lang), cmd.Flags().Bool("exam", false, "without hints or overlay")
	post := addPostFlag(cmd)
	paper := addExamFlags(cmd, "with --exam, decides how the trains, place and moment vary; 0 is as written")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		listed := len(args) == 0 || material.KindOf(args[0]) == material.ACourse
		switch {
		case listed && (paper.solution || paper.script != ""):
			return errors.New("--solution and --script need the name of a lesson")
		case !*exam && paper.script != "":
			return errors.New("--script needs --exam")
		case !*exam && !paper.solution:
			return screen.showLesson(args, post, lesson.Guided)
		case listed:
			return screen.showLesson(args, post, lesson.Exam)
		}
		return paper.take(cmd, screen, func(seed int) (*lesson.Lesson, error) {
			l, err := lesson.Load(args[0])
			if err != nil {
				return nil, err
			}
			return post.lesson(l.Vary(seed))
		})
	}
	return cmd
}

func demoCommand(lang *language) *cobra.Command {
	cmd := &cobra.Command{Use: "demo [NAME]", Short: "Watch a lesson being done", Args: cobra.MaximumNArgs(1), ValidArgsFunction: completeLessons}
	screen, headless := addScreenFlags(cmd, lang), cmd.Flags().Bool("headless", false, "print it instead; without a name, the whole course")
	post := addPostFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if !*headless {
			return screen.showLesson(args, post, lesson.Demo)
		}
		name := append(args, material.Standard)[0]
		switch {
		case material.KindOf(name) != material.ACourse:
			return printDemonstration(cmd, name, post, lang.phrases())
		case post.name != "":
			return errPostOfACourse
		}
		return printCourse(cmd, name, lang.phrases())
	}
	return cmd
}

func startLesson(name string, post *postFlag, mode lesson.Mode, phrases *wording.Phrases) (*shift.Shift, error) {
	l, err := lesson.Load(name)
	if err == nil {
		l, err = post.lesson(l)
	}
	if err != nil {
		return nil, err
	}
	return shift.StartLesson(l, mode, phrases)
}

func (f *screenFlags) showLesson(args []string, post *postFlag, mode lesson.Mode) (err error) {
	var config panel.Config
	if len(args) > 0 && material.KindOf(args[0]) == material.ACourse {
		if _, err := material.LoadCourse(args[0]); err != nil {
			return err
		}
		config.CourseName, args = args[0], nil
	}
	if len(args) == 0 && post.name != "" {
		return errPostOfACourse
	}
	if len(args) == 0 {
		config.Course, config.Paused = mode, true
		config.Shift, err = shift.Start(shift.Plan{Layout: layouts.Default}, f.lang.phrases())
	} else {
		config.Shift, err = startLesson(args[0], post, mode, f.lang.phrases())
	}
	if err != nil {
		return err
	}
	return f.show(config)
}

// printCourse demonstrates all parts, and stops at the first that does not pass.
func printCourse(cmd *cobra.Command, name string, phrases *wording.Phrases) error {
	course, err := material.LoadCourse(name)
	if err != nil {
		return err
	}
	for _, part := range course.Parts {
		part.Mode = lesson.Demo
		s, err := part.Start(lesson.Demo, 0, phrases)
		if err == nil {
			err = printShift(cmd, s, phrases)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func printDemonstration(cmd *cobra.Command, name string, post *postFlag, phrases *wording.Phrases) error {
	s, err := startLesson(name, post, lesson.Demo, phrases)
	if err != nil {
		return err
	}
	return printShift(cmd, s, phrases)
}

func printShift(cmd *cobra.Command, s *shift.Shift, phrases *wording.Phrases) error {
	tell := func(line string) { fmt.Fprintln(cmd.OutOrStdout(), line) }
	s.Session.Print = func(line string) { tell("            " + line) }
	tell(s.Tutor.Lesson.Title.In(phrases.Language))
	s.Demonstrate(tell)
	printMistakes(cmd, s, phrases)
	verdict := phrases.Say(wording.Key("outcome." + s.Tutor.Outcome()))
	if s.Tutor.Outcome() != lesson.Passed {
		cmd.PrintErrln(s.Tutor.Lesson.Name + ": " + verdict)
		return reported{exitFailure}
	}
	tell(verdict)
	return nil
}
