package main

import (
	"github.com/spf13/cobra"

	"tco/cmd/tco/internal/gradebook"
	"tco/interlocking/shift"
)

func resultsCommand(lang *language) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "results [PATH...]",
		Short: "List attempts by trainee, lesson and duty, from the state folder or from journals handed in",
		Args:  cobra.ArbitraryArgs,
	}
	csv := cmd.Flags().Bool("csv", false, "one row for each attempt, for a spreadsheet")
	replay := cmd.Flags().Bool("replay", false, "check every journal by playing it again, even one whose seal is intact")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		book := gradebook.New(lang.phrases(), func(note string) { cmd.PrintErrln(note) })
		var unread error
		if len(paths) == 0 {
			unread = book.ReadFolder(shift.StateFolder(), *replay)
		} else {
			unread = book.ReadPaths(paths, *replay)
		}
		write := book.WriteTables
		if *csv {
			write = book.WriteCSV
		}
		if err := write(cmd.OutOrStdout()); err != nil {
			return err
		}
		return unread // after all that could be read
	}
	return cmd
}
