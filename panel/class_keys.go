package panel

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/class"
	"tco/panel/internal/run"
	"tco/panel/internal/ui"
)

const longestSeed, rowsForBoth = 9, 40

type deskKey struct {
	name  string
	label wording.Key
	do    func()
}

func (m *classDesk) keys() []deskKey {
	visit := func(begin func(*model)) func() {
		return m.withChosen(func(t class.Trainee) {
			m.errand, m.quits = &errand{railway: t.Run, roomForOutside: m.size.Y >= rowsForBoth, begin: begin}, true
		})
	}
	return []deskKey{
		{"Enter", "class.watch", visit(nil)},
		{"a", "class.all", func() { m.all = !m.all }},
		{"g", "class.give", m.withChosen(func(class.Trainee) { m.openGifts() })},
		{"y", "class.hints", m.withChosen(func(class.Trainee) { m.openHints() })},
		{"Space", "class.pause", m.withChosen(m.togglePause)},
		{"r", "bar.rewind", m.withChosen(func(class.Trainee) { m.rewind() })},
		{"f", "bar.faults", visit(func(p *model) { p.scene.openFaults() })},
		{"c", "class.speak", visit(func(p *model) { p.scene.openVoices() })},
		{"d", "page.debrief", visit(func(p *model) { p.lesson.openDebrief() })},
		{"t", "class.seating", m.withChosen(m.openSeating)},
		{"o", "class.own", func() { m.errand, m.quits = &errand{}, true }},
		{"s", "class.show", func() { m.errand, m.quits = &errand{shown: true}, true }},
		{"q", "bar.quit", m.askToEnd},
	}
}

func (m *classDesk) key(name string) {
	at := slices.IndexFunc(m.keys(), func(k deskKey) bool { return strings.ToLower(k.name) == pick(name == " ", "space", name) })
	switch {
	case name == "ctrl+c":
		m.askToEnd()
	case m.pages.IsOpen():
		m.pages.Key(name)
	case at >= 0:
		m.keys()[at].do()
	case name == "up", name == "down":
		m.at = max(min(m.at+pick(name == "up", -1, 1), len(m.trainees)-1), 0)
	case name == "backspace":
		m.seed = m.seed[:max(len(m.seed)-1, 0)]
	case len(name) == 1 && name >= "0" && name <= "9" && len(m.seed) < longestSeed:
		m.seed += name
	}
}

func (m *classDesk) withChosen(do func(class.Trainee)) func() {
	return func() {
		if len(m.trainees) == 0 {
			m.message = message{text: m.phrases.Say("class.empty"), bad: true}
			return
		}
		do(m.trainees[m.at])
	}
}

// chosen lists those whom a key acts on, with one trainee for each railway.
func (m *classDesk) chosen() (chosen []class.Trainee) {
	for i, t := range m.trainees {
		if (m.all || i == m.at) && !slices.ContainsFunc(chosen, func(other class.Trainee) bool { return other.Run == t.Run }) {
			chosen = append(chosen, t)
		}
	}
	return chosen
}

func (m *classDesk) askToEnd() {
	if m.pages.CloseAll(); len(m.trainees) == 0 {
		m.quits = true
		return
	}
	m.pages.OpenMenu(m.phrases.Say("bar.quit"), ui.Item{Key: "q", Label: m.phrases.Say("class.end"), Do: func() { m.quits = true }})
}

func (m *classDesk) togglePause(t class.Trainee) {
	pause := !m.viewers[t.Run].Frame().HaltedBy(run.ByInstructor)
	for _, t := range m.chosen() {
		t.Run.Halt(run.ByInstructor, pause)
	}
}

func (m *classDesk) rewind() {
	for _, t := range m.chosen() {
		v := m.viewers[t.Run]
		m.explain(v.Seek(v.Frame().Now - rewindStep))
	}
}

func (m *classDesk) openHints() {
	var items []ui.Item
	for _, level := range script.HintLevels {
		label := wording.Capital(m.phrases.Say(wording.Key("hints." + level)))
		items = append(items, ui.Item{Label: label, Do: func() {
			m.message = message{text: m.phrases.Say("status.done", label)}
			for _, t := range m.chosen() {
				m.explain(m.room.SetHints(t, level))
			}
		}})
	}
	m.pages.OpenMenu(m.phrases.Say("menu.hints"), items...)
}

