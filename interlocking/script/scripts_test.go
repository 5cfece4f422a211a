package script_test

import (
	"path/filepath"
	"strings"
	"testing"

	"tco/interlocking/internal/testposts"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

func newSession() *script.Session { return &script.Session{Phrases: wording.For(layouts.English)} }

// TestScripts plays every script in testdata. Each is named after the clause or rule that it checks.
func TestScripts(t *testing.T) {
	paths, err := filepath.Glob("testdata/*/*.tco")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no scripts found: %v", err)
	}
	for _, path := range paths {
		t.Run(strings.TrimPrefix(filepath.ToSlash(path), "testdata/"), func(t *testing.T) {
			t.Parallel()
			file, err := source.OpenPath(path)
			if err != nil {
				t.Fatal(err)
			}
			if !strings.Contains(file.Text, "\nexpect ") {
				t.Fatal("the script expects nothing")
			}
			session := newSession()
			session.Dir, session.Library = filepath.Dir(path), testposts.In(filepath.Dir(path))
			if err := session.Run(file); err != nil {
				t.Fatal(err)
			}
		})
	}
}
