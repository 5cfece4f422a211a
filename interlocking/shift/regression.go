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
	var (
		page    scriptPage
		writers []*scriptWriter
	)
	opening, err := s.Retrace(func(session *script.Session) { writers = append(writers, page.follow(session)) })
	if err != nil {
		return "", err
	}
	for _, w := range writers {
		w.catchUp()
		w.expect(states(w.session))
	}
	return "# Recorded at the panel. The expectations are what happened; check them against the rules.\n" +
		opening + "\n" + page.text.String(), nil
}

// Retrace plays the run so far on a railway of its own, and returns the command that opens that.
// Watch is given the session of each post before anything happens in it.
func (s *Shift) Retrace(watch func(*script.Session)) (opening string, err error) {
	_, err = s.rerun(s.Sim().Now(), s.startsUntil(s.Sim().Now(), watch)...)
	if r := s.Sim().Layout.Railway; r != nil {
		return "railway " + source.Quote(r.Path()), err
	}
	return s.opening.command, err
}

// scriptPage is the text that all posts write on. Addressed is the post that its lines are for now.
type scriptPage struct {
	text      strings.Builder
	written   layouts.Tick
	addressed *script.Session
}

type scriptWriter struct {
	*scriptPage
	session *script.Session
	// expected holds the last state written of each thing, and before all states as they were before the present action.
	expected map[string]string
	before   []state
}

// state is a condition that holds, cut into its subject and the rest.
type state struct{ thing, is string }

func (p *scriptPage) follow(session *script.Session) *scriptWriter {
	w := &scriptWriter{scriptPage: p, session: session, expected: map[string]string{}}
	session.Watchers, session.BeforeAction = append(session.Watchers, w), func() { w.before = states(session) }
	if p.addressed == nil {
		p.addressed, p.written = session, session.Sim.Now()
		p.text.WriteString("time " + p.written.Clock() + "\n")
	}
	for _, s := range states(session) {
		w.expected[s.thing] = s.is
	}
	return w
}

func (w *scriptWriter) catchUp() {
	if now := w.session.Sim.Now(); now > w.written {
		w.text.WriteString("wait " + (now - w.written).String() + "\n")
		w.written = now
	}
	if w.addressed != w.session {
		w.addressed = w.session
		w.text.WriteString("post " + source.Quote(w.session.Sim.Layout.Name) + "\n")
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
		lies := either(lie == layouts.NoLie, "halfway", lie.String())
		all = append(all, state{"points " + source.Quote(p.Name), either(s.Field.Moving(p), "moving", lies)})
	}
	for _, t := range s.Layout.Tracks.All {
		all = append(all, state{"track " + source.Quote(t.Name), either(s.Logic.Occupied(t.Sections...), "occupied", "clear")})
	}
	for _, c := range s.Layout.Crossings.All {
		all = append(all, state{"crossing " + source.Quote(c.Name), either(s.Field.Crossing(c).Warning(), "warning", "idle")})
	}
	for _, j := range s.Journeys() {
		if j.Entered > 0 {
			is := either(j.Train.Gone(), "gone", either(j.Train.Running(), "running", "standing"))
			all = append(all, state{"train " + source.Quote(string(j.ID)), is})
		}
	}
	return all
}
