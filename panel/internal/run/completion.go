package run

import (
	"slices"
	"strings"

	"tco/interlocking/script"
)

// Complete returns the lines that a half-typed one can become, without the commands that the viewer may not give.
func (v *Viewer) Complete(line string) (lines []string) {
	v.do(func(r *railway) {
		session := r.shift.Session
		lines = session.Complete(line)
		// Later words are names, which make no difference to who may give it.
		if rest := strings.TrimPrefix(strings.ToLower(line), "show "); !strings.Contains(rest, " ") {
			lines = slices.DeleteFunc(lines, func(words string) bool { return !v.mayBegin(session.Outline(words), r.situation()) })
		}
	})
	return lines
}

// mayBegin reports whether the outline of a statement can become one that the viewer may give.
func (v *Viewer) mayBegin(st script.Statement, now situation) bool {
	needed := neededFor(st)
	if st.Text == "wait" { // which looks like a question until it has a duration
		needed = Work | ControlClock
	}
	return denial(v.granted, now.running(), needed) == "" && !v.barred(st)
}
