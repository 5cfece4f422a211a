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
	confined := v.granted&Confined != 0
	if confined {
		own := session.Library
		session.Library = noFiles{v.notPermitted()}
		defer func() { session.Library = own }()
	}
	st, err := session.Parse(line)
	starts := func(prefix string) bool {
		return strings.HasPrefix(strings.TrimPrefix(strings.ToLower(st.Text), "try "), prefix)
	}
	switch {
	case err != nil:
		return st, err
	case starts("actor "), starts("expect refused actor "): // or one could sign for another
		return st, v.notPermitted()
	case confined && st.Text != "" && (starts("hints ") || !st.IsAction() && !slices.ContainsFunc(harmlessQuestions, starts)):
		return st, v.notPermitted()
	}
	return st, nil
}

// withoutPaths keeps a failure's text, which names a file, from a confined viewer.
func (v *Viewer) withoutPaths(failure error) error {
	if failure != nil && v.granted&Confined != 0 {
		return errors.New(v.Say("class.tell-instructor"))
	}
	return failure
}
