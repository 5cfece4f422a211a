package main

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/panel"
)

// examFlags are those of the commands that set an exam.
type examFlags struct {
	seed     int
	solution bool
	script   string
}

func addExamFlags(cmd *cobra.Command, seedUsage string) *examFlags {
	f := &examFlags{}
	cmd.Flags().IntVar(&f.seed, "seed", 0, seedUsage+". On screen the default is a fresh one")
	cmd.Flags().BoolVar(&f.solution, "solution", false, "print a way to pass, as commands and waits")
	cmd.Flags().StringVar(&f.script, "script", "", "play such a file as the candidate, and print the verdict; no result is stored")
	cmd.MarkFlagsMutuallyExclusive("solution", "script")
	return f
}

func examCommand(lang *language) *cobra.Command {
	cmd := &cobra.Command{
		Use:               "exam [LAYOUT]",
		Short:             "Sit an exam: a shift with about five unannounced situations",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeLayouts,
	}
	screen, paper := addScreenFlags(cmd, lang), addExamFlags(cmd, "decides the situations")
	seat := addPostFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		post, err := seat.layout(args)
		if err != nil {
			return err
		}
		return paper.take(cmd, screen, func(seed int) (*lesson.Lesson, error) { return lesson.GenerateExam(post, seed, lang.phrases()) })
	}
	return cmd
}

func (f *examFlags) take(cmd *cobra.Command, screen *screenFlags, build func(seed int) (*lesson.Lesson, error)) error {
	if err := checkRange(cmd, "seed", f.seed, 0, math.MaxInt32); err != nil {
		return err
	}
	scripted, phrases := cmd.Flags().Changed("script"), screen.lang.phrases()
	if !cmd.Flags().Changed("seed") && !f.solution && !scripted {
		f.seed = 1 + rand.IntN(999_999)
	}
	exam, err := build(f.seed)
	if err != nil {
		return err
	}
	if f.solution {
		return printSolution(cmd, exam, phrases)
	}
	s, err := shift.StartLesson(exam, lesson.Exam, phrases)
	switch {
	case err != nil:
		return err
	case scripted:
		return sit(cmd, s, f.script, phrases)
	}
	return screen.show(panel.Config{Shift: s})
}

func printSolution(cmd *cobra.Command, exam *lesson.Lesson, phrases *wording.Phrases) error {
	lines, outcome, err := exam.Solution()
	if err != nil {
		return err
	}
	if outcome != lesson.Passed {
		cmd.PrintErrln(exam.Name + ": " + phrases.Say(wording.Key("outcome."+outcome)))
		return reported{exitFailure}
	}
	_, err = fmt.Fprintln(cmd.OutOrStdout(), strings.Join(lines, "\n"))
	return err
}

func sit(cmd *cobra.Command, s *shift.Shift, path string, phrases *wording.Phrases) error {
	if path == "" {
		return errors.New("--script needs a file")
	}
	file, err := script.ReadPath(path)
	if err == nil {
		err = s.Sit(file, func(skipped error) { cmd.PrintErrln(phrases.Problem(skipped)) })
	}
	if err != nil {
		return err
	}
	printMistakes(cmd, s, phrases)
	verdict := s.Verdict()
	fmt.Fprintln(cmd.OutOrStdout(), phrases.Say(wording.Key("outcome."+verdict.Outcome)), phrases.Say("page.score", strconv.Itoa(verdict.Score)))
	if verdict.Outcome != lesson.Passed {
		return reported{exitFailure}
	}
	return nil
}

func printMistakes(cmd *cobra.Command, s *shift.Shift, phrases *wording.Phrases) {
	for _, m := range s.Verdict().Mistakes {
		fmt.Fprintln(cmd.OutOrStdout(), m.At.Clock()+"  "+m.What(phrases)+". "+m.Why(phrases))
	}
}
