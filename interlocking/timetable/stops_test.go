package timetable_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"tco/interlocking/timetable"
	"tco/layouts"
	"tco/layouts/source"
)

const openData = "Service:RDT-ID,Service:Date,Service:Type,Service:Company,Service:Train number,Service:Completely cancelled," +
	"Stop:Station code,Stop:Arrival time,Stop:Arrival cancelled,Stop:Departure time,Stop:Departure cancelled,Stop:Planned platform\n"

// service writes a train as the open data has it.
// Each stop is "code arrival departure platform", with x after a time that is cancelled.
func service(head string, calls ...string) (rows string) {
	date := strings.Split(head, ",")[1]
	stamp := func(clock string) string {
		if clock == "-" {
			return ","
		}
		clock, cancelled := strings.CutSuffix(clock, "x")
		return fmt.Sprintf("%sT%s:00+01:00,%t", date, clock, cancelled)
	}
	for _, call := range calls {
		f := strings.Fields(call)
		rows += fmt.Sprintf("%s,%s,%s,%s,%s\n", head, f[0], stamp(f[1]), stamp(f[2]), f[3])
	}
	return rows
}

// ways gives each train's number, neighbours, and when it leaves or passes.
func ways(table *timetable.Timetable) string {
	var all []string
	for _, run := range table.Runs {
		at := run.Enter + run.Working.Departs
		if run.Ends() {
			at = run.Enter + run.Working.Arrives
		}
		all = append(all, fmt.Sprintf("%s %s>%s %s, %d calls", run.ID, run.From.Neighbour, run.To.Neighbour, at.HourMinute(), len(run.Calls)))
	}
	slices.Sort(all)
	return strings.Join(all, "; ")
}

func TestOneListOfStopsGivesEveryPostItsTrains(t *testing.T) {
	list := openData +
		service("1,2026-01-05,Intercity,NS,2235,false", "RTD - 08:00 4", "DDR 08:14 08:15 3b", "RSD 08:38 08:40 4a", "VS 09:40 - 1") +
		service("2,2026-01-05,Sprinter,NS,6620,false", "TB - 09:00 1", "BD 09:15 09:16 5", "BDPB 09:21 09:21 1",
			"ZLW 09:28 09:29 4", "DDZD 09:37 09:37 1", "DDR 09:41 09:43 2a", "ZWD 09:46 - 1") +
		service("3,2026-01-05,Intercity,NS,3620,false", "UT - 08:00 5", "AH 08:35 - 3") +
		// It has the number of a train that comes past no post, and changes that on the way.
		service("4,2026-01-05,Intercity,NS,3620,false", "TB - 10:00 3", "BD 10:13 10:14 6") +
		service("4,2026-01-05,Intercity,NS,3720,false", "RSD 10:32 10:34 3a", "BGN 10:44 - 1")
	for name, want := range map[string]string{
		"dordrecht":    "2235 Oud Zwijndrecht>Lage Zwaluwe 08:15, 1 calls; 6620 Lage Zwaluwe>Oud Zwijndrecht 09:43, 1 calls",
		"lage-zwaluwe": "2235 Dordrecht>Roosendaal 08:24, 0 calls; 6620 Breda>Dordrecht 09:29, 2 calls",
		"zevenbergen":  "2235 Lage Zwaluwe>Oudenbosch 08:28, 0 calls",
		"roosendaal":   "103620 Breda>Bergen op Zoom 10:34, 1 calls; 2235 Oudenbosch>Bergen op Zoom 08:40, 1 calls",
		"breda":        "103620 Gilze-Rijen>Roosendaal 10:14, 1 calls; 6620 Gilze-Rijen>Lage Zwaluwe 09:16, 2 calls",
	} {
		l, rows := post(t, name), strings.SplitAfter(list, "\n")
		if got := ways(parse(t, l, "t.csv", list)); got != want {
			t.Errorf("%s: got %s\nwant %s", name, got, want)
		}
		slices.Reverse(rows[1:12])
		if got := ways(parse(t, l, "t.csv", strings.Join(rows, ""))); got != want {
			t.Errorf("%s, in another order: got %s\nwant %s", name, got, want)
		}
	}
}

