package panel

import (
	"image"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"tco/interlocking/lesson"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/panel/internal/ui"
)

// ExamRoom is a terminal with an exam on it, for the pupil of the external tests. It draws only when it is looked at.
type ExamRoom struct {
	desk *desk
	// screen is empty once something may have changed.
	screen string
	// typed counts the keys whose time has not passed yet.
	typed int
}

// keyTime is what each key takes, looking at the screen included.
const keyTime = 300 * time.Millisecond

// NewExamRoom starts an exam, on the page with its task.
func NewExamRoom(t *testing.T, exam *lesson.Lesson, size image.Point) *ExamRoom {
	s, err := shift.StartLesson(exam, lesson.Exam, wording.For(layouts.English))
	d := newDesk(t, s, err, t.TempDir(), size)
	t.Cleanup(d.run.Close)
	return &ExamRoom{desk: d}
}

// Screen returns the text, in the bright half of a flash.
func (r *ExamRoom) Screen() string {
	if r.screen == "" {
		r.desk.redraw(time.Now().Truncate(2 * flashHalf))
		r.screen = ansi.Strip(r.desk.View())
	}
	return r.screen
}

// Press types text, and keys by the names in namedKeys. There is no command prompt in this room.
func (r *ExamRoom) Press(keys ...string) {
	for _, key := range keys {
		msg := typed(key)
		if kind, named := namedKeys[key]; named {
			msg = tea.KeyMsg{Type: kind}
		}
		r.desk.keys(msg)
		r.desk.holdClock()
		if r.screen, r.typed = "", r.typed+max(len(msg.Runes), 1); r.desk.prompt.IsOpen() {
			r.desk.t.Fatalf("%q has opened the command prompt:\n%s", keys, r.Screen())
		}
	}
}

// Wait lets some time pass, or as much as the keys since the last wait have taken.
func (r *ExamRoom) Wait(least time.Duration) {
	r.desk.run.Skip(int(max(least, time.Duration(r.typed)*keyTime)*time.Duration(layouts.Second)/time.Second), 1)
	select {
	case f := <-r.desk.viewer.Frames():
		r.desk.viewer.Take(f)
	default: // the clock has stopped
	}
	r.desk.holdClock()
	r.screen, r.typed = "", 0
}

// Verdict is for the examiner: the outcome, and each mistake in words.
func (r *ExamRoom) Verdict() (outcome lesson.Outcome, mistakes []string) {
	f := r.desk.viewer.Frame()
	for _, m := range f.Mistakes {
		mistakes = append(mistakes, m.At.Clock()+ui.If(m.Serious(), " serious: ", " minor: ")+m.What(r.desk.viewer.Phrases()))
	}
	return f.Lesson.Outcome, mistakes
}
