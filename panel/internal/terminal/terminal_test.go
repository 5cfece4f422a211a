package terminal

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// The test runs itself again, to see what a program finds once it has started.
func TestStartingLeavesTheEnvironmentAsItWas(t *testing.T) {
	const child = "TCO_PRINT_CI=1"
	if os.Getenv("TCO_PRINT_CI") != "" {
		value, set := os.LookupEnv("CI")
		fmt.Printf("%q %t\n", value, set)
		return
	}
	for variable, want := range map[string]string{"OTHER=1": `"" false`, "CI=": `"" true`, "CI=yes": `"yes" true`} {
		cmd := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		cmd.Env = []string{child, variable}
		if output, err := cmd.Output(); err != nil || !strings.HasPrefix(string(output), want) {
			t.Errorf("with %s: got %q and %v, want %s", variable, output, err, want)
		}
	}
}
