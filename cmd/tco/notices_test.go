//go:build unix

package main

import (
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
)

func TestAReleaseCarriesTheNoticeOfEveryModuleInTheProgram(t *testing.T) {
	output := func(name string, args ...string) string {
		cmd := exec.CommandContext(t.Context(), name, args...)
		cmd.Stderr = os.Stderr
		text, err := cmd.Output()
		if err != nil {
			t.Fatal(name, args, err)
		}
		return string(text)
	}
	notices := output("bash", "../../.ci/notices", runtime.GOOS)
	modules := output("go", "list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}}{{end}}{{end}}", ".")
	for _, name := range append(strings.Fields(modules), "Go") {
		_, notice, _ := strings.Cut(notices, "======== "+name+" ")
		if notice, _, _ = strings.Cut(notice, "\n======== "); !strings.Contains(strings.ToLower(notice), "copyright") {
			t.Errorf("%s has no notice", name)
		}
	}

	const made = ".dist/extras/THIRD-PARTY-NOTICES.txt"
	archives, packages, _ := strings.Cut(output("cat", "../../.goreleaser.yaml"), "\nnfpms:")
	for part, text := range map[string]string{
		".ci/release": output("cat", "../../.ci/release"), "the archives": archives, "the .deb": packages,
	} {
		if !strings.Contains(text, made) {
			t.Errorf("%s is not in %s", made, part)
		}
	}
}
