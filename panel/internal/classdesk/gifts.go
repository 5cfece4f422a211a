package classdesk

import (
	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/ui"
)

// Gift is something that the instructor can give.
type Gift struct {
	Exam  bool
	Start func(seed int) (*shift.Shift, error)
}

// lessonGift makes a lesson once for each seed, since that may take seconds.
func (m *Model) lessonGift(mode lesson.Mode, build func(seed int) (*lesson.Lesson, error)) Gift {
	built := map[int]*lesson.Lesson{}
	return Gift{Exam: mode == lesson.Exam, Start: func(seed int) (s *shift.Shift, err error) {
		if built[seed] == nil {
			if built[seed], err = build(seed); err != nil {
				return nil, err
			}
		}
		return shift.StartLesson(built[seed], mode, m.phrases)
	}}
}

func (m *Model) openGifts() {
	atPost := func(label wording.Key, of func(post string) Gift) ui.Item {
		return ui.Item{Label: m.phrases.Say(label), Do: func() {
			var items []ui.Item
			for _, post := range layouts.BuiltIn() {
				items = append(items, ui.Item{Label: post, Do: func() { m.Give(of(post)) }})
			}
			m.pages.OpenMenu(m.phrases.Say(label), items...)
		}}
	}
	m.pages.OpenMenu(wording.Capital(m.phrases.Say("class.give")),
		atPost("class.give-shift", func(post string) Gift {
			return Gift{Start: func(seed int) (*shift.Shift, error) {
				return shift.Start(shift.Plan{Layout: post, Seed: seed, Delays: true}, m.phrases)
			}}
		}),
		ui.Item{Label: m.phrases.Say("class.give-lesson"), Do: func() { m.openLessons(lesson.Guided) }},
		ui.Item{Label: m.phrases.Say("class.give-lesson-exam"), Do: func() { m.openLessons(lesson.Exam) }},
		atPost("class.give-drill", func(post string) Gift {
			return m.lessonGift(lesson.Guided, func(seed int) (*lesson.Lesson, error) {
				return lesson.Drill(post, "", seed, m.phrases)
			})
		}),
		atPost("menu.practical", func(post string) Gift {
			return m.lessonGift(lesson.Exam, func(seed int) (*lesson.Lesson, error) {
				return lesson.GenerateExam(post, seed, m.phrases)
			})
		}))
}

func (m *Model) openLessons(mode lesson.Mode) {
	course, err := lesson.Course()
	m.explain(err)
	var items []ui.Item
	for _, l := range course {
		items = append(items, ui.Item{Label: l.Title.In(m.phrases.Language), Do: func() {
			m.Give(m.lessonGift(mode, func(seed int) (*lesson.Lesson, error) {
				return l.Vary(pick(mode == lesson.Exam, seed, 0)), nil
			}))
		}})
	}
	m.pages.OpenMenu(m.phrases.Say("menu.lessons"), items...)
}
