package recording

import (
	"slices"
	"strconv"
	"strings"

	"tco/interlocking/internal/bilingual"
	"tco/layouts"
)

const (
	// leadIn is how long before the first deed or fault a lesson starts.
	leadIn = layouts.Minute
	// A pupil gets half as long again as the run took, and spareTime; with a fault, repairTime too. All are assumed.
	spareTime, repairTime = 10 * layouts.Minute, 30 * layouts.Minute
	// longestRing is how long the recorded way waits for a call that it answers.
	longestRing = "2m"

	manual = "dispatcher manual"
)

// Draft is a lesson that has not been tried yet.
type Draft struct {
	opening     string
	title, task layouts.Text
	limit       layouts.Tick
	allow       []string
	setup       []string
	steps       []step
}

type step struct {
	goal
	cue, do, remarks []string
	// byComputer is true if the computer was dispatcher for some of it.
	byComputer bool
}

// Draft ends the take. Opening is the run's `layout` command. It reports false if the run has achieved nothing.
// Deeds and faults are put off to a whole grain: seconds read better, and ticks are true to a run that was close.
func (t *Take) Draft(opening string, grain layouts.Tick) (*Draft, bool) {
	begin, later := t.beginning()
	goals := t.goals(begin)
	if goals == nil {
		return nil, false
	}
	d := &Draft{
		opening: opening, title: bilingual.Say("record.title", t.session.Sim.Layout.Title, begin.HourMinute()), task: taskOf(goals),
		setup: t.setup(begin, t.moments[:later]), limit: (t.now()-begin)*3/2 + spareTime,
	}
	if slices.ContainsFunc(t.moments, func(m moment) bool { return m.kind == strike }) {
		d.limit += repairTime
	}
	if tutor := t.tutor(); tutor != nil {
		for _, rule := range tutor.Lesson.Allow {
			d.allow = append(d.allow, string(rule))
		}
	}
	moments := onTheGrain(t.moments[later:], begin, grain)
	d.makeSteps(withCues(goals, moments))
	d.fill(moments, begin, computerWorks(t.moments[:later]))
	return d, true
}

// beginning returns when the pupil takes over, and the first moment that is no part of the setup.
func (t *Take) beginning() (begin layouts.Tick, later int) {
	begin = max(t.started, t.began)
	if first := slices.IndexFunc(t.moments, func(m moment) bool { return m.kind == deed || m.kind == strike }); first >= 0 {
		begin = max(begin, t.moments[first].at-leadIn)
	}
	firstDeed := slices.IndexFunc(t.moments, func(m moment) bool { return m.kind == deed })
	for _, m := range t.moments[:max(firstDeed, 0)] {
		if m.kind == scene || m.kind == relief {
			begin = max(begin, m.at)
		}
	}
	begin = roundUp(begin, layouts.Second)
	if later = slices.IndexFunc(t.moments, func(m moment) bool { return m.at > begin || m.kind == deed }); later < 0 {
		later = len(t.moments)
	}
	for later > 0 && t.moments[later-1].kind == remark { // which is about what follows
		later--
	}
	return begin, later
}

func (t *Take) setup(begin layouts.Tick, moments []moment) []string {
	commands, clock := []string{"time " + t.started.Clock()}, t.started
	waitUntil := func(at layouts.Tick) {
		if at > clock {
			commands, clock = append(commands, "wait "+(at-clock).String()), at
		}
	}
	// One who is made dispatcher as the lesson begins has no time to do anything.
	moments = slices.DeleteFunc(slices.Clone(moments), func(m moment) bool { return m.kind == remark || m.kind == relief && m.at == begin })
	for _, m := range moments {
		waitUntil(m.at)
		commands = append(commands, m.text)
	}
	if waitUntil(begin); computerWorks(moments) {
		commands = append(commands, manual)
	}
	return commands
}

// computerWorks reports whether the computer is dispatcher after some moments.
func computerWorks(moments []moment) bool {
	for _, m := range slices.Backward(moments) {
		if m.kind == relief {
			return m.text != manual
		}
	}
	return false
}

func roundUp(t, unit layouts.Tick) layouts.Tick { return (t + unit - 1) / unit * unit }

func minutes(t layouts.Tick) string {
	return strconv.Itoa(int(roundUp(t, layouts.Minute)/layouts.Minute)) + "m"
}

