package class

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
)

// reopened opens a class from a roster, in which each %q is a journal.
func reopened(t *testing.T, roster string) (*Room, []string) {
	t.Helper()
	folder, phrases := shift.Folder(t.TempDir()), wording.For(layouts.English)
	var journals []any
	for range strings.Count(roster, "%q") {
		s, err := shift.Start(shift.Plan{Layout: "zevenbergen"}, phrases)
		if err != nil {
			t.Fatal(err)
		}
		s.Keep(folder)
		s.SaveNow()
		journal, _ := s.Journal()
		journals = append(journals, journal)
		s.Close()
	}
	if os.MkdirAll(Dir(folder), 0o700) != nil || os.WriteFile(rosterOf(folder, 1).path, fmt.Appendf(nil, roster, journals...), 0o600) != nil {
		t.Fatal("the roster cannot be written")
	}
	room, notes, err := Open(folder, 1, phrases)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = room.Close() })
	return room, notes
}

func TestARosterWithoutSeatingHintsOrCoursesOpensWhole(t *testing.T) {
	room, notes := reopened(t, `format = 1

[[trainee]]
  name = "anna"
  code = "ABCD2345"
  journal = %q

[[trainee]]
  name = "bert"
  key = "SHA256:one"
  journal = %q
`)
	if _, err := room.Enter("bert", "SHA256:one", "", func() {}); err != nil || notes != nil ||
		!room.Admits("anna", "ABCD2345") || len(room.Trainees()) != 2 {
		t.Fatal(notes, err)
	}
	for _, trainee := range room.Trainees() {
		if post := room.frameOf(room.railwayOf(trainee.Name)).Layout.Name; post != "zevenbergen" || trainee.With != "" || trainee.Course != nil {
			t.Errorf("%+v is at %s", trainee, post)
		}
	}
	stored, err := os.ReadFile(room.roster.path)
	if err != nil || !strings.HasPrefix(string(stored), "format = 1\n") || strings.Count(string(stored), " = ") != 7 {
		t.Errorf("it is now, with %v:\n%s", err, stored)
	}
}

func TestWhatARosterNamesMayHaveGone(t *testing.T) {
	room, notes := reopened(t, `format = 1
trainee = [
  {name = "anna", journal = %q, with = "nobody", hints = "loud", place = "Z", course = "gone.toml", part = 3},
  {name = "bert", journal = %q, with = "anna", course = "standard", part = 999},
]`)
	anna, bert := room.Trainees()[0], room.Trainees()[1]
	if len(notes) != 1 || !strings.Contains(notes[0], "anna: gone.toml: cannot read") || anna.With != "" || bert.With != "anna" {
		t.Errorf("the notes are %q, for %+v and %+v", notes, anna, bert)
	}
	room.Seat("bert", "bert")
	if e := room.Trainees()[1].Course; e.At != len(e.Course.Parts)-1 {
		t.Errorf("bert is at part %d", e.At+1)
	}
}
