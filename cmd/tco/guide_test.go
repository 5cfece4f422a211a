package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// The guide's files are saved under the names that it gives, and its commands must print what it shows.
func TestTheGuideMakesAFirstLessonInTenLines(t *testing.T) {
	t.Parallel()
	guide, err := os.ReadFile("../../docs/material.md")
	dir := t.TempDir()
	if err != nil || os.Mkdir(filepath.Join(dir, "mine"), 0o700) != nil {
		t.Fatal(err)
	}
	files := regexp.MustCompile("(?s)`(?:mine/)?([\\w-]+\\.toml)`:\n\n```toml\n(.*?)```").FindAllStringSubmatch(string(guide), -1)
	sessions := regexp.MustCompile("(?s)```console\n\\$ tco (.*?)\n(.*?)```").FindAllStringSubmatch(string(guide), -1)
	if len(files) != 2 || len(sessions) != 2 || strings.Count(files[0][2], "\n") != 10 {
		t.Fatalf("the guide has the files %q and the commands %q", files, sessions)
	}
	for _, file := range files {
		if err := os.WriteFile(filepath.Join(dir, "mine", file[1]), []byte(file[2]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	tco := func(args string) (string, error) {
		cmd := exec.Command("tco", append(strings.Fields(args), "--lang", "en")...)
		cmd.Dir = dir
		out, err := cmd.CombinedOutput()
		return filepath.ToSlash(string(out)), err
	}
	took := regexp.MustCompile(`in [\dms.]+ of`) // which any change in the expert moves
	for _, session := range sessions {
		if out, err := tco(session[1]); err != nil || took.ReplaceAllString(out, "") != took.ReplaceAllString(session[2], "") {
			t.Errorf("tco %s: %v\n%s", session[1], err, out)
		}
	}
}
