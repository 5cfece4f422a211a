package tableau_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode"

	"tco/interlocking/sim"
	"tco/layouts"
	"tco/panel/internal/tableau"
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
	text, err := os.ReadFile("../../../layouts/testdata/loop.toml")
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

func FuzzPicture(f *testing.F) {
	for _, name := range []string{"loop.toml", "apparatus.toml"} {
		text, err := os.ReadFile("../../../layouts/testdata/" + name)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		path := filepath.Join(t.TempDir(), "fuzz.toml")
		if err := os.WriteFile(path, text, 0o600); err != nil {
			t.Fatal(err)
		}
		l, err := layouts.Load(path)
		if err != nil {
			return
		}
		shown := tableau.Text(sim.New(l, l.Styles[0], sim.StartTime).Snapshot())
		if err := tableau.Check(l); err != nil {
			shown += err.Error()
		}
		if strings.ContainsFunc(shown, func(r rune) bool { return r != '\n' && unicode.IsControl(r) }) {
			t.Errorf("there is a control character in %q", shown)
		}
	})
}