func TestWhatAListOfStopsCannotHaveAsWrittenGetsANote(t *testing.T) {
	const (
		head, other = "1,2026-01-05,Sprinter,NS,11,false", "2,2026-01-05,Sprinter,NS,12,false"
		usual       = "11 Dordrecht>Breda 08:11, 1 calls"
	)
	l, calls := defaultLayout(t), []string{"DDR - 08:00 1", "ZLW 08:10 08:11 3", "BD 08:22 - 1"}
	train := service(head, calls...)
	for _, c := range []struct{ rows, want, note string }{
		{train + service("2,2026-01-06,Sprinter,NS,11,false", calls...), usual, "the list has 2 dates; only the trains of 2026-01-05 are taken"},
		{train + service("2,2026-01-05,Sprinter,NS,12,true", calls...), usual,
			`:6: this train is left out, because of "Service:Completely cancelled"`},
		{train + service("2,2026-01-05,Stopbus ipv trein,NS,12,false", calls...),
			usual, `:6: this train is left out, because of "Stopbus ipv trein"`},
		{train + service(other, "DDR - 08:00 1", "ZLW 08:10 - 3"), usual, ":6: this train is left out, because another has all of its stops"},
		{train + service(other, "QQ - 09:00 1", "ZLW 09:10 - 3"), usual, ":6: this train is left out, because none of its other stations is known"},
		{train + service(head, "QQ 08:05 08:06 1"), usual, "stations that are not known are passed over (1 in all): QQ"},
		{service("1,2026-01-05,Stoomtrein,NS,11,false", calls...), usual, `the kind "Stoomtrein" is not known`},
		{service(head, calls[0], "ZLW 08:10 08:11 20", calls[2]), usual, ":3: this post has no track 20, so the train gets track 3"},
		{service(head, calls[0], "ZLW 08:10 08:11 6", calls[2]), usual, ":3: track 6 has no platform here, so the train gets track 3"},
		{service(head, "ZLW 08:10 08:11 3", calls[2]), usual,
			":2: the list has no known station on one side of this stop, so the way by Dordrecht is taken"},
		{service(head, calls[0], "ZLW 08:10x 08:11x 3", calls[2]), "11 Dordrecht>Breda 08:11, 0 calls", ":3: this stop is cancelled"},
		{service(head, "DDR - 08:00x 1", "ZLW 08:10x 08:11 3", calls[2]),
			"11 Lage Zwaluwe>Breda 08:11", ":3: a part of this train's journey is cancelled"},
		{service(head, "RTD - 08:00 1", "BD 08:20 - 1"), "11 Dordrecht>Breda 08:14, 0 calls",
			":2: this train is sent past the post, although its times are too fast"},
	} {
		table := parse(t, l, "t.csv", openData+c.rows)
		if got := ways(table); !strings.HasPrefix(got, c.want) || len(table.Runs) != 1 || !strings.Contains(table.Notes.Error(), c.note) {
			t.Errorf("%s: %s; %v", c.rows, got, table.Notes)
		}
	}
	if got := refusal(l, openData+service(head, "UT - 08:00 1", "AH 08:35 - 1")); got != "t.csv: no train of this list comes past Lage Zwaluwe" {
		t.Error(got)
	}
}

func TestATrainThatTurnsGoesBackTheWayThatTheNextPostExpects(t *testing.T) {
	const list = "trein;soort;station;aankomst;vertrek\n1;IC;Odb;;8:00\n1;IC;Rsd;8:07;8:15\n1;IC;Ddr;8:40\n"
	if got := ways(parse(t, post(t, "roosendaal"), "t.csv", list)); got != "1 Oudenbosch>Oudenbosch 08:15, 1 calls" {
		t.Error(got)
	}
}

func TestATypedListOfStopsRunsOverMidnight(t *testing.T) {
	const list = "trein;station;aankomst;vertrek\nIC 2601;Dordrecht;;23:50\n;Roosendaal;0:14;\n" +
		"Sprinter 5901\n;Roosendaal;;23:00\n;Zevenbergen;23:12;23:13\n;Zlw;23:20;\n"
	const want = "2601 Lage Zwaluwe>Oudenbosch 00:04, 0 calls; 5901 Oudenbosch>Lage Zwaluwe 23:13, 1 calls"
	if got := ways(parse(t, post(t, "zevenbergen"), "t.csv", list)); got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}

func TestTrainsWithoutTheirPlatformGetTracksThatAreFree(t *testing.T) {
	const list = "trein;soort;van;naar;spoor;aankomst;vertrek\n" +
		"1;IC;Zlw;Zwd;20;8:00;8:10\n2;IC;Zlw;Zwd;20;8:04;8:14\n3;Sprinter;Sdt;;21;9:00;\n4;Sprinter;;Sdt;21;;9:10\n"
	runs := parse(t, post(t, "dordrecht"), "t.csv", list).Runs
	if runs[0].Working.Track == runs[1].Working.Track {
		t.Errorf("both stand on track %s", runs[0].Working.Track.Name)
	}
	if runs[3].Working.OutOf != "3" || runs[3].Working.Track != runs[2].Working.Track {
		t.Errorf("train 4 is not formed from train 3: %+v", runs[3].Working)
	}
}

func TestALayoutAddsItsOwnPlaces(t *testing.T) {
	loop, err := os.ReadFile("../../layouts/testdata/loop.toml")
	if err != nil {
		t.Fatal(err)
	}
	const list = "trein;soort;station;tijd\n1;goederen;%s;8:00\n1;goederen;%s;8:40\n"
	for _, c := range []struct{ west, east, lines, from, to, want string }{
		{"West", "East", "[[line]]\nplaces = ['East', { name = 'Faraway', aliases = 'Fa', km = 30 }]", "West", "FA", "1 West>East 08:06"},
		{"West", "East", "[[line]]\nplaces = ['East', 'Vlissingen']", "Goes", "West", "1 East>West 08:34"},
		// Between two known neighbours it needs no line.
		{"Goes", "Arnemuiden", "", "Bgn", "Vs", "1 Goes>Arnemuiden 08:28"},
	} {
		text := strings.NewReplacer(`"West"`, `"`+c.west+`"`, `"East"`, `"`+c.east+`"`).Replace(string(loop)) + "\n" + c.lines
		l, err := layouts.Parse([]source.File{{Name: "loop.toml", Text: text}})
		if err != nil {
			t.Fatal(err)
		}
		if got := ways(parse(t, l, "t.csv", fmt.Sprintf(list, c.from, c.to))); got != c.want+", 0 calls" {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestAPostOfARailwayMayHaveNoTrainOfItsList(t *testing.T) {
	r, err := layouts.LoadRailway("west-brabant")
	if err != nil {
		t.Fatal(err)
	}
	breda, _ := r.Posts.Find("breda")
	table := parse(t, breda, "t.csv", "trein;station;aankomst;vertrek;spoor\n2235;Rotterdam;;8:00;\n2235;Roosendaal;8:38;8:40;4a\n2235;Vlissingen;9:40;;\n")
	if len(table.Runs) != 0 || !strings.Contains(table.Notes.Error(), "no train of this list comes past Breda") {
		t.Errorf("%d trains; %v", len(table.Runs), table.Notes)
	}
}
