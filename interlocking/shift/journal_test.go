package shift_test

import (
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/layouts"
	"tco/layouts/source"
)

var (
	firstHalf = []string{
		"faults every 15m", "route NORM 122 126", "wait 93.7s", "try route NORM 120 126", "press NORM", "press 232", "wait 2s", "press track c",
		"fault points 307 stuck in 9m", "call technician points 307", "dispatcher auto", "wait 7m", "press BS",
	}
	secondHalf = []string{"try press 270", "try press track 6", "wait 5m", "key 265 -", "wait 20m"}
)

func startKept(t testing.TB, plan shift.Plan) (*shift.Shift, shift.Folder) {
	t.Helper()
	s, err := shift.Start(plan, english)
	if err != nil {
		t.Fatal(err)
	}
	folder := shift.Folder(t.TempDir())
	s.Keep(folder)
	t.Cleanup(s.Close)
	return s, folder
}

func usualShift(t *testing.T, lines ...string) *shift.Shift {
	t.Helper()
	s, _ := startKept(t, shift.Plan{Layout: layouts.Default, Seed: 7, Delays: true})
	play(t, s, lines...)
	return s
}

func journalOf(t testing.TB, s *shift.Shift) source.File {
	t.Helper()
	s.Save()
	path, err := s.Journal()
	if err != nil {
		t.Fatal(err)
	}
	file, err := script.ReadPath(path)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func restore(t testing.TB, file source.File) *shift.Shift {
	t.Helper()
	s, notes, err := shift.Restore(file, english)
	if err != nil || notes != nil {
		t.Fatalf("error %v, notes %q", err, notes)
	}
	return s
}

func mustEqual(t *testing.T, got, want *shift.Shift) {
	t.Helper()
	state := func(s *shift.Shift) []any {
		snapshot := s.Sim().Snapshot()
		var heads []layouts.Distance
		for _, train := range snapshot.Trains {
			heads = append(heads, train.Head)
		}
		return []any{
			snapshot.Now, s.Sim().Digest(), heads, snapshot.Lights, snapshot.Selection.Choice, snapshot.Events, s.Referee.Mistakes(), s.Verdict(),
		}
	}
	if !reflect.DeepEqual(state(got), state(want)) {
		t.Errorf("the runs differ: at %s with digest %x, and at %s with %x",
			got.Sim().Now().Clock(), got.Sim().Digest(), want.Sim().Now().Clock(), want.Sim().Digest())
	}
}

func TestAResumedRunEqualsAnUninterruptedOne(t *testing.T) {
	whole := usualShift(t, firstHalf...)
	file := journalOf(t, whole)
	file.Text += "route NORM 26" // the process was killed in mid-line
	resumed := restore(t, file)
	mustEqual(t, resumed, whole)
	play(t, whole, secondHalf...)
	play(t, resumed, secondHalf...)
	mustEqual(t, resumed, whole)
}

func TestARewoundRunEqualsAnUninterruptedOne(t *testing.T) {
	whole, rewound := usualShift(t, firstHalf...), usualShift(t, firstHalf...)
	moment := rewound.Sim().Now()
	play(t, rewound, "wait 1s", "fault power", "wait 4m")
	if err := rewound.Seek(moment); err != nil {
		t.Fatal(err)
	}
	play(t, whole, secondHalf...)
	play(t, rewound, secondHalf...)
	mustEqual(t, rewound, whole)

	file := journalOf(t, rewound)
	mustEqual(t, restore(t, file), whole)
	if !strings.Contains(file.Text, "# taken back: 08:08:36 fault power\n") {
		t.Errorf("the journal has lost what was taken back:\n%s", file.Text)
	}
}

func TestAnActionIsInTheFileAtOnce(t *testing.T) {
	s := usualShift(t, "wait 3s", "press NORM")
	path, _ := s.Journal()
	if text, _ := os.ReadFile(path); !strings.HasSuffix(string(text), "\npress NORM\n") || !strings.Contains(string(text), "\nseed 7\n") {
		t.Errorf("the journal is:\n%s", text)
	}
}

func TestAJournalIsAScript(t *testing.T) {
	s := usualShift(t, append(firstHalf, secondHalf...)...)
	session := &script.Session{Phrases: english}
	if err := session.Run(journalOf(t, s)); err != nil || session.Sim.Digest() != s.Sim().Digest() {
		t.Errorf("running the journal gives another run: %v", err)
	}
}

func TestAReplaySeeksBothWaysAndEnds(t *testing.T) {
	whole := usualShift(t, append(firstHalf, secondHalf...)...)
	replay := restore(t, journalOf(t, whole))
	if err := replay.Replay(); err != nil {
		t.Fatal(err)
	}
	for _, after := range []layouts.Tick{20 * layouts.Minute, 3 * layouts.Minute, layouts.Day} {
		if err := replay.Seek(replay.Began() + after); err != nil {
			t.Fatal(err)
		}
	}
	mustEqual(t, replay, whole)
}

func TestEveryLessonResumesRewindsAndRunsAsAScript(t *testing.T) {
	forSomeLessons(t, func(t *testing.T, l *lesson.Lesson) {
		s := startLesson(t, l, lesson.Guided)
		s.Keep(shift.Folder(t.TempDir()))
		defer s.Close()
		s.Demonstrate(func(string) {})
		file := journalOf(t, s)
		resumed := restore(t, file)
		mustEqual(t, resumed, s)
		if resumed.Tutor.Outcome() != s.Tutor.Outcome() {
			t.Errorf("resumed, the outcome is %s", resumed.Tutor.Outcome())
		}
		if err := (&script.Session{Phrases: english}).Run(file); err != nil && l.Railway == "" { // whose journal is no script
			t.Error(err)
		}
		if err := resumed.Seek(0); err != nil || resumed.Tutor.Step() != 0 {
			t.Errorf("wound back to the start, the step is %d: %v", resumed.Tutor.Step(), err)
		}
	})
}

func TestAnUnwritableFolderIsAWarning(t *testing.T) {
	file := filepath.Join(t.TempDir(), "a file")
	if err := os.WriteFile(file, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	s, err := shift.Start(shift.Plan{Layout: layouts.Default}, english)
	if err != nil {
		t.Fatal(err)
	}
	s.Keep(shift.Folder(file))
	play(t, s, firstHalf...)
	if _, failure := s.Journal(); failure == nil {
		t.Error("the failure is not reported")
	}
	if err := s.Seek(s.Began() + layouts.Minute); err != nil {
		t.Errorf("rewinding needs no file, but: %v", err)
	}
}

func TestTwoShiftsDoNotShareAFile(t *testing.T) {
	first, folder := startKept(t, shift.Plan{Layout: layouts.Default})
	play(t, first, "press NORM")
	second := restore(t, journalOf(t, first))
	second.Keep(folder)
	defer second.Close()
	play(t, second, "press BS")
	a, b := journalOf(t, first), journalOf(t, second)
	if a.Name == b.Name || strings.Contains(a.Text, "press BS") || !strings.HasPrefix(b.Text, a.Text) {
		t.Errorf("%s has\n%s\nand %s has\n%s", a.Name, a.Text, b.Name, b.Text)
	}
}

func TestResultsComeBack(t *testing.T) {
	l, err := lesson.Load("first-route")
	if err != nil {
		t.Fatal(err)
	}
	s, folder := startLesson(t, l, lesson.Exam), shift.Folder(t.TempDir())
	s.Demonstrate(func(string) {})
	if err := folder.SaveResult(s); err != nil {
		t.Fatal(err)
	}
	results, err := folder.Results()
	if err != nil || len(results) != 1 {
		t.Fatalf("got %v, %v", results, err)
	}
	if r := results[0]; r.Lesson != "first-route" || r.Mode != lesson.Exam || r.Outcome != lesson.Passed || r.Score != 100 {
		t.Errorf("got %+v", r)
	}
}

func TestTheReportHasAllPartsAndKeepsNamesAsText(t *testing.T) {
	s := usualShift(t, "delays off", `train "<script>" before 250`, "key 245 -",
		"wait 65s", `order "<script>" STS`, "wait 6m", "dispatcher auto", "wait 15m")
	debrief, err := s.Debrief()
	if err != nil {
		t.Fatal(err)
	}
	var page strings.Builder
	if err := debrief.WriteHTML(&page, english); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		`class="score">0<`, "<td>08:01:05</td><td>Train &lt;script&gt; was given STS before points 245", "trailed points 245",
		"<td>1533</td><td>intercity</td><td>Breda</td>", "<polyline", "Willemsdorp</text>",
	} {
		if !strings.Contains(page.String(), want) {
			t.Errorf("the report lacks %q", want)
		}
	}
	for _, unwanted := range []string{"<script", "http", "src="} {
		if strings.Contains(page.String(), unwanted) {
			t.Errorf("the report has %q", unwanted)
		}
	}
}

func TestARunSavedAsAScriptPassesAndCatchesAChange(t *testing.T) {
	s := usualShift(t, append(firstHalf, "note the crossing is late", "wait 1m")...)
	text, err := s.Regression()
	if err != nil {
		t.Fatal(err)
	}
	run := func(text string) error {
		return (&script.Session{Phrases: english}).Run(source.File{Name: "saved.tco", Text: text})
	}
	if err := run(text); err != nil {
		t.Errorf("%v in:\n%s", err, text)
	}
	for _, want := range []string{
		"expect signal 122 green\n", "expect refused route NORM 120 126 because points-locked\n", "note the crossing is late\n",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in:\n%s", want, text)
		}
	}
	if run(strings.Replace(text, "staff auto", "fault points 233 stuck", 1)) == nil {
		t.Error("the script still passes with points stuck")
	}
}

