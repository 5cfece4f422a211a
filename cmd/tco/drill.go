package main

import (
	"errors"
	"math"

	"github.com/spf13/cobra"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/layouts"
	"tco/panel"
)

func drillCommand(lang *language) *cobra.Command {
	cmd := &cobra.Command{Use: "drill [LAYOUT]", Short: "Stage a storing in traffic, and be coached through it", Args: cobra.MaximumNArgs(1), ValidArgsFunction: completeLayouts}
	screen := addScreenFlags(cmd, lang)
	fault := cmd.Flags().String("fault", "", `what fails, as in the fault command: "points 265 stuck"; without it the seed chooses`)
	duty := cmd.Flags().String("duty", "", "drill a duty that needs no fault: hand-over, sighting or works")
	cmd.MarkFlagsMutuallyExclusive("fault", "duty")
	seed := cmd.Flags().Int("seed", 0, "decides the fault and its moment")
	demo, headless := cmd.Flags().Bool("demo", false, "watch it being done"), cmd.Flags().Bool("headless", false, "print the demonstration instead")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		name, mode, phrases := layouts.Default, lesson.Guided, lang.phrases()
		if len(args) > 0 {
			name = args[0]
		}
		if *demo || *headless {
			mode = lesson.Demo
		}
		if err := checkRange(cmd, "seed", *seed, 0, math.MaxInt32); err != nil {
			return err
		}
		if cmd.Flags().Changed("fault") && *fault == "" {
			return errors.New("--fault needs to say what fails")
		}
		stage, what := lesson.Drill, *fault
		if cmd.Flags().Changed("duty") {
			stage, what = lesson.DutyDrill, *duty
		}
		drill, err := stage(name, what, *seed, phrases)
		if err != nil {
			return err
		}
		s, err := shift.StartLesson(drill, mode, phrases)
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
