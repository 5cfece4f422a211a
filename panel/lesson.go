package panel

import (
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/panel/internal/coach"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

// lessonModel leads through the course: it offers the shifts, sets the task, hints, and gives the verdict.
type lessonModel struct {
	viewer *run.Viewer
	status *statusLine
	pages  *ui.Pages
	inks   *ui.Inks

	// course is the one of a class, and courseName, unless empty, the one that the menus list.
	course     *pupilsCourse
	courseName string

	rewind, openDebrief func()
	openPrompt          func(text string)
	later               func(tea.Cmd)
}

// hint is about what the user is in the middle of, and otherwise the coach's.
func (m *lessonModel) hint(doing activity) coach.Hint {
	switch say := m.viewer.Say; {
	case doing.typing != noEntry:
		kind := wording.Capital(say(wording.Key(doing.typing)))
		return coach.Hint{Text: say("hint.entry", kind, doing.typed, doing.matches), Target: doing.suggested}
	case doing.picking != nothing:
		return coach.Hint{Text: say(wording.Key(doing.picking))}
	case doing.mapped:
		return coach.Hint{Text: say("hint.map")}
	case doing.inspecting:
		return coach.Hint{Text: say("hint.inspecting")}
	case m.course.hint() != "":
		return coach.Hint{Text: m.course.hint()}
	}
	return coach.For(m.viewer, doing.outside)
}

// notes returns what the lesson has to say beside the tableau.
func (m *lessonModel) notes() notes {
	l, language := m.viewer.Frame().Lesson, m.viewer.Phrases().Language
	switch {
	case m.viewer.Frame().Telling != nil:
		return m.storyNotes(m.viewer.Frame().Telling)
	case l == nil || l.Outcome != lesson.Running:
		return notes{}
	case l.Mode == lesson.Exam:
		name, task := l.Briefing(l.Mode)
		title := m.viewer.Say("pane.exam", name.In(language), l.Deadline.HourMinute())
		if l.IsPractical() { // its task is always the same, and the worksheet needs the room
			return notes{logTitle: m.viewer.Say("pane.exam-until", l.Deadline.HourMinute())}
		}
		return notes{title: title, content: []ui.Paragraph{{Text: task.In(language), Pen: m.inks.Strong}}}
	}
	step, known := l.Present()
	if !known {
		return notes{title: l.Title.In(language), content: []ui.Paragraph{{Text: l.Task.In(language), Pen: m.inks.Strong}}}
	}
	if l.IsDrill() {
		return m.drillNotes(l, step)
	}
	return notes{title: m.stepTitle(l), content: []ui.Paragraph{{Text: step.Say.In(language), Pen: m.inks.Strong}}, checks: m.checklist()}
}

func (m *lessonModel) stepTitle(l *run.Progress) string {
	return m.viewer.Say("pane.lesson", l.Title.In(m.viewer.Phrases().Language), strconv.Itoa(l.Step+1), strconv.Itoa(len(l.Steps)))
}

// openTask shows what a lesson asks, before its clock starts, to those who can start it.
func (m *lessonModel) openTask() {
	l, language := m.viewer.Frame().Lesson, m.viewer.Phrases().Language
	if f := m.viewer.Frame(); l == nil || f.Replay || f.Resumed || !f.Offers(run.ControlClock) {
		return
	}
	title, task := l.Briefing(l.Mode)
	m.pages.Open(&ui.Page{
		Title: title.In(language), Width: ui.PageWidth, Buttons: []ui.Item{{Key: "Enter", Label: m.viewer.Say("page.start"), Do: func() {}}},
		// The level of the hints may be set while it is open.
		Content: func(int) []ui.Paragraph {
			return []ui.Paragraph{{Text: task.In(language), Pen: m.inks.Strong}, {}, {Text: m.briefing(l), Pen: m.inks.Text}}
		},
	})
}

// briefing says how a lesson is taken, with the aids that this viewer has.
func (m *lessonModel) briefing(l *run.Progress) string {
	f, guided := m.viewer.Frame(), l.Mode == lesson.Guided
	sentences := []string{m.viewer.Say(wording.Key("briefing."+l.Mode), l.Deadline.HourMinute())}
	if f.Telling != nil {
		return m.viewer.Say("briefing.story")
	}
	add := func(when bool, key wording.Key) {
		if when {
			sentences = append(sentences, m.viewer.Say(key))
		}
	}
	add(guided && offers(f, "y"), wording.Key("briefing.hints-"+f.Help.Level.String()))
	delegated := f.Lesson != nil && f.Lesson.Routine.Delegated
	add(guided && l.IsDrill(), ui.If[wording.Key](delegated, "briefing.routine-auto", "briefing.routine-manual"))
	add(guided, "briefing.faster")
	add(guided && offers(f, "r"), "briefing.rewind")
	add(l.Mode == lesson.Demo, "briefing.step")
	return strings.Join(sentences, " ")
}

func (m *lessonModel) openAccident() {
	m.openVerdict(m.viewer.Say("page.accident"), []ui.Paragraph{{Text: m.viewer.Say("page.accident-blame"), Pen: m.inks.Text}})
}

func (m *lessonModel) openOutcome() {
	l := m.viewer.Frame().Lesson
	outcome := m.viewer.Say(wording.Key("outcome."+l.Outcome)) + " " + m.viewer.Say("page.score", strconv.Itoa(m.viewer.Frame().Score))
	verdict := []ui.Paragraph{{Text: outcome, Pen: m.inks.Heading}}
	again := ui.Item{Key: "Enter", Label: m.viewer.Say("page.again"), Do: func() { m.startLesson(l.Lesson, l.Mode) }}
	switch {
	case l.Mode == lesson.Demo:
		verdict[0].Text, again.Label = m.viewer.Say("page.demo-over"), m.viewer.Say("page.your-turn")
		again.Do = func() { m.startLesson(l.Lesson, lesson.Guided) }
	case l.Outcome == lesson.Passed:
		again.Label, again.Do = m.viewer.Say("page.lessons"), func() { m.openCourse(l.Mode) }
	}
	if help := m.viewer.Frame().Help; l.Mode == lesson.Guided {
		used := m.viewer.Say("page.help-used", m.viewer.Say(wording.Key("hints."+help.Fullest.String())), strconv.Itoa(help.Asked))
		verdict = append(verdict, ui.Paragraph{Text: used, Pen: m.inks.Quiet})
	}
	if m.viewer.Frame().Withholds() {
		verdict = append(verdict, ui.Paragraph{Text: m.viewer.Say("drill.unnamed"), Pen: m.inks.Text})
	}
	if closing := l.Closing.In(m.viewer.Phrases().Language); closing != "" && l.Outcome == lesson.Passed {
		verdict = append(verdict, ui.Paragraph{}, ui.Paragraph{Text: closing, Pen: m.inks.Text})
	}
	buttons := ui.If(m.viewer.Frame().Offers(run.ChooseShift), []ui.Item{again}, m.course.nextPartButton("Enter"))
	m.openVerdict(l.Title.In(m.viewer.Phrases().Language), verdict, buttons...)
}

// openVerdict explains the mistakes so far, and offers ways on.
func (m *lessonModel) openVerdict(title string, content []ui.Paragraph, buttons ...ui.Item) {
	if len(m.viewer.Frame().Mistakes) > 0 {
		content = append(content, ui.Paragraph{})
	}
	if offers(m.viewer.Frame(), "r") {
		buttons = append(buttons, ui.Item{Key: "r", Label: m.viewer.Say("bar.rewind"), Do: m.rewind})
	}
	if m.viewer.Frame().Offers(run.UseAids) {
		buttons = append(buttons, ui.Item{Key: "d", Label: m.viewer.Say("page.debrief"), Do: m.openDebrief})
	}
	m.pages.OpenPage(title, append(content, m.cardLines()...), buttons...)
}

// cardLines lists the mistakes. Whoever can open the debriefing gets the latest, and is first told what that leaves out.
func (m *lessonModel) cardLines() []ui.Paragraph {
	const latest = 5
	all, phrases := m.viewer.Frame().Mistakes, m.viewer.Phrases()
	if len(all) == 0 {
		return nil
	}
	tally := func(key wording.Key, mistakes []shift.Mistake) string {
		serious, cost := 0, 0
		for _, mistake := range mistakes {
			serious, cost = serious+ui.If(mistake.Serious(), 1, 0), cost+mistake.Penalty()
		}
		return phrases.Say(key, strconv.Itoa(len(mistakes)), strconv.Itoa(serious), strconv.Itoa(cost))
	}
	lines := []ui.Paragraph{{Text: tally("page.mistakes", all), Pen: m.inks.Strong}}
	if len(all) > latest && m.viewer.Frame().Offers(run.UseAids) {
		lines = append(lines, ui.Paragraph{Text: tally("page.earlier-mistakes", all[:len(all)-latest]), Pen: m.inks.Strong})
		all = all[len(all)-latest:]
	}
	return append(lines, mistakeLines(phrases, m.inks, all)...)
}

func mistakeLines(phrases *wording.Phrases, inks *ui.Inks, mistakes []shift.Mistake) (content []ui.Paragraph) {
	for _, mistake := range mistakes {
		what := mistake.What(phrases) + " (" + strings.Replace(strconv.Itoa(-mistake.Penalty()), "-", "−", 1) + ")"
		content = append(content, ui.Led(mistake.At.Clock(), what, ui.If(mistake.Serious(), inks.Bad, inks.Warning), clockColumn),
			ui.Led("", mistake.Why(phrases)+".", inks.Text, clockColumn))
	}
	return content
}
