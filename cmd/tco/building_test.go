package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"tco/layouts/source"
)

// The walk-through's pieces are put into its two files, and its commands must print what it shows.
func TestTheWalkThroughBuildsAProvedPostWithADrill(t *testing.T) {
	t.Parallel()
	guide, err := os.ReadFile("../../docs/building.md")
	if err != nil {
		t.Fatal(err)
	}
	dir, files := t.TempDir(), map[string]string{}
	for _, piece := range regexp.MustCompile("(?s)```(toml|csv)\n(.*?)```").FindAllStringSubmatch(string(guide), -1) {
		files[map[string]string{"toml": "odb.toml", "csv": "day.csv"}[piece[1]]] += piece[2]
	}
	tco := func(line string) (string, error) {
		for name, text := range files {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		cmd := exec.Command("tco", "--lang", "en")
		for words := source.Split(line); words.More(); words.Skip() {
			cmd.Args = append(cmd.Args, words.Peek())
		}
		cmd.Dir = dir
		out, err := cmd.CombinedOutput()
		return string(out), err
	}
	commands := regexp.MustCompile(`\$ tco (.*)\n(.*)`).FindAllStringSubmatch(string(guide), -1)
	if len(commands) != 3 {
		t.Fatalf("the guide has the commands %q", commands)
	}
	for _, command := range commands {
		if out, err := tco(command[1]); err != nil || !strings.Contains(out, command[2]) || strings.Contains(out, "entry signal") {
			t.Errorf("tco %s: %v\n%s", command[1], err, out)
		}
	}

	whole := files["odb.toml"]
	for _, slip := range []struct{ right, wrong, told string }{
		{`signal = "549", faces = "right"`, "joint = true", "track Zvb-RS has protected left-hand running, and no entry signal"},
		{"km = [14.250", "post = true\nkm = [14.250", "is only the panel's own supply"},
	} {
		files["odb.toml"] = strings.Replace(whole, slip.right, slip.wrong, 1)
		if out, _ := tco("check --quick odb.toml"); !strings.Contains(out, slip.told) {
			t.Errorf("with %q it says:\n%s", slip.wrong, out)
		}
	}
}
