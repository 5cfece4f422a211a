package panel

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
)

func (m *model) openMain() {
	key := func(name string, label wording.Key) item {
		return item{key: name, label: m.say(label), do: m.shortcuts()[name]}
	}
	items := []item{
		{key: "1", label: m.say("menu.posts"), do: m.openPosts},
		{key: "2", label: m.say("menu.lessons"), do: func() { m.openCourse(lesson.Guided) }},
		{key: "3", label: m.say("menu.demos"), do: func() { m.openCourse(lesson.Demo) }},
		{key: "4", label: m.say("menu.exams"), do: func() { m.openCourse(lesson.Exam) }},
		{key: "d", label: m.say("menu.debrief"), do: m.openDebrief},
	}
	aids := []item{key("i", "pane.inspector"), key("v", "menu.outside"), key("o", "menu.overlay")}
	switch f := m.frame; {
	case f.examining():
		items = append(items[:4], key("c", "menu.telephone"), key("k", "menu.reminders"))
	case f.replay:
		items = append(append(items, item{key: "t", label: m.say("menu.take-over"), do: m.takeOver}, key("r", "menu.rewind")), aids...)
	case f.watching():
		items = append(items, aids...)
	default:
		items = append(append(items,
			item{key: "a", label: m.say(pick[wording.Key](f.AutoDispatcher, "menu.manual", "menu.automatic")), do: m.toggleDispatcher},
			item{key: "s", label: m.say(pick[wording.Key](f.AutoStaff, "menu.staff-manual", "menu.staff-auto")), do: m.toggleStaff},
			key("g", "menu.bench"), key("f", "menu.faults"), key("c", "menu.telephone"), key("k", "menu.reminders"), key("r", "menu.rewind")), aids...)
	}
	m.openMenu(wording.Capital(m.say("bar.menu")), append(items,
		key(".", "menu.step"), key("l", "menu.trains"), item{key: "e", label: m.say("pane.events"), do: m.openLog},
		key("x", "menu.mute"), key(":", "menu.command"), key("?", "help.title"), key("q", "menu.quit"))...)
}

// started puts a new shift on the panel, or says why there is none.
func (m *model) started(s *shift.Shift, err error) {
	if err != nil {
		m.complain(refusalText(m.phrases, err))
		return
	}
	m.begin(s)
}

func (m *model) openPosts() {
	var items []item
	for _, name := range layouts.BuiltIn() {
		l, err := layouts.Load(name)
		if err != nil {
			m.complain(err.Error())
			continue
		}
		add := func(label string, plan shift.Plan) {
			items = append(items, item{label: l.Title + ": " + label, do: func() { m.started(shift.Start(plan, m.phrases)) }})
		}
		for _, style := range l.Styles {
			add(m.say("menu.free-play", string(style)), shift.Plan{Layout: name, Style: style})
		}
		add(m.say("menu.shift"), shift.Plan{Layout: name, Seed: rand.IntN(1_000_000), Delays: true})
	}
	m.openMenu(m.say("menu.posts"), items...)
}

func (m *model) openCourse(mode lesson.Mode) {
	course, err := lesson.Course()
	if err != nil {
		m.complain(err.Error())
		return
	}
	results, err := m.live.folder.Results()
	if err != nil {
		m.complain(err.Error())
	}
	var (
		items  []item
		passed int
		next   = -1
	)
	for i, l := range course {
		if bestScore(results, l.Name, mode) >= 0 {
			passed++
		} else if next < 0 {
			next = i
		}
		items = append(items, item{
			label: fmt.Sprintf("%2d. %s", i+1, l.Title.In(m.phrases.Language)), note: m.progress(results, l.Name),
			do: func() { m.startLesson(l, mode) },
		})
	}
	title := m.say("menu.course", wording.Capital(m.say(wording.Key("mode."+mode))), strconv.Itoa(passed), strconv.Itoa(len(course)))
	m.openMenu(title, items...).at = max(next, 0)
}

// bestScore returns the best score with which a lesson was passed in a mode, or -1.
func bestScore(results []shift.Result, name string, mode lesson.Mode) int {
	best := -1
	for _, r := range results {
		if r.Lesson == name && r.Mode == mode && r.Outcome == lesson.Passed {
			best = max(best, r.Score)
		}
	}
	return best
}

