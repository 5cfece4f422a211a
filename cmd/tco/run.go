package main

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"tco/interlocking/script"
	"tco/layouts/source"
	"tco/panel"
)

func runCommand(lang *language) *cobra.Command {
	return &cobra.Command{
		Use:   "run FILE...",
		Short: "Play scripts without a screen; - is standard input",
		Args:  cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, names []string) error {
			worst := 0
			for _, name := range names {
				if err := runScript(cmd, lang, name); err != nil {
					cmd.PrintErrln(err)
					worst = max(worst, exitStatus(err))
				}
			}
			if worst > 0 {
				return reported{worst}
			}
			return nil
		},
	}
}

func runScript(cmd *cobra.Command, lang *language, name string) error {
	open := func() (source.File, error) { return script.ReadPath(name) }
	if name == "-" {
		open = func() (source.File, error) { return script.Read(cmd.InOrStdin(), name) }
	}
	file, err := open()
	if err != nil {
		return err
	}
	session := &script.Session{
		Phrases: lang.phrases(), Dir: filepath.Dir(name), Picture: panel.Picture,
		Print: func(line string) { fmt.Fprintln(cmd.OutOrStdout(), line) },
	}
	return session.Run(file)
}
