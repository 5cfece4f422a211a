package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"tco/cmd/tco/internal/explore"
	"tco/layouts"
)

func openBench(name string, lang *language) (explore.Bench, error) {
	l, err := layouts.Load(name)
	return explore.Bench{Layout: l, Name: name, Phrases: lang.phrases()}, err
}

func exploreCommand(lang *language) *cobra.Command {
	cmd := &cobra.Command{
		Use:               "explore LAYOUT",
		Short:             "Play random actions under the safety monitor",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeLayouts,
	}
	seed, steps := cmd.Flags().Int("seed", 1, "decides the actions"), cmd.Flags().Int("steps", 20000, "how many actions")
	output := cmd.Flags().StringP("output", "o", "", "also write the script of a violation to this file")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := errors.Join(checkRange(cmd, "seed", *seed, 0, math.MaxInt32), checkRange(cmd, "steps", *steps, 1, math.MaxInt32)); err != nil {
			return err
		}
		bench, err := openBench(args[0], lang)
		if err != nil {
			return err
		}
		if err := checkOutput(*output, bench.Layout.Files); err != nil {
			return err
		}
		meter := newMeter(cmd)
		coverage, finding := bench.Explore(*seed, *steps, func(c *explore.Coverage) {
			meter.show(c.Actions, *steps, fmt.Sprintf("%d of %d actions; %d of %d routes set", c.Actions, *steps, countTrue(c.Set), len(c.Set)))
		})
		writeCoverage(cmd.OutOrStdout(), bench.Layout, coverage)
		if finding == nil {
			fmt.Fprintln(cmd.OutOrStdout(), "violations: 0")
			return nil
		}
		fmt.Fprintf(cmd.OutOrStdout(), "violations: 1\n\n%s", finding.Script)
		cmd.PrintErrln(bench.Phrases.Say("script.violation", finding.Violation.At.Clock(), bench.Phrases.Event(finding.Violation)))
		if *output != "" {
			if err := os.WriteFile(*output, []byte(finding.Script), 0o644); err != nil {
				return err
			}
		}
		return reported{exitFailure}
	}
	return cmd
}

func countTrue(flags []bool) int {
	return len(slices.DeleteFunc(slices.Clone(flags), func(set bool) bool { return !set }))
}

func writeCoverage(w io.Writer, l *layouts.Layout, c *explore.Coverage) {
	fmt.Fprintf(w, "actions: %d\nrefused: %d\nkinds of refusal: %d\nrailway time: %s\naccidents by orders and faults: %d\n",
		c.Actions, c.Refused, len(c.Refusals), c.Time, c.Accidents)
	fmt.Fprintf(w, "routes set: %d of %d\nroutes run: %d of %[2]d\nrules in force: %[4]d of %d\n",
		countTrue(c.Set), len(c.Set), countTrue(c.Run), countTrue(c.Rules), len(c.Rules))
	fmt.Fprintf(w, "lock states: %d\ntrains that passed a signal: %d of %d\n", c.LockStates(), c.Passed, c.Trains)
	listNames(w, "routes not set", slices.DeleteFunc(l.RouteTable(), func(r *layouts.Route) bool { return c.Set[r.ID] }),
		func(r *layouts.Route) string { return r.Name })
	listNames(w, "rules not reached", slices.DeleteFunc(slices.Clone(l.Rules), func(r *layouts.Rule) bool { return c.Rules[r.ID] }),
		func(r *layouts.Rule) string { return r.Pos.String() })
}
