package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"

	"tco/cmd/tco/internal/prove"
	"tco/interlocking/wording"
	"tco/layouts"
)

// proofBounds is what every proof covers, and what none does. docs/testing.md has it in full.
const proofBounds = `covered: in each slice, every run with up to %d upsets (on a line or at a crossing, one more), each at any moment; the monitor's properties in every state,
  and a way back to normal working from every state of rest. To cancel, set again, halt, crank, leave a vehicle, send a second train
  or work a control is 1 upset; a fault, with its repair and an order, is 2.
  A route that touches another is asked for in every state of that one.
not covered: runs with more upsets, two faults, three trains, two apparatus at once, two cranks;
  and of states that differ only in what timers have left, or in a train's place and speed within a section, all but the first
`

// The search makes much garbage and keeps little, so the collector may wait until it has this much.
const proofMemory = 1400 << 20

func proveCommand(lang *language) *cobra.Command {
	cmd := &cobra.Command{
		Use:               "prove LAYOUT",
		Short:             "Search the logic exhaustively, slice by slice, for anything unsafe",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeLayouts,
	}
	var options prove.Options
	cmd.Flags().StringVar(&options.Only, "only", "", `only the slices with this in their name, such as "route 262" or "apparatus"`)
	cmd.Flags().BoolVar(&options.All, "all", false, "go on after a violation, and show one for each slice")
	cmd.Flags().IntVar(&options.Depth, "depth", prove.DefaultDepth,
		"how many upsets a run may have; each one more takes about five times the time and memory")
	output := cmd.Flags().StringP("output", "o", "", "also write the script of the first violation to this file")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := checkRange(cmd, "depth", options.Depth, 0, 6); err != nil {
			return err
		}
		if layouts.IsRailway(args[0]) {
			return proveLinks(cmd, args[0], options, *output, lang.phrases())
		}
		bench, err := openBench(args[0], lang)
		if err != nil {
			return err
		}
		if err := checkOutput(*output, bench.Layout.Files); err != nil {
			return err
		}
		debug.SetGCPercent(200)
		if options.Depth <= prove.DefaultDepth {
			debug.SetMemoryLimit(proofMemory)
		}
		meter := newMeter(cmd)
		options.Progress = func(done, all, states int) {
			meter.show(done, all, fmt.Sprintf("%d of %d slices; %d states", done, all, states))
		}
		proof := prove.Prove(bench, options)
		if proof.States == 0 && proof.Findings == nil && options.Only != "" {
			return fmt.Errorf("no slice has %q in its name", options.Only)
		}
		writeProof(cmd.OutOrStdout(), proof, options.Depth)
		return failOnFinding(cmd, proof, *output)
	}
	return cmd
}

// failOnFinding fails with the first, if there is any, and writes its script to a file if one is named.
func failOnFinding(cmd *cobra.Command, proof *prove.Proof, output string) (err error) {
	if proof.Findings == nil {
		return nil
	}
	cmd.PrintErrln(proof.Findings[0].Slice + ": " + proof.Findings[0].What)
	if output != "" {
		err = os.WriteFile(output, []byte(proof.Findings[0].Script), 0o644)
	}
	return cmp.Or(err, error(reported{exitFailure}))
}

// linkBounds is what the proof of a railway covers.
const linkBounds = `covered: on each linked track, a train from each end, with the direction asked, the routes set and each train let in at any moment,
  and up to %d upsets: to cancel and set again is 1, and a fault with its repair is 2
not covered: the posts themselves, which each have a proof of their own; orders to trains; following trains
`

func proveLinks(cmd *cobra.Command, name string, options prove.Options, output string, phrases *wording.Phrases) error {
	r, err := layouts.LoadRailway(name)
	if err == nil {
		err = checkOutput(output, []string{r.Source.Name})
	}
	if err != nil {
		return err
	}
	p, err := prove.Links(r, phrases, options)
	switch {
	case err != nil:
		return err
	case p.States == 0 && p.Findings == nil:
		return fmt.Errorf("no slice has %q in its name", options.Only)
	}
	w := cmd.OutOrStdout()
	fmt.Fprintf(w, "slices: %d of links\nfaults: %d\nstates: %d\nsteps: %d\n", p.Slices[prove.Link], p.Faults, p.States, p.Steps)
	fmt.Fprintf(w, linkBounds, options.Depth)
	writeFindings(w, p)
	return failOnFinding(cmd, p, output)
}

func writeProof(w io.Writer, p *prove.Proof, depth int) {
	fmt.Fprintf(w, "slices: %d of routes, %d of lines, %d of apparatus\n", p.Slices[prove.Route], p.Slices[prove.Line], p.Slices[prove.Apparatus])
	fmt.Fprintf(w, "slices of degraded working: %d with a vehicle left standing, %d of reversing, %d of cranking, %d of crossings\n",
		p.Slices[prove.Vehicle], p.Slices[prove.Reversal], p.Slices[prove.Crank], p.Slices[prove.Crossing])
	fmt.Fprintf(w, "pairs of routes that touch: %d\nfaults: %d\nstates: %d\nsteps: %d\n", p.Pairs, p.Faults, p.States, p.Steps)
	fmt.Fprintf(w, proofBounds, depth)
	for _, r := range p.Reaches {
		fmt.Fprintf(w, "apparatus %s: %d of %d slices with any number of upsets", r.Apparatus, r.Whole, r.Slices)
		if r.Whole < r.Slices {
			fmt.Fprintf(w, ", the others with up to between %d and %d", r.Least, r.Most)
		}
		fmt.Fprintln(w)
	}
	listNames(w, "routes whose signal never let a train go", p.Unused, func(r *layouts.Route) string { return r.Name })
	writeFindings(w, p)
}

func writeFindings(w io.Writer, p *prove.Proof) {
	listNames(w, "slices that never came to what they are for", p.Idle, func(title string) string { return title })
	if p.Skipped > 0 {
		fmt.Fprintf(w, "slices not searched after the violation: %d\n", p.Skipped)
	}
	fmt.Fprintf(w, "violations: %d\n", len(p.Findings))
	for _, f := range p.Findings {
		fmt.Fprintf(w, "\n# %s\n%s", f.Slice, f.Script)
	}
}
