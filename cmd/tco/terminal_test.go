//go:build unix

package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"reflect"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/term"
	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
)

// patience only keeps a broken program from hanging the tests.
const patience = 30 * time.Second

// query matches a question about the terminal's colours or its cursor.
var query = regexp.MustCompile(`\x1b\]1[01];\?|\x1b\[6n`)

// terminal runs the real program in a pseudo-terminal, and keeps what its screen shows.
type terminal struct {
	t             testing.TB
	cmd           *exec.Cmd
	keyboard, tty *os.File
	modes         *term.State
	changed       chan struct{}

	mutex  sync.Mutex
	screen *vt.Emulator
	raw    bytes.Buffer
}

func openTerminal(t testing.TB, stateHome string, args ...string) *terminal {
	t.Helper()
	return startInTerminal(t, exec.Command("tco", args...), stateHome, "TERM=tmux-256color")
}

// startInTerminal gives the command a terminal that answers no question.
func startInTerminal(t testing.TB, cmd *exec.Cmd, stateHome string, env ...string) *terminal {
	t.Helper()
	keyboard, tty, err := pty.Open()
	if err != nil {
		t.Fatal(err)
	}
	v := &terminal{t: t, keyboard: keyboard, tty: tty, screen: vt.NewEmulator(160, 45), changed: make(chan struct{}, 1), cmd: cmd}
	v.resize(160, 45)
	v.modes, _ = term.GetState(tty.Fd())
	v.cmd.Env = append([]string{"LANG=C", "XDG_STATE_HOME=" + stateHome, "HOME=" + stateHome}, env...)
	v.cmd.Stdin, v.cmd.Stdout, v.cmd.Stderr = tty, tty, tty
	v.cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	if err := v.cmd.Start(); err != nil {
		t.Fatal(err)
	}
	go func() { _, _ = io.Copy(v, keyboard) }() // it ends when the files close
	t.Cleanup(v.close)
	return v
}

func (v *terminal) close() {
	_ = v.cmd.Process.Kill() // it may have ended already
	_ = v.cmd.Wait()
	v.tty.Close()
	v.keyboard.Close()
}

func (v *terminal) Write(output []byte) (int, error) {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	v.raw.Write(output)
	select {
	case v.changed <- struct{}{}:
	default:
	}
	if query.Match(output) { // the emulator would block on its answer
		return len(output), nil
	}
	return v.screen.Write(output)
}

func (v *terminal) resize(columns, rows uint16) {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	v.screen.Resize(int(columns), int(rows))
	if err := pty.Setsize(v.keyboard, &pty.Winsize{Cols: columns, Rows: rows}); err != nil {
		v.t.Fatal(err)
	}
}

// until waits for something to be true of the screen and of all output so far, and returns the screen.
func (v *terminal) until(what string, holds func(screen, raw string) bool) string {
	v.t.Helper()
	for timeout := time.After(patience); ; {
		v.mutex.Lock()
		screen, raw := v.screen.String(), v.raw.String()
		v.mutex.Unlock()
		if holds(screen, raw) {
			return screen
		}
		select {
		case <-v.changed:
		case <-timeout:
			v.t.Fatalf("no %q on the screen:\n%s", what, screen)
		}
	}
}

func (v *terminal) sees(text string) string {
	v.t.Helper()
	return v.until(text, func(screen, _ string) bool { return strings.Contains(screen, text) })
}

func (v *terminal) send(keys string) {
	if _, err := v.keyboard.WriteString(keys); err != nil {
		v.t.Fatal(err)
	}
}

func (v *terminal) click(text string) {
	v.t.Helper()
	before, _, _ := strings.Cut(v.sees(text), text)
	x, y := ansi.StringWidth(before[strings.LastIndexByte(before, '\n')+1:])+2, strings.Count(before, "\n")+1
	v.send(fmt.Sprintf("\x1b[<0;%d;%dM\x1b[<0;%[1]d;%[2]dm", x, y))
}

// endsCleanly checks that the program gives the terminal back as it found it.
func (v *terminal) endsCleanly() {
	v.t.Helper()
	v.until("way out of the alternate screen", func(_, raw string) bool {
		_, end, _ := strings.Cut(raw, "\x1b[?1002h")
		return strings.Contains(end, "\x1b[?1049l") && strings.Contains(end, "\x1b[?1002l") && strings.Contains(end, "\x1b[?25h")
	})
	if err := v.cmd.Wait(); err != nil {
		v.t.Errorf("the program ended with %v", err)
	}
	if modes, _ := term.GetState(v.keyboard.Fd()); !reflect.DeepEqual(modes, v.modes) {
		v.t.Error("the terminal's modes are not restored")
	}
}

func TestRoutesByKeysAndMouseThenResizeAndQuit(t *testing.T) {
	v := openTerminal(t, t.TempDir())
	v.sees("Train 1533 for Breda needs a route from 122")
	v.send("n122\r126\r")
	v.sees("◆122►")

	v.click(" NORM ")
	v.click("○232►")
	v.click(" a ▄")
	v.sees("Route 232→a set (NORM)")

	v.resize(80, 24)
	v.until("small panel", func(screen, _ string) bool {
		return strings.Contains(screen, "q quit") && !strings.Contains(screen, "LAMPENBEPROEVING")
	})
	v.resize(60, 20)
	v.sees("This window is 60x20")
	v.resize(200, 50)
	v.sees("LAMPENBEPROEVING")

	v.send("q")
	v.endsCleanly()
}

func TestASignalRestoresTheTerminal(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGINT, syscall.SIGHUP} {
		v := openTerminal(t, t.TempDir(), "--lang", "nl")
		v.sees("Trein 1533 naar Breda")
		if err := v.cmd.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		v.endsCleanly()
	}
}

func TestAKilledPanelIsResumedAndReplayed(t *testing.T) {
	home := t.TempDir()
	v := openTerminal(t, home)
	v.sees("Train 1533")
	v.send(" :wait 70s\rn122\r126\rb")
	clock := regexp.MustCompile(`08:\d\d:\d\d`).FindString(v.sees("[BS]"))
	v.close()

	v = openTerminal(t, home, "resume")
	v.sees(clock + "  PAUSED")
	v.sees("◆122►")
	v.sees("[BS]")
	v.send("q")
	v.endsCleanly()

	v = openTerminal(t, home, "replay")
	v.sees("○122►")
	v.send("]]")
	v.sees("◆122►")
	v.send("[")
	v.sees("○122►")
}

func TestAnUnwritableFolderGivesAWarning(t *testing.T) {
	v := openTerminal(t, os.DevNull)
	v.sees("Warning: the journal cannot be written")
	v.send("n122\r126\r")
	v.sees("◆122►")
}
