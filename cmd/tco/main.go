// Command tco puts a Dutch relay signal-box panel in the terminal.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
)

// The exit statuses are part of the public contract.
const (
	exitFailure  = 1
	exitBadInput = 2
)

func main() { os.Exit(run()) }

// delayFirstCollection lets the heap grow to 32 MB before the collector first runs. Loading makes less garbage than that,
// and would otherwise be interrupted several times.
func delayFirstCollection() {
	const delayed = 800
	runtime.AddCleanup(new([64]byte), func(usual int) {
		if current := debug.SetGCPercent(usual); current != delayed {
			debug.SetGCPercent(current) // the command has chosen its own
		}
	}, debug.SetGCPercent(delayed))
}

func run() int {
	delayFirstCollection()
	cobra.MousetrapHelpText = "" // or a double click on Windows is refused
	root := rootCommand()
	err := root.Execute()
	if err == nil {
		return 0
	}
	if !errors.As(err, new(reported)) {
		lang := language(root.Flag("lang").Value.String())
		lang.complain(root, err)
	}
	return exitStatus(err)
}

// reported marks an error that has been printed already.
type reported struct{ status int }

func (reported) Error() string { return "see above" }

func exitStatus(err error) int {
	var r reported
	switch {
	case errors.As(err, &r):
		return r.status
	case script.IsFailure(err):
		return exitFailure
	}
	return exitBadInput
}

// language is the --lang flag.
type language layouts.Language

func (l *language) String() string { return string(*l) }

func (*language) Type() string { return "nl|en" }

func (l *language) Set(value string) error {
	if value != string(layouts.English) && value != string(layouts.Dutch) {
		return errors.New("choose nl or en")
	}
	*l = language(value)
	return nil
}

func (l *language) phrases() *wording.Phrases { return wording.For(layouts.Language(*l)) }

func rootCommand() *cobra.Command {
	lang := language(userLanguage(os.Getenv, systemLocale))
	root := panelCommand(&lang)
	root.Version = version()
	root.SilenceErrors, root.SilenceUsage = true, true
	root.PersistentFlags().Var(&lang, "lang", "language of the interface")
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		lang.readAhead(os.Args[1:])
		return fmt.Errorf("%w\nsee %s --help", err, cmd.CommandPath())
	})
	root.AddCommand(
		listCommand(&lang), runCommand(&lang), checkCommand(&lang), exploreCommand(&lang), proveCommand(&lang), exportCommand(&lang),
		routesCommand(), lessonCommand(&lang), demoCommand(&lang), drillCommand(&lang), resumeCommand(&lang), replayCommand(&lang),
		reportCommand(&lang), examCommand(&lang), resultsCommand(&lang), classCommand(&lang), manualCommand(),
	)
	for _, cmd := range append(root.Commands(), root) {
		withUsage(cmd)
	}
	translateHelp(root, &lang)
	return root
}

// withUsage makes an error about a command's arguments say what they should be.
func withUsage(cmd *cobra.Command) {
	check := cmd.Args
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if check(cmd, args) != nil {
			return fmt.Errorf("usage: %s; found %q", cmd.UseLine(), args)
		}
		return nil
	}
}

func completeLayouts(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return layouts.BuiltIn(), cobra.ShellCompDirectiveDefault
}

// version is what the Go toolchain has recorded of this build.
func version() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return "unknown"
	}
	return info.Main.Version + " " + info.GoVersion
}
