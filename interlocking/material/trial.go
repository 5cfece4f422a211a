package material

import (
	"slices"
	"strconv"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/interlocking/sim"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// mostTold bounds the refusals and the mistakes that explain a failure. The later ones mostly follow from those.
const mostTold = 3

// Trial is what has come of playing a lesson without a pupil.
type Trial struct {
	// Failures say why the demonstration does not pass, and Warnings what else its author should know.
	Failures, Warnings []string
	// Took is the demonstration's railway time.
	Took layouts.Tick
}

// Failed reports whether the demonstration does not pass.
func (t *Trial) Failed() bool { return t.Failures != nil }

// Try plays a lesson's demonstration, and then lets its time run out with nobody at the panel.
func Try(l *lesson.Lesson, phrases *wording.Phrases) (*Trial, error) {
	t, err := demonstrate(l, phrases)
	if err != nil || t.Failed() {
		return t, err
	}
	idle, err := passesByWaiting(l, phrases)
	if idle {
		t.Warnings = append(t.Warnings, at(l, "")+phrases.Say("check.idle"))
	}
	return t, err
}

func demonstrate(l *lesson.Lesson, phrases *wording.Phrases) (*Trial, error) {
	s, err := shift.StartLesson(l, lesson.Demo, phrases)
	if err != nil {
		return nil, err
	}
	watch := watchFaults(s.Session, l)
	s.Demonstrate(func(string) {})
	t := &Trial{Took: s.Sim().Now() - s.Began()}
	findings := slices.Clone(watch.refusals)
	for _, m := range s.Verdict().Mistakes[:min(len(s.Verdict().Mistakes), mostTold)] {
		findings = append(findings, m.At.Clock()+" "+m.What(phrases)+".")
	}
	if outcome := s.Tutor.Outcome(); outcome != lesson.Passed {
		if step := s.Tutor.Step(); step < len(l.Steps) {
			findings = append(findings, phrases.Say("check.step-open", strconv.Itoa(step+1), l.Steps[step].Done))
		}
		t.Failures = slices.Concat(findings, []string{phrases.Say(wording.Key("outcome." + outcome))})
		return t, nil
	}
	for _, m := range s.Verdict().Mistakes {
		t.Warnings = append(t.Warnings, at(l, "")+phrases.Say("check.mistake", m.At.Clock(), m.What(phrases)))
	}
	for _, f := range watch.unmet() {
		key := wording.Key("check.never-strikes")
		if f.struck {
			key = "check.nobody-meets"
		}
		t.Warnings = append(t.Warnings, at(l, f.command)+phrases.Say(key, f.command))
	}
	return t, nil
}

func passesByWaiting(l *lesson.Lesson, phrases *wording.Phrases) (bool, error) {
	s, err := shift.StartLesson(l, lesson.Exam, phrases)
	if err != nil {
		return false, err
	}
	for s.Tutor.Outcome() == lesson.Running && !slices.ContainsFunc(s.Referee.Mistakes(), lesson.Mistake.Serious) {
		s.Step()
	}
	return s.Tutor.Outcome() == lesson.Passed, nil
}

// at starts a message with the lesson's file, if it has one, and the line of a command in it.
func at(l *lesson.Lesson, command string) string {
	pos := source.Pos{File: l.Source.Name}
	if pos.File == "" {
		return ""
	}
	if before, _, found := strings.Cut(l.Source.Text, command); found && command != "" {
		pos.Line = 1 + strings.Count(before, "\n")
	}
	return source.Printable(pos.String()) + ": "
}

// stagedFault is a `fault` command of a lesson. It is met once the dispatcher has had cause to suspect it.
type stagedFault struct {
	command     string
	breaks      []field.Fault
	struck, met bool
}

// faultWatch follows a demonstration.
type faultWatch struct {
	session  *script.Session
	staged   []*stagedFault
	refusals []string
}

func watchFaults(session *script.Session, l *lesson.Lesson) *faultWatch {
	w := &faultWatch{session: session}
	stage := func(commands []string) {
		for _, command := range commands {
			if st := session.Outline(command); st.Breaks != nil {
				w.staged = append(w.staged, &stagedFault{command: command, breaks: st.Breaks})
			}
		}
	}
	stage(l.Setup)
	// What the setup has broken and mended again only sets the scene.
	if _, repaired := session.Sim.Field.FaultCount(); repaired > 0 {
		w.staged = slices.DeleteFunc(w.staged, func(f *stagedFault) bool {
			timed := strings.Contains(f.command, " at ") || strings.Contains(f.command, " in ")
			return !timed && !slices.ContainsFunc(f.breaks, session.Sim.Field.Has)
		})
	}
	for _, step := range l.Steps {
		stage(step.Cue)
	}
	session.Watchers = append(session.Watchers, w)
	w.look()
	return w
}

func (w *faultWatch) unmet() []*stagedFault {
	return slices.DeleteFunc(slices.Clone(w.staged), func(f *stagedFault) bool { return f.met })
}

func (w *faultWatch) look() {
	railway := w.session.Sim
	for _, f := range w.staged {
		if f.met || !slices.ContainsFunc(f.breaks, railway.Field.Has) {
			continue
		}
		// Points that fail show the same, whatever is the matter with them.
		isIt := func(other field.Fault) bool {
			return slices.Contains(f.breaks, other) || other.Points != nil && other.Points == f.breaks[0].Points
		}
		found := func(r *sim.Report) bool { return slices.ContainsFunc(r.Found, isIt) }
		f.struck, f.met = true, w.session.Suspects(isIt) || slices.ContainsFunc(railway.Reports(), found)
	}
}

func (w *faultWatch) Acted(st script.Statement, refusal interlocking.Reason) {
	if refusal.Given() && len(w.refusals) < mostTold {
		why := w.session.Phrases.Say("script.refused", st.Text, w.session.Phrases.Reason(refusal))
		w.refusals = append(w.refusals, w.session.Sim.Now().Clock()+" "+why+".")
	}
	for _, f := range w.staged {
		// A panel lamp is mended without a report.
		f.met = f.met || f.struck && st.Role != script.Instructor && st.Verb == "replace" && !slices.ContainsFunc(f.breaks, w.session.Sim.Field.Has)
	}
	w.look()
}

func (*faultWatch) Happened(interlocking.Event) {}

func (w *faultWatch) Ticked() {
	if w.session.Sim.Now()%layouts.Second == 0 {
		w.look()
	}
}
