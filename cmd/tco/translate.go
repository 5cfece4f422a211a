package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"tco/interlocking/wording"
)

// readAhead takes --lang from the arguments. Cobra stops at the first bad flag, which may stand before it.
func (l *language) readAhead(args []string) {
	for i, arg := range args {
		value, joined := strings.CutPrefix(arg, "--lang=")
		switch {
		case arg == "--":
			return
		case joined:
			_ = l.Set(value) // a bad one leaves the language as it is
		case arg == "--lang" && i+1 < len(args):
			_ = l.Set(args[i+1])
		}
	}
}

// complain prints an error in the language.
func (l *language) complain(cmd *cobra.Command, err error) { cmd.PrintErrln(l.phrases().Problem(err)) }

// translateHelp makes help, and the descriptions in a shell's completions, follow the language. The man page stays English.
func translateHelp(root *cobra.Command, lang *language) {
	english := root.HelpFunc()
	root.SetHelpFunc(func(cmd *cobra.Command, args []string) {
		phrases, out := lang.phrases(), cmd.OutOrStdout()
		translateDescriptions(root, phrases)
		var page strings.Builder
		cmd.SetOut(&page)
		english(cmd, args)
		cmd.SetOut(out)
		fmt.Fprint(out, phrases.Translate(page.String()))
	})
	root.PersistentPreRun = func(cmd *cobra.Command, args []string) {
		if cmd.Name() == cobra.ShellCompRequestCmd {
			lang.readAhead(args)
			translateDescriptions(root, lang.phrases())
		}
	}
}

// translateDescriptions translates what cobra sets in columns, and so on no line of its own.
func translateDescriptions(cmd *cobra.Command, phrases *wording.Phrases) {
	cmd.Short = phrases.Translate(cmd.Short)
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) { flag.Usage = phrases.Translate(flag.Usage) })
	for _, child := range cmd.Commands() {
		translateDescriptions(child, phrases)
	}
}
