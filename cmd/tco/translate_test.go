package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"tco/interlocking/wording"
)

func TestEveryCommandAndFlagIsDescribedInDutch(t *testing.T) {
	_, dutch := wording.Both()
	root := rootCommand()
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	root.InitDefaultVersionFlag()
	var missing []string
	for todo := []*cobra.Command{root}; len(todo) > 0; todo = append(todo[1:], todo[0].Commands()...) {
		cmd := todo[0]
		cmd.InitDefaultHelpFlag()
		lines := append(strings.Split(cmd.Long, "\n"), cmd.Short)
		cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) { lines = append(lines, flag.Usage) })
		for _, line := range lines {
			isProse := line != "" && !strings.ContainsAny(line[:1], "\t#")
			if isProse && !cmd.Hidden && dutch.Translate(line) == line && !slices.Contains(missing, line) {
				missing = append(missing, line)
			}
		}
	}
	for _, line := range missing {
		t.Errorf("add this to [help] in assets/text/nl-messages.toml:\n%q = \"\"", line)
	}
}
