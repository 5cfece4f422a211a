package main

import (
	"os"

	"github.com/charmbracelet/x/term"
	"github.com/spf13/cobra"
)

// meter shows progress. It keeps one line up to date on a terminal, and elsewhere writes one for each tenth.
type meter struct {
	cmd    *cobra.Command
	live   bool
	tenths int
}

func newMeter(cmd *cobra.Command) *meter {
	return &meter{cmd: cmd, live: term.IsTerminal(os.Stderr.Fd())}
}

func (m *meter) show(done, all int, line string) {
	switch {
	case m.live && done < all:
		m.cmd.PrintErr(line + "\x1b[K\r")
	case m.live:
		m.cmd.PrintErr("\x1b[K")
	case done*10/all > m.tenths:
		m.tenths = done * 10 / all
		m.cmd.PrintErrln(line)
	}
}
