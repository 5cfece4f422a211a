package timetable_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"tco/interlocking/timetable"
	"tco/layouts"
	"tco/layouts/source"
)

func post(t *testing.T, name string) *layouts.Layout {
	t.Helper()
	l, err := layouts.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func parse(t *testing.T, l *layouts.Layout, name, text string) *timetable.Timetable {
	t.Helper()
	table, err := timetable.Parse(source.File{Name: name, Text: text}, l)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return table
}

// stops gives each train's number, track, arrival and departure.
func stops(table *timetable.Timetable) string {
	var all []string
	for _, run := range table.Runs {
		w := run.Working
		all = append(all,
			fmt.Sprint(run.ID, " ", run.Kind, " ", w.Track.Name, " ", (run.Enter+w.Arrives).HourMinute(), "-", (run.Enter+w.Departs).HourMinute()))
	}
	slices.Sort(all)
	return strings.Join(all, ", ")
}

func TestADepartureListReadsTheSameHoweverItWasTyped(t *testing.T) {
	const (
		list = "trein;soort;van;naar;spoor;aankomst;vertrek\n11;intercity;Lage Zwaluwe;Oud Zwijndrecht;1b;23:58;00:05\n" +
			"12;stoptrein;Oud Zwijndrecht;Lage Zwaluwe;3b;23:35;23:36\n"
		want = "11 intercity 1b 23:58-00:05, 12 stopping 3b 23:35-23:36"
	)
	l, changed := post(t, "dordrecht"), func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(list) }
	for name, text := range map[string]string{
		"plain.csv":   list,
		"english.csv": changed("trein;soort;van;naar;spoor;aankomst;vertrek", "number,kind,from,to,platform,arrival,departure", ";", ","),
		"names.csv": changed("trein;", "Treinnummer;", "intercity", "IC",
			"stoptrein", "Sprinter", "Lage Zwaluwe", "lage zwaluwe", ";1b", ";spoor 1B"),
		"24.csv":       changed("00:05", "24:05"),
		"dots.csv":     changed(":", "."),
		"seconds.csv":  changed("00:05", "0:05:00", "23:35", "23:35:00"),
		"stamps.csv":   changed("23:58", "2026-03-01T23:58:00+01:00", "00:05", "2026-03-02T00:05:00+01:00", "23:35", "2026-03-01 23:35"),
		"spoken.csv":   changed("23:58", "23u58", "00:05", "0005", "Lage Zwaluwe", "Lzw"),
		"tabs.tsv":     changed(";", "\t"),
		"tabs.txt":     changed(";", "\t"),
		"remarks.csv":  changed("vertrek", "vertrek;opmerking", "00:05", `00:05;"Benelux rijdt niet`, "23:36", `23:36;6" wielen`),
		"headings.csv": changed("00:05\n", "00:05\n"+strings.SplitAfter(list, "\n")[0]),
	} {
		table := parse(t, l, name, text)
		if got := stops(table); got != want || table.Notes != nil || table.Start < 23*layouts.Hour {
			t.Errorf("%s: from %s: %s; notes %v", name, table.Start.Clock(), got, table.Notes)
		}
	}
}

func TestWhatCannotBeDoneAsWrittenIsNamedByItsRow(t *testing.T) {
	l := post(t, "dordrecht")
	const head = "trein;soort;lengte;van;naar;spoor;aankomst;vertrek;wordt;materieel\n1;IC;;Lage Zwaluwe;Oud Zwijndrecht;2a;7:00;7:02\n"
	for _, c := range []struct {
		rows, want string
		refused    bool
	}{
		{"", `:1: the column "materieel" is ignored`, false},
		{";;;;;;;;;Mat 64", ":3: this row has nothing under a known heading", false},
		{"2;IC;400;Lage Zwaluwe;Oud Zwijndrecht;2a;8:00;8:02", ":3: a train of 400 m is too long for track 2a, which holds 289 m", false},
		{"2;IC;;Lage Zwaluwe;Oud Zwijndrecht;4;8:00;8:02", ":3: track 4 has no platform; these have one: 1a, 1b", false},
		{"2;IC;;Sliedrecht;Sliedrecht;15;8:00;8:00", ":3: the train changes ends here", false},
		{"2;IC;;Sliedrecht;;15;8:00;;3\n3;IC;;;Sliedrecht;15;;8:01",
			":4: there is too little time after the arrival of train 2; it can leave 1 min late", false},
		{"2;IC;;Sliedrecht;;15;8:12;;3\n3;IC;;;Sliedrecht;15;;8:05",
			":4: there is too little time after the arrival of train 2; it can leave 9 min late", false},
		{"2;IC;;Lage Zwaluwe;Oud Zwijndrecht;2;8:00;8:02", ":3: this post has no track 2, so the train gets track 2b", false},
		{"2;IC;;Lage Zwaluwe;Oud Zwijndrecht;2a;8:00;straks", ":3: vertrek: expected a time of day", true},
		{"2;IC;400 m;Lage Zwaluwe;-;2a;8:00;-", ":3: a train of 400 m is too long", false},
		{"2;goederen;100;Oz;De Staart;6;8:00;8:05\n2;IC;;Sdt;;15;9:00", ":4: duplicate train number 2", true},
		{"2;IC;;Lage Zwaluwe;Oud Zwijndrecht;2a;8:05;8:02", ":3: the train leaves at 8:02, before it arrives at 8:05", true},
		{"2;IC;;Lage Zwaluwe;Atlantis;2a;8:00;8:02", `:3: "Atlantis" is no neighbour of this post`, true},
		{"2;IC;;Oud Zwijndrecht;Lage Zwaluwe;15;8:00;8:02", ":3: no routes lead from Oud Zwijndrecht over track 15 to Lage Zwaluwe", true},
		{"2;IC;;Lage Zwaluwe;Oud Zwijndrecht;2a", ":3: a train needs a time", true},
		{"2;IC;;Sliedrecht;;15;8:00;;9", ":3: there is no other train 9", true},
		{"1;IC;;Sliedrecht;;15;8:00", ":3: duplicate train number 1", true},
	} {
		table, err := timetable.Parse(source.File{Name: "t.csv", Text: head + c.rows}, l)
		if refused := err != nil; !refused && !c.refused {
			err = table.Notes.Err()
		} else if refused != c.refused {
			t.Errorf("%s: %v", c.rows, err)
		}
		if err == nil || !strings.Contains(err.Error(), "t.csv"+c.want) {
			t.Errorf("got %v\nwant %s", err, c.want)
		}
	}
}

