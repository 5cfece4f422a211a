package terminal

import (
	"cmp"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/muesli/termenv"
)

// Colours says what this process's terminal can show, without asking it.
func Colours(output *os.File) termenv.Profile {
	if runtime.GOOS == "windows" { // the console is known by the version of Windows, whatever TERM a shell has set
		return termenv.NewOutput(output, termenv.WithTTY(true)).EnvColorProfile()
	}
	return ColoursOf(os.Environ())
}

// ColoursOf says what a terminal can show, here or remote, by its environment. It does not leave that to termenv,
// which ignores TERM when it runs on Windows, and gives screen and tmux no colour.
func ColoursOf(environ []string) termenv.Profile {
	env := environment(environ)
	forced := cmp.Or(env.get("CLICOLOR_FORCE"), "0") != "0"
	if env.get("NO_COLOR") != "" || env.get("CLICOLOR") == "0" && !forced {
		return termenv.Ascii
	}
	if able := env.colours(); able != termenv.Ascii || !forced {
		return able
	}
	return termenv.ANSI
}

var trueColourTerminals = []string{"alacritty", "contour", "rio", "wezterm", "xterm-ghostty", "xterm-kitty"}

// environment holds NAME=value. The last of a name counts.
type environment []string

func (e environment) get(name string) (value string) {
	for _, entry := range e {
		if rest, found := strings.CutPrefix(entry, name+"="); found {
			value = rest
		}
	}
	return value
}

func (e environment) colours() termenv.Profile {
	name, claim := e.get("TERM"), strings.ToLower(e.get("COLORTERM"))
	claimsAll := claim == "truecolor" || claim == "24bit"
	screen, tmux := strings.HasPrefix(name, "screen"), strings.HasPrefix(name, "tmux")
	switch {
	case e.get("GOOGLE_CLOUD_SHELL") == "true":
		return termenv.TrueColor
	case claimsAll && screen && e.get("TERM_PROGRAM") != "tmux", claim == "yes", claim == "true":
		return termenv.ANSI256
	case claimsAll, slices.Contains(trueColourTerminals, name):
		return termenv.TrueColor
	case strings.Contains(name, "256color"):
		return termenv.ANSI256
	case screen, tmux, name == "linux", name == "xterm", strings.Contains(name, "color"), strings.Contains(name, "ansi"):
		return termenv.ANSI
	}
	return termenv.Ascii
}
