package lesson

import (
	"cmp"

	"tco/layouts"
	"tco/layouts/source"
)

// paper is how a lesson is put to a candidate, who has to find the fault and the steps unaided.
type paper struct{ title, task layouts.Text }

// Briefing returns the title and the task that are shown until the lesson is over.
func (l *Lesson) Briefing(mode Mode) (title, task layouts.Text) {
	if mode != Exam {
		return l.Title, l.Task
	}
	return cmp.Or(l.paper.title, l.Title), cmp.Or(l.paper.task, l.Task)
}

func (l *Lesson) readPaper(v *source.Value) {
	if !l.Duties && v != nil {
		v.Failf("an [exam] table needs format = 2")
	}
	if t := v.Table(); t != nil {
		l.paper = paper{layouts.TextOf(t.Get("title")), layouts.TextOf(t.Get("task"))}
	}
}
