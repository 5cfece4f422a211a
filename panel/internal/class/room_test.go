package class

import (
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
