// Package coach says what to do next, and by which keys.
package coach

import (
	"cmp"
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/run"
	"tco/panel/internal/tableau"
	"tco/panel/internal/ui"
)

// Hint suggests what to do next, in words and by pointing at a button.
type Hint struct {
	Text   string
	Choice interlocking.Choice
	Target tableau.Target
	// Command is what it comes to in the script language, where it has no keys to list. It is never shown.
	Command string
}

// coach works out the hint for one screen.
type coach struct {
	viewer  *run.Viewer
	outside bool
}

// For returns the hint for a viewer, who may have the view outside open.
func For(viewer *run.Viewer, outside bool) Hint {
	m, f := &coach{viewer, outside}, viewer.Frame()
	switch {
	case !f.May(run.UseAids):
		return Hint{}
	case f.Replay:
		return Hint{Text: m.viewer.Say("hint.replay")}
	case f.InMode(lesson.Demo) && !f.Lesson.HandedOver:
		return m.demonstrationHint()
	case !f.May(run.Work):
		return Hint{Text: m.viewer.Say(ui.If[wording.Key](f.Offers(run.Work), "hint.held", "hint.watching"))}
	case f.Help.Shown() == script.HintsOff:
		return Hint{}
	case f.Help.Shown() == script.HintOnRequest:
		return Hint{Text: m.viewer.Say("hint.on-request")}
	case f.WorksOutside():
		return m.outsideHint()
	}
	return m.workingHint()
}

// workingHint puts danger first, then the telephone, then a lesson's own way, and then whatever else the procedures ask.
func (m *coach) workingHint() Hint {
	f := m.viewer.Frame()
	counsel, lessonRuns, step := f.Counsel, false, lesson.Step{}
	if f.Lesson != nil {
		step, lessonRuns = f.Lesson.Present()
	}
	if f.ExpertDispatcher || counsel != nil && counsel.Routine && f.AutoDispatcher {
		counsel = nil
	}
	switch ownWay := lessonRuns && !step.Expert; {
	case counsel != nil && (counsel.Danger && counsel.Owed || f.Telephone.Dictated.Given()):
		return m.reasoned(counsel)
	case len(f.Ringing) > 0 && f.Selection.Choice == "" && !f.AutoDispatcher:
		key := ui.If[wording.Key](m.givesKeys(), "hint.telephone", "hint.telephone-goal")
		return Hint{Text: m.viewer.Say(key, m.viewer.Phrases().Ref(f.Ringing[0].From))}
	case ownWay && f.Lesson.Next.Request != nil && counsel != nil && counsel.Duty == "unremind": // it would bar the lesson's route
		return m.reasoned(counsel)
	case ownWay && f.Lesson.HasNext && f.Help.Shown() == script.HintGoal:
		return Hint{Text: m.viewer.Say("hint.step-goal")}
	case ownWay && f.Lesson.HasNext:
		return m.wayTo(f.Lesson.Next)
	case ownWay && counsel != nil && (counsel.Within > 0 || counsel.Resumes && (counsel.Statement.Request == nil || !f.Lesson.Waits)):
		return m.reasoned(counsel)
	case ownWay && f.Selection.Choice == "":
		return Hint{Text: m.viewer.Say(ui.If[wording.Key](f.Pace.Paused, "hint.paused", "hint.lesson-wait"))}
	case counsel != nil && (f.Unsettled || f.Help.Shown() == script.HintGoal || !isPlainTraffic(counsel)):
		return m.reasoned(counsel)
	case f.Unsettled && f.Selection.Choice == "":
		return Hint{Text: m.viewer.Say("hint.storing-wait")}
	}
	if f.Lesson != nil && f.Lesson.Routine.Delegated && f.Selection.Choice == "" {
		return Hint{Text: m.viewer.Say("hint.routine")}
	}
	return m.trafficHint()
}

// isPlainTraffic reports whether a step is routine that trafficHint words as well: a route, or one of the post's own duties.
func isPlainTraffic(a *script.Advice) bool {
	return a.Routine && (a.Statement.Request != nil || a.Duty == "own") && a.Subject.Kind != interlocking.APoints
}

func (m *coach) givesKeys() bool { return m.viewer.Frame().Help.Shown() == script.HintKeys }

