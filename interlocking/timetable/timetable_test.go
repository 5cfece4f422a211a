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
		{`"8:05"`, `"48:00"`, `:5: first: expected a time of day`},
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

func TestASpreadsheetReadsTheSameHoweverItWasSaved(t *testing.T) {
	l := defaultLayout(t)
	sample, err := source.OpenPath("testdata/morning.csv")
	if err != nil {
		t.Fatal(err)
	}
	semicolons := strings.NewReplacer(",", ";", "13.5", "13,5").Replace(sample.Text)
	for name, text := range map[string]string{
		"as it is":       sample.Text,
		"semicolons":     semicolons,
		"tabs":           strings.ReplaceAll(sample.Text, ",", "\t"),
		"a title":        "sep=;\nOchtendspits, 1985;;\n;;\n" + semicolons,
		"empty rows":     strings.ReplaceAll(sample.Text, "\n", "\n\n,,,\n"),
		"8:05":           strings.ReplaceAll(sample.Text, "08:", "8:"),
		"08.05":          strings.ReplaceAll(sample.Text, "08:", "08."),
		"seconds and AM": strings.ReplaceAll(sample.Text, "08:05", "8:05:00 AM"),
		"Dutch and capitals": strings.NewReplacer("number,kind,time", "Trein,Soort, TIJD ",
			"stopping", "Stoptrein", "track 2", "spoor 2").Replace(sample.Text),
	} {
		table, err := timetable.Parse(source.File{Name: "t.CSV", Text: text}, l)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		first, shuttle := table.Runs[0], table.Runs[2]
		if len(table.Runs) != 18 || table.Start != 8*layouts.Hour+5*layouts.Minute || first.ID != "5101" ||
			first.Calls[1].Depart != 10*layouts.Minute || shuttle.Takes != 810*layouts.Second ||
			!shuttle.Calls[0].Reverse || shuttle.To.Neighbour != "Roosendaal" {
			t.Errorf("%s: %d runs from %s; first %+v, shuttle %+v", name, len(table.Runs), table.Start.Clock(), first.Service, shuttle.Service)
		}
	}
}

func TestWhatIsAmbiguousInASpreadsheetIsNamed(t *testing.T) {
	sample, err := source.OpenPath("testdata/morning.csv")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ old, new, want string }{
		{"08:20", "8.2", ":3: 8.2 has lost a digit"},
		{",16,", ",0:16,", ":3: 0:16 could be hours and minutes or minutes and seconds"},
		{"44001", "44.001", `:3: "number" has 44.001, which could be thousands or a fraction`},
		{"13.5", "13,5", `:4: "track 2" stands in a column without a heading`},
		{sample.Text, "a,b\n1,2\n", ":1: no row of headings"},
	} {
		_, err := timetable.Parse(source.File{Name: "t.csv", Text: strings.Replace(sample.Text, c.old, c.new, 1)}, defaultLayout(t))
		if err == nil || !strings.Contains(err.Error(), "t.csv"+c.want) {
			t.Errorf("got %v\nwant %s", err, c.want)
		}
	}
}
