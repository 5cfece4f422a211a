package script_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"tco/interlocking/script"
	"tco/layouts"
	"tco/layouts/source"
)

func BenchmarkTimetableHour(b *testing.B) {
	for _, post := range layouts.BuiltIn() {
		b.Run(post, func(b *testing.B) { runHours(b, openPost(b, post, "staff auto", "timetable", "dispatcher auto")) })
	}
}

// BenchmarkGeneratedLine compares a line with as many points and signals as Roosendaal to one ten times as long.
// With the same headway, that one also has ten times as many trains under way.
func BenchmarkGeneratedLine(b *testing.B) {
	for _, c := range []struct {
		name     string
		stations int
		headway  string
	}{{"1x", 10, "10m"}, {"10x", 100, "100m"}, {"10x-and-10x-trains", 100, "10m"}} {
		b.Run(c.name, func(b *testing.B) { runHours(b, openFullLine(b, c.stations, c.headway)) })
	}
	// The two take turns, so that a machine's changing speed counts for both.
	b.Run("ratio", func(b *testing.B) {
		short, long := openFullLine(b, 10, "10m"), openFullLine(b, 100, "10m")
		var shortTook, longTook time.Duration
		for b.Loop() {
			shortTook += timeOf(short, 5*layouts.Hour) / 5
			longTook += timeOf(long, layouts.Hour)
		}
		b.ReportMetric(float64(longTook)/float64(shortTook), "times-1x")
	})
}

func openFullLine(b *testing.B, stations int, headway string) *script.Session {
	s := openGenerated(b, stations, headway)
	timeOf(s, 5*layouts.Hour)
	return s
}

func timeOf(s *script.Session, ticks layouts.Tick) time.Duration {
	start := time.Now()
	for range ticks {
		s.Step()
	}
	return time.Since(start)
}

func TestAGeneratedLineCarriesItsTrains(t *testing.T) {
	s := openGenerated(t, 3, "10m")
	if err := s.Exec("wait 59m"); err != nil {
		t.Fatal(err)
	}
	// Each way, five trains have entered by 08:40, and none needs a quarter of an hour for these 12 km.
	if totals := s.Sim.Totals(); totals.Trains < 10 || totals.Accidents > 0 || len(s.Monitor.Violations()) > 0 {
		t.Errorf("%+v, %v", totals, s.Monitor.Violations())
	}
}

func runHours(b *testing.B, s *script.Session) {
	for b.Loop() {
		timeOf(s, layouts.Hour)
	}
	b.ReportMetric(float64(b.N)*3600/b.Elapsed().Seconds(), "simulated-s/s")
}

func openGenerated(t testing.TB, stations int, headway string) *script.Session {
	layout, timetable := "format = 1\nname = 'line'\ntitle = 'Generated'\n", "format = 1\ntitle = 'Generated'\nstart = '07:59'\n"
	for i, d := range []layouts.Direction{layouts.Right, layouts.Left} {
		rails, path := generatedRails(stations, d, 2+8*i)
		layout += rails
		timetable += fmt.Sprintf("[[service]]\nnumber = %d\nkind = 'intercity'\nfirst = '00:00'\nevery = %q\ntakes = '4h'\npath = ['%s']\n",
			101+i, headway, strings.Join(path, "', '"))
	}
	return openPost(t, saved(t, "line.toml", layout), "timetable "+saved(t, "day.toml", timetable), "dispatcher auto")
}

// saved writes a file, and returns its path as a script has it.
func saved(t testing.TB, name, text string) string {
	file := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return source.Quote(filepath.ToSlash(file))
}

// generatedRails lays one direction of a double line. Each station has three tracks, and a block signal and a crossing follow it.
func generatedRails(stations int, d layouts.Direction, row int) (rails string, path []string) {
	side := string(d.String()[0])
	item := func(station int, place float64, keys string, args ...any) string {
		x := 1 + float64(station) + place
		if d == layouts.Left {
			x = 2.5 + float64(stations) - x
		}
		return fmt.Sprintf("{ km = %.3f, col = %.0f, %s },\n", 3*x, 120*x, fmt.Sprintf(keys, args...))
	}
	rail := func(row int, items ...string) {
		if d == layouts.Left {
			slices.Reverse(items)
		}
		rails += fmt.Sprintf("[[rail]]\nrow = %d\nitems = [\n%s]\n", row, strings.Join(items, ""))
	}
	line := func(n int) string {
		path = append(path, fmt.Sprintf("%sline%d", side, n))
		return item(n, -0.4, "track = %q, block = 'double', normal = '%s'", path[len(path)-1], d)
	}
	through := []string{item(0, -0.7, "edge = 'Start%s'", side), line(0)}
	for n := range stations {
		name := func(part string) string { return fmt.Sprint(side, n, part) }
		track := func(part string) (string, string) {
			return item(n, 0.25, "track = %q", name(part)), item(n, 0.37, "signal = %q, faces = '%s'", name("x"+part), d)
		}
		points := func(place float64, part string) string { return item(n, place, "points = %q", name(part)) }
		branch := func(part string) string { return fmt.Sprintf("{ branch = %q },\n", name(part)) }
		label, exit := track("t")
		path = append(path, name("t"))
		through = append(through, item(n, 0, "signal = %q, faces = '%s'", name("in"), d), points(0.05, "p"), item(n, 0.15, "joint = true"),
			label, exit, points(0.5, "s"), item(n, 0.53, "joint = true"), line(n+1),
			item(n, 0.7, "signal = %q, faces = '%s'", "P"+name(""), d), item(n, 0.8, "crossing = 'aki %s'", name("")))
		label, exit = track("u")
		rail(row+2, branch("p"), points(0.1, "q"), item(n, 0.15, "joint = true"), label, exit, points(0.45, "r"), branch("s"))
		label, exit = track("v")
		rail(row+4, branch("q"), item(n, 0.15, "joint = true"), label, exit, branch("r"))
	}
	rail(row, append(through, item(stations, 0.1, "edge = 'End%s'", side))...)
	return rails, path
}
