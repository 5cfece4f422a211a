//go:build unix

package main

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"
)

// openWithRoute gives a paused panel with a route that a rewind would take away.
func openWithRoute(t *testing.T) *terminal {
	v := openTerminal(t, t.TempDir())
	v.sees("Train 1533")
	v.send(" :wait 70s\rn122\r126\r:wait 10s\r")
	v.sees("◆122►")
	return v
}

// tookNoKeys checks that the next key is the first to have an effect.
func (v *terminal) tookNoKeys() {
	v.t.Helper()
	v.send("b")
	if screen := v.sees("[BS]"); !strings.Contains(screen, "◆122►") || !strings.Contains(screen, "PAUSED") {
		v.t.Fatalf("the run has changed:\n%s", screen)
	}
}

func TestCutReportsAndRepliesAreNoKeys(t *testing.T) {
	v := openWithRoute(t)
	for _, report := range []string{"\x1b[<64;9;9M", "\x1b[M`r+", "\x1b]11;r q\x1b\\"} {
		for cut := 1; cut < len(report); cut++ {
			v.send(report[:cut])
			time.Sleep(80 * time.Millisecond) // long enough for ESC to count as Esc
			v.send(report[cut:])
		}
	}
	v.tookNoKeys()
}

func TestManyWheelStepsAreNoKeys(t *testing.T) {
	v := openWithRoute(t)
	v.send(strings.Repeat("\x1b[<65;10;10M", 22))
	v.send(strings.Repeat("\x1b[<64;10;10M", 1000))
	v.tookNoKeys()
}

func TestEscAloneIsAKey(t *testing.T) {
	v := openWithRoute(t)
	v.send("?")
	v.sees("rewind a minute")
	v.send("\x1b")
	v.until("closed help", func(screen, _ string) bool { return !strings.Contains(screen, "rewind a minute") })
}

func TestAPasteArrivesWholeAtThePrompt(t *testing.T) {
	v := openWithRoute(t)
	v.send(":\x1b[20")
	v.send("0~" + strings.Repeat("r", 300) + "é quartz" + strings.Repeat("r", 30) + "\x1b[2")
	v.send("01~")
	v.sees("rré quartzrr")
}

// A shell with job control is needed, as the system does not stop a process that nobody could continue.
func TestCtrlZSuspendsAndThePanelCarriesOn(t *testing.T) {
	shell := exec.Command("sh", "-mc", "tco; echo suspended; read line; fg")
	v := startInTerminal(t, shell, t.TempDir(), "TERM=xterm", "PATH="+os.Getenv("PATH"))
	v.sees("Train 1533")
	v.send("\x1a")
	v.sees("suspended")
	v.send("\r")
	v.sees("Train 1533")
	v.send("n122\r126\r")
	v.sees("◆122►")
	v.send("q")
	v.endsCleanly()
}

func TestAMuteTerminalIsAskedNothing(t *testing.T) {
	for shown, args := range map[string][]string{"Train 1533": nil, "tco version": {"--version"}} {
		v := startInTerminal(t, exec.Command("tco", args...), t.TempDir(), "TERM=xterm-256color")
		v.until(shown, func(_, raw string) bool {
			if query.MatchString(raw) {
				t.Fatalf("tco %v asks the terminal %q", args, query.FindString(raw))
			}
			return strings.Contains(raw, shown)
		})
	}
}

func TestWhichTerminalsGetColour(t *testing.T) {
	colour := regexp.MustCompile(`\x1b\[(\d+;)*[349][0-8](;\d+)*m`)
	for env, want := range map[string]bool{
		"TERM=screen": true, "TERM=tmux": true, "TERM=screen.xterm": true, "TERM=xterm-256color CI=true": true,
		"TERM=screen NO_COLOR=1": false, "TERM=tmux NO_COLOR=1": false, "TERM=vt100": false,
	} {
		v := startInTerminal(t, exec.Command("tco"), t.TempDir(), strings.Fields(env)...)
		v.sees("Train 1533")
		v.mutex.Lock()
		got := colour.Match(v.raw.Bytes())
		v.mutex.Unlock()
		if got != want {
			t.Errorf("%s: colour is %t", env, got)
		}
		v.close()
	}
}
