package shift_test

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/layouts"
	"tco/layouts/source"
)

const loopDay = "number,kind,time,path,takes\n7001,other,08:00,W 1 E,5\n"

func write(t testing.TB, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func loopText(t testing.TB) string {
	t.Helper()
	text, err := os.ReadFile("../../layouts/testdata/loop.toml")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// ownPost writes a user's layout with an included file and a timetable, in a folder with an awkward name.
func ownPost(t testing.TB) (dir string) {
	dir = filepath.Join(t.TempDir(), "Jan’s map – #1")
	write(t, filepath.Join(dir, "layout.toml"), "timetable = 'day.csv'\ninclude = ['./more/a.toml']\n"+loopText(t))
	write(t, filepath.Join(dir, "more", "a.toml"), "[[fault]]\nname = 'gremlin'\n")
	write(t, filepath.Join(dir, "day.csv"), loopDay)
	return dir
}

func pageOf(t testing.TB, s *shift.Shift) string {
	t.Helper()
	debrief, err := s.Debrief()
	if err != nil {
		t.Fatal(err)
	}
	var page strings.Builder
	if err := debrief.WriteHTML(&page, english); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func closed(t testing.TB, s *shift.Shift) source.File {
	t.Helper()
	s.Close()
	path, _ := s.Journal()
	file, err := script.ReadPath(path)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func mustRun(t testing.TB, file source.File) {
	t.Helper()
	if err := (&script.Session{Phrases: english}).Run(file); err != nil {
		t.Errorf("%v in\n%s", err, file.Text)
	}
}

func TestAJournalOpensAloneWithEachVersionOfItsTimetable(t *testing.T) {
	dir := ownPost(t)
	s, _ := startKept(t, shift.Plan{Layout: dir})
	play(t, s, "fault gremlin", "route NORM 2 track 1", "wait 5m")
	write(t, filepath.Join(dir, "day.csv"), strings.ReplaceAll(loopDay, "7001,other,08:00,W 1 E", "7002,other,08:06,E 2 W"))
	play(t, s, "timetable", "wait 5m", "expect train 7002 standing")
	if err := os.RemoveAll(dir); err != nil {
		t.Fatal(err)
	}
	if err := s.Seek(s.Sim().Now() - layouts.Minute); err != nil {
		t.Fatal(err)
	}
	page, file := pageOf(t, s), closed(t, s)

	mustRun(t, file)
	restored := restore(t, file)
	play(t, restored, "expect train 7001 on track 1 and train 7002 standing and fault gremlin")
	if got := pageOf(t, restored); got != page {
		t.Errorf("the debriefing was\n%s\nand is\n%s", page, got)
	}
}

func TestALessonsJournalCarriesTheLessonAndItsFiles(t *testing.T) {
	dir := ownPost(t)
	write(t, filepath.Join(dir, "lesson.toml"), `format = 1
layout = "."
limit = "9m"
title = "Mine"
task = "Take it in."
[[step]]
say = "Wait."
done = "time 08:01"
[[step]]
say = "Set the route."
cue = ["timetable later.csv"]
do = ["route NORM 2 track 1"]
done = "train 7001 on track 1"
`)
	write(t, filepath.Join(dir, "later.csv"), strings.ReplaceAll(loopDay, "08:00", "08:02"))
	l, err := lesson.Load(filepath.Join(dir, "lesson.toml"))
	if err != nil {
		t.Fatal(err)
	}
	s := startLesson(t, l, lesson.Exam)
	s.Keep(shift.Folder(t.TempDir()))
	play(t, s, "note before the cue")
	file := closed(t, s)
	if err := os.RemoveAll(dir); err != nil {
		t.Fatal(err)
	}
	resumed := restore(t, file)
	resumed.Demonstrate(func(string) {})
	if v := resumed.Verdict(); v.Outcome != lesson.Passed {
		t.Errorf("the verdict is %+v", v)
	}
}

func TestAJournalOpensNoOtherFile(t *testing.T) {
	dir := ownPost(t)
	s, _ := startKept(t, shift.Plan{Layout: dir})
	play(t, s, "press NORM")
	file := closed(t, s)
	other := filepath.Join(dir, "other.csv")
	write(t, other, loopDay)

	named := source.File{Name: file.Name, Text: file.Text + "timetable " + source.Quote(other) + "\n"}
	if err := (&script.Session{Phrases: english}).Run(named); err == nil || !strings.Contains(err.Error(), "does not carry this file") {
		t.Errorf("got %v", err)
	}
	stripped := source.File{Name: file.Name, Text: regexp.MustCompile(`journal file .*"layout".*\n`).ReplaceAllString(file.Text, "")}
	if _, _, err := shift.Restore(stripped, english); err == nil || !strings.Contains(err.Error(), "does not carry this file") {
		t.Errorf("got %v", err)
	}
	// The user who goes on may name any file.
	play(t, restore(t, file), "timetable "+source.Quote(other))
}

// tampered returns a journal whose replay differs from 08:01:00: the order there is gone, and so is the accident that it caused.
func tampered(t *testing.T) (file source.File, page string) {
	s := usualShift(t, "timetable off", "train 9 before 250", "actor instructor", "key 245 -", "wait 1m", "order 9 STS", "wait 4m")
	page, file = pageOf(t, s), closed(t, s)
	file.Text = strings.Replace(file.Text, "\norder 9 STS\n", "\ndrop\n", 1)
	return file, page
}

func TestAReplayThatDiffersPlaysToTheEndAndItsVerdictStands(t *testing.T) {
	file, page := tampered(t)
	s, notes, err := shift.Restore(file, english)
	if err != nil || len(notes) != 1 || !strings.HasPrefix(notes[0], "From 08:01:00 a replay differs") {
		t.Fatalf("error %v, notes %q", err, notes)
	}
	play(t, s, "expect time 08:05 and not accident")
	notOnRecord, got := regexp.MustCompile(`<p class="differs">.*\n`), pageOf(t, s)
	if !strings.Contains(got, `"differs">From 08:01:00`) {
		t.Errorf("the page does not say that the replay differs:\n%s", got)
	}
	if notOnRecord.ReplaceAllString(got, "") != notOnRecord.ReplaceAllString(page, "") || !strings.Contains(page, "trailed points 245") {
		t.Errorf("the debriefing was\n%s\nand is\n%s", page, got)
	}
	if err := s.Replay(); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		after layouts.Tick
		score int
	}{{59 * layouts.Second, 100}, {layouts.Minute, 75}, {layouts.Hour, 0}} {
		if err := s.Seek(s.Began() + c.after); err != nil || s.Verdict().Score != c.score || s.Difference() == nil {
			t.Errorf("after %s the score is %d, want %d; error %v", c.after, s.Verdict().Score, c.score, err)
		}
	}
}

func TestWhatHappenedStaysOnRecordWhenTheShiftGoesOn(t *testing.T) {
	file, _ := tampered(t)
	s, _, _ := shift.Restore(file, english)
	s.Keep(shift.Folder(t.TempDir()))
	play(t, s, "wait 1m", "note later", "wait 1m")
	again, notes, err := shift.Restore(closed(t, s), english)
	page := pageOf(t, again)
	if err != nil || len(notes) != 1 || !strings.Contains(page, "trailed points 245") || !strings.Contains(page, "08:00 to 08:07") {
		t.Errorf("error %v, notes %q, page\n%s", err, notes, page)
	}
}

func TestRewindingAResumedShiftTakesItsRecordsBack(t *testing.T) {
	file, _ := tampered(t)
	s, _, _ := shift.Restore(file, english)
	s.Keep(shift.Folder(t.TempDir()))
	if err := s.Seek(s.Began() + 35*layouts.Second); err != nil {
		t.Fatal(err)
	}
	play(t, s, "route NORM 122 126", "wait 3m")
	file = closed(t, s)
	mustRun(t, file)
	if v := restore(t, file).Verdict(); v.Score != 100 || v.Mistakes != nil {
		t.Errorf("the verdict is %+v", v)
	}
}

func TestATakenOverReplayIsAJournalOfItsOwn(t *testing.T) {
	s := restore(t, closed(t, usualShift(t, firstHalf...)))
	if err := s.Replay(); err != nil {
		t.Fatal(err)
	}
	if err := s.Seek(s.Began() + 125*layouts.Second); err != nil {
		t.Fatal(err)
	}
	s.TakeOver()
	s.Keep(shift.Folder(t.TempDir()))
	play(t, s, "dispatcher manual", "wait 3m")
	file := closed(t, s)
	mustRun(t, file)
	mustEqual(t, restore(t, file), s)
}

func TestCommandsAddedToAJournalArePlayedAndRecorded(t *testing.T) {
	file := closed(t, usualShift(t, "wait 5s", "press NORM"))
	file.Text += "route NORM 122 126\nwait 1m\nexpect signal 122 proceed\n"
	mustRun(t, file)
	s := restore(t, file)
	s.Keep(shift.Folder(t.TempDir()))
	play(t, s, "cancel 122")
	mustEqual(t, restore(t, closed(t, s)), s)
}

// Wherever a journal is torn after its head, it runs, opens, and can be carried on into one that does too.
func TestATornEndIsAccepted(t *testing.T) {
	s, _ := startKept(t, shift.Plan{Layout: ownPost(t)})
	play(t, s, "note één → twee", "route NORM 2 track 2", "wait 3m", "order 7001 STS", "wait 1m")
	whole, folder := []byte(closed(t, s).Text), shift.Folder(t.TempDir())
	head := bytes.Index(whole, []byte("\nseed ")) + 1
	rapid.Check(t, func(rt *rapid.T) {
		cut := head + rapid.IntRange(0, 999).Draw(rt, "per mille")*(len(whole)-head)/999
		torn := append(bytes.Clone(whole[:cut]), make([]byte, rapid.SampledFrom([]int{0, 1, 4096}).Draw(rt, "zeros"))...)
		file, err := script.Read(bytes.NewReader(torn), "torn.tco")
		if err != nil {
			rt.Fatal(err)
		}
		mustRun(t, file)
		resumed := restore(t, file)
		pageOf(t, resumed)
		resumed.Keep(folder)
		play(t, resumed, "wait 20s", "note more")
		mustRun(t, closed(t, resumed))
	})
}

func TestADamagedJournalNamesTheLine(t *testing.T) {
	text := closed(t, usualShift(t, "press NORM", "wait 20s")).Text
	for _, c := range []struct{ name, text, want string }{
		{"torn head", text[:3000], `j:\d+: this journal is torn off`},
		{"file", strings.Replace(text, `"gzip":"H4sI`, `"gzip":"AAAA`, 1), `j:5: this file record is damaged`},
		{"event", strings.Replace(text, "journal event 08", "journal event x", 1), `j:\d+: this event record is damaged`},
		{"verdict", strings.Replace(text, `{"score":100}`, `{"score":"all"}`, 1), `j:\d+: this verdict record is damaged`},
	} {
		_, _, err := shift.Restore(source.File{Name: "j", Text: c.text}, english)
		if err == nil || !regexp.MustCompile(c.want).MatchString(err.Error()) {
			t.Errorf("%s: got %v", c.name, err)
		}
	}
}

func TestTextFromAJournalStaysText(t *testing.T) {
	file, _ := tampered(t)
	file.Text = strings.NewReplacer(`"en":"Train`, `"en":"\u001b[2J<b>`, `"number":"9"`, `"number":"\u001b<b>"`,
		`"program":"`, `"program":"\u001b<b>`).Replace(file.Text)
	s, _, err := shift.Restore(file, english)
	if err != nil {
		t.Fatal(err)
	}
	if page := pageOf(t, s); strings.ContainsAny(page, "\x1b") || strings.Contains(page, "<b>") || strings.Count(page, "&lt;b&gt;") < 3 {
		t.Errorf("the page is\n%s", page)
	}
}

func TestARunInWhichNothingWasDoneIsNotTheLastJournal(t *testing.T) {
	worked, folder := startKept(t, shift.Plan{Layout: layouts.Default})
	play(t, worked, "wait 1s", "dispatcher auto")
	file := closed(t, worked)

	idle, err := shift.Start(shift.Plan{Layout: layouts.Default, Delays: true}, english)
	if err != nil {
		t.Fatal(err)
	}
	idle.Keep(folder)
	play(t, idle, "wait 5m", "why signal 122")
	idle.Close()
	looked := restore(t, file)
	looked.Keep(folder)
	looked.Close()
	write(t, filepath.Join(string(folder), "journals", "9999.tco"),
		"# A journal\nlayout breda v-nx\njournal format 1 abc\ntime 08:00:00\nseed 0\nstaff auto\ntimetable weekday\nwait 3s\njournal check 00\n")
	if last, _ := folder.LastJournal(); last != file.Name {
		t.Errorf("the last journal is %s, want %s", last, file.Name)
	}
}

func TestFormat1OnAChangedLayoutOfTheUserPlaysToItsEnd(t *testing.T) {
	dir := t.TempDir()
	write(t, filepath.Join(dir, "loop.toml"), loopText(t))
	session, text := &script.Session{Phrases: english, Dir: dir}, ""
	for _, line := range []string{"layout loop.toml", "wait 1m", "route NORM 2 track 2", "wait 0.1s", "wait 3.9s", "wait 1m"} {
		if err := session.Exec(line); err != nil {
			t.Fatal(err)
		}
		switch text += line + "\n"; {
		case strings.HasPrefix(line, "layout"):
			text += "journal format 1 " + session.Sim.Layout.Fingerprint + "\n"
		case strings.HasPrefix(line, "wait"):
			text += "journal check " + script.Digest(session.Sim) + "\n"
		}
	}
	// With 4 s the signal cleared at 08:01:04.
	for head, first := range map[string]string{"points_time = \"6s\"\n": "08:01:04", "points_time = \"2s\"\n": "08:01:02"} {
		write(t, filepath.Join(dir, "loop.toml"), head+loopText(t))
		resumed, notes, err := shift.Restore(source.File{Name: filepath.Join(dir, "j.tco"), Text: text}, english)
		if err != nil || len(notes) != 2 || !strings.Contains(notes[0], "has changed") || !strings.HasPrefix(notes[1], "From "+first) {
			t.Fatalf("error %v, notes %q", err, notes)
		}
		play(t, resumed, "expect time 08:02:04 and signal 2 proceed")
	}
}

func TestAFormat1ExamKeepsItsResultWhenItsLessonIsLostAndItIsRenamed(t *testing.T) {
	dir, folder := t.TempDir(), t.TempDir()
	mine, stored := filepath.Join(dir, "mine.toml"), filepath.Join(folder, "journals", "1.tco")
	text := "layout lage-zwaluwe integra\njournal format 1 5d58cb77a92cb1ca\njournal lesson " + source.Quote(mine) +
		" exam\ntrain 1 before 266 # lesson\nroute NORM 266 track 2\nwait 2m\n"
	write(t, stored, text)
	write(t, filepath.Join(folder, "results", "1.toml"),
		"format = 1\nlesson = '"+mine+"'\nmode = 'exam'\noutcome = 'passed'\nscore = 95\ndate = 2026-12-20T03:35:13Z\njournal = '"+stored+"'\n")
	const edited = "format = 1\nlayout = 'lage-zwaluwe'\nlimit = '9m'\ntitle = 'x'\ntask = 'x'\n[[step]]\nsay = 'x'\ndone = 'signal 999 stop'\n"
	for _, want := range []string{"no such file", "mine.toml:8: "} {
		s, notes, err := shift.Folder(folder).Restore(source.File{Name: "jan.tco", Text: text}, english)
		if err != nil || len(notes) != 1 || !strings.Contains(notes[0], want) {
			t.Fatalf("error %v, notes %q", err, notes)
		}
		play(t, s, "expect time 08:02 and train 1 on track 2")
		if v := s.Verdict(); v.Outcome != lesson.Passed || v.Score != 95 {
			t.Errorf("the verdict is %+v", v)
		}
		write(t, mine, edited)
	}
}

func TestReloadingALayoutLeavesItsJournalAloneAndIsJudged(t *testing.T) {
	dir := ownPost(t)
	write(t, filepath.Join(dir, "more", "a.toml"), "[[switch]]\nname = 'BRIDGE'\nat = [14, 0]\n")
	s, _ := startKept(t, shift.Plan{Layout: dir})
	play(t, s, "switch BRIDGE on", "route NORM 2 track 1", "wait 10s", "cancel 2", "wait 10s")
	before := journalOf(t, s)
	write(t, filepath.Join(dir, "more", "a.toml"), "[[switch]]\nname = 'BRIDGE'\nat = [14, 0]\n"+
		"[[bridge]]\nname = 'it'\nover = '1 km 2.2 to 2.8'\nreleased = 'switch BRIDGE on'\nopen = 'frost'\n")
	l, err := layouts.Load(dir)
	if err == nil {
		_, err = s.Reload(l)
	}
	if err != nil {
		t.Fatal(err)
	}
	after := journalOf(t, s)
	old, _ := script.ReadPath(before.Name)
	if after.Name == before.Name || !strings.HasPrefix(old.Text, before.Text) || !strings.Contains(after.Text, "\ncancel 2\n") {
		t.Errorf("%s was\n%s\nand is\n%s\nand %s is\n%s", before.Name, before.Text, old.Text, after.Name, after.Text)
	}
	if len(s.Session.Monitor.Violations()) == 0 {
		t.Error("the route over the released bridge has not been noticed")
	}
}