func TestADepartureIsReadAsATimeWhileTheTrainIsUnderWay(t *testing.T) {
	const row = "trein;soort;tijd;sporen;rijtijd;stops;vertrek\n1;stoptrein;23:25;Ddr-LS Lzw-RS c 3 Bd-RS;0:13:00;Dordrecht Zuid / Lage Zwaluwe;"
	l := defaultLayout(t)
	for text, notes := range map[string]int{"/ 10": 0, "/ 23:35": 0, "/ 23.35": 1, "/ 0:10:00": 0} {
		table := parse(t, l, "t.csv", row+text)
		run := table.Runs[0]
		if run.Takes != 13*layouts.Minute || run.Calls[0].Depart != 0 || run.Calls[1].Depart != 10*layouts.Minute || len(table.Notes) != notes {
			t.Errorf("%s: %+v, %v", text, run.Service, table.Notes)
		}
	}
}

func TestATrainThroughSeveralPostsKeepsItsNumberAndItsTimes(t *testing.T) {
	// Two posts' lines overlap by up to 3 km, and at Oudenbosch 5 km lie between them.
	const early, late = -4 * layouts.Minute, 6 * layouts.Minute
	type side struct{ post, neighbour string }
	posts := map[string]*layouts.Layout{}
	for _, name := range layouts.BuiltIn() {
		posts[name] = post(t, name)
	}
	for _, day := range []string{"busy", "night"} {
		runs := map[string][]timetable.Run{}
		for name, l := range posts {
			table, err := timetable.Load(day, l)
			if err != nil || !table.Invented {
				t.Fatalf("%s of %s must load, and be marked as invented: %v", day, name, err)
			}
			runs[name] = table.Runs
		}
		handOver := func(from, to side) {
			out := slices.DeleteFunc(slices.Clone(runs[from.post]), func(r timetable.Run) bool { return r.To.Neighbour != from.neighbour })
			in := slices.DeleteFunc(slices.Clone(runs[to.post]), func(r timetable.Run) bool { return r.From.Neighbour != to.neighbour })
			if len(out) == 0 || len(out) != len(in) {
				t.Errorf("%s: %d trains leave %s, and %d reach %s", day, len(out), from.post, len(in), to.post)
			}
			for _, a := range out {
				at := slices.IndexFunc(in, func(b timetable.Run) bool { return b.ID == a.ID && b.Kind == a.Kind })
				if at < 0 {
					t.Errorf("%s: train %s of %s does not reach %s", day, a.ID, from.post, to.post)
				} else if gap := (in[at].Enter-a.Enter-a.Takes+layouts.Day*3/2)%layouts.Day - layouts.Day/2; gap < early || gap > late {
					t.Errorf("%s: train %s enters %s %d s after it has left %s", day, a.ID, to.post, gap.Seconds(), from.post)
				}
			}
		}
		for _, line := range [][2]side{
			{{"dordrecht", "Lage Zwaluwe"}, {"lage-zwaluwe", "Dordrecht"}},
			{{"lage-zwaluwe", "Roosendaal"}, {"zevenbergen", "Lage Zwaluwe"}},
			{{"zevenbergen", "Oudenbosch"}, {"roosendaal", "Oudenbosch"}},
			{{"lage-zwaluwe", "Breda"}, {"breda", "Lage Zwaluwe"}},
			{{"breda", "Roosendaal"}, {"roosendaal", "Breda"}},
		} {
			handOver(line[0], line[1])
			handOver(line[1], line[0])
		}
	}
}

func TestExcelsOwnFormats(t *testing.T) {
	unicodeText := []byte{0xff, 0xfe}
	for _, r := range "trein\tsoort\tvan\tnaar\tvertrek\r\n1\tSprinter\tLage Zwaluwe\tOudenbosch\t8:05\r\n" {
		unicodeText = append(unicodeText, byte(r), 0)
	}
	file, err := source.Decode(unicodeText, "day.txt")
	if got := stops(parse(t, post(t, "zevenbergen"), file.Name, file.Text)); err != nil || !strings.HasSuffix(got, "-08:05") {
		t.Errorf("%s, %v", got, err)
	}
	for _, workbook := range []string{"PK\x03\x04\x14", "\xd0\xcf\x11\xe0\xa1"} {
		if _, err := source.Decode([]byte(workbook), "day.xls"); err == nil || !strings.Contains(err.Error(), "save it as CSV") {
			t.Errorf("a workbook gives %v", err)
		}
	}
}

func TestAListWithoutOriginsOrDestinationsSaysWhatThatMeans(t *testing.T) {
	table := parse(t, post(t, "dordrecht"), "t.csv", "trein;spoor;aankomst;vertrek\n1;2a;8:00;8:02\n")
	notes := fmt.Sprint(table.Notes.Err())
	if !strings.Contains(notes, "all trains start at the post") || !strings.Contains(notes, "all trains end at the post") {
		t.Error(notes)
	}
}
