package main

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/charmbracelet/x/term"
	"github.com/spf13/cobra"

	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts/source"
	"tco/panel"
)

// namedOrLast reads the named journal, or else the last one.
func namedOrLast(args []string, phrases *wording.Phrases) (source.File, error) {
	if len(args) > 0 {
		return script.ReadPath(args[0])
	}
	last, found := shift.StateFolder().LastJournal()
	if !found {
		return source.File{}, errors.New(phrases.Say("ui.no-journal", string(shift.StateFolder())))
	}
	return script.ReadPath(last)
}

// restore plays that journal.
func restore(args []string, phrases *wording.Phrases) (*shift.Shift, []string, error) {
	file, err := namedOrLast(args, phrases)
	if err != nil {
		return nil, nil, err
	}
	return shift.StateFolder().Restore(file, phrases)
}

// debriefOf plays that journal only if it has no records, and then also returns the files that it ran on.
func debriefOf(cmd *cobra.Command, args []string, phrases *wording.Phrases) (d *shift.Debrief, inputs []string, err error) {
	file, err := namedOrLast(args, phrases)
	if err != nil {
		return nil, nil, err
	}
	if d, onRecord, err := shift.ReadDebrief(file, phrases); onRecord || err != nil {
		return d, nil, err
	}
	s, notes, err := shift.StateFolder().Restore(file, phrases)
	if err != nil {
		return nil, nil, err
	}
	for _, note := range notes {
		cmd.PrintErrln(note)
	}
	d, err = s.Debrief()
	return d, s.Inputs(), err
}

// restoreAloud is restore for a command without a screen.
func restoreAloud(cmd *cobra.Command, args []string, lang *language) (*shift.Shift, error) {
	s, notes, err := restore(args, lang.phrases())
	for _, note := range notes {
		cmd.PrintErrln(note)
	}
	return s, err
}

func resumeCommand(lang *language) *cobra.Command {
	cmd := &cobra.Command{Use: "resume [FILE]", Short: "Carry on where the last journal ends", Args: cobra.MaximumNArgs(1)}
	screen, post := addScreenFlags(cmd, lang), addPostFlag(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		s, notes, err := restore(args, lang.phrases())
		if err == nil {
			s, err = post.shift(s)
		}
		if err != nil {
			return err
		}
		return screen.show(panel.Config{Shift: s, Notes: notes, Paused: true})
	}
	return cmd
}

func replayCommand(lang *language) *cobra.Command {
	cmd := &cobra.Command{Use: "replay [FILE]", Short: "Watch a journal, with pause and seek", Args: cobra.MaximumNArgs(1)}
	screen, post := addScreenFlags(cmd, lang), addPostFlag(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		s, notes, err := restore(args, lang.phrases())
		if err == nil {
			s, err = post.shift(s)
		}
		if err == nil {
			err = s.Replay()
		}
		if err != nil {
			return err
		}
		if d := s.Difference(); d != nil && !d.Anew { // a recording is shown as it is, and taking over warns
			notes = slices.DeleteFunc(notes, func(note string) bool { return note == d.Text(lang.phrases()) })
		}
		return screen.show(panel.Config{Shift: s, Notes: notes})
	}
	return cmd
}

func reportCommand(lang *language) *cobra.Command {
	cmd := &cobra.Command{Use: "report [FILE]", Short: "Write the debriefing of a journal as one HTML page", Args: cobra.MaximumNArgs(1)}
	output := cmd.Flags().StringP("output", "o", "", "the file to write; otherwise standard output, or on a terminal the state folder")
	post := addPostFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		debrief, inputs, err := debriefOf(cmd, args, lang.phrases())
		if err == nil {
			debrief, err = post.debrief(debrief)
		}
		if err == nil {
			err = checkOutput(*output, append(inputs, args...))
		}
		if err != nil {
			return err
		}
		if debrief.Picture = panel.ScenePicture; *output == "" && !term.IsTerminal(os.Stdout.Fd()) {
			return debrief.WriteHTML(cmd.OutOrStdout(), lang.phrases())
		}
		create := shift.StateFolder().NewReport
		if *output != "" {
			create = func() (*os.File, error) { return os.Create(*output) }
		}
		file, err := create()
		if err != nil {
			return err
		}
		fmt.Fprintln(cmd.OutOrStdout(), file.Name())
		return errors.Join(debrief.WriteHTML(file, lang.phrases()), file.Close())
	}
	return cmd
}
