package run

import (
	"errors"
	"slices"
	"strings"

	"tco/interlocking/script"
	"tco/interlocking/timetable"
	"tco/layouts"
)

// noFiles is the library of a viewer who must not learn what is on this machine, even from an error.
type noFiles struct{ refusal error }

func (l noFiles) Layout(string) (*layouts.Layout, string, error) { return nil, "", l.refusal }

func (l noFiles) Timetable(string, *layouts.Layout) (*timetable.Timetable, string, error) {
	return nil, "", l.refusal
}

// Confined reports whether the viewer gets the panel and nothing else.
func (f *Frame) Confined() bool { return f.granted&Confined != 0 }

func (v *Viewer) notPermitted() error { return errors.New(v.Say("status.not-permitted")) }

// harmlessQuestions start the questions that cannot tell which faults there are.
var harmlessQuestions = []string{"why ", "inspect ", "show advice", "show events"}

// parse reads a line, and refuses what no permission covers.
func (v *Viewer) parse(session *script.Session, line string) (script.Statement, error) {
	if v.granted&Confined != 0 {
		own := session.Library
		session.Library = noFiles{v.notPermitted()}
		defer func() { session.Library = own }()
	}
	st, err := session.Parse(line)
	if err == nil && v.barred(st) {
		err = v.notPermitted()
	}
	return st, err
}

// barred takes a statement, or the outline of one.
func (v *Viewer) barred(st script.Statement) bool {
	text := strings.TrimPrefix(strings.ToLower(st.Text), "try ") + " "
	starts := func(prefix string) bool { return strings.HasPrefix(text, prefix) }
	if starts("actor ") || starts("expect refused actor ") { // or one could sign for another
		return true
	}
	harmless := slices.ContainsFunc(harmlessQuestions, starts) || text == "show "
	return v.granted&Confined != 0 && st.Text != "" && (starts("hints ") || !st.IsAction() && !harmless)
}

// withoutPaths keeps a failure's text, which names a file, from a confined viewer.
func (v *Viewer) withoutPaths(failure error) error {
	if failure != nil && v.granted&Confined != 0 {
		return errors.New(v.Say("class.tell-instructor"))
	}
	return failure
}
