package gradebook_test

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"tco/cmd/tco/internal/gradebook"
	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

var english = wording.For(layouts.English)

func read(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func folderOf(t testing.TB, files map[string]string) string {
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// rows returns the attempts in some files, as CSV without its header.
func rows(t testing.TB, dir string, replay bool) []string {
	t.Helper()
	var out strings.Builder
	book := gradebook.New(english, func(string) {})
	if err := errors.Join(book.ReadPaths([]string{dir}, replay), book.WriteCSV(&out)); err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSpace(out.String()), "\r\n")[1:]
}

// sit has a candidate give some commands and then work a lesson, and returns the journal and the result.
func sit(t testing.TB, l *lesson.Lesson, name string, first ...string) (journal, result string) {
	t.Helper()
	s, err := shift.StartLesson(l, lesson.Exam, english)
	if err != nil {
		t.Fatal(err)
	}
	folder := shift.Folder(t.TempDir())
	s.Sign(name)
	s.Keep(folder)
	for _, line := range first {
		err = errors.Join(err, s.Session.Exec(line))
	}
	s.Demonstrate(func(string) {})
	if err := errors.Join(err, folder.SaveResult(s)); err != nil {
		t.Fatal(err)
	}
	s.Close()
	path, _ := s.Journal()
	results, _ := filepath.Glob(filepath.Join(string(folder), "results", "*.toml")) // the pattern is well formed
	return read(t, path), read(t, results[0])
}

func firstRoute(t testing.TB) *lesson.Lesson {
	l, err := lesson.Load("first-route")
	if err != nil {
		t.Fatal(err)
	}
	return l
}

const stored = "../../testdata/"

func TestAnAttemptIsKnownByItsContent(t *testing.T) {
	journal, result := sit(t, firstRoute(t), "anna")
	other, _ := sit(t, firstRoute(t), "anna", "note again")
	old, oldResult := read(t, stored+"format-2-runs/exam-passed.tco"), read(t, stored+"format-2-runs/exam-passed.result")
	oldest := read(t, stored+"format-1-runs/first-route.tco")
	onWindows := regexp.MustCompile(`journal = .*`).ReplaceAllString(oldResult, `journal = 'C:\Users\anna\tco\journals\1.tco'`)
	for name, c := range map[string]struct {
		files map[string]string
		want  int
	}{
		"copies under other names":         {map[string]string{"a.tco": journal, "b.tco": journal, "a.toml": result, "b.toml": result}, 1},
		"two attempts within a second":     {map[string]string{"a.tco": journal, "b.tco": other, "a.toml": result}, 2},
		"one that was killed, and went on": {map[string]string{"a.tco": journal[:strings.LastIndex(journal, "\nroute ")+1], "b.tco": journal}, 1},
		"a result made on Windows":         {map[string]string{"1.tco": old, "1.toml": onWindows}, 1},
		"format 2, renamed":                {map[string]string{"anna.tco": old, "anna.toml": oldResult}, 1},
		"format 1, copied":                 {map[string]string{"a.tco": oldest, "b.tco": oldest}, 1},
		"two of format 1, renamed": {
			map[string]string{"a.tco": oldest, "b.tco": strings.Replace(oldest, "\nwait ", "\nnote mine\nwait ", 1)}, 2,
		},
	} {
		if got := rows(t, folderOf(t, c.files), false); len(got) != c.want || strings.Contains(strings.Join(got, ""), "Not passed") {
			t.Errorf("%s: want %d passed, got %q", name, c.want, got)
		}
	}
}

var (
	mistakeLines = regexp.MustCompile(`journal mistake .*\n`)
	scores       = regexp.MustCompile(`"score":\d+`)
	sealLine     = regexp.MustCompile(`journal seal (\S+) .*\n`)
)

// whitewashed has lost its mistakes, and has full marks.
func whitewashed(journal string) string {
	return strings.ReplaceAll(scores.ReplaceAllString(mistakeLines.ReplaceAllString(journal, ""), `"score":100`), `"flawed"`, `"passed"`)
}

// resealed has the seal that docs/journals.md describes.
func resealed(journal string) string {
	at := sealLine.FindStringSubmatchIndex(journal)
	sum := sha256.Sum256([]byte(journal[:at[0]]))
	return fmt.Sprintf("%s \"%x\"\n%s", journal[:at[3]], sum[:16], journal[at[1]:])
}

func TestAnEditedVerdictIsMarked(t *testing.T) {
	journal, result := sit(t, firstRoute(t), "bram", "call technician power")
	old := read(t, stored+"format-2-runs/crossing-fault-ignored.tco")
	for name, c := range map[string]struct {
		files  map[string]string
		replay bool
		want   string
	}{
		"untouched":             {map[string]string{"a.tco": journal, "a.toml": result}, true, ""},
		"untouched in format 2": {map[string]string{"a.tco": old}, true, ""},
		"with other line ends":  {map[string]string{"a.tco": strings.ReplaceAll(journal, "\n", "\r\n")}, true, ""},
		"without its mistakes":  {map[string]string{"a.tco": mistakeLines.ReplaceAllString(journal, "")}, false, "does not follow"},
		"with another score":    {map[string]string{"a.tco": scores.ReplaceAllString(journal, `"score":100`)}, false, "does not follow"},
		"with both":             {map[string]string{"a.tco": whitewashed(journal)}, false, "has been changed"},
		"and without its seal":  {map[string]string{"a.tco": sealLine.ReplaceAllString(whitewashed(journal), "")}, false, "has been changed"},
		"and cut off before it": {map[string]string{"a.tco": sealLine.Split(whitewashed(journal), 2)[0]}, false, "a worse verdict"},
		"and sealed anew":       {map[string]string{"a.tco": resealed(whitewashed(journal))}, true, "a worse verdict"},
		"only the result": {
			map[string]string{"a.tco": journal, "a.toml": strings.Replace(result, "score = 95", "score = 100", 1)}, false, "disagree",
		},
		"the result's mode": {
			map[string]string{"a.tco": journal, "a.toml": strings.Replace(result, `"exam"`, `"guided"`, 1)}, false, "disagree",
		},
		"two results": {
			map[string]string{"a.toml": strings.Replace(result, "score = 95", "score = 100", 1), "b.toml": result}, false, "says otherwise",
		},
		"passed off as format 2": {
			map[string]string{"a.tco": strings.Replace(sealLine.ReplaceAllString(whitewashed(journal), ""), `"format":3`, `"format":2`, 1)},
			false, "has been changed",
		},
		"passed off as format 1": {
			map[string]string{"a.tco": strings.Replace(sealLine.ReplaceAllString(whitewashed(journal), ""), `"format":3`, `"format":1`, 1)},
			false, "has been changed",
		},
		"format 2, no mistakes": {
			map[string]string{"a.tco": mistakeLines.ReplaceAllString(read(t, stored+"format-2-runs/exam-failed.tco"), "")}, false, "does not follow",
		},
	} {
		got := rows(t, folderOf(t, c.files), c.replay)
		last := got[0][strings.LastIndexByte(got[0], ';')+1:]
		if len(got) != 1 || !strings.Contains(last, c.want) || c.want == "" && strings.Contains(last, " ") {
			t.Errorf("%s: want the mark %q, got %q", name, c.want, got)
		}
	}
}

func TestAnExamThatIsLeftAndResumedIsTwoHonestAttempts(t *testing.T) {
	folder := shift.Folder(t.TempDir())
	s, err := shift.StartLesson(firstRoute(t), lesson.Exam, english)
	for _, wait := range []string{"wait 5s", "wait 30m"} {
		if err != nil {
			t.Fatal(err)
		}
		s.Keep(folder)
		if err := errors.Join(s.Session.Exec(wait), folder.SaveResult(s)); err != nil {
			t.Fatal(err)
		}
		s.Close()
		path, _ := s.Journal()
		s, _, err = shift.Restore(source.File{Name: path, Text: read(t, path)}, english)
	}
	got := strings.Join(slices.Sorted(slices.Values(rows(t, string(folder), true))), "\n")
	if !regexp.MustCompile(`^.*;exam;.*abandoned.*\n.*;practice;.*time ran out.*\d$`).MatchString(got) {
		t.Errorf("the attempts are\n%s", got)
	}
}

func BenchmarkList200Exams(b *testing.B) {
	exam, err := lesson.GenerateExam("dordrecht", 1, english)
	if err != nil {
		b.Fatal(err)
	}
	journal, _ := sit(b, exam, "trainee-0")
	files := map[string]string{}
	for i := range 200 {
		files[fmt.Sprint(i, ".tco")] = resealed(strings.Replace(journal, "trainee-0", fmt.Sprint("trainee-", i), 1))
	}
	for dir := folderOf(b, files); b.Loop(); {
		if got := rows(b, dir, false); len(got) != len(files) {
			b.Fatalf("%d are listed", len(got))
		}
	}
}
