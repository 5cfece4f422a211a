// Package panel is the program on screen: keys and clicks go in, as commands
// of the script language, and screens come out.
package panel

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/term"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/panel/internal/canvas"
	"tco/panel/internal/terminal"
)

// Config says what the panel opens with.
type Config struct {
	Shift *shift.Shift
	// Folder takes the journal, the results and the reports.
	Folder shift.Folder
	// Speed is how many times faster than real time the clock starts; 0 leaves that to the shift.
	Speed int
	// Paused starts with the clock stopped.
	Paused bool
	// ASCII draws with plain characters only.
	ASCII bool
	// Hints, unless empty, is one of script.HintLevels.
	Hints string
	// Notes are shown at the start.
	Notes []string
	// Course opens the list of lessons at the start, to take one in this mode.
	Course lesson.Mode
	// CourseName, unless empty, is the file of the course that is listed.
	CourseName    string
	Input, Output *os.File
}

// HasTerminal reports whether a panel can be shown on these files.
func HasTerminal(input, output *os.File) bool {
	return term.IsTerminal(input.Fd()) && term.IsTerminal(output.Fd()) && os.Getenv("TERM") != "dumb"
}

// Run shows the panel until the user quits. It restores the terminal however it ends.
func Run(config Config) error {
	ctx, stop := untilSignalled()
	defer stop()
	shared := newRun(config)
	m := newHost(shared, config, canvas.NewRenderer(terminal.Colours(config.Output), config.ASCII))
	m.ring = func() { _, _ = config.Output.WriteString("\a") } // a bell that is lost costs nothing
	// Run as a command, the clock has its panics caught like the rest.
	m.start = func() tea.Msg {
		shared.KeepTime(ctx)
		return tea.Quit()
	}
	_, err := terminal.NewProgram(m, config.Input, fullScreen(tea.WithOutput(config.Output))...).Run()
	if !errors.Is(err, tea.ErrProgramPanic) {
		shared.Close()
		if failure := shared.Unsaved(); failure != nil {
			fmt.Fprintln(config.Output, m.viewer.Say("status.lost", m.viewer.Phrases().Problem(failure)))
		}
	}
	return err
}

// untilSignalled returns a context that ends when the process is told to.
func untilSignalled() (context.Context, context.CancelFunc) {
	return signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT)
}

// fullScreen adds the options that every screen runs with. Signals are left to untilSignalled.
func fullScreen(options ...tea.ProgramOption) []tea.ProgramOption {
	return append(options, tea.WithAltScreen(), tea.WithMouseCellMotion(), tea.WithoutSignalHandler())
}
