package main

import (
	"strings"
	"testing"
)

func TestTheManualHasEveryVisibleCommandWithItsFlags(t *testing.T) {
	root := rootCommand()
	page := strings.NewReplacer(`\&`, "", `\-`, "-").Replace(manual(root))
	for _, cmd := range root.Commands() {
		if listed := strings.Contains(page, ".SS "+cmd.CommandPath()); listed == cmd.Hidden {
			t.Errorf("%s: hidden is %t, and listed is %t", cmd.Name(), cmd.Hidden, listed)
		}
	}
	for _, want := range []string{".B --lang nl|en\nlanguage of the interface", ".B --exam\n", "--version"} {
		if !strings.Contains(page, want) {
			t.Errorf("no %q in:\n%s", want, page)
		}
	}
}

func TestTextCannotBecomeARoffRequest(t *testing.T) {
	if got, want := roff(".a\\b\n'c"), "\\&.a\\eb\n\\&'c"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