// reasoned gives the reason, then the goal, and then the keys if those may be given.
func (m *coach) reasoned(a *script.Advice) Hint {
	language := m.viewer.Phrases().Language
	goal := a.Why.In(language) + ". " + a.Goal.In(language) + ". "
	if !m.givesKeys() {
		return Hint{Text: goal + m.viewer.Say("hint.fuller")}
	}
	h := m.wayTo(a.Statement)
	h.Text = goal + h.Text
	return h
}

// demonstrationHint points at the next press, and says what a person would do for it.
func (m *coach) demonstrationHint() Hint {
	f := m.viewer.Frame()
	switch {
	case f.Telling != nil && f.Offers(run.Rewind):
		return Hint{Text: m.viewer.Say("lectern.hint")}
	case f.Lesson.HasNext:
	case !f.Offers(run.ControlClock):
		return Hint{Text: m.viewer.Say("hint.demo-watched")}
	default:
		return Hint{Text: m.viewer.Say(ui.If[wording.Key](f.Lesson.ByExpert() && f.Offers(run.Rewind), "hint.drill-demo", "hint.demo"))}
	}
	next := f.Lesson.Next
	h := Hint{Text: m.viewer.Say("hint.demo-next", m.wayTo(next).Text), Choice: next.Choice, Target: TargetOf(next.About, f.Selection)}
	if !f.Offers(run.ControlClock) {
		h.Text = m.wayTo(next).Text
	}
	if why := f.Lesson.Why; why != nil {
		language := m.viewer.Phrases().Language
		h.Text = why.Why.In(language) + ". " + why.Goal.In(language) + ". " + m.wayTo(why.Statement).Text
	}
	return h
}

func (m *coach) trafficHint() Hint {
	f := m.viewer.Frame()
	a := f.Advice
	switch {
	case m.givesKeys() || f.AutoDispatcher:
	case f.Due != nil:
		return Hint{Text: m.viewer.Say("hint.control-goal", f.Due.Control.Name) + " " + m.viewer.Say("hint.fuller")}
	case a != nil && !a.Obstacle.Given():
		route := m.viewer.Say("hint.route", a.From.Name, m.viewer.Phrases().Ref(interlocking.TrackRef(a.To)), m.viewer.Say("hint.fuller"))
		return Hint{Text: m.viewer.Say("hint.train", string(a.Train), a.Bound, route)}
	}
	if job := f.Due; job != nil && !f.AutoDispatcher && f.Selection.Choice == "" {
		return Hint{
			Text:    m.controlHint(job.Control),
			Target:  tableau.Target{Control: ui.If(job.Control.Spoken, nil, job.Control)},
			Command: script.MoveText(job.ControlPosition),
		}
	}
	if a != nil && !f.AutoDispatcher && !a.Obstacle.Given() {
		if h, ok := m.routeHint(a.Request); ok {
			if f.Dots[a.From.ID] != "" && f.Selection.From == nil {
				return Hint{Text: m.viewer.Say("hint.turn-back", a.From.Name), Choice: interlocking.Herr, Target: tableau.Target{Signal: a.From}}
			}
			h.Text = m.viewer.Say("hint.train", string(a.Train), a.Bound, h.Text)
			return h
		}
	}
	switch {
	case f.Selection.Choice != "" && m.givesKeys():
		return m.selectionHint()
	case m.outside:
		return Hint{Text: m.viewer.Say("hint.outside")}
	case f.AutoDispatcher:
		return Hint{Text: m.viewer.Say("hint.automatic")}
	case m.viewer.Frame().Pace.Paused:
		return Hint{Text: m.viewer.Say("hint.paused")}
	case a != nil:
		return Hint{Text: m.viewer.Say("hint.train-waits", string(a.Train), a.From.Name, m.viewer.Phrases().Reason(a.Obstacle))}
	}
	return Hint{Text: m.viewer.Say(ui.If[wording.Key](len(f.Expected) == 0, "hint.no-trains", "hint.quiet"))}
}

