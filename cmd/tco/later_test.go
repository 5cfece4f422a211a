package main

import (
	"encoding/json"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/sweep"
)

// laterEdits make a program as a later release might be: other layouts, timetables, lesson limits, drivers and expert.
var laterEdits = []struct{ files, pattern, replacement string }{
	{"layouts/*/layout.toml", `(?m)^format = \d+$`, "$0\npoints_time = \"9s\""},
	{"layouts/lage-zwaluwe/track.toml", `19.494`, `19.484`},
	{"layouts/lage-zwaluwe/lines.toml", `19.494`, `19.484`},
	{"assets/timetables/*/weekday.toml", `kind = "(intercity|stopping)"`, `kind = "freight"`},
	{"assets/lessons/*.toml", `(?m)^limit = .*`, `limit = "1m"`},
	{"interlocking/field/driver.go", `(reaction += )layouts.Second / 2`, `${1}6 * layouts.Second / 10`},
	{"assets/procedures/storingen.toml", `within = "\dm"`, `within = "1s"`},
	{"assets/procedures/storingen.toml", `Nothing is mended until the technician knows of it`, `A later expert says this`},
}

// program is a binary of tco with its own state folder.
type program struct{ binary, state string }

func (p program) run(t *testing.T, args ...string) (stdout, stderr string, err error) {
	t.Helper()
	var complaints strings.Builder
	cmd := exec.Command(p.binary, append(args, "--lang", "en")...)
	cmd.Env, cmd.Stderr = append(os.Environ(), "XDG_STATE_HOME="+p.state), &complaints
	out, err := cmd.Output()
	return string(out), complaints.String(), err
}

var debriefingLine = regexp.MustCompile(`(?m)^(<tr><td>|<div class="score"|<p>.*From ).*\n`)

// report returns a journal's page, and the lines of it that give score, verdict, mistakes and trains.
func (p program) report(t *testing.T, journal string) (page, debriefing string) {
	t.Helper()
	page, stderr, err := p.run(t, "report", journal)
	if err != nil {
		t.Fatalf("%v: %s", err, stderr)
	}
	return page, strings.Join(debriefingLine.FindAllString(page, -1), "")
}

