package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/charmbracelet/x/term"
	"github.com/spf13/cobra"

	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/panel"
)

// restore plays the named journal, or else the last one.
func restore(args []string, phrases *wording.Phrases) (*shift.Shift, []string, error) {
	if len(args) == 0 {
		last, found := shift.StateFolder().LastJournal()
		if !found {
			return nil, nil, errors.New(phrases.Say("ui.no-journal", string(shift.StateFolder())))
		}
		args = []string{last}
	}
	file, err := script.ReadPath(args[0])
	if err != nil {
		return nil, nil, err
	}
	return shift.StateFolder().Restore(file, phrases)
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
	screen := addScreenFlags(cmd, lang)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		s, notes, err := restore(args, lang.phrases())
		if err != nil {
			return err
		}
		return screen.show(panel.Config{Shift: s, Notes: notes, Paused: true})
	}
	return cmd
}

func replayCommand(lang *language) *cobra.Command {
	cmd := &cobra.Command{Use: "replay [FILE]", Short: "Watch a journal, with pause and seek", Args: cobra.MaximumNArgs(1)}
	screen := addScreenFlags(cmd, lang)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		s, notes, err := restore(args, lang.phrases())
		if err == nil {
			err = s.Replay()
		}
		if err != nil {
			return err
		}
		return screen.show(panel.Config{Shift: s, Notes: notes})
	}
	return cmd
}

func reportCommand(lang *language) *cobra.Command {
	cmd := &cobra.Command{Use: "report [FILE]", Short: "Write the debriefing of a journal as one HTML page", Args: cobra.MaximumNArgs(1)}
	output := cmd.Flags().StringP("output", "o", "", "the file to write; otherwise standard output, or on a terminal the state folder")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		s, err := restoreAloud(cmd, args, lang)
		if err != nil {
			return err
		}
		if err := checkOutput(*output, append(s.Inputs(), args...)); err != nil {
			return err
		}
		debrief, err := s.Debrief()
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
