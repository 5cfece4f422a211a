package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"tco/interlocking/material"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
)

func exportCommand(lang *language) *cobra.Command {
	cmd := &cobra.Command{Use: "export [FILE]", Short: "Print a journal as a script with expectations, or as a lesson", Args: cobra.MaximumNArgs(1)}
	asLesson := cmd.Flags().Bool("lesson", false, "print a lesson with the run's day, faults and traffic")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		s, err := restoreAloud(cmd, args, lang)
		if err != nil {
			return err
		}
		if *asLesson {
			return printLesson(cmd, s, lang.phrases())
		}
		text, err := s.Regression()
		fmt.Fprint(cmd.OutOrStdout(), text)
		return err
	}
	return cmd
}

func printLesson(cmd *cobra.Command, s *shift.Shift, phrases *wording.Phrases) error {
	var text string
	var notes []string
	recording, err := material.Record(s, phrases)
	if err == nil {
		text, notes, err = recording.Lesson()
	}
	if errors.As(err, new(material.NoLessonError)) {
		cmd.PrintErrln(err)
		return reported{exitFailure}
	}
	for _, note := range notes {
		cmd.PrintErrln(note)
	}
	fmt.Fprint(cmd.OutOrStdout(), text)
	return err
}