// onTheGrain keeps the order of moments, although of those at one time the faults and cues come first. A cue is always on a second.
func onTheGrain(moments []moment, begin, grain layouts.Tick) []moment {
	moments = slices.Clone(moments)
	clock, acted, lag := begin, false, layouts.Tick(0)
	for i := range moments {
		m, unit := &moments[i], grain
		if m.kind == scene {
			unit = layouts.Second
		}
		at := roundUp(max(m.at+lag, clock), unit)
		if at == clock && acted && (m.kind == strike || m.kind == scene) {
			at += unit
		}
		if grain < layouts.Second && m.kind == scene { // what waited for this cue must have as long as it had
			lag = at - m.at
		}
		m.at, clock, acted = at, at, m.kind == deed || acted && at == clock
	}
	return moments
}

// withCues adds a goal for each time at which the scene was changed, since a lesson gives its cues between two steps.
func withCues(goals []goal, moments []moment) []goal {
	for _, m := range moments {
		next := slices.IndexFunc(goals, func(g goal) bool { return g.at > m.at })
		switch {
		case m.kind != scene, next < 0:
		case next > 0 && goals[next-1].at == m.at:
			goals[next-1].cues = append(goals[next-1].cues, m.text)
		default:
			meanwhile := goal{at: m.at, done: "time " + m.at.Clock(), say: bilingual.Say("record.meanwhile"), cues: []string{m.text}}
			goals = slices.Insert(goals, next, meanwhile)
		}
	}
	return goals
}

func (d *Draft) makeSteps(goals []goal) {
	var cue []string
	for _, g := range goals {
		d.steps, cue = append(d.steps, step{goal: g, cue: cue}), g.cues
	}
}

// fill gives each moment to the step that it fell in. Deeds wait for the clock, so that a slow pupil's hints catch up.
func (d *Draft) fill(moments []moment, begin layouts.Tick, byComputer bool) {
	at, clock := 0, begin
	advanceTo := func(now layouts.Tick) {
		d.steps[at].byComputer = d.steps[at].byComputer || byComputer
		for at < len(d.steps)-1 && d.steps[at].at <= now {
			at++
			d.steps[at].byComputer = byComputer
		}
	}
	for _, m := range moments {
		advanceTo(m.at)
		switch s := &d.steps[at]; m.kind {
		case strike:
			d.setup = append(d.setup, m.text+strikeTime(m.at, begin))
		case relief:
			byComputer = m.text != manual
		case remark:
			s.remarks = append(s.remarks, m.text)
		case deed:
			s.do = append(s.do, waits(clock, m.at)...)
			if clock = m.at; m.text == "answer" {
				s.do = append(s.do, "wait until phone ringing within "+longestRing)
			}
			s.do = append(s.do, m.text)
		case scene: // which is a cue
		}
	}
	advanceTo(layouts.Never)
}

func strikeTime(at, begin layouts.Tick) string {
	if at%layouts.Second == 0 {
		return " at " + at.Clock()
	}
	return " in " + (at - begin).String()
}

// waits leads from one time to another. The clock names only whole seconds.
func waits(from, to layouts.Tick) (commands []string) {
	if second := to - to%layouts.Second; second > from {
		commands, from = []string{"wait until time " + second.Clock() + " within " + minutes(second-from)}, second
	}
	if to > from {
		commands = append(commands, "wait "+(to-from).String())
	}
	return commands
}

// Unfinished reports whether the run has left a storing unreported. Only the expert's way then asks for it to be put right.
func (d *Draft) Unfinished() bool {
	return slices.ContainsFunc(d.steps, func(s step) bool { return s.unreached })
}

// taskOf says all that the steps ask, since an exam shows nothing else. It names no fault.
func taskOf(goals []goal) layouts.Text {
	const mostSpelledOut = 4
	var parts []layouts.Text
	var timetabled []string
	for _, g := range goals {
		switch {
		case g.train != "" && len(goals) > mostSpelledOut && strings.HasSuffix(g.done, " gone"):
			timetabled = append(timetabled, g.train)
		case g.train != "", !strings.HasSuffix(g.done, "not storing"):
			parts = append(parts, g.say)
		}
	}
	if timetabled != nil {
		parts = slices.Insert(parts, 0, bilingual.Say("record.trains", strings.Join(timetabled, ", ")))
	}
	task := bilingual.Say("record.task")
	for _, part := range slices.Backward(parts) {
		task = layouts.Text{English: part.English + " " + task.English, Dutch: part.Dutch + " " + task.Dutch}
	}
	return task
}
