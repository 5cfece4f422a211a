package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/layouts/source"
	"tco/panel"
)

// screenFlags are those of every command that opens the panel.
type screenFlags struct {
	hints, trainee string
	lang           *language
	ascii          bool
	speed          int
}

func addScreenFlags(cmd *cobra.Command, lang *language) *screenFlags {
	f := &screenFlags{lang: lang}
	cmd.Flags().StringVar(&f.hints, "hints", "", "how much the hint line gives away: keys, goal, ask or off")
	cmd.Flags().StringVar(&f.trainee, "trainee", "", "whose journal and result it is")
	cmd.Flags().BoolVar(&f.ascii, "ascii", false, "draw with plain characters only")
	cmd.Flags().IntVar(&f.speed, "speed", 0, fmt.Sprintf("start at this many times real time, 1 to %d", sim.MaxSpeed))
	cmd.PreRunE = func(cmd *cobra.Command, _ []string) error {
		if cmd.Flags().Changed("hints") && !slices.Contains(script.HintLevels, f.hints) {
			return fmt.Errorf("--hints must be keys, goal, ask or off, found %q", f.hints)
		}
		if err := shift.CheckName(f.trainee); cmd.Flags().Changed("trainee") && err != nil {
			return fmt.Errorf("--trainee: %w", err)
		}
		return checkRange(cmd, "speed", f.speed, 1, sim.MaxSpeed)
	}
	return f
}

func checkRange(cmd *cobra.Command, flag string, value, low, high int) error {
	if cmd.Flags().Changed(flag) && (value < low || value > high) {
		return fmt.Errorf("--%s must be from %d to %d, found %d", flag, low, high, value)
	}
	return nil
}

// show opens the panel. Without a terminal it gives the notes, and says what to use instead.
func (f *screenFlags) show(config panel.Config) error {
	if !panel.HasTerminal(os.Stdin, os.Stdout) {
		for _, note := range config.Notes {
			fmt.Fprintln(os.Stderr, note)
		}
		return errors.New(f.lang.phrases().Say("ui.no-terminal"))
	}
	config.Hints = f.hints
	config.Shift.Sign(f.trainee)
	go runtime.GC() // a panel stays open for hours, so it should not keep the room of delayFirstCollection
	config.Folder, config.Speed, config.ASCII, config.Input, config.Output = shift.StateFolder(), f.speed, f.ascii, os.Stdin, os.Stdout
	runtime.GOMAXPROCS(1) // a panel mostly sleeps, and waking a second thread costs more than the work
	return panel.Run(config)
}

func panelCommand(lang *language) *cobra.Command {
	var (
		plan  shift.Plan
		style string
	)
	cmd := &cobra.Command{
		Use:   "tco [LAYOUT]",
		Short: "A Dutch relay signal-box panel in the terminal",
		Long: "tco opens the panel of a post. LAYOUT is a built-in name (see tco list) or a path; the default is " +
			layouts.Default + ".",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeLayouts,
	}
	screen, post := addScreenFlags(cmd, lang), addPostFlag(cmd)
	cmd.Flags().StringVar(&style, "style", "", "which of the post's panels, such as integra or v-nx")
	cmd.Flags().IntVar(&plan.Seed, "seed", 0, "decides random delays and faults")
	cmd.Flags().StringVar(&plan.Timetable, "timetable", "", "a built-in timetable's name, or a path")
	cmd.Flags().BoolVar(&plan.Delays, "delays", false, "work a shift in which some trains come late")
	cmd.Flags().StringVar(&plan.Start, "start", "", "the time of day to start at, such as 16:30")
	cmd.Flags().StringVar((*string)(&plan.Difficulty), "difficulty", string(shift.Easy),
		"easy; normal, with late trains; or hard, with storingen too")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		name, err := post.layout(args)
		if err = errors.Join(checkRange(cmd, "seed", plan.Seed, 0, math.MaxInt32), checkDayFlags(plan), err); err != nil {
			return err
		}
		plan.Layout, plan.Style = name, layouts.Style(style)
		s, err := shift.Start(plan, lang.phrases())
		if err != nil {
			return withCommandHint(cmd, plan.Layout, err)
		}
		config := panel.Config{Shift: s}
		if day := s.Sim().Timetable(); day != nil {
			for _, note := range day.Notes {
				config.Notes = append(config.Notes, lang.phrases().Problem(note))
			}
		}
		return screen.show(config)
	}
	return cmd
}

func checkDayFlags(plan shift.Plan) error {
	if !slices.Contains(shift.Difficulties, plan.Difficulty) {
		return fmt.Errorf("--difficulty must be easy, normal or hard, found %q", plan.Difficulty)
	}
	words := source.Split(plan.Start)
	if layouts.ReadClock(words); plan.Start != "" && words.End() != nil {
		return fmt.Errorf("--start must be a time of day, such as 16:30, found %q", plan.Start)
	}
	return nil
}

// withCommandHint covers a misspelt command, which reads as the name of a layout.
func withCommandHint(root *cobra.Command, word string, err error) error {
	var names []string
	for _, c := range root.Commands() {
		if !c.Hidden {
			names = append(names, c.Name())
		}
	}
	if _, missing := os.Stat(word); missing != nil {
		return fmt.Errorf("%w%s", err, source.Hint(word, names))
	}
	return err
}
