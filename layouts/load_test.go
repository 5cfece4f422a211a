package layouts_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"tco/layouts"
)

func loopText(t *testing.T) string {
	t.Helper()
	text, err := os.ReadFile("testdata/loop.toml")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func loadText(dir, text string) error {
	path := filepath.Join(dir, "post.toml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		return err
	}
	_, err := layouts.Load(path)
	return err
}

func TestRoutesFollowFromTheGraph(t *testing.T) {
	l, err := layouts.Load("testdata/loop.toml")
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, r := range l.RouteTable() {
		got = append(got, fmt.Sprintf("%s %s%s", r.Name, r.Points[0].Points.Name, r.Points[0].Lie))
	}
	want := []string{"2→1 1+", "2→2 1-", "4→W 1+", "6→W 1-", "8→E 3+", "10→E 3-", "12→1 3+", "12→2 3-"}
	if !slices.Equal(got, want) {
		t.Errorf("got routes %v, want %v", got, want)
	}
}

func TestEachMistakeIsReportedWithItsLine(t *testing.T) {
	const end = "  { branch = \"3\" },\n]\n" // the file's last lines are 30 and 31
	for _, c := range []struct{ name, old, new, want string }{
		{"syntax", `name = "loop"`, `name = "loop`, `:3: `},
		{"key given twice", `speed = 100`, "speed = 100\nspeed = 90", `:9: `},
		{"newer format", `format = 1`, `format = 2`, `:2: format 2 needs a newer tco`},
		{"no format", `format = 1`, ``, `:1: "format" is missing`},
		{"unknown key", `title =`, `titel =`, `:4: unknown key "titel"; did you mean "title"?`},
		{"unknown key in an item", `points = "1" }`, `points = "1", strait = "-" }`, `:13: unknown key "strait"; did you mean "straight"?`},
		{"unknown table", end, end + "[[rails]]\nrow = 9", `:32: unknown key "rails"; did you mean "rail"?`},
		{"two tables for one signal", end, end + "[[cancel]]\nsignal = 2\n[[cancel]]\nsignal = 2", `:34: there is already a [[cancel]] for 2`},
		{"wrong type", `row = 2`, `row = "top"`, `:7: "row" must be a whole number, found the text "top"`},
		{"missing key", `signal = "2", faces = "right"`, `signal = "2"`, `:12: "faces" is missing`},
		{"wrong word", `signal = "2", faces = "right"`, `signal = "2", faces = "rigth"`,
			`:12: faces: expected one of left, right, found "rigth"; did you mean "right"?`},
		{"duplicate signal", `signal = "6"`, `signal = "4"`, `:27: duplicate signal 4`},
		{"duplicate points", `points = "3"`, `points = "1"`, `:17: duplicate points 1`},
		{"duplicate track", `track = "2"`, `track = "1"`, `:28: duplicate track 1`},
		{"kilometres out of order", `km = 2.9,`, `km = 2.7,`, `:17: impossible kilometre: km 2.700 does not lie to the right of km 2.800`},
		{"kilometre out of range", `km = 5.0,`, `km = 50000,`, `:20: "km" must be from -2000 to 2000`},
		{"columns out of order", `col = 53`, `col = 40`, `:17: column 40 lies to the left of column 48`},
		{"rail without an end", "  { branch = \"3\" },\n", ``, `:29: dangling track`},
		{"points without a branch", `{ branch = "3" }`, `{ km = 2.85, col = 50, buffer = true }`,
			`:17: dangling track: nothing branches off at points 3`},
		{"branch from nowhere", `branch = "3"`, `branch = "5"`, `:30: branch: expected points with a free branch, found "5"`},
		{"two things in an item", `points = "1" }`, `points = "1", signal = "9" }`, `:13: an item is exactly one of`},
		{"no track between signals", "  { km = 2.5, col = 36, track = \"2\" },\n", ``, `:28: the stretch before signal 10 needs a track item`},
		{"no joint there", end, end + "[[cancel]]\nsignal = 2\nclear_from_km = 1.5",
			`:34: impossible kilometre: the rail before signal 2 has no joint at km 1.500`},
		{"no such route", end, end + "[[modes]]\nroutes = \"from 2 to E\"\nadd = \"AUT\"", `:33: no route fits "from 2 to E"`},
		{"unknown name in a condition", end, end + "[[relay]]\nname = \"a\"\nwhen = \"signal 99 stop\"", `:34: when: expected a signal, found "99"`},
		{"unfinished condition", end, end + "[[relay]]\nname = \"a\"\nwhen = \"(frost or\"", `:34: when: expected one of`},
		{"endless nesting", end, end + "[[relay]]\nname = \"a\"\nwhen = \"" + strings.Repeat("(", 500) + "\"",
			`:34: when: expected a condition that is nested less deeply`},
		{"endless brackets", end, end + "x = " + strings.Repeat("[", 100_000), `:32: brackets are nested more than 100 deep`},
		{"endless text", `"A passing loop"`, `"` + strings.Repeat("x", 5000) + `"`, `:4: "title" is longer than 4000 characters`},
		{"endless tables", end, end + strings.Repeat("[[fault]]\n", 10_001), `:10032: the layout has more than 10000 tables`},
		{"missing include", `name = "loop"`, "name = \"loop\"\ninclude = [\"more.toml\"]", `:4: cannot include "more.toml"`},
		{"control characters", `title =`, `"\u001b[2J" =`, ":4: unknown key \"\\x1b[2J\""},
	} {
		t.Run(c.name, func(t *testing.T) {
			err := loadText(t.TempDir(), strings.Replace(loopText(t), c.old, c.new, 1))
			if err == nil || !strings.Contains(err.Error(), "post.toml"+c.want) {
				t.Errorf("got %v\nwant a line with post.toml%s", err, c.want)
			}
		})
	}
}

// Sixty crossovers in a row give more paths than there is time to follow.
func TestEndlessRoutesAreRefused(t *testing.T) {
	text := "format = 1\nname = \"x\"\n"
	for rail := range 2 {
		text += fmt.Sprintf("[[rail]]\nrow = %d\n"+
			"items = [{km = 0, col = 0, buffer = true}, {km = 0.5, col = 9, signal = \"%[1]d\", faces = \"right\"},\n",
			2*rail)
		for i := range 60 {
			end := (i + rail) % 2
			text += fmt.Sprintf("{km = %d.%d, col = %d, points = \"%d%c\"},\n", i+1, end, 10+4*i+2*end, i, 'A'+end)
		}
		text += "{km = 99, col = 300, buffer = true}]\n"
	}
	if err := loadText(t.TempDir(), text); err == nil || !strings.Contains(err.Error(), "more than 20000 routes") {
		t.Errorf("got %v", err)
	}
}

func TestAllMistakesComeAtOnce(t *testing.T) {
	text := strings.NewReplacer("title", "titel", `signal = "6"`, `signal = "4"`, "km = 2.9,", "km = 2.7,").Replace(loopText(t))
	err := loadText(t.TempDir(), text)
	for _, line := range []string{":4: ", ":17: ", ":27: "} {
		if err == nil || !strings.Contains(err.Error(), line) {
			t.Errorf("nothing is reported for line %s in:\n%v", line, err)
		}
	}
}

// Lines of a real layout are dropped, doubled and swapped, as a hurried editor would.
func TestADamagedLayoutLoadsOrNamesThePlace(t *testing.T) {
	paths, _ := filepath.Glob(layouts.Default + "/*.toml")
	dir := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		damaged := rapid.SampledFrom(append(paths, slices.Repeat([]string{filepath.Join(layouts.Default, "track.toml")}, 8)...)).Draw(t, "file")
		for _, path := range paths {
			text, _ := os.ReadFile(path)
			lines := strings.Split(string(text), "\n")
			if path == damaged {
				line := rapid.IntRange(0, len(lines)-1)
				from, to := line.Draw(t, "from"), line.Draw(t, "to")
				lines[to], lines[from] = lines[from], rapid.SampledFrom([]string{"", lines[from], lines[to]}).Draw(t, "left behind")
			}
			if err := os.WriteFile(filepath.Join(dir, filepath.Base(path)), []byte(strings.Join(lines, "\n")), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		if _, err := layouts.Load(dir); err != nil && !strings.Contains(err.Error(), ".toml:") {
			t.Fatalf("the error names no file and line: %v", err)
		}
	})
}

func TestLageZwaluweHasAllThatItsBVSNames(t *testing.T) {
	l, err := layouts.Load("lage-zwaluwe")
	if err != nil {
		t.Fatal(err)
	}
	var controlled, central []string
	for _, s := range l.Signals.All {
		if s.Kind == layouts.Controlled {
			controlled = append(controlled, s.Name)
		}
	}
	for _, p := range l.Points.All {
		if p.Working == layouts.Central {
			central = append(central, p.Name)
		}
	}
	for _, c := range []struct {
		got  []string
		want string
	}{
		{controlled,
			"120 122 124 126 230 232 236 238 240 242 250 254 260 262 264 266 270 272 278 " +
				"280 282 284 286 288 300 302 304 306 308 310 312 318 320 322 324 326"},
		{central, "121 123 231 233 245 261 263 265 267 269 275 291 301 303 305 307 309 311 315"},
	} {
		if slices.Sort(c.got); strings.Join(c.got, " ") != c.want {
			t.Errorf("got %v, want %s", c.got, c.want)
		}
	}
	for name := range strings.FieldsSeq("a b c d 1 2 3 4 6 7 8 9 10 11 12 15 16 17") {
		if _, ok := l.Tracks.Find(name); !ok {
			t.Errorf("track %s is missing", name)
		}
	}
	for name := range strings.FieldsSeq(`P244 P246 P248 P252 500 P501 P502 P504 P605 P606 P607 P608 P609 P610 P611 P612 P613 P614 P615 P616
		P624 P625 P626 P627 P628 P631 P725 P727 P731 P733 P734 P736`) {
		if _, ok := l.Signals.Find(name); !ok {
			t.Errorf("signal %s is missing", name)
		}
	}
}

func BenchmarkLoad(b *testing.B) {
	for b.Loop() {
		if _, err := layouts.Load(layouts.Default); err != nil {
			b.Fatal(err)
		}
	}
}
