package panel

import (
	"cmp"
	"slices"
	"strings"

	"tco/interlocking"
	"tco/interlocking/field"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/run"
	"tco/panel/internal/tableau"
	"tco/panel/internal/ui"
)

// hint suggests what to do next, in words and by pointing at a button.
type hint struct {
	text   string
	choice interlocking.Choice
	target tableau.Target
}

// coach works out the hint for one screen.
type coach struct {
	viewer *run.Viewer
	doing  activity
}

func (m *coach) hint() hint {
	f := m.viewer.Frame()
	switch {
	case m.doing.typing != noEntry:
		return hint{text: m.entryHint(), target: m.doing.suggested}
	case m.doing.picking != nothing:
		return hint{text: m.viewer.Say(wording.Key(m.doing.picking))}
	case m.doing.inspecting:
		return hint{text: m.viewer.Say("hint.inspecting")}
	case !f.May(run.UseAids):
		return hint{}
	case f.Replay:
		return hint{text: m.viewer.Say("hint.replay")}
	case f.InMode(lesson.Demo) && f.Lesson.HasNext:
		next := f.Lesson.Next
		return hint{m.viewer.Say("hint.demo-next", next.Text), next.Choice, targetOf(next.About, f.Selection)}
	case f.InMode(lesson.Demo):
		return hint{text: m.viewer.Say("hint.demo")}
	case !f.May(run.Work):
		return hint{text: m.viewer.Say("hint.watching")}
	case len(f.Ringing) > 0 && f.Selection.Choice == "" && !f.AutoDispatcher:
		return hint{text: m.viewer.Say("hint.telephone", m.viewer.Phrases().Ref(f.Ringing[0].From))}
	case f.Lesson != nil && f.Lesson.HasNext:
		return m.lessonHint(f.Lesson.Next)
	case f.Lesson != nil && f.Lesson.Outcome == lesson.Running && f.Selection.Choice == "":
		return hint{text: m.viewer.Say(pick[wording.Key](m.viewer.Frame().Pace.Paused, "hint.paused", "hint.lesson-wait"))}
	}
	return m.trafficHint()
}

func (m *coach) entryHint() string {
	return m.viewer.Say("hint.entry", wording.Capital(m.viewer.Say(wording.Key(m.doing.typing))), m.doing.typed, m.doing.matches)
}

func (m *coach) trafficHint() hint {
	f := m.viewer.Frame()
	a := f.Advice
	if job := f.Due; job != nil && !f.AutoDispatcher && f.Selection.Choice == "" {
		if job.Control.Spoken {
			return hint{text: m.viewer.Say("hint.call", m.viewer.Say("menu.requests"), script.MoveText(job.ControlPosition))}
		}
		return hint{text: m.controlHint(job.Control, script.MoveText(job.ControlPosition)), target: tableau.Target{Control: job.Control}}
	}
	if a != nil && !f.AutoDispatcher && !a.Obstacle.Given() {
		if h, ok := m.routeHint(a.Request); ok {
			if f.Dots[a.From.ID] != "" && f.Selection.From == nil {
				return hint{text: m.viewer.Say("hint.turn-back", a.From.Name), choice: interlocking.Herr, target: tableau.Target{Signal: a.From}}
			}
			h.text = m.viewer.Say("hint.train", string(a.Train), a.Bound, h.text)
			return h
		}
	}
	switch {
	case f.Selection.Choice != "":
		return m.selectionHint()
	case m.doing.outside:
		return hint{text: m.viewer.Say("hint.outside")}
	case f.AutoDispatcher:
		return hint{text: m.viewer.Say("hint.automatic")}
	case m.viewer.Frame().Pace.Paused:
		return hint{text: m.viewer.Say("hint.paused")}
	case a != nil:
		return hint{text: m.viewer.Say("hint.train-waits", string(a.Train), a.From.Name, m.viewer.Phrases().Reason(a.Obstacle))}
	}
	return hint{text: m.viewer.Say(pick[wording.Key](len(f.Expected) == 0, "hint.no-trains", "hint.quiet"))}
}

// routeHint gives the keys that are left for a route, if the buttons pressed so far are on the way to it.
func (m *coach) routeHint(q interlocking.Request) (hint, bool) {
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
	h := hint{target: tableau.Target{Signal: q.From}}
	switch {
	case selection.Choice == "":
		h.choice = choice
	case selection.Choice != choice || selection.From != nil && selection.From != q.From:
		return h, false
	case selection.From == nil:
		keys = keys[1:]
	case q.Call != interlocking.NoCall && selection.Call == interlocking.NoCall:
		keys, h.target = keys[2:], tableau.Target{Pair: selection.Pair(), Call: q.Call}
	default:
		keys, h.target = keys[len(keys)-1:], end
	}
	h.text = m.keysHint(q, end, keys)
	return h, true
}