func mustRead(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func mustWrite(t *testing.T, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func buildLaterProgram(t *testing.T) program {
	dir, replaced := t.TempDir(), map[string]string{}
	for _, edit := range laterEdits {
		top, _ := filepath.Abs("../..")
		paths, _ := filepath.Glob(filepath.Join(top, edit.files)) // the patterns are well formed
		for _, path := range paths {
			text, pattern := mustRead(t, path), regexp.MustCompile(edit.pattern)
			if !pattern.MatchString(text) {
				t.Fatalf("%s has no %s to change", path, edit.pattern)
			}
			replaced[path] = filepath.Join(dir, strconv.Itoa(len(replaced)))
			mustWrite(t, replaced[path], pattern.ReplaceAllString(text, edit.replacement))
		}
	}
	overlay, _ := json.Marshal(map[string]map[string]string{"Replace": replaced}) // it has only text
	mustWrite(t, filepath.Join(dir, "overlay.json"), string(overlay))
	later := program{filepath.Join(dir, "later.exe"), filepath.Join(dir, "state")}
	build := exec.Command("go", "build", "-buildvcs=false", "-overlay", filepath.Join(dir, "overlay.json"), "-o", later.binary, ".")
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return later
}

var posts = []string{"breda", "dordrecht", "lage-zwaluwe", "roosendaal", "zevenbergen"}

// recordRun makes a journal today: of a lesson that is passed, or of a post where a storing is left alone.
func recordRun(t *testing.T, name string) (journal string) {
	english := wording.For(layouts.English)
	s, err := shift.Start(shift.Plan{Layout: name, Seed: 3, Delays: true}, english)
	if l, noLesson := lesson.Load(name); noLesson == nil {
		s, err = shift.StartLesson(l, lesson.Exam, english)
	}
	if err != nil {
		t.Fatal(err)
	}
	s.Keep(shift.Folder(t.TempDir()))
	if s.Tutor != nil {
		s.Demonstrate(func(string) {})
	} else {
		for _, line := range []string{
			"dispatcher auto", "wait 7m", "dispatcher manual", "fault power", "wait 7m", "call technician power", "wait 14m",
		} {
			if err := s.Session.Exec(line); err != nil {
				t.Fatal(err)
			}
		}
	}
	s.Close()
	if journal, err = s.Journal(); err != nil {
		t.Fatal(err)
	}
	return journal
}

// mustShowTheSame holds the page, the results and the replay of a later program against today's, and returns the page.
func mustShowTheSame(t *testing.T, today, later program, journal string) string {
	t.Helper()
	then, _ := today.report(t, journal)
	if now, _ := later.report(t, journal); now != then {
		t.Errorf("the debriefing was\n%s\nand is now\n%s", then, now)
	}
	results := func(p program) string {
		rows, stderr, err := p.run(t, "results", "--csv", journal)
		if err != nil {
			t.Fatalf("%v: %s", err, stderr)
		}
		return rows
	}
	if then, now := results(today), results(later); now != then || strings.Contains(now, "in doubt") {
		t.Errorf("the results were\n%s\nand are now\n%s", then, now)
	}
	return then
}

func TestJournalsOutliveALaterProgram(t *testing.T) {
	sweep.Only(t) // it builds the whole program once more
	today, later := program{"tco", t.TempDir()}, buildLaterProgram(t)
	if _, stderr, _ := later.run(t, "demo", "first-route", "--headless"); !strings.Contains(stderr, "time ran out") {
		t.Fatalf("the later program is not changed: %s", stderr)
	}
	for _, name := range append(posts, "false-occupancy", "first-route") {
		t.Run(name+" as it is recorded today", func(t *testing.T) {
			t.Parallel()
			journal := recordRun(t, name)
			if _, _, err := later.run(t, "run", journal); err == nil && name != "first-route" {
				t.Fatal("the later program's railway goes just as the journal did, so this shows nothing")
			}
			page := mustShowTheSame(t, today, later, journal)
			if name == "zevenbergen" && !strings.Contains(page, "The expert would have done this: Report the power supply") {
				t.Errorf("the page lacks the advice for a duty that was missed:\n%s", page)
			}
			mustReplayTheSame(t, today, later, journal)
		})
	}
	mustOpenReleasedJournals(t, today, later)
}

func TestReleasedJournalsOpenWhole(t *testing.T) {
	mustOpenReleasedJournals(t, program{"tco", t.TempDir()}, program{"tco", t.TempDir()})
}

// mustOpenReleasedJournals gives only the second program a stored result.
func mustOpenReleasedJournals(t *testing.T, today, later program) {
	mustWrite(t, filepath.Join(later.state, "tco/results/a.toml"), mustRead(t, "testdata/format-1-runs/false-occupancy.result"))
	for _, name := range append(posts, "false-occupancy", "first-route") {
		t.Run(name+" in format 1", func(t *testing.T) {
			t.Parallel()
			mustOpenFormat1(t, filepath.Join("testdata/format-1-runs", name), today, later)
		})
	}
	for _, name := range append(posts, "exam-passed", "exam-failed", "drill", "crossing-fault-ignored") {
		t.Run(name+" in format 2", func(t *testing.T) {
			t.Parallel()
			stored := filepath.Join("testdata/format-2-runs", name)
			mustHaveAllThatFormat2Recorded(t, mustShowTheSame(t, today, later, stored+".tco"), mustRead(t, stored+".debriefing"))
		})
	}
}

// mustOpenFormat1 wants the verdict and the period that the release gave. The period shows that it has played to the end.
func mustOpenFormat1(t *testing.T, stored string, programs ...program) {
	released := mustRead(t, stored+".debriefing")
	for _, p := range programs {
		page, got := p.report(t, stored+".tco")
		want := released
		if strings.Contains(page, `class="differs"`) {
			want = strings.Join(strings.SplitAfter(released, "\n")[:2], "")
		}
		if !strings.HasPrefix(got, want) || strings.Contains(page, "<h2>Duties") {
			t.Errorf("the release gave\n%s\nand %s gives\n%s", html.UnescapeString(want), p.binary, got)
		}
		if notes := strings.Count(mustRead(t, stored+".tco"), "\nnote "); strings.Count(page, "<td>note ") != notes {
			t.Errorf("%s has lost some of %d notes:\n%s", p.binary, notes, page)
		}
	}
}

var (
	// workedOut matches what the release had from playing a journal again, and the drill's second score.
	workedOut = regexp.MustCompile(`<br><span class="quiet">|<tr class="(fault|repair)">|<td>Answer |class="score">86<|points have become 86`)
	answered  = regexp.MustCompile(`<tr class="call"><td>([\d:]+)</td>.*<td>Answer `)
)

func mustHaveAllThatFormat2Recorded(t *testing.T, page, released string) {
	t.Helper()
	for line := range strings.Lines(released) {
		if call := answered.FindStringSubmatch(line); call != nil && !regexp.MustCompile(call[1]+`</td>.* rings</td>`).MatchString(page) {
			t.Errorf("the timeline has lost the call at %s", call[1])
		}
		if !workedOut.MatchString(line) && !strings.Contains(page, line) {
			t.Errorf("the page has lost %s", line)
		}
	}
	if !strings.Contains(page, "this journal has format 2") || strings.Contains(page, "What could be seen") ||
		strings.Contains(page, "The expert would") || strings.Contains(page, "met in") {
		t.Errorf("the page must say what was never recorded, and make none of it up:\n%s", page)
	}
}
