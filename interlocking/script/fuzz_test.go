package script_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode"

	"tco/interlocking/lesson"
	"tco/interlocking/timetable"
	"tco/layouts"
	"tco/layouts/source"
)

// mustBePrintable fails if an error could steer a terminal.
func mustBePrintable(t *testing.T, err error) {
	t.Helper()
	if err != nil && strings.ContainsFunc(err.Error(), func(r rune) bool { return r != '\n' && unicode.IsControl(r) }) {
		t.Errorf("the message has a control character: %q", err)
	}
}

func seedWithFile(f *testing.F, path string) {
	text, err := os.ReadFile(path)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(string(text))
}

func writeTemp(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "fuzz.toml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// FuzzCommand also checks that a command, written out again for the journal, still reads the same.
func FuzzCommand(f *testing.F) {
	for _, line := range []string{
		"route NORM 308 322 STOP", `train "a b" toward 122 length 80 stop track 3 30s reverse for Breda`,
		"fault power Willemsdorp battery 5s silent in 2s",
		"expect not lamp points 265 - red flashing and train 1 head past km 15,4", "call shunter crank 265 LL", "occupy before 232 km 19.0",
		"expect refused key 265 − because no-key", "note \x1b[2J", "inspect section track a km 16.4", "call technician signal 280",
	} {
		f.Add(line)
	}
	l := open(f).Sim.Layout
	f.Fuzz(func(t *testing.T, line string) {
		s := newSession()
		s.Open(l, l.Styles[0])
		s.Print = func(line string) { mustBePrintable(t, errors.New(line)) }
		s.Complete(line)
		st, err := s.Parse(line)
		if mustBePrintable(t, err); err != nil || st.Wait > layouts.Minute {
			return
		}
		if again, err := s.Parse(st.Text); err != nil || again.Text != st.Text {
			t.Errorf("%q is recorded as %q, which reads as %q: %v", line, st.Text, again.Text, err)
		}
		mustBePrintable(t, s.Do(st))
		s.Step()
	})
}

func FuzzLayout(f *testing.F) {
	seedWithFile(f, "../../layouts/testdata/loop.toml")
	seedWithFile(f, "../../layouts/testdata/apparatus.toml")
	f.Fuzz(func(t *testing.T, text string) {
		l, err := layouts.Load(writeTemp(t, text))
		if mustBePrintable(t, err); err != nil {
			return
		}
		s := newSession()
		s.Open(l, l.Styles[0])
		for _, r := range l.Routes[:min(len(l.Routes), 8)] {
			mustBePrintable(t, s.Exec("train "+source.Quote(r.Name)+" before "+source.Quote(r.From.Name)))
			mustBePrintable(t, s.Exec("route NORM "+source.Quote(r.From.Name)+" track "+source.Quote(r.To.Name)))
		}
		mustBePrintable(t, s.Exec("wait 30s"))
	})
}

func FuzzTimetable(f *testing.F) {
	seedWithFile(f, "../../assets/timetables/lage-zwaluwe/weekday.toml")
	seedWithFile(f, "../timetable/testdata/morning.csv")
	l := open(f).Sim.Layout
	f.Fuzz(func(t *testing.T, text string) {
		for _, name := range []string{"fuzz.toml", "fuzz.csv"} {
			_, err := timetable.Parse(source.File{Name: name, Text: text}, l)
			mustBePrintable(t, err)
		}
	})
}

func FuzzLesson(f *testing.F) {
	seedWithFile(f, "../../assets/lessons/first-route.toml")
	f.Fuzz(func(t *testing.T, text string) {
		_, err := lesson.Load(writeTemp(t, text))
		mustBePrintable(t, err)
	})
}