func (m *classDesk) openSeating(t class.Trainee) {
	say := m.phrases.Say
	m.pages.OpenMenu(t.Name,
		ui.Item{Label: say("class.share"), Do: func() {
			var hosts []ui.Item
			for _, host := range m.trainees {
				if host.With == "" && host.Name != t.Name {
					hosts = append(hosts, ui.Item{Label: host.Name, Do: func() { m.room.Seat(t.Name, host.Name) }})
				}
			}
			m.pages.OpenMenu(say("class.share"), hosts...)
		}},
		ui.Item{Label: say("class.unshare"), Do: func() { m.room.Seat(t.Name, t.Name) }},
		ui.Item{Label: say("class.reopen"), Do: func() { m.room.Reopen(t.Name) }},
		ui.Item{Label: say("class.remove"), Do: func() { m.room.Remove(t.Name) }})
}

// gift makes a shift from a seed.
type gift func(seed int) (*shift.Shift, error)

// lessonGift makes a lesson once for each seed, since that may take seconds.
func (m *classDesk) lessonGift(mode lesson.Mode, build func(seed int) (*lesson.Lesson, error)) gift {
	built := map[int]*lesson.Lesson{}
	return func(seed int) (s *shift.Shift, err error) {
		if built[seed] == nil {
			if built[seed], err = build(seed); err != nil {
				return nil, err
			}
		}
		return shift.StartLesson(built[seed], mode, m.phrases)
	}
}

func (m *classDesk) openGifts() {
	atPost := func(label wording.Key, of func(post string) gift) ui.Item {
		return ui.Item{Label: m.phrases.Say(label), Do: func() {
			var items []ui.Item
			for _, post := range layouts.BuiltIn() {
				items = append(items, ui.Item{Label: post, Do: func() { m.give(of(post)) }})
			}
			m.pages.OpenMenu(m.phrases.Say(label), items...)
		}}
	}
	m.pages.OpenMenu(wording.Capital(m.phrases.Say("class.give")),
		atPost("class.give-shift", func(post string) gift {
			return func(seed int) (*shift.Shift, error) {
				return shift.Start(shift.Plan{Layout: post, Seed: seed, Delays: true}, m.phrases)
			}
		}),
		ui.Item{Label: m.phrases.Say("class.give-lesson"), Do: func() { m.openLessons(lesson.Guided) }},
		ui.Item{Label: m.phrases.Say("class.give-lesson-exam"), Do: func() { m.openLessons(lesson.Exam) }},
		atPost("class.give-drill", func(post string) gift {
			return m.lessonGift(lesson.Guided, func(seed int) (*lesson.Lesson, error) { return lesson.Drill(post, "", seed, m.phrases) })
		}),
		atPost("menu.practical", func(post string) gift {
			return m.lessonGift(lesson.Exam, func(seed int) (*lesson.Lesson, error) { return lesson.GenerateExam(post, seed, m.phrases) })
		}))
}

func (m *classDesk) openLessons(mode lesson.Mode) {
	course, err := lesson.Course()
	m.explain(err)
	var items []ui.Item
	for _, l := range course {
		items = append(items, ui.Item{Label: l.Title.In(m.phrases.Language), Do: func() {
			m.give(m.lessonGift(mode, func(seed int) (*lesson.Lesson, error) { return l.Vary(pick(mode == lesson.Exam, seed, 0)), nil }))
		}})
	}
	m.pages.OpenMenu(m.phrases.Say("menu.lessons"), items...)
}

func (m *classDesk) give(g gift) {
	m.message = message{text: m.phrases.Say("class.preparing")}
	for _, t := range m.chosen() {
		seed, err := strconv.Atoi(m.seed)
		if err != nil {
			seed = freshSeed()
		}
		select {
		case m.jobs <- func() { m.handOut(t, g, seed) }:
		default:
			m.message = message{text: m.phrases.Say("class.busy"), bad: true}
		}
	}
}

// handOut runs beside the screen.
func (m *classDesk) handOut(t class.Trainee, g gift, seed int) {
	report := message{text: m.phrases.Say("class.given", t.Name, strconv.Itoa(seed))}
	s, err := g(seed)
	if err == nil {
		err = m.room.Give(t, s)
	}
	if err != nil {
		report = message{text: t.Name + ": " + run.Explain(m.phrases, err), bad: true}
	}
	select {
	case <-m.reports:
	default:
	}
	m.reports <- report
}

func freshSeed() int { return 1 + rand.IntN(999_999) }
