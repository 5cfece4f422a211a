package timetable_test

import (
	"strings"
	"testing"

	"tco/interlocking/timetable"
	"tco/layouts"
	"tco/layouts/source"
)

func defaultLayout(t *testing.T) *layouts.Layout {
	t.Helper()
	l, err := layouts.Load(layouts.Default)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestTheBuiltInTimetableFillsEveryHour(t *testing.T) {
	l := defaultLayout(t)
	table, err := timetable.Load(l.Timetable, l)
	if err != nil {
		t.Fatal(err)
	}
	perHour, kinds := map[layouts.Tick]int{}, map[timetable.Kind]bool{}
	for cursor := table.From(12 * layouts.Hour); cursor.Due() < 36*layouts.Hour; {
		run := cursor.Take()
		perHour[run.Enter/layouts.Hour]++
		kinds[run.Kind] = true
	}
	for hour := layouts.Tick(12); hour < 36; hour++ {
		if perHour[hour] < 8 {
			t.Errorf("hour %d has %d trains", hour%24, perHour[hour])
		}
	}
	if len(kinds) != 4 || !table.Invented {
		t.Errorf("kinds %v, invented %v", kinds, table.Invented)
	}
}

func TestMistakesAreReportedWithTheirLines(t *testing.T) {
	const good = `format = 1
[[service]]
number = 1
kind = "stopping"
first = "8:05"
path = ["Ddr-LS", "Lzw-RS", "c", "3", "Bd-RS"]
takes = "12m"
calls = [{ at = "Lage Zwaluwe" }]
`
	for _, c := range []struct{ old, new, want string }{
		{`"stopping"`, `"stoping"`, `:4: kind: expected one of`},
		{`"8:05"`, `"25:00"`, `:5: first: expected a time of day`},
		{`"c"`, `"a", "1"`, `:6: no route leads from track 1 to track 3`},
		{`"Ddr-LS", `, ``, `:6: a path must start on a line at the layout's edge`},
		{`, "Bd-RS"`, ``, `:6: a path must end on a line that leaves the layout`},
		{`"3"`, `"6"`, `:6: the path does not come past the call at Lage Zwaluwe`},
		{`Zwaluwe"`, `Zwaluw"`, `:8: at: expected a platform or a track, found "Lage Zwaluw"; did you mean "Lage Zwaluwe"?`},
		{`takes = "12m"`, "takes = \"12m\"\nevery = \"1s\"", `:8: "every" must be a minute or more`},
		{good, good + strings.TrimPrefix(good, "format = 1\n"), `:9: duplicate train number 1`},
	} {
		_, err := timetable.Parse(source.File{Name: "t.toml", Text: strings.Replace(good, c.old, c.new, 1)}, defaultLayout(t))
		if err == nil || !strings.Contains(err.Error(), "t.toml"+c.want) {
			t.Errorf("got %v\nwant %s", err, c.want)
		}
	}
}
