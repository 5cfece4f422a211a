package timetable_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"tco/interlocking/timetable"
	"tco/layouts"
	"tco/layouts/source"
)

const (
	oneTrain = "trein;soort;van;naar;spoor;aankomst;vertrek;opmerking\n2601;IC;Lage Zwaluwe;Oud Zwijndrecht;1b;8:05;8:10;\n"
	itsStop  = "2601 intercity 1b 08:05-08:10"
)

// edited returns oneTrain with one text in place of another, as in "8:05=805".
func edited(t *testing.T, edit string) string {
	t.Helper()
	old, replacement, _ := strings.Cut(edit, "=")
	if !strings.Contains(oneTrain, old) {
		t.Fatalf("the list has no %q", old)
	}
	return strings.Replace(oneTrain, old, replacement, 1)
}

func refusal(l *layouts.Layout, text string) string {
	_, err := timetable.Parse(source.File{Name: "t.csv", Text: text}, l)
	return fmt.Sprint(err)
}

func TestACellReadsTheSameHoweverItWasWritten(t *testing.T) {
	l := post(t, "dordrecht")
	for old, spellings := range map[string][]string{
		"8:05": {
			"805", "805.0", "'0805", `="08:05"`, "8.05 uur", "8:05u", "8 uur 05",
			"8 : 05", "8,05", "8:05 a.m.", "0,336805556", "0.3368", "46377,33680556",
			"21-12-26 8:05", "21/12/2026 08.05", "21.12.2026 8:05:00", "ma 21 dec 2026 8:05", "1899-12-30 08:05:00", "2026-12-21T08:05:00+0100",
		},
		"1b": {"1 b", "01b", "1-B", "sp. 1b", "Perron 1 B"},
		"2601;IC": {
			"IC 2601;IC", "IC2601;", "2601 (IC);-", "trein 2601;NS Intercity", "2 601;IC", "02601;Intercity direct", "2601.0;IC (NS)",
		},
		"Lage Zwaluwe": {
			"Zlw", "ZLW", "Lzw", "Roosendaal", "Vlissingen", "Antwerpen", "Antwerpen-Centraal", "station Breda", "Brussel-Zuid/Midi", "Etten Leur",
		},
		"Oud Zwijndrecht": {"Zwijndrecht", "Zwd", "Rotterdam C.", "Rotterdam CS (Rtd)", "Den Haag HS", "Utrecht via Rotterdam"},
		"8:10;":           {"8:10;n.v.t.", "8:10;\"twee\nregels; en \"\"meer\"\"\"", "8:10;Benelux rijdt niet"},
		"trein;soort;van;naar;spoor;aankomst;vertrek": {
			"Trein nr.;Soort;Van;Naar;Spoor;A;V", "Trein-nummer;Trein;Herkomst;Eindbestemming;Sp.;Aankomst (gepland);VERTREK:",
		},
	} {
		for _, spelling := range spellings {
			table := parse(t, l, "t.csv", edited(t, old+"="+spelling))
			run := table.Runs[0]
			got := stops(table)
			if got != itsStop || run.From.Neighbour != "Lage Zwaluwe" || run.To.Neighbour != "Oud Zwijndrecht" || table.Notes != nil {
				t.Errorf("%s: %s from %s to %s; %v", spelling, got, run.From.Neighbour, run.To.Neighbour, table.Notes)
			}
		}
	}
}

