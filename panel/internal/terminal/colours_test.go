//go:build unix

package terminal

import (
	"io"
	"os"
	"strings"
	"testing"

	"github.com/muesli/termenv"
)

func TestLocalAndRemoteTerminalsGetTheSameColours(t *testing.T) {
	for environ, want := range map[string]termenv.Profile{
		"TERM=screen": termenv.ANSI, "TERM=tmux": termenv.ANSI, "TERM=tmux NO_COLOR=1": termenv.Ascii,
		"TERM=vt100": termenv.Ascii, "TERM=vt100 TERM=tmux-256color": termenv.ANSI256, "TERM=xterm CI=true": termenv.ANSI,
	} {
		for _, name := range []string{"NO_COLOR", "COLORTERM", "CLICOLOR", "CLICOLOR_FORCE", "GOOGLE_CLOUD_SHELL"} {
			t.Setenv(name, "")
		}
		for entry := range strings.FieldsSeq(environ) {
			name, value, _ := strings.Cut(entry, "=")
			t.Setenv(name, value)
		}
		if local, remote := Colours(os.Stdout), ColoursOf(strings.Fields(environ)); local != want || remote != want {
			t.Errorf("%s: %s here and %s over SSH, want %s", environ, local.Name(), remote.Name(), want.Name())
		}
	}
}

type forTermenv struct{ environment }

func (e forTermenv) Environ() []string         { return e.environment }
func (e forTermenv) Getenv(name string) string { return e.get(name) }

func TestOtherTerminalsGetWhatTermenvGivesOnUnix(t *testing.T) {
	for name := range strings.FieldsSeq("dumb vt100 linux xterm xterm-color ansi rio xterm-kitty screen-256color") {
		for _, more := range []string{
			"", "COLORTERM=TrueColor", "COLORTERM=24bit TERM_PROGRAM=tmux", "COLORTERM=yes", "NO_COLOR=1", "CLICOLOR=0",
			"CLICOLOR=0 CLICOLOR_FORCE=1", "CLICOLOR_FORCE=0", "GOOGLE_CLOUD_SHELL=true",
		} {
			environ := append(strings.Fields(more), "TERM="+name)
			output := termenv.NewOutput(io.Discard, termenv.WithTTY(true), termenv.WithEnvironment(forTermenv{environ}))
			if got, want := ColoursOf(environ), output.EnvColorProfile(); got != want {
				t.Errorf("%v: got %s, want %s", environ, got.Name(), want.Name())
			}
		}
	}
}
