package shift_test

import (
	"os"
	"path/filepath"
	"testing"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
)

// The text is a result as a user stored it, which every later program must read.
func TestAResultInFormat1Opens(t *testing.T) {
	const stored = "format = 1\nlesson = 'mine.toml'\nmode = 'guided'\noutcome = 'passed'\n" +
		"score = 95\ndate = 2026-12-20T03:35:13Z\njournal = 'mine.tco'\n"
	folder := t.TempDir()
	if err := os.Mkdir(filepath.Join(folder, "results"), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(folder, "results", "a.toml"), []byte(stored), 0o600); err != nil {
		t.Fatal(err)
	}
	results, err := shift.Folder(folder).Results()
	if err != nil || len(results) != 1 {
		t.Fatalf("got %v, %v", results, err)
	}
	if r := results[0]; r.Lesson != "mine.toml" || r.Mode != lesson.Guided || r.Outcome != lesson.Passed || r.Score != 95 || r.Date.Year() != 2026 {
		t.Errorf("got %+v", r)
	}
}
