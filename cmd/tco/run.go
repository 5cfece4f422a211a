package main

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/layouts"
	"tco/layouts/source"
	"tco/panel"
)

func runCommand(lang *language) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run FILE...",
		Short: "Play scripts without a screen; - is standard input",
		Args:  cobra.MinimumNArgs(1),
	}
	asJSON := cmd.Flags().Bool("json", false, "also print each event as a line of JSON; all other output then goes to standard error")
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		worst := 0
		for _, name := range names {
			if err := runScript(cmd, lang, name, *asJSON); err != nil {
				lang.complain(cmd, err)
				worst = max(worst, exitStatus(err))
			}
		}
		if worst > 0 {
			return reported{worst}
		}
		return nil
	}
	return cmd
}

func runScript(cmd *cobra.Command, lang *language, name string, asJSON bool) error {
	open := func() (source.File, error) { return script.ReadPath(name) }
	if name == "-" {
		open = func() (source.File, error) { return script.Read(cmd.InOrStdin(), name) }
	}
	file, err := open()
	if err != nil {
		return err
	}
	if shift.IsRailwayJournal(file) {
		if asJSON {
			return source.Problem{Pos: source.Pos{File: name}, What: "the journal of a railway gives no JSON; turn it into a script with tco export"}
		}
		return playRailwayJournal(cmd, file, lang.phrases())
	}
	session := &script.Session{
		Phrases: lang.phrases(), Dir: filepath.Dir(name), Picture: panel.Picture,
		Print: func(line string) { fmt.Fprintln(cmd.OutOrStdout(), line) },
	}
	var events *eventLog
	if asJSON {
		session.Print = func(line string) { cmd.PrintErrln(line) }
		events = newEventLog(cmd.OutOrStdout(), name)
	}
	watch := func(post string, s *script.Session) {
		s.Watchers = append(s.Watchers, lesson.NewReferee(s))
		events.follow(post, s)
	}
	watch("", session)
	session.OpenPost = func(l *layouts.Layout, s *script.Session) { watch(l.Name, s) }
	return errors.Join(session.Run(file), events.finish())
}
