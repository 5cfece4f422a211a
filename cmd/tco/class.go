package main

import (
	"errors"
	"os"

	"github.com/spf13/cobra"

	"tco/interlocking/shift"
	"tco/panel"
)

func classCommand(lang *language) *cobra.Command {
	cmd := &cobra.Command{Use: "class", Short: "Open the instructor's desk, and serve the panel to trainees over SSH", Args: cobra.NoArgs}
	config := panel.ClassConfig{Input: os.Stdin, Output: os.Stdout}
	cmd.Flags().StringVar(&config.Listen, "listen", "127.0.0.1:2323", "the address to listen on; :2323 lets other workstations in")
	cmd.Flags().StringVar(&config.Keys, "keys", "", "an authorized_keys file; without it, a join code on the screen is the password")
	cmd.Flags().StringVar(&config.Lessons, "lessons", "", "a folder with your own lessons, courses, layouts and timetables")
	cmd.Flags().StringVar(&config.Railway, "railway", "", "seat each trainee at a post of this railway, in as many railways as the class needs")
	cmd.Flags().BoolVar(&config.ASCII, "ascii", false, "draw every screen with plain characters only")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		config.Folder, config.Phrases = shift.StateFolder(), lang.phrases()
		switch {
		case config.Listen == "": // which would mean every address
			return errors.New("--listen needs an address, such as 127.0.0.1:2323")
		case cmd.Flags().Changed("keys") && config.Keys == "":
			return errors.New("--keys needs a file")
		case cmd.Flags().Changed("lessons") && config.Lessons == "":
			return errors.New("--lessons needs a folder")
		case cmd.Flags().Changed("railway") && config.Railway == "":
			return errors.New("--railway needs a name or a file")
		case !panel.HasTerminal(os.Stdin, os.Stdout):
			return errors.New(config.Phrases.Say("ui.no-terminal"))
		}
		return panel.RunClass(config)
	}
	return cmd
}