func TestWhatIsNotTakenAsWrittenGetsANote(t *testing.T) {
	const second = "8:10;\n2603;IC;Zlw;Zwd;1b;8:35;8:40;"
	l := post(t, "dordrecht")
	for _, c := range []struct{ edit, want, note string }{
		{"8:10=8:10 +3", itsStop, ":2: the delay of +3 is ignored"},
		{"8:10=21-12-26 8:10 (+12 min)", itsStop, ":2: the delay of +12 is ignored"},
		{"8:05=2026-01-05T08:05:00-05:00", itsStop, ": times in the zone -05:00 are read as they are written"},
		{"8:05=0,337", itsStop, ":2: 0,337 is read as a part of a day, which is about 08:05"},
		{"8:05;8:10=23.58;0.05", "2601 intercity 1b 23:58-00:05", ":2: 0.05 is read as the time 00:05"},
		{"8:10;=8:10;\nTotaal: 1 trein;;;;;;1", itsStop, ":3: this row is taken for a subheading or a total"},
		{"2601=Spoor 1\n2601", itsStop, ":2: this row is taken for a subheading or a total"},
		{"2601=;;;;;Maandag 21 december\n2601", itsStop, ":2: this row is taken for a subheading or a total"},
		{"8:10;=" + second + "Rijdt niet!", itsStop, `:3: train 2603 is left out, because of "Rijdt niet!"`},
		{"8:10;=" + second + "deze trein vervalt wegens storm", itsStop, ":3: train 2603 is left out"},
		{"8:10;=8:10;\n2603;IC;Zlw;Zwd;opgeheven;8:35;8:40 rijdt niet", itsStop, ":3: train 2603 is left out"},
		{"8:10;=8:10;\n2603;Snelbus i.p.v. trein;Zlw;Zwd;;8:35", itsStop, ":3: train 2603 is left out"},
		{"8:10;=8:10;rijdt niet op zondag", itsStop, `:2: the train runs in spite of "rijdt niet op zondag"`},
		{"IC;Lage Zwaluwe;Oud Zwijndrecht;1b;8:05=;Zlw;Zwd;1b;", "2601 other 1b 08:09-08:10",
			":2: this train has no kind, and is taken to call here"},
		{"IC;Lage Zwaluwe;Oud Zwijndrecht;1b;8:05=goederen;Zlw;Zwd;05;",
			"2601 freight 5 08:10-08:10", ":2: this train has no passengers and only one time"},
		{"1b=2", "2601 intercity 2b 08:05-08:10", ":2: this post has no track 2, so the train gets track 2b"},
		{"Oud Zwijndrecht=Amsterdam Centraal", itsStop, ":2: for Amsterdam Centraal the way by Oud Zwijndrecht is taken, and not that by Sliedrecht"},
		{"2601;IC=Sprinter 2601;IC", itsStop, `:2: "Sprinter" and "IC" are different kinds`},
	} {
		table := parse(t, l, "t.csv", edited(t, c.edit))
		if got := stops(table); got != c.want || !strings.Contains(table.Notes.Error(), "t.csv"+c.note) {
			t.Errorf("%s: %s; %v", c.edit, got, table.Notes)
		}
	}
}

func TestADepartureBoardNeedsNoNumbers(t *testing.T) {
	table := parse(t, post(t, "dordrecht"), "t.csv", "Tijd;Bestemming;Via;Spoor;Trein\n"+
		"8:05;Utrecht;Gorinchem, Geldermalsen;15;Stoptrein\n8:20;Utrecht;Gouda;2a;Intercity\n")
	if got := stops(table); got != "2 stopping 15 08:01-08:05, 3 intercity 2a 08:16-08:20" ||
		table.Runs[0].To.Neighbour != "Sliedrecht" || table.Runs[1].To.Neighbour != "Oud Zwijndrecht" {
		t.Errorf("%s, to %s and %s", got, table.Runs[0].To.Neighbour, table.Runs[1].To.Neighbour)
	}
	notes := table.Notes.Error()
	if !strings.Contains(notes, "no column has the trains' numbers") || !strings.Contains(notes, "all trains start at the post") {
		t.Error(notes)
	}
}