func BenchmarkRewindEightHours(b *testing.B) {
	for _, post := range layouts.BuiltIn() {
		b.Run(post, func(b *testing.B) {
			s, _ := startKept(b, shift.Plan{Layout: post, Delays: true})
			play(b, s, "dispatcher auto", "wait 8h")
			for b.Loop() {
				if err := s.Seek(s.Sim().Now() - 1); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkResumeEightHours(b *testing.B) {
	for _, post := range layouts.BuiltIn() {
		b.Run(post, func(b *testing.B) {
			s, _ := startKept(b, shift.Plan{Layout: post, Delays: true})
			play(b, s, "dispatcher auto")
			for range 8 * 3600 { // as the panel does at 1x
				play(b, s, "wait 1s")
				s.Save()
			}
			for file := journalOf(b, s); b.Loop(); {
				restore(b, file)
			}
		})
	}
}

// BenchmarkMemoryOverAWeek reports the live heap after the second day, and after the eighth.
func BenchmarkMemoryOverAWeek(b *testing.B) {
	heap := func(s *shift.Shift, days int) float64 {
		for range days * 24 {
			play(b, s, "wait 1h")
			s.Save()
		}
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc) / (1 << 20)
	}
	for b.Loop() {
		s, _ := startKept(b, shift.Plan{Layout: layouts.Default, Delays: true})
		play(b, s, "dispatcher auto")
		b.ReportMetric(heap(s, 2), "MB-day-2")
		b.ReportMetric(heap(s, 6), "MB-day-8")
	}
}
