package material

import (
	"cmp"
	"strings"

	"tco/interlocking/internal/recording"
	"tco/interlocking/lesson"
	"tco/interlocking/script"
	"tco/interlocking/shift"
	"tco/interlocking/wording"
	"tco/layouts"
	"tco/layouts/source"
)

// NoLessonError says why no lesson that works comes of a run that is sound.
type NoLessonError string

func (e NoLessonError) Error() string { return string(e) }

// Recording is a run on its way to being a lesson.
type Recording struct {
	// exact is draft to the tick.
	draft, exact *recording.Draft
	phrases      *wording.Phrases
}

// Record takes a shift as it is now. The shift may go on while the lesson is made.
func Record(s *shift.Shift, phrases *wording.Phrases) (*Recording, error) {
	var take *recording.Take
	opening, err := s.Retrace(func(session *script.Session) { take = recording.Watch(session) })
	if err != nil {
		return nil, err
	}
	draft, achieved := take.Draft(opening, layouts.Second)
	if !achieved {
		return nil, NoLessonError(phrases.Say("record.nothing"))
	}
	exact, _ := take.Draft(opening, 1)
	return &Recording{draft, exact, phrases}, nil
}

// attempt is a lesson, and what came of its demonstration.
type attempt struct {
	*lesson.Lesson
	*Trial
}

func (r *Recording) attempt(draft *recording.Draft, way recording.Way) (a attempt, err error) {
	if a.Lesson, err = lesson.Parse(source.File{Text: draft.Text(way)}, ""); err == nil {
		a.Trial, err = demonstrate(a.Lesson, r.phrases)
	}
	return a, err
}

// Lesson returns the text of one that passes its own demonstration, and that waiting does not pass.
// The demonstration is the recorded way if that passes, and else the expert's, which the notes then say.
func (r *Recording) Lesson() (text string, notes []string, err error) {
	best, notes, err := r.bestAttempt()
	if err != nil {
		return "", nil, err
	}
	if idle, err := passesByWaiting(best.Lesson, r.phrases); idle || err != nil {
		return "", nil, cmp.Or[error](err, NoLessonError(r.phrases.Say("record.idle")))
	}
	return best.Source.Text, append(notes, best.Warnings...), nil
}

func (r *Recording) bestAttempt() (best attempt, notes []string, err error) {
	draft := r.draft
	recorded, err := r.attempt(draft, recording.Recorded)
	if err == nil && recorded.Failed() && r.exact.Text(recording.Recorded) != recorded.Source.Text {
		draft = r.exact
		recorded, err = r.attempt(draft, recording.Recorded)
	}
	experts := recorded
	if err == nil && r.draft.Text(recording.Experts) != recorded.Source.Text {
		experts, err = r.attempt(r.draft, recording.Experts)
	}
	if err != nil {
		return best, nil, err
	}
	switch failures := strings.Join(recorded.Failures, " "); {
	case recorded.Failed() && experts.Failed():
		return best, nil, NoLessonError(r.phrases.Say("record.fails", failures))
	case recorded.Failed():
		return experts, []string{r.phrases.Say("record.by-expert", failures)}, nil
	case experts.Failed():
		return recorded, nil, nil
	case recorded.ByExpert():
		return experts, nil, nil
	case draft.Unfinished():
		return experts, []string{r.phrases.Say("record.by-expert", r.phrases.Say("record.unreported"))}, nil
	}
	recorded.Lesson, err = lesson.Parse(source.File{Text: draft.Text(recording.RecordedWithExpertHints)}, "")
	return recorded, nil, err
}
