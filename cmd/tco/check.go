package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"tco/cmd/tco/internal/rehearse"
	"tco/interlocking/material"
	"tco/interlocking/timetable"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
	"tco/panel"
)

// namesShown is the most names that a line of a report lists.
const namesShown = 12

func checkCommand(lang *language) *cobra.Command {
	cmd := &cobra.Command{
		Use:               "check LAYOUT",
		Short:             "Check a layout, work its timetable and try its routes; or check lessons and courses, and play them",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeLayouts,
	}
	quick := cmd.Flags().Bool("quick", false,
		"only read the layout and its timetable, lay out the picture, and see that the relays come to rest; only read a lesson")
	other := cmd.Flags().String("timetable", "", "check this timetable, not the layout's own")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch kind := material.KindOf(args[0]); {
		case layouts.IsRailway(args[0]):
			return checkRailway(cmd, args[0], *other, *quick, lang.phrases())
		case kind == material.ATimetable:
			return source.Problem{Pos: source.Pos{File: args[0]},
				What: "this is a timetable; check it with its post: tco check LAYOUT --timetable FILE"}
		case kind != material.ALayout && *other != "":
			return errors.New("--timetable goes with a layout")
		case kind != material.ALayout:
			return checkMaterial(cmd, args[0], kind, *quick, lang.phrases())
		}
		bench, err := openBench(args[0], lang)
		if err != nil {
			return err
		}
		l, out := bench.Layout, cmd.OutOrStdout()
		var day *timetable.Timetable
		if name := cmp.Or(*other, l.Timetable); name != "" {
			day, err = timetable.Load(name, l)
		}
		if err = errors.Join(panel.CheckPicture(l), err); err != nil {
			return err
		}
		if err := bench.Chatter(); err != nil {
			lang.complain(cmd, err)
			return reported{exitFailure}
		}
		for _, line := range unguardedLeftTracks(l) {
			fmt.Fprintln(out, bench.Phrases.Say("check.no-entry-signal", source.Printable(line.Name)))
		}
		if day != nil {
			if err := checkDay(cmd, l, day, *quick, lang.phrases()); err != nil {
				return err
			}
		}
		if !*quick {
			trial := bench.Try()
			fmt.Fprintln(out, bench.Phrases.Translate(fmt.Sprintf("%d routes carried a train; of %d ordered pairs, %d can stand together",
				trial.Carried, trial.Pairs, trial.Compatible)))
			var untried strings.Builder
			listNames(&untried, bench.Phrases.Translate("not tried, since they need more than their buttons"),
				trial.Guarded, func(r *layouts.Route) string { return r.Name })
			fmt.Fprint(out, bench.Phrases.Translate(untried.String()))
			if err := trial.Problems.Err(); err != nil {
				lang.complain(cmd, err)
				return reported{exitFailure}
			}
		}
		fmt.Fprintln(out, bench.Phrases.Translate(fmt.Sprintf("%s: no problems; %d signals, %d points, %d tracks, %d routes",
			l.Name, len(l.Signals.All), len(l.Points.All), len(l.Tracks.All), len(l.Routes))))
		return nil
	}
	return cmd
}

// unguardedLeftTracks lists the lines over which a neighbour can send a train against the traffic, with no signal to stop it.
func unguardedLeftTracks(l *layouts.Layout) (lines []*layouts.Track) {
	for _, e := range l.Edges {
		if t := e.Track(); t != nil && t.Block == layouts.ProtectedLeft && t.Normal != e.Inward && !t.End(e.Inward).Signal(e.Inward).Main() {
			lines = append(lines, t)
		}
	}
	return lines
}

// checkDay prints what is amiss in a timetable. Only a day that cannot be worked at all is a failure.
func checkDay(cmd *cobra.Command, l *layouts.Layout, t *timetable.Timetable, quick bool, phrases *wording.Phrases) error {
	out := cmd.OutOrStdout()
	for _, note := range t.Notes {
		fmt.Fprintln(out, phrases.Problem(note))
	}
	if quick {
		return nil
	}
	day, err := rehearse.Run(l, t, phrases)
	if err != nil {
		return err
	}
	for _, finding := range day.Findings {
		fmt.Fprintln(out, finding)
	}
	fmt.Fprintln(out, phrases.Say("check.day", source.Printable(t.Name), strconv.Itoa(day.Trains), strconv.Itoa(day.Late), strconv.Itoa(day.Stuck)))
	if day.Failed() {
		return reported{exitFailure}
	}
	return nil
}

func listNames[T any](w io.Writer, heading string, things []T, name func(T) string) {
	var names []string
	for _, thing := range things {
		if !slices.Contains(names, name(thing)) {
			names = append(names, name(thing))
		}
	}
	if len(names) > namesShown {
		names = append(names[:namesShown], fmt.Sprintf("and %d more", len(names)-namesShown))
	}
	if names != nil {
		fmt.Fprintf(w, "%s: %s\n", heading, strings.Join(names, ", "))
	}
}
