package tableau_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tco/interlocking/sim"
	"tco/internal/tableau"
	"tco/layouts"
)

func TestNothingOverlapsInTheBuiltInPictures(t *testing.T) {
	for _, name := range layouts.BuiltIn() {
		l, err := layouts.Load(name)
		if err == nil {
			err = tableau.Check(l)
		}
		if err != nil {
			t.Error(err)
		}
	}
}

func loop(t *testing.T, replacements ...string) *layouts.Layout {
	t.Helper()
	text, err := os.ReadFile("../../layouts/testdata/loop.toml")
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "loop.toml")
	if err := os.WriteFile(path, []byte(strings.NewReplacer(replacements...).Replace(string(text))), 0o600); err != nil {
		t.Fatal(err)
	}
	l, err := layouts.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestAnOverlapIsReportedWithItsLine(t *testing.T) {
	err := tableau.Check(loop(t, `col = 36, track = "1"`, `col = 28, track = "1"`))
	if err == nil || !strings.Contains(err.Error(), "loop.toml:15: the button of track 1 overlaps signal 4") {
		t.Errorf("got %v", err)
	}
}

func TestPointsShowTheirLieByWeight(t *testing.T) {
	l := loop(t)
	s := sim.New(l, layouts.Integra, sim.StartTime)
	points, _ := l.Points.Find("1")
	s.Logic.TurnKey(points, layouts.Minus)
	for _, want := range []string{"○2►━━━┯━", "○2►━━━┭━", "○2►━━━┱━"} {
		if picture := tableau.Text(s.Snapshot()); !strings.Contains(picture, want) {
			t.Errorf("%s is not in\n%s", want, picture)
		}
		for range 2 * layouts.Second {
			s.Step()
		}
	}
}