// progress names the furthest that the user has come with a lesson.
func (m *model) progress(results []shift.Result, name string) string {
	for _, mode := range slices.Backward(lesson.Modes) {
		if best := bestScore(results, name, mode); best >= 0 {
			return m.say(wording.Key("progress."+mode), strconv.Itoa(best))
		}
	}
	return ""
}

func (m *model) startLesson(l *lesson.Lesson, mode lesson.Mode) {
	m.started(shift.StartLesson(l, mode, m.phrases))
}

// openTask shows what a lesson asks, before its clock starts.
func (m *model) openTask() {
	l, language := m.frame.lesson, m.phrases.Language
	if m.frame.Now != m.frame.began {
		return // it has been resumed
	}
	m.openPage(l.Title.In(language), []paragraph{
		{text: l.Task.In(language), pen: m.inks.strong}, {},
		{text: m.say(wording.Key("briefing."+l.mode), l.deadline.HourMinute()), pen: m.inks.text},
	}, item{key: "Enter", label: m.say("page.start"), do: func() {}})
}

// stopped deals with a clock that has stopped by itself.
func (m *model) stopped(why stop) {
	var err error
	m.frame = m.runner.Do(func() {
		if m.live.catchUp(); why == lessonStop {
			err = m.live.folder.SaveResult(m.live.shift)
		}
	})
	m.pace.Paused = true
	switch why {
	case replayStop:
		m.tell(m.say("status.replay-over"))
	case violationStop:
		m.openViolation(m.frame.violations[len(m.frame.violations)-1])
	case accidentStop:
		m.openVerdict(m.say("page.accident"), []paragraph{{text: m.say("page.accident-blame"), pen: m.inks.text}})
	default:
		m.openOutcome()
	}
	if err != nil {
		m.complain(m.say("status.no-result", err.Error()))
	}
}

func (m *model) openOutcome() {
	l := m.frame.lesson
	verdict := []paragraph{{text: m.say(wording.Key("outcome."+l.outcome)) + " " + m.say("page.score", strconv.Itoa(m.frame.score)), pen: m.inks.heading}}
	again := item{key: "Enter", label: m.say("page.again"), do: func() { m.startLesson(l.Lesson, l.mode) }}
	switch {
	case l.mode == lesson.Demo:
		verdict[0].text, again.label = m.say("page.demo-over"), m.say("page.your-turn")
		again.do = func() { m.startLesson(l.Lesson, lesson.Guided) }
	case l.outcome == lesson.Passed:
		again.label, again.do = m.say("page.lessons"), func() { m.openCourse(l.mode) }
	}
	if closing := l.Closing.In(m.phrases.Language); closing != "" && l.outcome == lesson.Passed {
		verdict = append(verdict, paragraph{}, paragraph{text: closing, pen: m.inks.text})
	}
	m.openVerdict(l.Title.In(m.phrases.Language), verdict, again)
}

// openVerdict explains the mistakes so far, and offers ways on.
func (m *model) openVerdict(title string, content []paragraph, buttons ...item) {
	if len(m.frame.mistakes) > 0 && content != nil {
		content = append(content, paragraph{})
	}
	if m.frame.rewindable() {
		buttons = append(buttons, item{key: "r", label: m.say("bar.rewind"), do: m.rewind})
	}
	buttons = append(buttons, item{key: "d", label: m.say("page.debrief"), do: m.openDebrief})
	const latest = 5
	m.dialogs, m.prompt.active = nil, false
	m.openPage(title, append(content, m.mistakeLines(m.frame.mistakes[max(len(m.frame.mistakes)-latest, 0):])...), buttons...)
}

func (m *model) mistakeLines(mistakes []shift.Mistake) (content []paragraph) {
	const indent = len("00:00:00 ")
	for _, mistake := range mistakes {
		what := mistake.What(m.phrases) + " (−" + strconv.Itoa(mistake.Penalty()) + ")"
		content = append(content, paragraph{mistake.At.Clock(), what, pick(mistake.Serious(), m.inks.bad, m.inks.warning), indent},
			paragraph{"", mistake.Why(m.phrases) + ".", m.inks.text, indent})
	}
	return content
}