func TestARefusalNamesItsCauseAndKeepsItsNotes(t *testing.T) {
	l := post(t, "dordrecht")
	for edit, wants := range map[string][]string{
		"8:05=0,34":                  {":2: 0,34 could be the time 00:34", "which is 08:10"},
		"8:10=+3":                    {":2: +3 could be a delay"},
		"8:05=875":                   {":2: aankomst: expected a time of day"},
		"aankomst;vertrek=Komt;Gaat": {":1: no column has the times", `the column "Komt" is ignored`, `the column "Gaat" is ignored`},
		"trein=Zugnummer":            {":1: no column has the trains' numbers", `the column "Zugnummer" is ignored`},
		"opmerking=tijd":             {`:1: there are two columns "departure": "vertrek" and "tijd"`},
		"trein;soort;van;naar;spoor;aankomst;vertrek=Zug;Art;Von;Nach;Gleis;An;vertrek": {":1: no row of headings", `the column "Gleis" is ignored`},
		"Oud Zwijndrecht=Amsterdm Centraal": {
			":2: \"Amsterdm Centraal\" is no neighbour", `did you mean "Amsterdam Centraal"?`,
		},
		"Oud Zwijndrecht=Vlissingen": {":2: Lage Zwaluwe and Vlissingen both lie beyond Lage Zwaluwe"},
		"8:10;=8:10;rijdt niet":      {"there are no trains", ":2: train 2601 is left out"},
	} {
		got := refusal(l, edited(t, edit))
		for _, want := range wants {
			if !strings.Contains(got, want) {
				t.Errorf("%s: got %s\nwant %s", edit, got, want)
			}
		}
	}
}

func TestTheFrontPortionMayArriveFirst(t *testing.T) {
	const list = "trein;soort;van;naar;spoor;aankomst;vertrek;koppelt aan;voorop\n1;Sprinter;Zlw;;1b;%s;;2;ja\n2;Sprinter;Zlw;%s;1b;8:10;8:16\n"
	l := post(t, "dordrecht")
	if table := parse(t, l, "t.csv", fmt.Sprintf(list, "8:05", "Zwd")); table.Runs[0].Working.Joins != "2" || table.Notes != nil {
		t.Errorf("%+v, %v", table.Runs[0].Working, table.Notes)
	}
	if got := refusal(l, fmt.Sprintf(list, "8:12", "Zwd")); !strings.Contains(got, ":2: to be at the front, it must arrive before") {
		t.Error(got)
	}
	if got := refusal(l, fmt.Sprintf(list, "8:05", "Zlw")); !strings.Contains(got, ":2: train 2 comes in behind this one and changes ends") {
		t.Error(got)
	}
	table := parse(t, l, "t.csv", strings.Replace(fmt.Sprintf(list, "8:05", "Zwd"), "8:16", "vervalt", 1))
	if len(table.Runs) != 1 || !strings.Contains(table.Notes.Error(), ":2: train 2 is left out, so this one does without it") {
		t.Errorf("%s; %v", stops(table), table.Notes)
	}
}

func TestANoteOnManyRowsIsGivenOnce(t *testing.T) {
	list := oneTrain
	for i := range 300 {
		list += fmt.Sprintf("%d;IC;Zlw;Zwd;1b;9:00;9:01 +3\n", i+1)
	}
	notes := parse(t, post(t, "dordrecht"), "t.csv", list+"Totaal").Notes
	if len(notes) != 3 || notes[1].Error() != "t.csv:3: the same goes for 299 more rows, down to line 302" || notes[2].Pos.Line != 303 {
		t.Error(notes)
	}
}

func TestTheLimitOnTrainsHoldsWithinARow(t *testing.T) {
	list := "trein;soort;van;naar;vertrek;elke;stap\n"
	for i := range 70 {
		list += fmt.Sprintf("%d;IC;Zlw;Zwd;0:00;1;1\n", 1+i*2000)
	}
	if got := refusal(post(t, "dordrecht"), list); got != "t.csv:71: the timetable has more than 100000 trains a day" {
		t.Error(got)
	}
}

func TestEmptyRowsAndStrayQuotesTakeNoRoom(t *testing.T) {
	const size = 1 << 20
	l := post(t, "dordrecht")
	for piece, want := range map[string]string{
		"\n": "<nil>", ";;;\n": "<nil>", ";": "<nil>", `"a;`: ":3: this row has a quote that is not closed", `"""a;`: ":3: this row has a quote",
	} {
		text := oneTrain + strings.Repeat(piece, size/len(piece))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		got := refusal(l, text)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; !strings.Contains(got, want) || used > 4*size {
			t.Errorf("%q takes %d bytes, and gives %s", piece, used, got)
		}
	}
}
