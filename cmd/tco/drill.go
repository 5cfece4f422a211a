package main

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/panel"
)

func drillCommand(lang *language) *cobra.Command {
	cmd := &cobra.Command{
		Use:               "drill [LAYOUT]",
		Short:             "Stage a storing in traffic, and be coached through it",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeLayouts,
	}
	screen, post := addScreenFlags(cmd, lang), addPostFlag(cmd)
	duty := cmd.Flags().String("duty", "", "drill a duty that needs no fault: hand-over, sighting or works")
	faults := cmd.Flags().StringArray("fault", nil,
		`what fails, as in the fault command: "points 265 stuck"; give it again to combine faults; without it the seed chooses`)
	routine := cmd.Flags().Bool("auto-routes", false, "leave the routes of normal traffic to the computer")
	cmd.MarkFlagsMutuallyExclusive("fault", "duty")
	seed := cmd.Flags().Int("seed", 0, "decides the fault and its moment")
	demo, headless := cmd.Flags().Bool("demo", false, "watch it being done"), cmd.Flags().Bool("headless", false, "print the demonstration instead")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		mode, phrases := lesson.Guided, lang.phrases()
		name, err := post.layout(args)
		if err != nil {
			return err
		}
		if *demo || *headless {
			mode = lesson.Demo
		}
		if err := checkRange(cmd, "seed", *seed, 0, math.MaxInt32); err != nil {
			return err
		}
		blank := func(fault string) bool { return strings.TrimSpace(fault) == "" }
		if slices.ContainsFunc(*faults, blank) || cmd.Flags().Changed("fault") && len(*faults) == 0 {
			return errors.New("--fault needs to say what fails")
		}
		stage := func() (*lesson.Lesson, error) { return lesson.DrillOf(name, *faults, *seed, phrases) }
		if cmd.Flags().Changed("duty") {
			stage = func() (*lesson.Lesson, error) { return lesson.DutyDrill(name, *duty, *seed, phrases) }
		}
		drill, err := stage()
		if err != nil {
			return err
		}
		s, err := shift.StartLesson(drill, mode, phrases)
		if err == nil && *routine && mode == lesson.Guided {
			err = s.Session.Exec("autoroutes on")
		}
		switch {
		case err != nil:
			return err
		case *headless:
			return printShift(cmd, s, phrases)
		}
		return screen.show(panel.Config{Shift: s})
	}
	return cmd
}
