// Package terminal stands between Bubble Tea and the terminal as it really is: one that cuts its reports anywhere,
// pastes without saying so, or never answers.
package terminal

import (
	"os"
	"strings"

	"github.com/muesli/termenv"

	"tco/panel/internal/terminal/noquery"
)

func init() { noquery.Restore() }

// Colours says what a terminal can show, without asking it.
func Colours(output *os.File) termenv.Profile {
	terminal := termenv.NewOutput(output, termenv.WithTTY(true)) // or a set CI would mean no colour
	profile, name := terminal.EnvColorProfile(), os.Getenv("TERM")
	multiplexer := strings.HasPrefix(name, "screen") || strings.HasPrefix(name, "tmux")
	if profile == termenv.Ascii && multiplexer && !terminal.EnvNoColor() {
		return termenv.ANSI
	}
	return profile
}
