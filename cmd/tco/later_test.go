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
)

// laterEdits make a program as a later release might be: other layouts, timetables, lesson limits and a timer.
var laterEdits = []struct{ files, pattern, replacement string }{
	{"layouts/*/layout.toml", `(?m)^format = \d+$`, "$0\npoints_time = \"9s\""},
	{"layouts/lage-zwaluwe/track.toml", `19.494`, `19.484`},
	{"layouts/lage-zwaluwe/lines.toml", `19.494`, `19.484`},
	{"assets/timetables/*/weekday.toml", `kind = "(intercity|stopping)"`, `kind = "freight"`},
	{"assets/lessons/*.toml", `(?m)^limit = .*`, `limit = "1m"`},
	{"interlocking/sim/phone.go", `(repairTime += )10`, `${1}50`},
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
	if out, err := exec.Command("go", "build", "-buildvcs=false", "-overlay", filepath.Join(dir, "overlay.json"), "-o", later.binary, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return later
}

// storedRuns says for each run from when the later program must differ: when a technician used to ring back.
// Up to then nothing may, although all its files have changed.
var storedRuns = map[string]string{
	"breda": "08:22:00", "dordrecht": "08:22:00", "lage-zwaluwe": "08:22:00", "roosendaal": "08:22:00", "zevenbergen": "08:22:00",
	"false-occupancy": "08:12:43", "first-route": "",
}

// todaysRuns gives that moment where today's lesson calls the technician at another time than the stored run did.
var todaysRuns = map[string]string{"false-occupancy": "08:11:10"}

// recordRun does today what the first release did for testdata/format-1-runs.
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
		for _, line := range []string{"wait 7m", "dispatcher auto", "wait 5m", "call technician power", "wait 14m"} {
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

func mustDifferFrom(t *testing.T, page, from string) {
	t.Helper()
	var said string
	if match := regexp.MustCompile(`class="differs">From (\S+) `).FindStringSubmatch(page); match != nil {
		said = match[1]
	}
	if said != from {
		t.Errorf("the page says that the replay differs from %q, want %q", said, from)
	}
}

func TestJournalsOutliveALaterProgram(t *testing.T) {
	today, later := program{"tco", t.TempDir()}, buildLaterProgram(t)
	if _, stderr, _ := later.run(t, "demo", "first-route", "--headless"); !strings.Contains(stderr, "time ran out") {
		t.Fatalf("the later program is not changed: %s", stderr)
	}
	mustWrite(t, filepath.Join(later.state, "tco/results/a.toml"), mustRead(t, "testdata/format-1-runs/false-occupancy.result"))
	// What a page has from playing the journal again ends where that differs. All else is on record.
	notOnRecord := regexp.MustCompile(`(?s)<section class="replayed">.*?</section>|<path class="plan"[^>]*>|<p class="differs">[^\n]*\n`)
	for name, differs := range storedRuns {
		t.Run(name+" in format 2", func(t *testing.T) {
			t.Parallel()
			differs := differs
			if moved, ok := todaysRuns[name]; ok {
				differs = moved
			}
			journal := recordRun(t, name)
			then, _ := today.report(t, journal)
			now, _ := later.report(t, journal)
			mustDifferFrom(t, then, "")
			mustDifferFrom(t, now, differs)
			if notOnRecord.ReplaceAllString(now, "") != notOnRecord.ReplaceAllString(then, "") || differs == "" && now != then {
				t.Errorf("the debriefing was\n%s\nand is now\n%s", then, now)
			}
			if _, stderr, err := later.run(t, "run", journal); (err != nil) != (differs != "") || !strings.Contains(stderr, differs) {
				t.Errorf("tco run gives %v: %s", err, stderr)
			}
		})
		t.Run(name+" in format 1", func(t *testing.T) {
			t.Parallel()
			stored := filepath.Join("testdata/format-1-runs", name)
			released := mustRead(t, stored+".debriefing")
			if _, got := today.report(t, stored+".tco"); got != released {
				t.Errorf("the release gave\n%s\nand today it is\n%s", released, got)
			}
			page, got := later.report(t, stored+".tco")
			mustDifferFrom(t, page, differs)
			// Score, verdict and period come first. The period shows that it has played to the end.
			if verdict := strings.Join(strings.SplitAfter(released, "\n")[:2], ""); !strings.HasPrefix(got, verdict) {
				t.Errorf("the release gave\n%s\nand the later program\n%s", html.UnescapeString(verdict), got)
			}
		})
	}
}
