package tableau

import (
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode"

	"tco/interlocking"
	"tco/interlocking/sim"
	"tco/layouts"
	"tco/panel/internal/canvas"
)

func forEachPost(t *testing.T, test func(*testing.T, *layouts.Layout)) {
	t.Helper()
	for _, name := range append(layouts.BuiltIn(), "../../../layouts/testdata/loop.toml") {
		t.Run(filepath.Base(name), func(t *testing.T) {
			t.Parallel()
			l, err := layouts.Load(name)
			if err != nil {
				t.Fatal(err)
			}
			test(t, l)
		})
	}
}

func TestNothingOverlapsAtAnyWidth(t *testing.T) {
	forEachPost(t, func(t *testing.T, l *layouts.Layout) {
		if err := Check(l); err != nil {
			t.Error(err)
		}
		post := NewPost(l, l.Styles[0])
		for _, width := range []int{80, 100, 120, 143, 160, 200, 240, 500} {
			shape, ok := post.Folded(width)
			if !ok {
				continue
			}
			plan := post.Plan(shape, false, canvas.Coloured)
			if plan.findTouching(); plan.problems.Err() != nil {
				t.Errorf("at %d columns: %v", width, plan.problems.Err())
			}
			if slices.ContainsFunc(shape.Strips, func(strip image.Rectangle) bool { return strip.Dx() != width }) {
				t.Errorf("at %d columns the strips are %v", width, shape.Strips)
			}
		}
	})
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

func TestAPictureThatCannotBeReadIsReportedWithItsLine(t *testing.T) {
	const lastLine = `  { branch = "3" },` + "\n]"
	for want, edit := range map[string][]string{
		"loop.toml:15: the button of track 1 overlaps signal 4": {`col = 36, track = "1"`, `col = 25, track = "1"`},
		"loop.toml:35: two tracks run into each other": {lastLine, lastLine + `
[[rail]]
row = 2
items = [{ km = 6, col = 58, buffer = true },
  { km = 7, col = 72, buffer = true }]`},
	} {
		if err := Check(loop(t, edit...)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	if err := Check(loop(t, `col = 36, track = "1"`, `col = 26, track = "1"`)); err != nil {
		t.Errorf("a picture that is only cramped must get its room: %v", err)
	}
}

func TestARealPanelShowsTheLieOfFreePointsOnlyWhereItHasVanes(t *testing.T) {
	l := loop(t)
	points, _ := l.Points.Find("1")
	for style, differs := range map[layouts.Style]bool{layouts.Integra: false, layouts.VNX: false, layouts.NX: true, layouts.AR: true} {
		post := NewPost(l, style)
		plan, snapshot := post.Plan(post.Unfolded(0), false, canvas.Mono), sim.New(l, style, sim.StartTime).Snapshot()
		draw := func(lie layouts.Lie, overlay bool) string {
			snapshot.Detected[points.ID] = lie
			return canvas.Plain(plan.Paint(snapshot, Options{Overlay: overlay}).Cells, false)
		}
		if (draw(layouts.Plus, false) != draw(layouts.Minus, false)) != differs || draw(layouts.Plus, true) == draw(layouts.Minus, true) {
			t.Errorf("%s:\n%s\n%s", style, draw(layouts.Plus, false), draw(layouts.Minus, false))
		}
	}
}

func TestEachStateHasItsOwnShapeWithoutColour(t *testing.T) {
	l := loop(t)
	s := sim.New(l, layouts.Integra, sim.StartTime)
	from, _ := l.Signals.Find("2")
	to, _ := l.Tracks.Find("2")
	if why := s.SetRoute(interlocking.Request{Mode: layouts.NORM, From: from, To: to}); why.Given() {
		t.Fatal(why)
	}
	for range 5 * layouts.Second {
		s.Step()
	}
	snapshot := s.Snapshot()
	other, _ := l.Tracks.Find("1")
	snapshot.Lights[other.Lamps[0].ID] = layouts.Light{Colour: layouts.White}
	post := NewPost(l, layouts.Integra)
	for glyphs, shapes := range map[canvas.Glyphs][]string{
		canvas.Mono:  {"▂▂◆2►▄", "▓", "█ 1 █", "▄ 2 ▄", "╌"},
		canvas.ASCII: {"==Y2>+", "*", "# 1 #", "+ 2 +", "."},
	} {
		picture := canvas.Plain(post.Plan(post.Unfolded(120), false, glyphs).Paint(snapshot, Options{Overlay: true}).Cells, glyphs == canvas.ASCII)
		for _, shape := range shapes {
			if !strings.Contains(picture, shape) {
				t.Errorf("%q is not in\n%s", shape, picture)
			}
		}
	}
}

func TestTheDeskHasEveryControlAtAnyWidth(t *testing.T) {
	forEachPost(t, func(t *testing.T, l *layouts.Layout) {
		for _, width := range []int{76, 116, 236} {
			post := NewPost(l, l.Styles[0])
			inside, outside := post.Desk(false, width, 42, 42), post.Desk(true, width, 1, 1)
			for _, desk := range []*Desk{inside, outside} {
				for i, target := range desk.Fixtures() {
					overlaps := func(other Target) bool { return other.Area.Overlaps(target.Area) }
					if !target.Area.In(desk.ground.Bounds()) || slices.ContainsFunc(desk.Fixtures()[:i], overlaps) {
						t.Errorf("at %d columns, %s%s is off the desk or under something", width, target.Subject(), target.LampName())
					}
				}
			}
			for _, c := range l.Controls {
				fixtures := slices.Concat(inside.Fixtures(), outside.Fixtures())
				if !c.Spoken && c.On(l.Styles[0]) && !slices.ContainsFunc(fixtures, Target{Control: c}.Is) {
					t.Errorf("at %d columns, %s is missing", width, c.Name)
				}
			}
		}
	})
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
		shown := Text(sim.New(l, l.Styles[0], sim.StartTime).Snapshot())
		if err := Check(l); err != nil {
			shown += err.Error()
		}
		if strings.ContainsFunc(shown, func(r rune) bool { return r != '\n' && unicode.IsControl(r) }) {
			t.Errorf("there is a control character in %q", shown)
		}
	})
}

func TestEachNumberStandsBesideItsPointsAndEachFoldHasItsOwnName(t *testing.T) {
	forEachPost(t, func(t *testing.T, l *layouts.Layout) {
		shape, _ := NewPost(l, l.Styles[0]).Folded(160)
		for _, p := range l.Points.All {
			if shape.Numbers[p.ID].InTrack {
				t.Errorf("the number of points %s is in the rail, where it looks like a button", p.Name)
			}
		}
		for _, strip := range shape.Strips[1:] {
			seen := map[string]bool{}
			for _, s := range l.Segments {
				if way := shape.Ways[s.ID]; way[0].From < strip.Min.X && way[len(way)-1].To >= strip.Min.X {
					if seen[foldName(s)] {
						t.Errorf("two tracks at one fold are called %s", foldName(s))
					}
					seen[foldName(s)] = true
				}
			}
		}
	})
}

func TestNamesLeaveThePostsTheirStripsAt160Columns(t *testing.T) {
	for name, strips := range map[string]int{"zevenbergen": 1, "lage-zwaluwe": 2, "breda": 2, "dordrecht": 3} {
		l, err := layouts.Load(name)
		if err != nil {
			t.Fatal(err)
		}
		post := NewPost(l, l.Styles[0])
		shape, _ := post.Folded(160)
		station := post.Plan(shape, false, canvas.Coloured).Station()
		if len(shape.Strips) != strips || !slices.ContainsFunc(shape.Strips, station.In) {
			t.Errorf("%s has the strips %v, and its platforms at %v", name, shape.Strips, station)
		}
	}
}