// layingHint is routeHint for an AR panel: first the points, and then the knob.
func (m *coach) layingHint(q interlocking.Request, knobKeys []string) (hint, bool) {
	h, paths := hint{target: tableau.Target{Signal: q.From}}, layouts.RoutesBetween(q.From, q.To)
	if paths == nil {
		return h, false
	}
	var keys []string
	for _, need := range paths[0].Points {
		if p := need.Points; p.Working == layouts.Central && cmp.Or(m.viewer.Frame().Keys[p.ID], m.viewer.Frame().Detected[p.ID]) != need.Lie {
			keys = append(keys, "w "+p.Name+need.Lie.String())
			if len(keys) == 1 {
				h.target = tableau.Target{Points: p}
			}
		}
	}
	if m.viewer.Frame().Selection.Choice == interlocking.Choice(q.Mode) {
		knobKeys = knobKeys[1:]
	}
	h.text = m.keysHint(q, noTarget, append(keys, knobKeys...))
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
func (m *coach) selectionHint() hint {
	switch selection := m.viewer.Frame().Selection; {
	case m.viewer.Frame().Style.HasKnobs() && selection.From == nil:
		return hint{text: m.viewer.Say("hint.knob", gestures[selection.Choice])}
	case selection.Choice == interlocking.Herr:
		return hint{text: m.viewer.Say("hint.herr")}
	case selection.From == nil:
		return hint{text: m.viewer.Say("hint.signal", string(selection.Choice))}
	default:
		var names []string
		for _, t := range selection.Ends() {
			names = append(names, t.Name)
		}
		slices.Sort(names)
		key := pick[wording.Key](selection.Pair() != nil && selection.Call == interlocking.NoCall, "hint.call-or-end", "hint.end")
		return hint{text: m.viewer.Say(key, selection.From.Name, strings.Join(names, ", "))}
	}
}

// lessonHint turns the lesson's own next command into keys.
func (m *coach) lessonHint(st script.Statement) hint {
	selection := m.viewer.Frame().Selection
	h := hint{choice: st.Choice, target: targetOf(st.About, selection)}
	words := strings.Fields(st.Text)
	switch verb, last := words[0], words[len(words)-1]; {
	case st.Request != nil:
		if route, ok := m.routeHint(*st.Request); ok {
			route.text = wording.Capital(route.text)
			return route
		}
		return hint{text: m.viewer.Say("hint.start-again")}
	case st.Cancels():
		h.choice = pick(selection.Choice == interlocking.Herr, "", interlocking.Herr)
		h.text = m.viewer.Say("hint.cancel", st.Signal.Name)
	case verb == "key" && strings.ContainsAny(last, "+-"):
		h.text = m.pressHint("w " + st.Points.Name + last)
	case verb == "key":
		h.text = m.viewer.Say("hint.key", st.Points.Name, st.Text)
	case st.Signal != nil && m.viewer.Frame().Style.HasKnobs() && (verb == "press" || verb == "turn"):
		h.choice = cmp.Or(st.Choice, interlocking.Choice(layouts.NORM))
		h.text = m.pressHint(strings.ToLower(string(h.choice[:1])), st.Signal.Name+" Enter")
	case verb == "lever":
		h.text = m.viewer.Say("hint.frame", st.Text, m.pressHint("j "+st.Control.Label+" Enter"))
	case verb == "krukje":
		h.text = m.viewer.Say("hint.frame", st.Text, m.pressHint("u "+m.krukjeName(st)+" Enter"))
	case st.Announcement != nil:
		h.text = m.viewer.Say("hint.silence")
	case st.Role == script.Outside && m.doing.outside && st.Control != nil:
		h.text = m.controlHint(st.Control, st.Text)
	case st.Role == script.Outside && !m.doing.outside:
		h.text = m.viewer.Say("hint.go-outside", st.Text)
	case st.Control != nil && st.Control.Spoken:
		h.text = m.viewer.Say("hint.call", m.viewer.Say("menu.requests"), st.Text)
	case st.Control != nil && verb != "remind":
		h.text = m.controlHint(st.Control, st.Text)
	case verb == "answer":
		h.text = m.viewer.Say("hint.answer")
	case verb == "call" || verb == "order" || verb == "halt" || verb == "drive":
		h.text = m.viewer.Say("hint.call", m.telephonePath(st.Text), st.Text)
	default:
		h.text = m.viewer.Say("hint.command", st.Text)
	}
	return h
}

// telephonePath names the menus that lead to a command.
func (m *coach) telephonePath(command string) string {
	for prefix, key := range map[string]wording.Key{"call technician": "menu.technician", "call shunter": "menu.shunter", "call neighbour": "menu.neighbour"} {
		if strings.HasPrefix(command, prefix) {
			return m.viewer.Say(key)
		}
	}
	if strings.HasPrefix(command, "order") && !strings.HasSuffix(command, string(field.Pass)) {
		return m.viewer.Say("menu.driver") + " › " + m.viewer.Say("menu.order")
	}
	return m.viewer.Say("menu.driver")
}

func (m *coach) keysHint(q interlocking.Request, end tableau.Target, keys []string) string {
	to := interlocking.TrackRef(q.To)
	if end.Signal != nil {
		to = interlocking.Label(end.Signal.Name)
	}
	return m.viewer.Say("hint.route", q.From.Name, m.viewer.Phrases().Ref(to), m.pressHint(keys...))
}

func (m *coach) controlHint(c *layouts.Control, command string) string {
	if c.Shortcut != "" && len(shortcutControls(m.viewer.Frame(), c.Shortcut)) == 1 {
		return m.viewer.Say("hint.shortcut", c.Name, m.pressHint(c.Shortcut))
	}
	return m.viewer.Say("hint.control", c.Name, command)
}

// pressHint keeps a run of keys on one line.
func (m *coach) pressHint(keys ...string) string {
	return strings.ReplaceAll(m.viewer.Say("hint.press")+"  "+strings.Join(keys, "  "), " ", ui.NoBreak)
}

// krukjeName returns what to type for a krukje command. To put one back, that is the side to which it is turned.
func (m *coach) krukjeName(st script.Statement) string {
	krukjes, turned := &m.viewer.Frame().Layout.Krukjes, layouts.ControlPosition{Control: st.Control, Position: m.viewer.Frame().Positions[st.Control.ID]}
	if at := slices.Index(krukjes.All, turned); at >= 0 {
		return krukjes.List()[at]
	}
	return strings.Fields(st.Text)[1]
}