// routeHint gives the keys that are left for a route, if the buttons pressed so far are on the way to it.
func (m *coach) routeHint(q interlocking.Request) (Hint, bool) {
	selection, choice := m.viewer.Frame().Selection, interlocking.Choice(q.Mode)
	end, endKeys := endButton(q)
	keys := []string{strings.ToLower(string(choice[:1])), q.From.Name + " Enter"}
	if q.Call != interlocking.NoCall {
		keys = append(keys, strings.ToLower(string(q.Call[:1])))
	}
	keys = append(keys, endKeys)
	if m.viewer.Frame().Style == layouts.AR {
		return m.layingHint(q, keys[:2])
	}
	h := Hint{Target: tableau.Target{Signal: q.From}}
	switch {
	case selection.Choice == "":
		h.Choice = choice
	case selection.Choice != choice || selection.From != nil && selection.From != q.From:
		return h, false
	case selection.From == nil:
		keys = keys[1:]
	case q.Call != interlocking.NoCall && selection.Call == interlocking.NoCall:
		keys, h.Target = keys[2:], tableau.Target{Pair: selection.Pair(), Call: q.Call}
	default:
		keys, h.Target = keys[len(keys)-1:], end
	}
	h.Text = m.keysHint(q, end, keys)
	return h, true
}

// layingHint is routeHint for an AR panel: first the points, and then the knob.
func (m *coach) layingHint(q interlocking.Request, knobKeys []string) (Hint, bool) {
	h, paths := Hint{Target: tableau.Target{Signal: q.From}}, layouts.RoutesBetween(q.From, q.To)
	if paths == nil {
		return h, false
	}
	var keys []string
	for _, need := range paths[0].Points {
		if p := need.Points; p.Working == layouts.Central && cmp.Or(m.viewer.Frame().Keys[p.ID], m.viewer.Frame().Detected[p.ID]) != need.Lie {
			keys = append(keys, "w "+p.Name+need.Lie.String())
			if len(keys) == 1 {
				h.Target = tableau.Target{Points: p}
			}
		}
	}
	if m.viewer.Frame().Selection.Choice == interlocking.Choice(q.Mode) {
		knobKeys = knobKeys[1:]
	}
	h.Text = m.keysHint(q, tableau.Target{}, append(keys, knobKeys...))
	return h, true
}

// endButton chooses the quickest end button to type: a short track name, else a signal on the track.
func endButton(q interlocking.Request) (tableau.Target, string) {
	const short = 3
	if d := q.From.Faces; len(q.To.Name) > short {
		for _, side := range []layouts.Direction{d.Opposite(), d} {
			if s := q.To.End(side).Signal(side); s != nil && s.Kind == layouts.Controlled {
				return tableau.Target{Signal: s}, s.Name + " Enter"
			}
		}
	}
	return tableau.Target{Track: q.To}, "t " + q.To.Name + " Enter"
}

// selectionHint says what can follow the buttons pressed so far.
func (m *coach) selectionHint() Hint {
	switch selection := m.viewer.Frame().Selection; {
	case m.viewer.Frame().Style.HasKnobs() && selection.From == nil:
		return Hint{Text: m.viewer.Say("hint.knob", Gestures[selection.Choice])}
	case selection.Choice == interlocking.Herr:
		return Hint{Text: m.viewer.Say("hint.herr")}
	case selection.From == nil:
		return Hint{Text: m.viewer.Say("hint.signal", string(selection.Choice))}
	default:
		var names []string
		for _, t := range selection.Ends() {
			names = append(names, t.Name)
		}
		slices.Sort(names)
		key := ui.If[wording.Key](selection.Pair() != nil && selection.Call == interlocking.NoCall, "hint.call-or-end", "hint.end")
		return Hint{Text: m.viewer.Say(key, selection.From.Name, strings.Join(names, ", "))}
	}
}

func (m *coach) keysHint(q interlocking.Request, end tableau.Target, keys []string) string {
	to := interlocking.TrackRef(q.To)
	if end.Signal != nil {
		to = interlocking.Label(end.Signal.Name)
	}
	return m.viewer.Say("hint.route", q.From.Name, m.viewer.Phrases().Ref(to), m.pressHint(keys...))
}

// pressHint keeps a run of keys on one line.
func (m *coach) pressHint(keys ...string) string {
	return strings.ReplaceAll(m.viewer.Say("hint.press")+"  "+strings.Join(keys, "  "), " ", ui.NoBreak)
}

// krukjeName returns what to type for a krukje command. To put one back, that is the side to which it is turned.
func (m *coach) krukjeName(st script.Statement) string {
	f := m.viewer.Frame()
	krukjes, turned := &f.Layout.Krukjes, layouts.ControlPosition{Control: st.Control, Position: f.Positions[st.Control.ID]}
	if at := slices.Index(krukjes.All, turned); at >= 0 {
		return krukjes.List()[at]
	}
	return strings.Fields(st.Text)[1]
}
