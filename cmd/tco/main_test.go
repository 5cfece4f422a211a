package main

import (
	"errors"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"tco/layouts/sweep"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts the program itself on the PATH, as tco.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"tco": main}) }

func TestCommandLine(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("XDG_STATE_HOME", filepath.Join(env.WorkDir, "state"))
			return nil
		},
		Condition: func(name string) (bool, error) { return name == "sweep" && sweep.On(), nil },
		Cmds:      map[string]func(*testscript.TestScript, bool, []string){"status": checkStatus},
	})
}

// checkStatus is `status N COMMAND...`: the command must exit with N.
func checkStatus(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	if exit := (*exec.ExitError)(nil); errors.As(ts.Exec(args[1], args[2:]...), &exit) {
		status = exit.ExitCode()
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}
