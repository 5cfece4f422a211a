package shift

import (
	"strings"

	"tco/interlocking"
	"tco/interlocking/script"
	"tco/layouts"
	"tco/layouts/source"
)

// Regression writes the run so far as a script with expectations: each refusal,
// and before each action and at the end whatever has changed since the last.
func (s *Shift) Regression() (string, error) {
	w := &scriptWriter{expected: map[string]string{}}
	opening, err := s.Retrace(w.watch)
	if err != nil {
		return "", err
	}
	w.catchUp()
	w.expect(states(w.session))
	return "# Recorded at the panel. The expectations are what happened; check them against the rules.\n" +
		opening + "\n" + w.text.String(), nil
}

// Retrace plays the run so far on a railway of its own, and returns the `layout` command that opens that.
// Watch is given the session before anything happens in it.
func (s *Shift) Retrace(watch func(*script.Session)) (opening string, err error) {
	_, err = s.rerun(s.Sim().Now(), s.shelf.Sealed(), s.recorder.pastUntil(s.Sim().Now()), watch)
	return s.opening.command, err
}

type scriptWriter struct {
	session *script.Session
	text    strings.Builder
	written layouts.Tick
	// expected holds the last state written of each thing, and before all states as they were before the present action.
	expected map[string]string
	before   []state
}

// state is a condition that holds, cut into its subject and the rest.
type state struct{ thing, is string }

func (w *scriptWriter) watch(session *script.Session) {
	w.session, w.written, session.Watchers = session, session.Sim.Now(), append(session.Watchers, w)
	session.BeforeAction = func() { w.before = states(session) }
	w.text.WriteString("time " + w.written.Clock() + "\n")
	for _, s := range states(session) {
		w.expected[s.thing] = s.is
	}
}

func (w *scriptWriter) catchUp() {
	if now := w.session.Sim.Now(); now > w.written {
		w.text.WriteString("wait " + (now - w.written).String() + "\n")
		w.written = now
	}
}

func (w *scriptWriter) expect(states []state) {
	for _, s := range states {
		if w.expected[s.thing] != s.is {
			w.expected[s.thing] = s.is
			w.text.WriteString("expect " + s.thing + " " + s.is + "\n")
		}
	}
}

func (w *scriptWriter) Acted(st script.Statement, refusal interlocking.Reason) {
	w.catchUp()
	w.expect(w.before)
	if refusal.Given() {
		st.Text = "expect refused " + st.Text + " because " + string(refusal.Cause)
	}
	w.text.WriteString(st.Text + "\n")
}

func (*scriptWriter) Happened(interlocking.Event) {}

func (*scriptWriter) Ticked() {}

func states(session *script.Session) (all []state) {
	s := session.Sim
	either := func(when bool, then, otherwise string) string {
		if when {
			return then
		}
		return otherwise
	}
	for _, signal := range s.Layout.Signals.All {
		if name := source.Quote(signal.Name); signal.Kind == layouts.Controlled || signal.Kind == layouts.Worked {
			route, _ := s.Logic.RouteFrom(signal)
			all = append(all, state{"route " + name, string(route)}, state{"signal " + name, s.Field.Aspect(signal).String()})
		}
	}
	for _, p := range s.Layout.Points.All {
		lie := s.Field.Blades(p)
		all = append(all, state{"points " + source.Quote(p.Name), either(s.Field.Moving(p), "moving", either(lie == layouts.NoLie, "halfway", lie.String()))})
	}
	for _, t := range s.Layout.Tracks.All {
		all = append(all, state{"track " + source.Quote(t.Name), either(s.Logic.Occupied(t.Sections...), "occupied", "clear")})
	}
	for _, c := range s.Layout.Crossings.All {
		all = append(all, state{"crossing " + source.Quote(c.Name), either(s.Field.Crossing(c).Warning(), "warning", "idle")})
	}
	for _, j := range s.Journeys() {
		if j.Entered > 0 {
			all = append(all, state{"train " + source.Quote(string(j.ID)), either(j.Train.Gone(), "gone", either(j.Train.Running(), "running", "standing"))})
		}
	}
	return all
}
