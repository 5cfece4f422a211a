package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
)

// manualCommand is for packagers. Like cobra's own hidden commands, it has a name that no layout will have.
func manualCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "__manual",
		Short:  "Print the man page",
		Hidden: true,
		Args:   cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := io.WriteString(cmd.OutOrStdout(), manual(cmd.Root()))
			return err
		},
	}
}

// manual is one page for all commands, in roff.
func manual(root *cobra.Command) string {
	root.InitDefaultHelpFlag()
	root.InitDefaultVersionFlag()
	var page strings.Builder
	release, _, _ := strings.Cut(root.Version, " ")
	fmt.Fprintf(&page, ".TH TCO 6 \"\" \"tco %s\"\n.nh\n.ad l\n.SH NAME\ntco \\- %s\n", release, roff(root.Short))
	fmt.Fprintf(&page, ".SH SYNOPSIS\n.B %s\n.br\n.B tco COMMAND\n.SH DESCRIPTION\n%s\n", roff(root.UseLine()), roff(root.Long))
	fmt.Fprintf(&page, ".SH OPTIONS\n%s.SH COMMANDS\n", manualFlags(root))
	for _, cmd := range root.Commands() {
		if cmd.IsAvailableCommand() {
			page.WriteString(manualSection(cmd))
		}
	}
	fmt.Fprintf(&page, manualEnd, exitFailure, exitBadInput)
	return page.String()
}

func manualSection(cmd *cobra.Command) string {
	section := fmt.Sprintf(".SS %s\n%s.\n", roff(cmd.UseLine()), roff(cmd.Short))
	if cmd.Long != "" {
		section += ".PP\n" + roff(cmd.Long) + "\n"
	}
	for _, child := range cmd.Commands() {
		section += fmt.Sprintf(".TP\n.B %s\n%s\n", roff(child.CommandPath()), roff(child.Short))
	}
	return section + manualFlags(cmd)
}

// manualFlags sets the two columns of --help as tagged paragraphs.
func manualFlags(cmd *cobra.Command) string {
	var paragraphs strings.Builder
	for line := range strings.Lines(cmd.LocalFlags().FlagUsages()) {
		flag, usage, _ := strings.Cut(strings.TrimSpace(line), "  ")
		fmt.Fprintf(&paragraphs, ".TP\n.B %s\n%s\n", roff(flag), roff(usage))
	}
	return paragraphs.String()
}

// roff keeps text from being read as requests or escapes.
func roff(text string) string {
	return `\&` + strings.NewReplacer(`\`, `\e`, "-", `\-`, `"`, `\(dq`, "\n", "\n\\&").Replace(strings.TrimSpace(text))
}

const manualEnd = `.SH ENVIRONMENT
.TP
.B LC_ALL, LC_MESSAGES, LANG
The first that is set chooses Dutch or English.
.TP
.B NO_COLOR
Draw without colour.
.TP
.B XDG_STATE_HOME
Journals and results are kept in its folder tco.
.SH EXIT STATUS
0 on success, %d if a script or a check fails, and %d on bad input.
`
