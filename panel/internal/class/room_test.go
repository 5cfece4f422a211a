package class

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"

	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
)

func TestAFullClassTakesOnlyThoseWhoComeBack(t *testing.T) {
	room, _, err := Open(shift.Folder(t.TempDir()), 1, wording.For(layouts.English))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = room.Close() })
	enter := func(i int) error {
		_, err := room.Enter("t"+strconv.Itoa(i), "key "+strconv.Itoa(i), "", func() {})
		return err
	}
	for i := range MostTrainees {
		if err := enter(i); err != nil {
			t.Fatal(err)
		}
	}
	if err := enter(MostTrainees); err == nil || !strings.Contains(err.Error(), "full") {
		t.Errorf("one too many gets %v", err)
	}
	if err := enter(0); err != nil {
		t.Errorf("one who comes back gets %v", err)
	}
	if room.Remove("t1"); enter(MostTrainees) != nil {
		t.Error("a seat that is given up stays taken")
	}
}

// A roster in format 1 may give one key several names.
func TestAStoredRosterKeepsEveryNameOfAKey(t *testing.T) {
	folder, phrases := shift.Folder(t.TempDir()), wording.For(layouts.English)
	text := "format = 1\n"
	for _, name := range []string{"anna", "bert"} {
		s, err := shift.Start(shift.Plan{Layout: layouts.Default}, phrases)
		if err != nil {
			t.Fatal(err)
		}
		s.Keep(folder)
		s.SaveNow()
		journal, _ := s.Journal()
		s.Close()
		text += fmt.Sprintf("[[trainee]]\nname = %q\nkey = 'one'\njournal = %q\n", name, journal)
	}
	if os.MkdirAll(Dir(folder), 0o700) != nil || os.WriteFile(rosterOf(folder, 1).path, []byte(text), 0o600) != nil {
		t.Fatal("the roster cannot be written")
	}
	room, notes, err := Open(folder, 1, phrases)
	if err != nil || notes != nil {
		t.Fatal(notes, err)
	}
	t.Cleanup(func() { _ = room.Close() })
	for name, wanted := range map[string]bool{"anna": true, "bert": true, "cees": false} {
		if _, err := room.Enter(name, "one", "", func() {}); (err == nil) != wanted {
			t.Errorf("%s gets %v", name, err)
		}
	}
}
