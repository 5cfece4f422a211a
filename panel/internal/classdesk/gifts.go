package classdesk

import (
	"slices"
	"strconv"
	"strings"

	"tco/interlocking/lesson"
	"tco/interlocking/material"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/choice"
	"tco/panel/internal/class"
	"tco/panel/internal/ui"
)

// Gift is something that the instructor can give.
type Gift struct {
	Exam  bool
	Start func(seed int) (*shift.Shift, error)
	// Enrol, in place of Start, gives a course. It says where a trainee starts.
	Enrol func(name string) *class.Enrolment
}

// partGift makes a lesson once for each seed, since that may take seconds.
func (m *Model) partGift(part material.Part) Gift {
	built := map[int]*lesson.Lesson{}
	return Gift{Exam: part.Mode == lesson.Exam, Start: func(seed int) (s *shift.Shift, err error) {
		if built[seed] == nil {
			if built[seed], err = part.Make(part.Mode, seed, m.phrases); err != nil {
				return nil, err
			}
		}
		return shift.StartLesson(built[seed], part.Mode, m.phrases)
	}}
}

// openGifts reads the instructor's folders anew, so that a file can be added or mended during a class.
func (m *Model) openGifts() {
	say, own := m.phrases.Say, m.readOwn()
	atPost := func(label wording.Key, of func(material.Post) Gift) ui.Item {
		return ui.Item{Label: say(label), Do: func() {
			var items []ui.Item
			for _, post := range own.AllPosts() {
				items = append(items, ui.Item{Label: post.Layout.Name, Note: post.OwnName(), Do: func() { m.Give(of(post)) }})
			}
			railways := layouts.BuiltInRailways()
			if own := m.room.Railway; own != "" && !slices.Contains(railways, own) {
				railways = append(railways, own)
			}
			for _, railway := range railways {
				items = append(items, choice.RailwayItem(m.pages, m.phrases, m.explain, railway, func(post material.Post) { m.Give(of(post)) }))
			}
			m.pages.OpenMenu(say(label), items...)
		}}
	}
	items := []ui.Item{
		atPost("class.give-shift", func(post material.Post) Gift {
			return Gift{Start: func(seed int) (*shift.Shift, error) {
				return shift.Start(shift.Plan{Layout: post.Name, Seed: seed, Delays: true}, m.phrases)
			}}
		}),
		{Label: say("class.give-lesson"), Do: func() { m.openLessons(own, lesson.Guided) }},
		{Label: say("class.give-lesson-exam"), Do: func() { m.openLessons(own, lesson.Exam) }},
		atPost("class.give-drill", func(post material.Post) Gift {
			return m.partGift(material.Part{Kind: material.ADrill, Mode: lesson.Guided, Post: post})
		}),
		atPost("menu.practical", func(post material.Post) Gift {
			return m.partGift(material.Part{Kind: material.AnExam, Mode: lesson.Exam, Post: post})
		}),
		{Label: say("class.give-course"), Do: func() { m.openCourses(own) }},
		{Label: say("class.give-day"), Do: func() { m.openDay(own) }},
	}
	if own.Problems != nil {
		items = append(items, ui.Item{Label: say("class.left-out"), Note: strconv.Itoa(len(own.Problems)), Do: func() {
			m.pages.OpenNotes(say("class.left-out"), m.problemsOf(own))
		}})
	}
	m.pages.OpenMenu(say("class.give-to", m.whom()), items...)
}

// whom names those whom a key acts on.
func (m *Model) whom() string {
	if m.all {
		return m.phrases.Say("class.everybody")
	}
	return m.trainees[m.at].Name
}

func (m *Model) readOwn() *material.Folder {
	own, err := material.ReadFolders(m.folders()...)
	m.explain(err)
	return own
}

func (m *Model) problemsOf(own *material.Folder) []string {
	return strings.Split(m.phrases.Problem(own.Problems.Err()), "\n")
}

// openLessons has the instructor's own first.
func (m *Model) openLessons(own *material.Folder, mode lesson.Mode) {
	builtIn, err := lesson.Course()
	m.explain(err)
	var items []ui.Item
	for i, l := range slices.Concat(own.Lessons, builtIn) {
		part := material.Part{Kind: material.ALesson, Mode: mode, Lesson: l}
		items = append(items, ui.Item{
			Label: part.Title(m.phrases), Also: part.Name(), Note: ui.If(i < len(own.Lessons), part.Name(), ""),
			Do: func() { m.Give(m.partGift(part)) },
		})
	}
	m.pages.OpenMenu(m.phrases.Say("menu.lessons"), items...)
}

func (m *Model) openCourses(own *material.Folder) {
	courses := own.Courses
	standard, err := material.LoadCourse(material.Standard)
	if m.explain(err); err == nil {
		courses = append(slices.Clip(courses), standard)
	}
	var items []ui.Item
	for _, c := range courses {
		items = append(items, ui.Item{
			Label: c.Title.In(m.phrases.Language), Also: c.Name, Note: m.phrases.Say("course.parts", strconv.Itoa(len(c.Parts))),
			Do: func() { m.openParts(c) },
		})
	}
	m.pages.OpenMenu(m.phrases.Say("class.give-course"), items...)
}

// openParts asks where a course starts.
func (m *Model) openParts(c *material.Course) {
	seed, _ := strconv.Atoi(m.seed) // none is 0
	from := func(at func(name string) int) func() {
		return func() {
			m.Give(Gift{Enrol: func(name string) *class.Enrolment { return &class.Enrolment{Course: c, At: at(name), Seed: seed} }})
		}
	}
	items := []ui.Item{{Label: m.phrases.Say("course.from-reached"), Do: from(func(name string) int { return m.room.Reached(c, name) })}}
	for i, part := range c.Parts {
		items = append(items, ui.Item{
			Label: m.phrases.Say("course.from-part", strconv.Itoa(i+1), part.Title(m.phrases)), Also: part.Name(),
			Note: m.phrases.Say(wording.Key("mode." + part.TakenAs(lesson.Guided))), Do: from(func(string) int { return i }),
		})
	}
	m.pages.OpenMenu(c.Title.In(m.phrases.Language), items...)
}

// postOf returns the post at which a trainee is.
func (m *Model) postOf(t class.Trainee) material.Post {
	return material.PostOf(m.viewers[seatOf(t)].Frame().Layout)
}

// seedNote says which seed a gift gets.
func (m *Model) seedNote() string {
	return ui.If(m.seed == "", m.phrases.Say("class.no-seed"), m.phrases.Say("class.seed", m.seed))
}
